// SPDX-License-Identifier: GPL-2.0

//! What a panel's node has that the driver does not read, or that the binding does not allow.

use auo_core::descriptor::Link;

use crate::{
    panel::Panel,
    rail::Rail,
    report::Findings,
    spelling::{self, is_pin},
    tree::Node,
    voltage,
    wiring::Wiring,
};

const RULE: &str = "unread";

/// How far `width-mm` and `height-mm` may be from the active area. EDIDs round to centimetres.
const SIZE_TOLERANCE_MM: u32 = 5;

pub(crate) fn check(panel: &Panel, findings: &mut Findings) {
    let renames = spelling::renames(panel);
    for name in panel
        .node
        .property_names()
        .filter(|name| !is_standard(name))
    {
        let renamed = renames.iter().find(|&&(own, _)| own == name);
        match (spelling::known(name), renamed) {
            (Some((right, link)), _) => check_known(panel, name, right, link, findings),
            (None, Some((_, right))) => misspelt(panel.node, name, right, findings),
            (None, None) => check_unknown(panel, name, findings),
        }
    }
    for child in panel.node.children() {
        check_child(child, findings);
    }
    check_size(panel, findings);
}

/// What any node may have.
fn is_standard(name: &str) -> bool {
    [
        "compatible",
        "status",
        "secure-status",
        "name",
        "phandle",
        "linux,phandle",
    ]
    .contains(&name)
        || name.starts_with("pinctrl-")
        || name.starts_with("bootph-")
}

fn check_known(
    panel: &Panel,
    name: &str,
    right: &str,
    link: Option<Link>,
    findings: &mut Findings,
) {
    let (node, descriptor) = (panel.node, panel.descriptor);

    if let Some(link) = link.filter(|&link| link != descriptor.link) {
        // These two are errors, which the link's rules report.
        if !["hpd-gpios", "data-mapping"].contains(&right) {
            findings.note(
                "property",
                node,
                format!("{name} is only for an {} panel", link.name()),
                format!("remove {name}"),
            );
        }
        return;
    }

    let optional_pin =
        right.starts_with("touch-") || ["dcr-gpios", "self-test-gpios"].contains(&right);
    if optional_pin && Wiring::of(descriptor).is_some_and(|wiring| !wiring.has(right)) {
        findings.advise(
            "pins",
            node,
            format!("the panel has no pin for {name}"),
            "remove it, and make sure that the cable is for this model",
        );
    } else if name != right && node.has(right) {
        findings.note(
            "spelling",
            node,
            format!("the driver does not read {name}, as there is {right}"),
            format!("remove {name}"),
        );
    } else if name != right {
        findings.note(
            "spelling",
            node,
            format!("{name} is the older spelling, which the driver takes"),
            format!("rename it to {right}"),
        );
    }
}

fn misspelt(node: Node, name: &str, right: &str, findings: &mut Findings) {
    let problem = format!(
        "the driver does not read {}; it is {right}",
        name.escape_default()
    );
    let fix = format!("rename it to {right}");
    match right {
        // The driver knows these itself.
        "data-mapping" => findings.note(
            RULE,
            node,
            problem,
            "replace it with data-mapping = \"jeida-18\"",
        ),
        "width-mm" | "height-mm" => findings.note(RULE, node, problem, fix),
        _ => findings.error(RULE, node, problem, fix),
    }
}

fn check_unknown(panel: &Panel, name: &str, findings: &mut Findings) {
    let node = panel.node;
    let unread = format!("the driver does not read {}", name.escape_default());

    let meant = spelling::meant(name);
    let allowed = meant.and_then(|right| panel.allowed(right).filter(|_| !node.has(right)));
    let (problem, fix) = match Rail::of(node, name).zip(allowed).zip(meant) {
        Some(((rail, allowed), right)) if !rail.fits(allowed) => (
            format!(
                "{unread}, and its rail {}, where {right} takes {}",
                voltage::describe(&rail),
                voltage::limits(allowed)
            ),
            "remove it, and make sure that this rail does not reach those pins",
        ),
        _ if name.ends_with("-supply") => (
            format!("{unread}, so it does not switch that rail on"),
            "give it to the device that it feeds, or remove it",
        ),
        _ if spelling::is_for_backlight(name) => (
            format!("{unread}, which is a backlight's"),
            "move it to the backlight's node, where the pin is enable-gpios",
        ),
        _ if is_pin(name) => (
            format!("{unread}, so it does not drive that pin"),
            "give it to the device that it belongs to, or remove it",
        ),
        _ if name.contains("delay") => (
            format!("{unread}, and keeps the datasheet's delays"),
            "remove it",
        ),
        _ if meant.is_some()
            || ["data-", "bus-", "flip-"]
                .iter()
                .any(|start| name.contains(start)) =>
        {
            (unread, "remove it")
        }
        _ => {
            return findings.advise(
                "binding",
                node,
                format!("{unread}, and the binding does not allow it"),
                "remove it",
            )
        }
    };
    findings.note(RULE, node, problem, fix);
}

fn check_child(child: Node, findings: &mut Findings) {
    match child.name() {
        "panel-timing" | "display-timings" => (),
        "ports" if child.child("port").is_some() => (),
        "port" if !child.has("reg") => (),
        "port" => findings.advise(
            "binding",
            child,
            "the binding takes a numbered port only inside ports",
            "name it port, without reg",
        ),
        name if spelling::resembles(name, "panel-timing") || name.contains("timing") => findings
            .note(
                "timing",
                child,
                "the driver does not read this node",
                "if the controller needs a timing of its own, give it as panel-timing",
            ),
        _ => findings.advise(
            "binding",
            child,
            "the driver does not read this node, and the binding does not allow it",
            "remove it",
        ),
    }
}

fn check_size(panel: &Panel, findings: &mut Findings) {
    let (width, height) = panel.descriptor.size_mm;
    let sides = [("width-mm", width), ("height-mm", height)];
    let right = |(name, mm): &(&str, u16)| {
        panel
            .node
            .cell(name)
            .is_some_and(|given| given.abs_diff((*mm).into()) <= SIZE_TOLERANCE_MM)
    };

    if sides.iter().any(|(name, _)| panel.node.has(name)) && !sides.iter().all(right) {
        let fix = if panel.generic {
            "give both, as `auo-panel show MODEL` prints them".into()
        } else {
            format!("set width-mm = <{width}> and height-mm = <{height}>")
        };
        findings.advise(
            "size",
            panel.node,
            "width-mm and height-mm do not give the panel's size",
            fix,
        );
    }
}
