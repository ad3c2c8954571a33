// SPDX-License-Identifier: GPL-2.0

//! Having a display driver suspend before the panel's suppliers, and resume after them.
//!
//! It is in its own suspend and resume that it switches the panel, yet nothing tells the kernel that
//! it needs what the panel needs.

use crate::abstractions::{
    fwnode,
    pm::Order, //
};
use kernel::{
    device::Device,
    prelude::*, //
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

#[derive(Default)]
pub(super) struct Orders(KVec<Order>);

impl Orders {
    /// Orders `controller` so, unless it is already. The suppliers of `panel` must be bound.
    pub(super) fn add(&mut self, controller: &Device, panel: &Device) -> Result {
        if self.0.iter().any(|order| order.is_for(controller)) {
            return Ok(());
        }

        for property in &SUPPLIERS {
            let node = panel.fwnode().and_then(|own| fwnode::follow(own, property));
            let supplier = node
                .filter(|it| fwnode::is_available(it))
                .and_then(fwnode::device);

            // There is no order to give to a supplier that is part of the controller.
            if let Some(order) = supplier.and_then(|to| Order::new(controller.into(), to)) {
                self.0.push(order, GFP_KERNEL)?;
            }
        }
        Ok(())
    }
}
