// SPDX-License-Identifier: GPL-2.0

//! What sends eDP to the panel.

use auo_core::neighbours::drivers::OLDEST_LINUX;

use super::{driver, senders, SN65DSI86};
use crate::{graph::Endpoint, panel::Panel, report::Findings, tree::Node};

/// The SN65DSI86 has 8 bits for each porch.
const LONGEST_PORCH: u16 = 255;

/// The reference clocks that the SN65DSI86 takes.
const REFCLK_HZ: [u32; 5] = [12_000_000, 19_200_000, 26_000_000, 27_000_000, 38_400_000];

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
    check_aux_bus(panel, output.device, findings);
}

/// The Linux that the panel's place under `aux-bus` needs, if the module also builds for older ones.
pub(crate) fn aux_bus_needs(panel: &Panel) -> Option<(u32, u32)> {
    panel.aux_controller()?;
    let sender = *senders(panel.node).first()?;
    driver(sender)?.aux_bus.filter(|&it| it > OLDEST_LINUX)
}

fn check_aux_bus(panel: &Panel, sender: Node, findings: &mut Findings) {
    let makes_none = driver(sender).is_some_and(|known| known.aux_bus.is_none());
    if makes_none && panel.aux_controller() == Some(sender) {
        let problem = format!("{} makes no device of a node under aux-bus", sender.path());
        findings.error("place", panel.node, problem, "move the node to the root");
    }
}

fn check_sn65dsi86(panel: &Panel, chip: Node, findings: &mut Findings) {
    let has_clock = chip.strings("clock-names").any(|name| name == "refclk");
    if panel.needs_edid()
        && panel.aux_controller() == Some(chip)
        && !has_clock
        && !panel.node.has("ddc-i2c-bus")
    {
        findings.error(
            "edid-bus",
            panel.node,
            format!(
                "this compatible gives the panel no mode without an EDID, and {} reads none without refclk",
                chip.path()
            ),
            "name the model in compatible, or give the chip its refclk if the board has one",
        );
    }

    let refclk = chip.follow("clocks").filter(|_| has_clock);
    let hz = refclk.and_then(|clock| clock.cell("clock-frequency"));
    if let Some(hz) = hz.filter(|hz| !REFCLK_HZ.contains(hz)) {
        findings.error(
            "bridge",
            chip,
            format!("its refclk is {hz} Hz, which the chip cannot use"),
            "give it 12, 19.2, 26, 27 or 38.4 MHz, whichever the board has",
        );
    }

    if let Some((node, timing)) = panel.node.child("panel-timing").zip(panel.timing()) {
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
