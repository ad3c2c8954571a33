// SPDX-License-Identifier: GPL-2.0

//! The backlight device and the LED supply. Without such a device, the supply is the light.

use super::super::{
    config::extra,
    part::Part, //
};
use crate::{
    abstractions::fwnode,
    auo_core::{
        handover::Level,
        neighbours,
        sharing::Want, //
    }, //
};
use kernel::{
    device::{
        Bound,
        Device, //
    },
    prelude::*, //
};

pub(in super::super) struct Light {
    pub(super) supply: Part,
    pub(in super::super) device: Part,
    pub(super) enable_lag_ms: u32,
}

impl Light {
    pub(super) fn get(dev: &Device<Bound>) -> Result<Self> {
        let property = c"backlight-supply";
        let node = dev
            .fwnode()
            .and_then(|own| fwnode::follow(own, c"backlight"));

        Ok(Self {
            supply: extra(dev, property, || Part::rail(dev, property, c"backlight"))?,
            device: Part::backlight(dev)?,
            enable_lag_ms: node.map_or(0, |node| neighbours::enable_lag_ms(&*node)),
        })
    }

    pub(super) fn is_supply(&self) -> bool {
        !self.device.exists() && self.supply.exists()
    }

    /// Whether it is on. Where `dpcd` may control it, the supply does not tell.
    pub(super) fn found(&self, dpcd: bool) -> Level {
        if self.device.exists() {
            self.device.found()
        } else if self.is_supply() && !dpcd {
            self.supply.found()
        } else {
            Level::Unknown
        }
    }

    pub(super) fn want_supply(&mut self, want: Want) -> Result {
        // If it is the light, it must not come early.
        if want != Want::Off && self.is_supply() {
            return Ok(());
        }
        self.supply.want(want)
    }

    pub(super) fn want(&mut self, want: Want) -> Result {
        match self.is_supply() {
            true => self.supply.want(want),
            false => self.device.want(want),
        }
    }
}
