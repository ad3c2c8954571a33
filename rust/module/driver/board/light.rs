// SPDX-License-Identifier: GPL-2.0

//! The backlight device and the LED supply. Without such a device, the supply is the light.

use super::super::{
    config::optional,
    supply::Supply, //
};
use crate::{
    abstractions::{
        backlight::Backlight,
        fwnode, //
    },
    auo_core::{
        handover::Level,
        neighbours, //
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
    pub(super) supply: Supply,
    pub(in super::super) device: Option<Backlight>,
    pub(super) enable_lag_ms: u32,
}

impl Light {
    pub(super) fn get(dev: &Device<Bound>) -> Result<Self> {
        let property = c"backlight";
        let node = dev.fwnode().and_then(|own| fwnode::follow(own, property));

        Ok(Self {
            supply: Supply::get(dev, c"backlight-supply", c"backlight")?,
            device: optional(dev, property, || Backlight::get(dev))?.flatten(),
            enable_lag_ms: node.map_or(0, |node| neighbours::enable_lag_ms(&*node)),
        })
    }

    pub(super) fn is_supply(&self) -> bool {
        self.device.is_none() && self.supply.exists()
    }

    /// Whether it is on. Where `dpcd` may control it, the supply does not tell.
    pub(super) fn found(&self, dpcd: bool) -> Level {
        match &self.device {
            Some(device) if device.is_lit() => Level::On,
            Some(_) => Level::Off,
            None if self.is_supply() && !dpcd => self.supply.found,
            None => Level::Unknown,
        }
    }

    pub(super) fn set_supply(&mut self, on: bool) -> Result {
        // If it is the light, it must not come early.
        if on && self.is_supply() {
            return Ok(());
        }
        self.supply.set(on)
    }

    pub(super) fn set(&mut self, on: bool) -> Result {
        match &self.device {
            Some(device) => device.set(on),
            None => self.supply.set(on),
        }
    }
}
