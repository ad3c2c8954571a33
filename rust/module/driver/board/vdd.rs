// SPDX-License-Identifier: GPL-2.0

//! The panel's supply, and the switch behind it.

use super::super::{
    clock,
    part::{
        Part,
        PinNames,
        Role, //
    }, //
};
use crate::auo_core::{
    handover::Level,
    sharing::Want,
    time::Instant, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

const ENABLE: PinNames = [c"enable", c"enable-gpios", c"enable-gpio"];

pub(super) struct Vdd {
    pub(super) supply: Part,
    pub(super) enable: Part,
    /// It may be on at our request.
    on: bool,
    /// When we last cut it. At first the start of the kernel, as firmware may have cut it just
    /// before.
    cut_at: Instant,
}

impl Vdd {
    pub(super) fn get(dev: &Device) -> Result<Self> {
        Ok(Self {
            supply: Part::rail(dev, c"power-supply", c"power")?,
            enable: Part::pin(dev, ENABLE, Role::Enable)?,
            on: false,
            cut_at: Instant::default(),
        })
    }

    pub(super) fn found(&self) -> Level {
        self.supply.found().and(self.enable.found())
    }

    /// Whether there is a switch behind the regulator.
    pub(super) fn is_gated(&self) -> bool {
        self.enable.exists()
    }

    /// Such a switch starts a ramp of its own.
    pub(super) fn startup_us(&self) -> u32 {
        if self.is_gated() {
            0
        } else {
            self.supply.startup_us()
        }
    }

    pub(super) fn switch_on(&mut self, want: Want) -> Result {
        self.supply.want(want)?;
        self.on = true;
        self.enable.want(want)
    }

    /// Does both steps, whichever fails.
    pub(super) fn switch_off(&mut self) -> Result {
        let result = self.enable.want(Want::Off).and(self.supply.want(Want::Off));

        let gated = self.is_gated() && !self.enable.is_shared();
        if self.on && (gated || self.supply.level() == Level::Off) {
            self.cut_at = clock::now();
        }
        self.on &= result.is_err();
        result
    }

    pub(super) fn fell_at(&self) -> Instant {
        let others = self.supply.fell_at().max(self.enable.fell_at());
        self.cut_at.max(others)
    }
}
