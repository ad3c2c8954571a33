// SPDX-License-Identifier: GPL-2.0

//! The touch sensor's supply and pins.

use super::{
    super::supply::Supply,
    pin::Output, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

pub(super) struct Touch {
    pub(super) supply: Supply,
    pub(super) reset: Output,
    pub(super) enable: Output,
}

impl Touch {
    pub(super) fn get(dev: &Device) -> Result<Self> {
        Ok(Self {
            supply: Supply::get(dev, c"touch-supply", c"touch")?,
            reset: Output::get(dev, c"touch-reset")?,
            enable: Output::get(dev, c"touch-enable")?,
        })
    }

    pub(super) fn exists(&self) -> bool {
        self.supply.exists() || self.reset.exists() || self.enable.exists()
    }
}
