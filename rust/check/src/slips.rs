// SPDX-License-Identifier: GPL-2.0

//! Slips of the pen in the nodes around the panel. The kernel passes over a name that it does not
//! know without a word.

use std::collections::HashSet;

use auo_core::neighbours::drivers;

use crate::{
    graph, host,
    rail::{FIXED, MAX, MIN},
    report::Findings,
    tree::Node,
};

const RULE: &str = "misspelt";

const FIXED_CLOCK: &str = "fixed-clock";

/// The properties without which a regulator, a backlight, a clock or a bridge may not work.
const PROPERTIES: [&str; 18] = [
    "clock-frequency",
    "clock-names",
    "clocks",
    "compatible",
    "enable-active-high",
    "enable-gpios",
    "gpio",
    "gpios",
    "pinctrl-0",
    "pinctrl-names",
    "power-supply",
    "powerdown-gpios",
    "pwms",
    "regulator-name",
    "reset-gpios",
    "status",
    "vcc-supply",
    "vin-supply",
];

/// Names that are right, although they are one letter away from one of those.
const OTHERS: [&str; 4] = ["ngpios", "vcca-supply", "avcc-supply", "pvin-supply"];

/// What only a node with a driver of its own has.
const OF_A_DEVICE: [&str; 4] = ["clock-frequency", "gpio", "gpios", "pwms"];

/// Checks the nodes that `panel` has `needed`, and their clocks. Its own has stricter rules.
pub(crate) fn check(panel: Node, needed: &[Node], findings: &mut Findings) {
    let senders = host::senders(panel);
    let clocks = senders.iter().filter_map(|node| node.follow("clocks"));
    let sending = HashSet::<_>::from_iter(&senders);
    let mut seen = HashSet::from([panel]);
    // The rules for the panel's own rails may have found their voltages wrong already.
    let known = findings.nodes_with_errors();
    for node in needed.iter().copied().chain(clocks) {
        if seen.insert(node) {
            check_node(node, sending.contains(&node), findings);
            if node.is_compatible(FIXED) && node.is_on_a_board() && !known.contains(&node.path()) {
                check_fixed_regulator(node, findings);
            }
        }
    }
}

fn check_node(node: Node, is_sender: bool, findings: &mut Findings) {
    for name in node.property_names() {
        // The kernel takes a pin with either ending.
        let is_right =
            |it: &str| it == name || it.strip_suffix('s') == Some(name) && name.ends_with("gpio");
        if PROPERTIES.into_iter().chain(OTHERS).any(is_right) {
            continue;
        }
        let meant = PROPERTIES.into_iter().find(|right| is_slip(name, right));
        if let Some(right) = meant.filter(|right| !node.has(right)) {
            let problem = format!("no driver reads {}", name.escape_default());
            findings.note(RULE, node, problem, format!("rename it to {right}"));
        }
    }
    check_compatible(node, is_sender, findings);

    if node.is_compatible(FIXED_CLOCK) && !node.has("clock-frequency") {
        let problem = "it has no clock-frequency, so the kernel makes no clock of it";
        findings.error("reference", node, problem, "add clock-frequency");
    }
    graph::ports(node).for_each(|port| check_number(port, findings));
}

fn check_fixed_regulator(node: Node, findings: &mut Findings) {
    if !node.has("regulator-name") {
        let problem = "a regulator-fixed without a name does not bind";
        findings.error("reference", node, problem, "add regulator-name");
    }
    if node.cell(MIN) != node.cell(MAX) {
        let problem = "a regulator-fixed does not bind unless its two voltages are equal";
        let fix = format!("set both {MIN} and {MAX} to the rail's voltage");
        findings.error("reference", node, problem, fix);
    }
}

/// Whether a letter was left out or added, or two were swapped. Another letter or a digit more
/// often makes another name.
fn is_slip(name: &str, right: &str) -> bool {
    let sorted = |word: &str| {
        let mut letters = Vec::from(word);
        letters.sort_unstable();
        letters
    };
    let digits = |word: &str| word.matches(char::is_numeric).count();

    name.len().abs_diff(right.len()) <= 1
        && strsim::osa_distance(name, right) == 1
        && digits(name) <= digits(right)
        && (name.len() != right.len() || sorted(name) == sorted(right))
}

fn check_compatible(node: Node, is_sender: bool, findings: &mut Findings) {
    let Some(own) = node.strings("compatible").next() else {
        return check_driverless(node, is_sender, findings);
    };

    // Nobody types the compatibles of an SoC, and many of them differ in one letter.
    let bridges = drivers::ALL.iter().filter(|it| !it.is_on_chip);
    let bridges = bridges.filter_map(|it| it.compatible.to_str().ok());
    let known = Vec::from_iter(bridges.chain([FIXED, FIXED_CLOCK, "pwm-backlight"]));
    if known.iter().any(|right| node.is_compatible(right)) {
        return;
    }
    if let Some(right) = known.iter().find(|right| is_slip(own, right)) {
        let problem = format!("its compatible is {own:?}, which may have no driver");
        findings.note(RULE, node, problem, format!("spell it {right:?}"));
    }
}

/// A part of a chip, such as one of its regulators, needs no compatible: the chip's driver serves it.
fn check_driverless(node: Node, is_sender: bool, findings: &mut Findings) {
    let is_device = if is_sender {
        node.property_names().any(|name| name.ends_with("-supply"))
    } else {
        OF_A_DEVICE.iter().any(|name| node.has(name)) && !node.has("reg")
    };
    let is_in_no_chip =
        node.parent().is_some_and(|above| above.parent().is_none()) && node.has("regulator-name");

    if (is_device || is_in_no_chip) && node.is_on_a_board() {
        let problem = "it has no compatible, so no driver takes it";
        findings.error("reference", node, problem, "add its compatible");
    }
}

/// The kernel goes by `reg`, and a reader by the name.
fn check_number(port: Node, findings: &mut Findings) {
    let number = graph::number(port);
    if let Some(named) = port.address().filter(|&named| named != number) {
        let problem = format!("the kernel takes it for port {number}, as it goes by reg");
        findings.advise(
            "binding",
            port,
            problem,
            format!("set reg = <{named}>, or rename it"),
        );
    }
}
