// SPDX-License-Identifier: GPL-2.0

//! A released question about a backlight's node that the driver does not ask.

use super::Node;

/// Whether the driver of this backlight makes `bl_power` say at probe whether the light is on.
///
/// `led-backlight`, for one, says that it is off when it finds its LED lit.
#[deprecated(note = "no backlight is believed when it says that it is off")]
pub fn reports_bl_power(backlight: &impl Node) -> bool {
    let is = |name| backlight.is(c"compatible", name);
    is(c"pwm-backlight") || is(c"gpio-backlight")
}
