// SPDX-License-Identifier: GPL-2.0

//! The controller whose AUX bus an eDP panel is on.

use super::super::clock;
use crate::abstractions::{
    dp_aux,
    fwnode,
    pm, //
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

/// What the panel needs while the controller switches it on or off.
const SUPPLIERS: [&CStr; 16] = [
    c"backlight",
    c"backlight-supply",
    c"dcr-gpio",
    c"dcr-gpios",
    c"enable-gpio",
    c"enable-gpios",
    c"hpd-gpio",
    c"hpd-gpios",
    c"power-supply",
    c"self-test-gpio",
    c"self-test-gpios",
    c"touch-enable-gpio",
    c"touch-enable-gpios",
    c"touch-reset-gpio",
    c"touch-reset-gpios",
    c"touch-supply",
];

pub(super) struct Host {
    pub(super) aux: Arc<dp_aux::Channel>,
    pub(super) dev: ARef<Device>,
    /// Its driver keeps the panel's rail on itself.
    holds_vdd: bool,
    _orders: KVec<pm::Order>,
}

impl Host {
    /// Has the controller of `panel` suspend before the panel's suppliers, which must be bound.
    ///
    /// It is the panel's parent, so nothing else orders it after them, yet it is in its own suspend
    /// and resume that it switches the panel. VDD is `gated` if a pin switches it behind its rail.
    pub(super) fn new(panel: &Device, aux: Arc<dp_aux::Channel>, gated: bool) -> Result<Self> {
        let dev = aux.host()?;
        let mut orders = KVec::with_capacity(SUPPLIERS.len(), GFP_KERNEL)?;

        for property in &SUPPLIERS {
            let node = panel.fwnode().and_then(|own| fwnode::follow(own, property));
            let supplier = node.and_then(fwnode::device);

            // There is no order to give to a supplier that is part of the controller.
            if let Some(order) = supplier.and_then(|to| pm::Order::new(dev.clone(), to)) {
                orders.push_within_capacity(order).map_err(|_| ENOMEM)?;
            }
        }

        Ok(Self {
            holds_vdd: !gated && shares_rail(&dev, panel),
            aux,
            dev,
            _orders: orders,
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
