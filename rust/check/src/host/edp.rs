// SPDX-License-Identifier: GPL-2.0

//! What sends eDP to the panel.

use auo_core::panel_timing;

use super::SN65DSI86;
use crate::{graph::Endpoint, panel::Panel, report::Findings, tree::Node};

/// The SN65DSI86 has 8 bits for each porch.
const LONGEST_PORCH: u16 = 255;

pub(super) fn check(panel: &Panel, output: Endpoint, findings: &mut Findings) {
    let lanes = [output.node, output.device]
        .into_iter()
        .find(|node| node.has("data-lanes"));
    if let Some(node) = lanes.filter(|node| node.cells("data-lanes").len() == 1) {
        findings.error(
            "lanes",
            node,
            "data-lanes gives one lane, but the panel's mode needs two",
            "wire the second lane, and add it to data-lanes",
        );
    }
    if output.device.is_compatible(SN65DSI86) {
        check_sn65dsi86(panel, output.device, findings);
    }
}

fn check_sn65dsi86(panel: &Panel, chip: Node, findings: &mut Findings) {
    let has_clock = chip.strings("clock-names").any(|name| name == "refclk");
    if panel.generic
        && panel.aux_controller() == Some(chip)
        && !has_clock
        && !panel.node.has("ddc-i2c-bus")
    {
        findings.error(
            "edid-bus",
            panel.node,
            format!(
                "this compatible does not bind without an EDID, and {} reads none without refclk",
                chip.path()
            ),
            "name the model in compatible, or give the chip its refclk if the board has one",
        );
    }

    let Some(node) = panel
        .node
        .child("panel-timing")
        .filter(|node| node.is_enabled())
    else {
        return;
    };
    if let Ok(timing) = panel_timing::read(&node, &panel.descriptor.preferred, None) {
        let porches = [
            timing.h.front,
            timing.h.back(),
            timing.v.front,
            timing.v.back(),
        ];
        if porches.iter().any(|&porch| porch > LONGEST_PORCH) {
            findings.error(
                "timing",
                node,
                format!("{} takes no porch over {LONGEST_PORCH}", chip.path()),
                "move the excess into hsync-len or vsync-len, or remove the node",
            );
        }
    }
}
