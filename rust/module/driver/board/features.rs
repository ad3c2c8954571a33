// SPDX-License-Identifier: GPL-2.0

//! The pins that the user switches. They are inactive while VDD is off, as every input must be.

use super::super::part::{
    Part,
    PinNames,
    Role, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

pub(super) const SELF_TEST: PinNames = [c"self-test", c"self-test-gpios", c"self-test-gpio"];
pub(super) const DCR: PinNames = [c"dcr", c"dcr-gpios", c"dcr-gpio"];

#[derive(Clone, Copy)]
pub(in super::super) enum Feature {
    SelfTest,
    DynamicContrast,
}

pub(in super::super) struct Features {
    pins: [Part; 2],
    wanted: [bool; 2],
    powered: bool,
}

impl Features {
    pub(super) fn get(dev: &Device) -> Result<Self> {
        Ok(Self {
            pins: [
                Part::extra_pin(dev, SELF_TEST, Role::Enable)?,
                Part::extra_pin(dev, DCR, Role::Enable)?,
            ],
            wanted: [false; 2],
            powered: false,
        })
    }

    /// Whether the user wants `feature` on, if the board has its pin.
    pub(in super::super) fn wanted(&self, feature: Feature) -> Option<bool> {
        let index = feature as usize;
        self.pins[index].exists().then_some(self.wanted[index])
    }

    pub(in super::super) fn want(&mut self, feature: Feature, wanted: bool) -> Result {
        self.pins[feature as usize].set(wanted && self.powered)?;
        self.wanted[feature as usize] = wanted;
        Ok(())
    }

    /// Drives every pin, whichever fails.
    pub(super) fn set_powered(&mut self, powered: bool) -> Result {
        self.powered = powered;
        let [self_test, dcr] = &mut self.pins;
        let result = self_test.set(self.wanted[0] && powered);
        result.and(dcr.set(self.wanted[1] && powered))
    }
}
