// SPDX-License-Identifier: GPL-2.0

//! What the driver of a sender needs in order to bind, and to find what follows it.

use auo_core::neighbours::drivers::{Driver, Need};

use super::{driver, needs};
use crate::{
    graph::{self, Endpoint},
    references,
    report::Findings,
    tree::Node,
};

const RULE: &str = "bridge";

/// Checks each device on `way` that the table has.
pub(super) fn check(way: &[Endpoint], findings: &mut Findings) {
    for (index, &output) in way.iter().enumerate() {
        let device = output.device;
        if needs(device, Need::VendorKernel) {
            let problem = "Linux 7.3 has no driver for it";
            let fix = "use a kernel that has one, such as its vendor's";
            findings.note("host", device, problem, fix);
        }
        let Some(known) = driver(device) else {
            continue;
        };

        references::check_device(device, findings);
        check_output(output, known, index == 0, findings);
        for (node, lack, fix) in known.needs.iter().filter_map(|&need| lack(output, need)) {
            let name = known.compatible.to_string_lossy();
            let problem = format!("the driver of {name} does not bind without {lack}");
            findings.error(RULE, node, problem, fix);
        }
    }
}

/// The ports at which the driver of `output` would find what follows it.
fn searched_ports(output: Endpoint, known: &Driver, feeds_panel: bool) -> Vec<u32> {
    // A controller may have further ports for bridges, and an SoC numbers its ports in its own part
    // of the tree, which an excerpt leaves out.
    let is_further = known.sends.is_none() && !feeds_panel;
    let is_unnumbered = known.is_on_chip && output.port == 0 && !output.device.is_on_a_board();
    if known.outputs.is_empty() || is_further || is_unnumbered {
        vec![output.port]
    } else {
        known.outputs.into()
    }
}

fn check_output(output: Endpoint, known: &Driver, feeds_panel: bool, findings: &mut Findings) {
    // Only a driver without an input may take a panel that is named without a graph.
    if output.node == output.device && known.inputs.is_empty() {
        return;
    }
    let (ports, endpoint) = (searched_ports(output, known, feeds_panel), known.endpoint);
    let is_found = |end: Endpoint| {
        ports.contains(&end.port) && endpoint.is_none_or(|it| it == graph::number(end.node))
    };
    // The second half of a dual link has a finding of its own.
    let target = |end: Endpoint<'_>| end.remote().map(|remote| remote.device.path());
    if Endpoint::all(output.device).any(|end| is_found(end) && target(end) == target(output)) {
        return;
    }

    let ports = Vec::from_iter(ports.iter().map(|port| format!("port@{port}"))).join(" or ");
    let place = match endpoint {
        Some(number) => format!("endpoint {number} of {ports}"),
        None => ports,
    };
    findings.error(
        RULE,
        output.node,
        format!("the sender's driver looks for its output only at {place}"),
        format!("move this link to {place}"),
    );
}

/// If the device of `output` lacks `need`: the node to change, what it lacks, and the fix.
fn lack(output: Endpoint, need: Need) -> Option<(Node, String, String)> {
    let device = output.device;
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
        Need::OutputLanes if lanes(output).is_none() => Some((
            output.node,
            "data-lanes on its output".into(),
            "set data-lanes = <0 1>".into(),
        )),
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
