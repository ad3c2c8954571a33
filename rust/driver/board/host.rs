// SPDX-License-Identifier: GPL-2.0

//! The controller whose AUX bus an eDP panel is on.

use crate::abstractions::{
    dp_aux,
    fwnode,
    pm, //
};
use kernel::{
    device::Device,
    prelude::*,
    sync::{
        aref::ARef,
        Arc, //
    }, //
};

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
    dev: ARef<Device>,
    resumed: Option<pm::Resumed>,
    _orders: KVec<pm::Order>,
}

impl Host {
    /// Has the controller of `panel` suspend before the panel's suppliers, which must be bound.
    ///
    /// It is the panel's parent, so nothing else orders it after them, yet it is in its own suspend
    /// and resume that it switches the panel.
    pub(super) fn new(panel: &Device, aux: Arc<dp_aux::Channel>) -> Result<Self> {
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
            aux,
            dev,
            resumed: None,
            _orders: orders,
        })
    }

    /// Some controllers forget the panel whenever they are runtime-suspended.
    pub(super) fn keep_resumed(&mut self, keep: bool) {
        if keep != self.resumed.is_some() {
            self.resumed = keep.then(|| pm::Resumed::new(self.dev.clone()));
        }
    }
}
