// SPDX-License-Identifier: GPL-2.0

//! The voltages of a panel's supplies.

use std::iter;

use auo_core::timing::Range;

use crate::{panel::Panel, report::Findings, tree::Node};

const MIN: &str = "regulator-min-microvolt";
const MAX: &str = "regulator-max-microvolt";

/// How many switches in a row are followed to their source. A tree may have a loop of them.
const SWITCHES: usize = 8;

pub(crate) fn check(panel: &Panel, findings: &mut Findings) {
    let limits = panel.electrical;
    let supplies = [
        ("vdd", "VDD", "power-supply", Some(limits.vdd_mv)),
        (
            "edid-voltage",
            "the EEPROM's supply",
            "edid-supply",
            Some(limits.vdd_mv),
        ),
        (
            "led-voltage",
            "the LED supply",
            "backlight-supply",
            limits.led_driver.map(|led| led.supply_mv),
        ),
        (
            "touch-voltage",
            "the touch sensor's supply",
            "touch-supply",
            limits.touch_mv,
        ),
    ];

    for (rule, what, property, range) in supplies {
        if let (Some(regulator), Some(range)) = (panel.node.follow(property), range) {
            check_voltage(rule, what, regulator, range, findings);
        }
    }

    if !panel.node.has("power-supply") && !panel.node.has("enable-gpios") {
        findings.note(
            "vdd",
            panel.node,
            "nothing switches VDD, so the driver cannot keep the power sequence",
            "add power-supply or enable-gpios, unless VDD is wired on",
        );
    }
}

fn volts(microvolts: u32) -> f64 {
    f64::from(microvolts) / 1e6
}

/// The driver sets no voltage, so all that the regulator may give must be allowed.
fn check_voltage(
    rule: &'static str,
    what: &str,
    regulator: Node,
    allowed_mv: Range,
    findings: &mut Findings,
) {
    let allowed = Range::new(allowed_mv.min * 1000, allowed_mv.max * 1000);
    let limits = format!("{} to {} V", volts(allowed.min), volts(allowed.max));
    let within = format!(
        "set {MIN} and {MAX} within {} and {}",
        allowed.min, allowed.max
    );

    // A fixed regulator without a voltage is a switch, and passes on its input's.
    let input =
        |node: &Node<'_>| node.is_compatible("regulator-fixed") && !node.has(MIN) && !node.has(MAX);
    let chain = iter::successors(Some(regulator), |node| {
        node.follow("vin-supply").filter(|_| input(node))
    });
    let source = chain.take(SWITCHES).last().unwrap_or(regulator);

    let given: Vec<u32> = [MIN, MAX]
        .iter()
        .filter_map(|bound| source.cell(bound))
        .collect();
    let voltage = match given[..] {
        [min, max] if min != max => {
            format!("may be anything from {} to {} V", volts(min), volts(max))
        }
        [only, ..] => format!("is {} V", volts(only)),
        [] => String::new(),
    };

    if !given.iter().all(|&microvolts| allowed.contains(microvolts)) {
        findings.error(
            rule,
            source,
            format!("{what} {voltage}, but the datasheet allows {limits}"),
            format!("{within}, or use another rail"),
        );
    } else if given.len() < 2 {
        findings.note(
            rule,
            source,
            format!("the voltage of {what} is not given; the datasheet allows {limits}"),
            within,
        );
    }
}
