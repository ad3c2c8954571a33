// SPDX-License-Identifier: GPL-2.0

//! DRM panel driver for AUO 13.3" LVDS and eDP panels.
//!
//! The layers are modules of one crate, so that plain Kbuild can build it. `driver` uses `auo_core`
//! and `abstractions`, and only `abstractions` uses `bindings`.

use kernel::prelude::*;

#[allow(unreachable_pub)]
mod abstractions;
mod bindings;

// The command uses parts of it that the module does not.
#[allow(dead_code, unreachable_pub, unused_imports)]
#[forbid(unsafe_code)]
#[path = "../core/mod.rs"]
mod auo_core;

#[forbid(unsafe_code)]
mod driver;

#[pin_data]
struct PanelAuo {
    #[pin]
    _driver: abstractions::bus::Registration<driver::AuoDriver>,
    _shared_parts: driver::Registry,
}

impl kernel::InPlaceModule for PanelAuo {
    fn init(module: &'static ThisModule) -> impl PinInit<Self, Error> {
        try_pin_init!(Self {
            _shared_parts: driver::Registry,
            _driver <- abstractions::bus::Registration::new(c"panel-auo", module),
        })
    }
}

module! {
    type: PanelAuo,
    name: "panel_auo",
    authors: ["The panel-auo contributors"],
    description: "DRM driver for AUO 13.3 inch LVDS and eDP panels",
    license: "GPL",
}

param!(
    this_module!(PanelAuo),
    "panel_auo.",
    "edid_policy",
    driver::EDID_POLICY,
    "warn (default): bind whatever the EDID says; strict: bind only if it is a match or \
     compatible; ignore: do not read it",
);

param!(
    this_module!(PanelAuo),
    "panel_auo.",
    "edp_linger",
    driver::EDP_LINGER,
    "Spare a known eDP panel the power cycle in a modeset (default: Y)",
);
