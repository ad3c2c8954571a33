// SPDX-License-Identifier: GPL-2.0

//! What to do about each of the panel driver's own complaints.

use auo_check::Found;
use auo_core::descriptor::Link;

/// The fixes for a panel that the strict policy refuses, and for one without a model or an EDID.
pub(super) const STRICT_FIX: &str =
    "name the right model in compatible, or load the module with edid_policy=warn";
pub(super) const NO_MODEL_FIX: &str =
    "name the model in compatible, or mend the bus that the EDID is read on";

/// A part of a message, and its fix for an eDP panel, which has no DDC lines.
const EDP_FIXES: [(&str, &str); 2] = [
    (
        "no answer",
        "check the cable, its AUX pair and the panel's VDD",
    ),
    ("EDID corrupt", "check the cable's AUX pair"),
];

/// The same for any panel. The first that fits counts.
const FIXES: [(&str, &str); 15] = [
    (
        "edid_policy is strict",
        STRICT_FIX,
    ),
    (
        "names no model",
        NO_MODEL_FIX,
    ),
    (
        "no HPD",
        "check the cable and the panel's VDD; only if the board leaves HPD unconnected, give the panel no-hpd",
    ),
    (
        "DDC bus may be shared",
        "give the panel an I2C bus of its own, or remove ddc-i2c-bus",
    ),
    (
        "EDID mismatch",
        "correct the compatible; `auo-panel edid` on this report names the panel",
    ),
    (
        "EDID corrupt",
        "check the DDC lines and their pull-ups, or slow that bus down",
    ),
    (
        "no answer from the EEPROM",
        "check the cable, ddc-i2c-bus, and the supply on the panel's pin 4",
    ),
    (
        "panel-timing refused",
        "keep panel-timing to the limits of `auo-panel show MODEL`",
    ),
    (": expected", "correct that property in the device tree"),
    (
        "cannot get",
        "correct that property, or free its pin if another device has it",
    ),
    (
        "DPCD backlight",
        "give the panel a backlight property, or mend the AUX lines and reboot",
    ),
    (
        "T2 (VDD to video)",
        "the picture comes, but outside the datasheet; see Documentation/hosts.md",
    ),
    (
        "cannot stop the video",
        "switch the output off before you unbind the panel",
    ),
    (
        "switch",
        "look for an error from the driver of that regulator, GPIO or backlight",
    ),
    (
        "cannot set up",
        "look for an error from the driver of the panel's regulators or GPIOs",
    ),
];

/// What to do about a message of the panel driver's.
pub(super) fn fix(message: &str, panel: &Found) -> &'static str {
    let model = auo_core::panels::find(&panel.compatible);
    let is_edp = model.map_or(panel.compatible.ends_with("edp"), |it| it.link == Link::Edp);
    let mut fixes = EDP_FIXES.iter().filter(|_| is_edp).chain(&FIXES);
    let known = fixes.find(|(part, _)| message.contains(part));
    known.map_or(
        "if the message does not say what to do, send this output in a bug report",
        |&(_, fix)| fix,
    )
}
