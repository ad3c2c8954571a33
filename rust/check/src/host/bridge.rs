// SPDX-License-Identifier: GPL-2.0

//! What the driver of a bridge needs in order to bind, and to find what follows it.

use auo_core::neighbours::drivers::{Driver, Need};

use super::driver;
use crate::{graph::Endpoint, references, report::Findings, tree::Node};

const RULE: &str = "bridge";

/// Checks the device that `output` belongs to, if it is a known bridge.
pub(super) fn check(output: Endpoint, findings: &mut Findings) {
    let device = output.device;
    let Some(known) = driver(device).filter(|known| !known.outputs.is_empty()) else {
        return;
    };

    references::check_device(device, findings);
    check_output(output, known, findings);
    for (node, lack, fix) in known.needs.iter().filter_map(|&need| lack(device, need)) {
        let name = known.compatible.to_string_lossy();
        let problem = format!("the driver of {name} does not bind without {lack}");
        findings.error(RULE, node, problem, fix);
    }
}

fn check_output(output: Endpoint, known: &Driver, findings: &mut Findings) {
    let is_found =
        |end: Endpoint| known.outputs.contains(&end.port) && end.node.cell("reg").unwrap_or(0) == 0;
    // The second half of a dual link has a finding of its own.
    let target = |end: Endpoint<'_>| end.remote().map(|remote| remote.device.path());
    if Endpoint::all(output.device).any(|end| is_found(end) && target(end) == target(output)) {
        return;
    }

    let ports = Vec::from_iter(known.outputs.iter().map(|port| format!("port@{port}")));
    let place = format!("endpoint 0 of {}", ports.join(" or "));
    findings.error(
        RULE,
        output.node,
        format!("the bridge's driver looks for its output only at {place}"),
        format!("move this link to {place}"),
    );
}

/// If `device` lacks `need`: the node to change, what it lacks, and the fix.
fn lack(device: Node, need: Need) -> Option<(Node, String, String)> {
    let add = |name: String| Some((device, name.clone(), format!("add {name}")));

    match need {
        Need::I2c if device.is_on_a_board() && !device.has("reg") => Some((
            device,
            "an I2C address".into(),
            "put the node inside its I2C bus, with the chip's address as reg".into(),
        )),
        Need::Pin(stem) if device.pin(stem).is_none() => add(format!("{stem}-gpios")),
        Need::Property(name) if !device.has(name) => add(name.into()),
        Need::Clock(name) if !device.strings("clock-names").any(|own| own == name) => Some((
            device,
            format!("a clock named {name:?}"),
            format!("add clocks, and clock-names = {name:?}"),
        )),
        Need::Lanes | Need::LanesAtEitherEnd => {
            let input = dsi_input(device)?;
            let far = input.remote().filter(|_| need == Need::LanesAtEitherEnd);
            lanes(input).or(far.and_then(lanes)).is_none().then(|| {
                (
                    input.node,
                    "data-lanes of one to four lanes on its input".into(),
                    "set data-lanes = <1 2 3 4>, or as many DSI lanes as are wired".into(),
                )
            })
        }
        _ => None,
    }
}

/// How many DSI lanes a bridge asks its host for. The drivers that read no `data-lanes` take four.
pub(super) fn dsi_lanes(device: Node) -> u32 {
    let is_fixed = ["ti,sn65dsi86", "parade,ps8640"].map(|name| device.is_compatible(name));
    dsi_input(device)
        .filter(|_| !is_fixed.contains(&true))
        .and_then(|input| lanes(input).or(input.remote().and_then(lanes)))
        .unwrap_or(4)
}

fn dsi_input(device: Node) -> Option<Endpoint> {
    Endpoint::all(device).find(|end| end.port == 0)
}

fn lanes(end: Endpoint) -> Option<u32> {
    let count = u32::try_from(end.node.cells("data-lanes").len()).ok();
    count.filter(|count| (1..=4).contains(count))
}
