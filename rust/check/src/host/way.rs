// SPDX-License-Identifier: GPL-2.0

//! The way that the video takes, walked from the panel back to the display controller.
//!
//! A link is sound if it joins two enabled endpoints that name each other. A device may have
//! several inputs, and one sound way through them is enough.

use auo_core::neighbours::drivers::Need;

use super::{driver, sends};
use crate::{
    budget::ITEM,
    graph::{self, Endpoint, REMOTE},
    report::Findings,
    tree::Node,
};

const RULE: &str = "graph";

/// How many devices in a row are followed. A tree may have a loop of them.
const DEVICES_IN_A_ROW: usize = 5;

/// The outputs that the video leaves by, from the one next to the panel back to the controller's.
pub(super) type Way<'a> = Vec<Endpoint<'a>>;

/// Why no video comes.
enum Break<'a> {
    /// This node's status stops it.
    Disabled(Node<'a>),
    /// A link ends at this node, which is no endpoint.
    NoEndpoint(Node<'a>),
    /// `silent` does not name `other`, which names it.
    OneWay {
        silent: Endpoint<'a>,
        other: Endpoint<'a>,
    },
    /// Nothing is linked to this device's input.
    Unfed(Node<'a>),
    /// The way comes back to this device.
    Loop(Node<'a>),
}

/// Reports where the way to `panel` is broken. Returns a way for each output that is linked to the
/// panel, which is only that output if it is broken further back.
pub(super) fn check<'a>(panel: Node<'a>, findings: &mut Findings) -> Vec<Way<'a>> {
    let direct = Endpoint::naming(panel).map(|output| enabled(output.node).map(|()| output));
    let links = links_into(graph::ports(panel).chain([panel]));
    let links = direct.chain(links).take_while(|_| panel.spend(ITEM));
    let (sound, broken): (Vec<_>, Vec<_>) = links.partition(Result::is_ok);

    if sound.is_empty() {
        match broken.into_iter().find_map(Result::err) {
            Some(cause) => report(panel, cause, findings),
            None => unlinked(panel, findings),
        }
    }
    let way = |output| {
        extend(vec![output]).unwrap_or_else(|cause| {
            report(panel, cause, findings);
            vec![output]
        })
    };
    sound.into_iter().flatten().map(way).collect()
}

/// Follows `way` on from its last output.
fn extend(way: Way) -> Result<Way, Break> {
    let Some(&output) = way.last().filter(|_| way.len() < DEVICES_IN_A_ROW) else {
        return Ok(way);
    };
    let device = output.device;
    let inputs = || graph::ports(device).filter(|&port| is_input(output, graph::number(port)));

    let mut first = None;
    for link in links_into(inputs()) {
        let longer = link.and_then(|source| {
            if way.iter().any(|known| known.device == source.device) {
                return Err(Break::Loop(source.device));
            }
            extend([&way[..], &[source]].concat())
        });
        match longer {
            Ok(way) => return Ok(way),
            Err(cause) => first = first.or(Some(cause)),
        }
    }

    let needs_input = match driver(device) {
        Some(known) => known.needs.contains(&Need::Input),
        None => inputs().next().is_some(),
    };
    match first {
        Some(cause) => Err(cause),
        None if needs_input && device.is_on_a_board() => Err(Break::Unfed(device)),
        None => Ok(way),
    }
}

/// Whether `port` feeds `output`. Encoders and bridge chips number their inputs before their
/// outputs, but all ports of a controller may be outputs.
fn is_input(output: Endpoint, port: u32) -> bool {
    let device = output.device;
    if let Some(known) = driver(device) {
        return known.inputs.contains(&port) && port != output.port;
    }
    let is_chip = device.parent().is_some_and(|bus| bus.name() == "i2c");
    port < output.port && (is_chip || sends(device).is_some() || device.name().ends_with("dsi"))
}

/// Each link that starts or ends in one of `ports`, as the output at its other end.
fn links_into<'a>(
    ports: impl Iterator<Item = Node<'a>>,
) -> impl Iterator<Item = Result<Endpoint<'a>, Break<'a>>> {
    let ends = ports.flat_map(|port| {
        let inside = port.children().filter(move |_| port.name() == "port");
        inside.chain([port])
    });
    ends.flat_map(|own| {
        let named = own.follow(REMOTE);
        let naming = own
            .referrers()
            .filter(move |&(node, property)| property == REMOTE && Some(node) != named);
        let others = named.into_iter().chain(naming.map(|(node, _)| node));
        others.map(move |other| link(other, own))
    })
}

fn link<'a>(output: Node<'a>, input: Node<'a>) -> Result<Endpoint<'a>, Break<'a>> {
    let end = |node| Endpoint::at(node).ok_or(Break::NoEndpoint(node));
    let (output, input) = (end(output)?, end(input)?);

    for (silent, other) in [(output, input), (input, output)] {
        enabled(silent.node)?;
        if silent.remote() != Some(other) {
            return Err(Break::OneWay { silent, other });
        }
    }
    Ok(output)
}

fn enabled(node: Node) -> Result<(), Break> {
    node.disabled_by().map(Break::Disabled).map_or(Ok(()), Err)
}

fn report(panel: Node, cause: Break, findings: &mut Findings) {
    let name = |device: Node| {
        if device == panel {
            "the panel".into()
        } else {
            device.path()
        }
    };
    let (node, problem, fix) = match cause {
        Break::Disabled(node) => (
            panel,
            format!("its video comes through {}, which is disabled", node.path()),
            "set that node's status to \"okay\"".into(),
        ),
        Break::NoEndpoint(node) if node.name() == "port" => (
            node,
            "a link ends at this port, but the kernel follows only endpoints, and finds no panel"
                .into(),
            "add a node named endpoint inside the port, and link that one".into(),
        ),
        Break::NoEndpoint(node) => (
            node,
            "a link ends at this node, but the kernel follows only endpoints, and finds no panel"
                .into(),
            "link a node named endpoint, inside a node named port".into(),
        ),
        Break::OneWay { silent, other } if silent.device == panel => (
            silent.node,
            format!(
                "{0} names this endpoint, but it does not name {0}, which the binding demands",
                other.device.path()
            ),
            format!("set remote-endpoint to {}", other.node.path()),
        ),
        Break::OneWay { silent, other } => (
            silent.node,
            format!(
                "{0} names this endpoint, but it does not name {0}, so {1} does not find it",
                name(other.device),
                name(silent.device)
            ),
            format!("set remote-endpoint to {}", other.node.path()),
        ),
        Break::Unfed(device) => (
            device,
            "nothing is linked to its input, so no video reaches the panel".into(),
            "have an endpoint in its input port and the controller's output name each other as remote-endpoint".into(),
        ),
        Break::Loop(device) => (
            device,
            "its input leads back to its own output".into(),
            "link its input to the display controller".into(),
        ),
    };
    findings.error(RULE, node, problem, fix);
}

fn unlinked(panel: Node, findings: &mut Findings) {
    const FIX: &str = "give the panel a port, and have it and the controller's output name each other as remote-endpoint";

    if panel.is_on_a_board() {
        let problem = "no display controller is linked to the panel, so none finds it";
        findings.error(RULE, panel, problem, FIX);
    } else {
        let problem = "no display controller is linked to the panel, so none was checked";
        findings.advise(RULE, panel, problem, FIX);
    }
}
