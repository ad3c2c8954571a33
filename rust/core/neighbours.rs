// SPDX-License-Identifier: GPL-2.0

//! What the nodes around a panel's say about their own timing.

#[cfg(not(CONFIG_RUST))]
#[path = "deprecated/neighbours.rs"]
mod deprecated;
pub mod drivers;

#[cfg(not(CONFIG_RUST))]
#[allow(deprecated)]
pub use deprecated::reports_bl_power;

use super::node::{
    Node,
    Value, //
};
use core::ffi::CStr;
use drivers::Video;

fn number(node: &impl Node, name: &CStr) -> u32 {
    match node.value(name) {
        Value::One(number) => number,
        _ => 0,
    }
}

fn has_any(node: &impl Node, names: &[&CStr]) -> bool {
    names.iter().any(|name| node.has(name))
}

/// How long the kernel waits after it has switched this regulator on.
pub fn startup_us(regulator: &impl Node) -> u32 {
    match number(regulator, c"regulator-enable-ramp-delay") {
        0 => number(regulator, c"startup-delay-us"),
        us => us,
    }
}

/// Whether this regulator has no switch, so that its output follows its `vin-supply`.
pub fn is_passive(regulator: &impl Node) -> bool {
    regulator.is(c"compatible", c"regulator-fixed") && !has_any(regulator, &[c"gpio", c"gpios"])
}

/// How long this backlight keeps its enable pin low after it has started the PWM.
pub fn enable_lag_ms(backlight: &impl Node) -> u32 {
    let gated = backlight.is(c"compatible", c"pwm-backlight")
        && has_any(backlight, &[c"enable-gpios", c"enable-gpio"]);
    if gated {
        number(backlight, c"post-pwm-on-delay-ms")
    } else {
        0
    }
}

/// Whether the driver of this backlight overlooks a light that firmware left on.
///
/// `led-backlight` then says that it is off, and switches it off only after it has switched it on.
#[cfg_attr(not(CONFIG_RUST), allow(dead_code))]
pub(crate) fn overlooks_light(backlight: &impl Node) -> bool {
    backlight.is(c"compatible", c"led-backlight")
}

/// Whether video leaves the panel's `source` before the panel is prepared.
///
/// `is_compatible` says whether any of that node's compatibles is the given one.
pub fn sends_video_first(source: &impl Node, is_compatible: impl Fn(&CStr) -> bool) -> bool {
    let gates = [c"powerdown-gpios", c"powerdown-gpio", c"power-supply"];

    match drivers::video(is_compatible) {
        Video::Early => true,
        Video::EarlyUnlessSwitched => !has_any(source, &gates),
        Video::InTime | Video::Late { .. } => false,
    }
}
