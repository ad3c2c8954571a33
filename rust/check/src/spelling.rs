// SPDX-License-Identifier: GPL-2.0

//! The names that the driver reads, and which of them another name may have been meant for.

use std::collections::BTreeSet;

use auo_core::descriptor::Link;

use crate::{budget::ITEM, panel::Panel, rail::Rail};

/// The binding's properties, each with the one link that it is for.
const KNOWN: [(&str, Option<Link>); 20] = [
    ("backlight", None),
    ("backlight-supply", None),
    ("data-mapping", Some(Link::Lvds)),
    ("dcr-gpios", None),
    ("ddc-i2c-bus", None),
    ("edid-supply", Some(Link::Lvds)),
    ("enable-gpios", None),
    ("height-mm", None),
    ("hpd-absent-delay-ms", Some(Link::Edp)),
    ("hpd-gpios", Some(Link::Edp)),
    ("hpd-reliable-delay-ms", Some(Link::Edp)),
    ("label", None),
    ("no-hpd", Some(Link::Edp)),
    ("power-supply", None),
    ("rotation", None),
    ("self-test-gpios", None),
    ("touch-enable-gpios", None),
    ("touch-reset-gpios", None),
    ("touch-supply", None),
    ("width-mm", None),
];

/// Words that other bindings and schematics have for the LEDs, and for the touch sensor.
const LIGHT: &[&str] = &["backlight", "bl", "led", "vled"];
const TOUCH: &[&str] = &["touch", "tp", "ts", "vtsp"];

pub(crate) fn is_pin(name: &str) -> bool {
    matches!(name.rsplit('-').next(), Some("gpios" | "gpio"))
}

/// The binding's entry for `name`, which may be a pin in its older spelling.
pub(crate) fn known(name: &str) -> Option<(&'static str, Option<Link>)> {
    let older = |own: &str| is_pin(name) && own.strip_suffix('s') == Some(name);
    KNOWN
        .into_iter()
        .find(|&(own, _)| own == name || older(own))
}

/// Whether `name` is `right` but for a vendor's prefix, its punctuation, its last word or a slip.
pub(crate) fn resembles(name: &str, right: &str) -> bool {
    let name = plain(name);
    let first = right.split('-').next().unwrap_or_default();
    // A letter makes a short word another: pd-gpios is no HPD pin.
    let slips = if first.len() > 4 || name.starts_with(first) {
        2
    } else {
        0
    };

    name.chars().count().abs_diff(right.len()) <= slips
        && strsim::osa_distance(&name, right) <= slips
        || right
            .rsplit_once('-')
            .is_some_and(|(stem, _)| stem == name && stem.contains('-'))
}

fn plain(name: &str) -> String {
    let name = name.rsplit(',').next().unwrap_or_default();
    name.to_lowercase().replace('_', "-")
}

fn has_word(name: &str, words: &[&str]) -> bool {
    plain(name).split('-').any(|word| words.contains(&word))
}

/// Whether `name` is something that a backlight's node would have.
pub(crate) fn is_for_backlight(name: &str) -> bool {
    has_word(name, &["pwm", "pwms", "brightness"]) || (is_pin(name) && has_word(name, LIGHT))
}

/// The property that `name`, which the driver does not read, looks meant for.
pub(crate) fn meant(name: &str) -> Option<&'static str> {
    let has = |words| has_word(name, words);
    let alike = KNOWN
        .iter()
        .map(|&(own, _)| own)
        .filter(|own| *own != "label" && resembles(name, own));
    if let Some(own) = alike.min_by_key(|own| strsim::osa_distance(&plain(name), own)) {
        return Some(own);
    }

    Some(match is_pin(&plain(name)) {
        _ if has(&["supply"]) && has(LIGHT) => "backlight-supply",
        _ if has(&["supply"]) && has(TOUCH) => "touch-supply",
        _ if has(&["supply"]) && has(&["edid", "vedid", "ddc", "eeprom"]) => "edid-supply",
        _ if has(&["supply"]) => "power-supply",
        true if has(LIGHT) => return None,
        true if has(TOUCH) && has(&["reset", "rst"]) => "touch-reset-gpios",
        true if has(TOUCH) && has(&["enable", "en"]) => "touch-enable-gpios",
        true if has(&["hpd", "hotplug"]) => "hpd-gpios",
        true if has(&["bist", "selftest"]) => "self-test-gpios",
        true if has(&["enable", "en", "power", "pwr", "vcc", "vdd"])
            && !has(TOUCH)
            && !has(&["down", "off"]) =>
        {
            "enable-gpios"
        }
        false if has(&["ddc", "i2c"]) => "ddc-i2c-bus",
        false if has(&["rotate", "orientation"]) => "rotation",
        false if plain(name) == "force-hpd" => "no-hpd",
        _ => return None,
    })
}

/// The properties that can be renamed without harm, each with its right name: one that this panel
/// takes and lacks, that no earlier property has a claim on, and whose voltage the rail has.
pub(crate) fn renames<'a>(panel: &Panel<'a>) -> Vec<(&'a str, &'static str)> {
    let node = panel.node;
    // These two exclude each other.
    let place = |name| if name == "no-hpd" { "hpd-gpios" } else { name };
    let given = node.property_names().filter_map(known);
    let mut taken = BTreeSet::from_iter(given.map(|(own, _)| place(own)));

    let unread = node.property_names().filter(|name| known(name).is_none());
    // Guessing what a name means is slow.
    let unread = unread.take_while(|_| node.spend(ITEM));
    let renames = unread.filter_map(|name| {
        let (right, link) = known(meant(name)?)?;
        let usable = link.is_none_or(|link| link == panel.descriptor.link);
        let limits = Rail::of(node, name).zip(panel.allowed(right));
        let fits = limits.is_none_or(|(rail, allowed)| rail.fits(allowed));
        (usable && fits && taken.insert(place(right))).then_some((name, right))
    });
    renames.collect()
}

/// Whether the panel has `right`, or will have once it is spelt so.
pub(crate) fn is_given(panel: &Panel, right: &str) -> bool {
    panel.node.has(right) || is_misspelt(panel, right)
}

/// Whether the panel has `right` under a name that the driver does not read.
pub(crate) fn is_misspelt(panel: &Panel, right: &str) -> bool {
    renames(panel).iter().any(|&(_, own)| own == right)
}
