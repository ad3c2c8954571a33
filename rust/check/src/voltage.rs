// SPDX-License-Identifier: GPL-2.0

//! A rail's voltage against the datasheet's.

use auo_core::timing::Range;

use crate::{
    panel::Panel,
    rail::{Rail, FIXED, MAX, MIN},
    report::Findings,
    tree::Node,
};

/// One of a panel's supplies.
pub(crate) struct Supply {
    pub rule: &'static str,
    pub what: &'static str,
    /// The panel's property for it.
    pub property: &'static str,
}

fn volts(microvolts: u32) -> f64 {
    f64::from(microvolts) / 1e6
}

pub(crate) fn limits(allowed: Range) -> String {
    format!("{} to {} V", volts(allowed.min), volts(allowed.max))
}

/// What the tree says of the voltage of `rail`, as the rest of a sentence about it.
pub(crate) fn describe(rail: &Rail) -> String {
    match rail.microvolts()[..] {
        [min, max] if min != max => {
            format!("may be anything from {} to {} V", volts(min), volts(max))
        }
        [only, ..] => format!("is {} V", volts(only)),
        [] => "has no voltage".into(),
    }
}

/// The driver sets no voltage, so all that the regulator may give must be allowed.
pub(crate) fn check(panel: &Panel, supply: &Supply, rail: &Rail, findings: &mut Findings) {
    let &Supply {
        rule,
        what,
        property,
    } = supply;
    let Some(allowed) = panel.allowed(property) else {
        return;
    };
    let (source, given, limits) = (rail.source(), rail.microvolts(), limits(allowed));
    let within = format!(
        "set {MIN} and {MAX} within {} and {}",
        allowed.min, allowed.max
    );

    // A change of voltage would reach every other consumer, so it is advised only if none minds.
    let agrees = |(node, name): (Node, &str)| {
        if node == panel.node {
            panel.allowed(name) == Some(allowed)
        } else {
            property == "backlight-supply" && Some(node) == panel.backlight()
        }
    };
    let other = rail.others(source).find(|&other| !agrees(other));
    let other =
        other.map(|(node, name)| format!("the {} of {}", name.escape_default(), node.path()));

    let (fixed, fits) = (source.is_compatible(FIXED), rail.fits(allowed));

    if !fits {
        let fix = match &other {
            Some(other) => format!("leave this rail as it is, since it is also {other}; wire {what} to another, and name that as {property} of {}", panel.node.path()),
            None => format!("{within}, or use another rail"),
        };
        findings.error(
            rule,
            source,
            format!(
                "{what} {}, but the datasheet allows {limits}",
                describe(rail)
            ),
            fix,
        );
    } else if given.len() < 2 {
        // The kernel sets a chip's regulator to its bounds, and drops one that cannot be set.
        let fix = match (&other, fixed) {
            (None, true) => within,
            (Some(_), true) => format!("measure the rail, and set both {MIN} and {MAX} to that"),
            (None, false) => {
                format!("measure the rail; only if this regulator can be set, {within}")
            }
            (Some(other), false) => {
                format!("measure the rail, and leave it as it is, since it is also {other}")
            }
        };
        findings.note(
            rule,
            source,
            format!("the voltage of {what} is not given; the datasheet allows {limits}"),
            fix,
        );
    } else {
        if fixed && given[0] != given[1] {
            findings.error(rule, source, "a regulator-fixed with a range of voltages does not bind, and then neither does the panel", format!("set both {MIN} and {MAX} to the rail's voltage"));
        }
        return;
    }

    if fixed && other.is_none() {
        findings.advise(
            rule,
            source,
            "the two figures of a regulator-fixed must be equal, and only describe its rail",
            "measure the rail before you change them",
        );
    }
}
