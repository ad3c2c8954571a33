// SPDX-License-Identifier: GPL-2.0

//! The controller whose AUX bus an eDP panel is on.

use super::super::clock;
use crate::abstractions::{
    dp_aux,
    fwnode, //
};
use core::ptr;
use kernel::{
    device::Device,
    prelude::*,
    sync::{
        aref::ARef,
        Arc, //
    }, //
};

/// For how many milliseconds another's transfer may hold VDD up. One that works takes two at most.
const TRANSFER_MS: u32 = 20;

pub(super) struct Host {
    pub(super) aux: Arc<dp_aux::Channel>,
    pub(super) dev: ARef<Device>,
    /// Its driver keeps the panel's rail on itself.
    holds_vdd: bool,
}

impl Host {
    /// The controller of `panel`, whose VDD is `gated` if a pin switches it behind its rail.
    pub(super) fn new(panel: &Device, aux: Arc<dp_aux::Channel>, gated: bool) -> Result<Self> {
        let dev = aux.host()?;

        Ok(Self {
            holds_vdd: !gated && shares_rail(&dev, panel),
            aux,
            dev,
        })
    }

    /// Lets transfers through.
    pub(super) fn open(&self) -> Result {
        self.aux.set_powered(true)
    }

    /// Refuses further transfers, unless one is stuck. [`Self::close`] must follow.
    ///
    /// A transfer on a dead channel can take seconds to fail, and VDD cannot wait for that.
    pub(super) fn close_in_time(&self) -> Result {
        let deadline = clock::now().plus_ms(TRANSFER_MS);
        while !self.holds_vdd && !self.aux.try_set_unpowered()? && clock::now() < deadline {
            clock::sleep_until(clock::now().plus_ms(1));
        }
        Ok(())
    }

    /// Refuses further transfers.
    ///
    /// Tegra reads the DPCD before it prepares the panel, and keeps VDD on for that. It would get
    /// no picture if it were refused.
    pub(super) fn close(&self) -> Result {
        self.aux.set_powered(self.holds_vdd)
    }
}

/// Whether the node of `host` names the rail of `panel` as its own `vdd-supply`, as Tegra's does.
fn shares_rail(host: &Device, panel: &Device) -> bool {
    let rail = |dev: &Device, property| fwnode::follow(dev.fwnode()?, property);
    let rails = rail(host, c"vdd-supply").zip(rail(panel, c"power-supply"));
    rails.is_some_and(|(theirs, ours)| ptr::eq(&*theirs, &*ours))
}
