// SPDX-License-Identifier: GPL-2.0

//! A node's other compatibles, and what the kernel's `panel-lvds` needs to stand in for the driver.

use auo_core::descriptor::Link;

use crate::{panel::Panel, report::Findings};

const RULE: &str = "fallback";

pub(crate) fn check(panel: &Panel, findings: &mut Findings) {
    let node = panel.node;
    let lvds = panel.descriptor.link == Link::Lvds;

    if panel.has_fallback() && !lvds {
        return findings.error(
            RULE,
            node,
            "panel-lvds cannot drive an eDP panel, and may take the node",
            "remove \"panel-lvds\" from compatible",
        );
    }
    if !matches!(
        Vec::from_iter(node.strings("compatible"))[..],
        [_] | [_, "panel-lvds"]
    ) {
        let allowed = if lvds {
            "first, and after it nothing but \"panel-lvds\""
        } else {
            "alone"
        };
        findings.advise("binding", node, "the binding does not allow this list of compatibles, and a driver for another of them may take the node", format!("name the panel {allowed}"));
    }
    if panel.has_fallback() {
        check_needs(panel, findings);
        check_light(panel, findings);
    }
}

fn check_needs(panel: &Panel, findings: &mut Findings) {
    let node = panel.node;
    let (width, height) = panel.descriptor.size_mm;
    let model = if panel.generic {
        "MODEL"
    } else {
        panel.descriptor.model
    };
    let size = |name, mm| {
        if panel.generic {
            format!("add {name}, as `auo-panel show MODEL` prints it")
        } else {
            format!("add {name} = <{mm}>")
        }
    };
    let timing = node.child("panel-timing");

    for (name, present, fix) in [
        (
            "data-mapping",
            node.has("data-mapping"),
            "add data-mapping = \"jeida-18\"".into(),
        ),
        (
            "width-mm",
            node.cell("width-mm").is_some(),
            size("width-mm", width),
        ),
        (
            "height-mm",
            node.cell("height-mm").is_some(),
            size("height-mm", height),
        ),
        (
            "panel-timing",
            timing.is_some(),
            format!(
                "add a panel-timing node with the preferred timing of `auo-panel show {model}`"
            ),
        ),
    ] {
        if !present {
            findings.error(
                RULE,
                node,
                format!("{name} is missing, and panel-lvds does not bind without it"),
                fix,
            );
        }
    }
    if let Some(timing) = timing.filter(|timing| !timing.is_enabled()) {
        findings.note(
            RULE,
            timing,
            "panel-lvds reads this node although it is disabled, and it was not checked",
            "remove its status",
        );
    }
}

fn check_light(panel: &Panel, findings: &mut Findings) {
    let rail = panel.rail("backlight-supply");
    let Some(rail) = rail.filter(|rail| rail.switch().is_ok() && !panel.is_vdd(rail)) else {
        return;
    };

    let backlight = panel
        .backlight()
        .filter(|node| node.is_compatible("pwm-backlight"));
    let fix = match backlight.map(|node| (node, node.follow("power-supply"))) {
        Some((_, Some(own))) if own == rail.regulator() => return,
        Some((node, None)) => format!(
            "give that regulator to {} too, as power-supply",
            node.path()
        ),
        _ => "keep panel-auo installed, or have the backlight's driver switch that rail too".into(),
    };
    findings.note(
        RULE,
        panel.node,
        "panel-lvds does not read backlight-supply, so under it the panel stays dark",
        fix,
    );
}
