// SPDX-License-Identifier: GPL-2.0

//! What the panel's probe waits for: all that it, its backlight and their regulators refer to.

use std::collections::HashSet;

use crate::{
    lines,
    panel::Panel,
    rail::{Rail, INPUT, MIN},
    report::Findings,
    spelling::is_pin,
    tree::Node,
};

pub(crate) fn check(panel: &Panel, findings: &mut Findings) {
    let consumers = [Some(panel.node), panel.backlight()].into_iter().flatten();

    consumers.for_each(|node| check_device(node, findings));
}

/// Checks the pins, supplies and buses that the driver of `node` waits for.
pub(crate) fn check_device(node: Node, findings: &mut Findings) {
    for property in node.property_names() {
        if names_a_provider(property) {
            check_one(node, property, findings);
        } else if property.ends_with("-supply") && check_one(node, property, findings) {
            check_inputs(node, property, findings);
        }
    }
}

/// Whether `property` names a device other than a regulator.
fn names_a_provider(property: &str) -> bool {
    is_pin(property) || ["backlight", "ddc-i2c-bus", "pwms", "clocks"].contains(&property)
}

/// Each property by which `node` uses another, and that other.
pub(crate) fn of(node: Node<'_>) -> impl Iterator<Item = (&str, Node<'_>)> {
    let names = node.property_names();
    let names = names.filter(|name| names_a_provider(name) || name.ends_with("-supply"));
    names.filter_map(move |name| Some((name, node.follow(name)?)))
}

/// What the probe of `panel` waits for, directly or not. The farthest come first.
pub(crate) fn suppliers(panel: Node) -> Vec<Node> {
    let (mut found, mut seen) = (vec![panel], HashSet::from([panel]));
    let mut next = 0;
    while let Some(&node) = found.get(next) {
        // A clock controller often has no device, although it works.
        for (_, supplier) in of(node).filter(|&(name, _)| name != "clocks") {
            if seen.insert(supplier) {
                found.push(supplier);
            }
        }
        next += 1;
    }
    found.drain(1..).rev().collect()
}

fn check_inputs(consumer: Node, property: &str, findings: &mut Findings) {
    let Some(rail) = Rail::of(consumer, property) else {
        return;
    };
    for &regulator in rail.chain().iter().take_while(|node| node.is_enabled()) {
        for property in regulator
            .property_names()
            .filter(|&name| name == INPUT || is_pin(name))
        {
            check_one(regulator, property, findings);
        }
    }
    if let Some(regulator) = rail.looped() {
        findings.error(
            "reference",
            regulator,
            "vin-supply leads back to this regulator",
            "name the rail that feeds it, or remove vin-supply",
        );
    }
}

/// Returns whether the reference is sound.
fn check_one(node: Node, property: &str, findings: &mut Findings) -> bool {
    let name = property.escape_default();
    let Some(target) = node.follow(property) else {
        findings.error(
            "reference",
            node,
            format!("{name} refers to no node"),
            "give it a label of this tree, or remove it",
        );
        return false;
    };

    let (problem, fix) = if let Some(disabled) = target.disabled_by() {
        (
            format!("{name} needs {}, which is disabled", disabled.path()),
            "set that node's status to \"okay\"".into(),
        )
    } else if let Some(kind) = lacking_kind(property, target) {
        (
            format!("{name} refers to {}, which is no {kind}", target.path()),
            format!("give it the label of the {kind}"),
        )
    } else {
        let given = node.cells(property).len().saturating_sub(1);
        let (count, fix) = match property {
            "pwms" => (
                "#pwm-cells",
                "give the channel, the period and the flags, as far as the controller takes them",
            ),
            "clocks" => ("#clock-cells", "give the clock's number"),
            _ if is_pin(property) => ("#gpio-cells", "give the pin's number and its flags"),
            _ => return true,
        };
        match target.cell(count) {
            Some(cells) if given < cells as usize => (
                format!(
                    "{name} has {given} of the {cells} cells that {} takes",
                    target.path()
                ),
                fix.into(),
            ),
            _ => {
                lines::check(node, property, target, findings);
                return true;
            }
        }
    };
    findings.error("reference", node, problem, fix);
    false
}

/// What `target` would have to be for `property`, if it clearly is not. A chip's regulators, a
/// backlight and an I2C bus need have no mark, so they are only told from what has one.
fn lacking_kind(property: &str, target: Node) -> Option<&'static str> {
    let regulator = target.has(MIN)
        || target.has("regulator-name")
        || target
            .strings("compatible")
            .any(|name| name.contains("regulator"));
    let (gpio, pwm) = (target.has("#gpio-cells"), target.has("#pwm-cells"));

    match property {
        "clocks" => (!target.has("#clock-cells")).then_some("clock"),
        "pwms" => (!pwm).then_some("PWM controller"),
        "backlight" => (regulator || pwm).then_some("backlight"),
        "ddc-i2c-bus" => regulator.then_some("I2C bus"),
        _ if is_pin(property) => (!gpio).then_some("GPIO controller"),
        _ => (!regulator && (gpio || pwm || target.has("pwms"))).then_some("regulator"),
    }
}
