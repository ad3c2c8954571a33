// SPDX-License-Identifier: GPL-2.0

//! Controllers that cannot make every pixel clock.

use auo_core::{neighbours::drivers::Clock, timing::Timing};

use super::{bridge, driver};
use crate::{graph::Endpoint, panel::Panel, report::Findings, tree::Node};

const RULE: &str = "clock";

/// The bridges all take DSI with 24 bits a pixel.
const DSI_BITS: u32 = 24;

/// An LVDS lane carries 7 bits a pixel.
const LVDS_BITS: u64 = 7;

/// A clock that is off by less than one part in this many is not worth a word.
const CLOSE: u32 = 200;

pub(super) fn check(panel: &Panel, way: &[Endpoint], findings: &mut Findings) {
    let own = panel
        .node
        .child("panel-timing")
        .filter(|it| it.is_enabled());
    let timing = match panel.timing() {
        Some(timing) => timing,
        // It cannot be read, which is an error of its own. Its clock is not known until it is mended.
        None if own.is_some() => return,
        None => panel.descriptor.preferred,
    };

    for (index, output) in way.iter().enumerate() {
        let host = output.device;
        match (driver(host).map(|known| known.clock), way[..index].last()) {
            (Some(Clock::DividedDsi { pll_mhz }), Some(next)) => {
                let lanes = bridge::dsi_lanes(next.device);
                check_lanes(next.device, lanes, findings);
                let bits_a_lane = DSI_BITS / lanes;
                let fastest_khz = u32::from(pll_mhz) * 1000 / bits_a_lane;
                check_dsi(panel, host, timing, fastest_khz, findings);
            }
            (Some(Clock::DividedLvds), _) => check_lvds(host, timing, findings),
            _ => (),
        }
    }
}

/// Only the Compute Modules bring all four lanes to a connector.
fn check_lanes(bridge: Node, lanes: u32, findings: &mut Findings) {
    let mut names = bridge
        .lineage()
        .last()
        .into_iter()
        .flat_map(|root| root.strings("compatible"));
    if lanes > 2 && names.any(|name| name.starts_with("raspberrypi,") && name.contains("model-")) {
        findings.error(
            "lanes",
            bridge,
            format!("it takes {lanes} DSI lanes, but this Raspberry Pi's connector has two"),
            "use two lanes if the bridge and the panel's clock allow it, or else a Compute Module",
        );
    }
}

/// The host makes `fastest_khz` divided by a whole number. It takes the next such clock up, and
/// lengthens each line to keep the frame rate.
fn check_dsi(panel: &Panel, host: Node, asked: Timing, fastest_khz: u32, findings: &mut Findings) {
    let limits = panel.descriptor.limits;
    let asked_khz = asked.clock_khz.max(1);
    let made_khz = fastest_khz / (fastest_khz / asked_khz).max(1);
    let htotal = u64::from(asked.h.total) * u64::from(made_khz) / u64::from(asked_khz);
    let mut made = asked.at(made_khz);
    made.h.total = htotal.try_into().unwrap_or(u16::MAX);

    let rounds = format!(
        "{} rounds the pixel clock of {asked_khz} kHz to {made_khz} kHz, with lines of {htotal} clocks",
        host.path()
    );
    // Asking for a little less keeps the host from going on to the next clock up.
    let usable = (1..=u32::from(u8::MAX))
        .map(|divider| (fastest_khz / divider - 1) / 100 * 100)
        .filter(|&khz| limits.clock_khz.contains(khz))
        .min_by_key(|khz| khz.abs_diff(asked_khz));
    let fix = match usable {
        Some(khz) => format!("give the panel a panel-timing with clock-frequency = <{khz}000>"),
        None => "use another number of DSI lanes if the bridge allows it, or another panel: no clock that the host makes is within the limits".into(),
    };

    if !limits.allow(&made) {
        let problem = format!("{rounds}, which is outside the panel's limits");
        findings.error(RULE, panel.node, problem, fix);
    } else if made_khz.abs_diff(asked_khz) > asked_khz / CLOSE {
        let problem = format!("{rounds}, which is within the panel's limits");
        findings.advise(RULE, panel.node, problem, fix);
    }
}

/// The PLL's rate is one of those that the encoder's node, or the block around it, assigns.
fn check_lvds(encoder: Node, timing: Timing, findings: &mut Findings) {
    let nodes = [Some(encoder), encoder.parent()].into_iter().flatten();
    let rates = Vec::from_iter(nodes.flat_map(|node| node.cells("assigned-clock-rates")));
    let bit_hz = u64::from(timing.clock_khz.max(1)) * 1000 * LVDS_BITS;

    if !rates
        .iter()
        .any(|&hz| hz > 0 && u64::from(hz) % bit_hz == 0)
    {
        findings.note(
            RULE,
            encoder,
            format!("a pixel clock of {} kHz needs a bit clock of {bit_hz} Hz, and the tree sets the video PLL to no multiple of that", timing.clock_khz),
            "give the panel a panel-timing whose clock is the PLL's rate divided by 7 or 14, or change that rate in assigned-clock-rates",
        );
    }
}
