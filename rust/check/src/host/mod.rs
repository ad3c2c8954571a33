// SPDX-License-Identifier: GPL-2.0

//! The way from the panel to the display controller, and what the drivers on it need.
//!
//! What is said of each driver was read in the source of Linux 7.3.

mod edp;
mod lvds;

use auo_core::descriptor::Link;

use crate::{graph::Endpoint, panel::Panel, report::Findings, tree::Node};

pub(crate) const SN65DSI86: &str = "ti,sn65dsi86";

/// Bridge chips, and what each sends.
const CHIPS: [(&str, Link); 16] = [
    ("analogix,anx6345", Link::Edp),
    ("analogix,anx7625", Link::Edp),
    ("lontium,lt9211", Link::Lvds),
    ("lvds-encoder", Link::Lvds),
    ("nxp,ptn3460", Link::Lvds),
    ("parade,ps8622", Link::Lvds),
    ("parade,ps8625", Link::Lvds),
    ("parade,ps8640", Link::Edp),
    ("thine,thc63lvdm83d", Link::Lvds),
    ("ti,sn65dsi83", Link::Lvds),
    ("ti,sn65dsi84", Link::Lvds),
    (SN65DSI86, Link::Edp),
    ("toshiba,tc358764", Link::Lvds),
    ("toshiba,tc358765", Link::Lvds),
    ("toshiba,tc358767", Link::Edp),
    ("toshiba,tc358775", Link::Lvds),
];

/// How the compatibles of the SoCs' own outputs end.
const BLOCKS: [(&str, Link); 5] = [
    ("-dp", Link::Edp),
    ("-edp", Link::Edp),
    ("-edp-tx", Link::Edp),
    ("-ldb", Link::Lvds),
    ("-lvds", Link::Lvds),
];

/// How many bridge chips in a row are followed. A tree may have a loop of them.
const CHIPS_IN_A_ROW: u32 = 3;

pub(crate) fn check(panel: &Panel, findings: &mut Findings) {
    let outputs = Endpoint::leading_to(panel.node);
    check_place(panel, &outputs, findings);

    let enabled = Vec::from_iter(
        outputs
            .iter()
            .copied()
            .filter(|output| output.device.is_enabled()),
    );
    match (outputs.first(), &enabled[..]) {
        (None, _) => check_unlinked(panel, findings),
        (Some(output), []) => disabled(panel, output.device, findings),
        _ => (),
    }
    lvds::check_ports(panel, findings);

    for &output in &enabled {
        let sent = sends(output.device);
        if let Some(cause) = sent.and_then(|_| unfed(output, CHIPS_IN_A_ROW)) {
            disabled(panel, cause, findings);
        }
        match (panel.descriptor.link, sent) {
            (link, Some(sent)) if sent != link => findings.error(
                "host",
                panel.node,
                format!(
                    "{} sends {}, but the panel takes {}",
                    output.device.path(),
                    sent.name(),
                    link.name()
                ),
                format!(
                    "name the right panel, or link it to an {} output",
                    link.name()
                ),
            ),
            (Link::Lvds, _) => lvds::check(panel, output, findings),
            (Link::Edp, _) => edp::check(panel, output, findings),
        }
    }
}

/// Whether the panel has the `panel-lvds` fallback, or will have once its controller is served.
pub(crate) fn keeps_fallback(panel: &Panel) -> bool {
    let outputs = Endpoint::leading_to(panel.node);
    panel.has_fallback()
        || outputs
            .iter()
            .any(|output| lvds::needs_fallback(output.device))
}

/// The node that has the compatible of `device`. The channels of an i.MX LDB have none.
fn block(device: Node) -> Node {
    device
        .parent()
        .filter(|_| !device.has("compatible") && device.name().ends_with("channel"))
        .unwrap_or(device)
}

fn chip(device: Node) -> Option<Link> {
    let chip = CHIPS.iter().find(|(name, _)| device.is_compatible(name));
    chip.map(|&(_, link)| link)
}

/// What a device sends, if its compatible tells.
fn sends(device: Node) -> Option<Link> {
    let ends = |end| {
        block(device)
            .strings("compatible")
            .any(|name| name.ends_with(end))
    };
    chip(device).or_else(|| {
        BLOCKS
            .iter()
            .find(|(end, _)| ends(*end))
            .map(|&(_, link)| link)
    })
}

/// A disabled device, if every way to `output` has one.
fn unfed<'a>(output: Endpoint<'a>, chips: u32) -> Option<Node<'a>> {
    let cause = |input: Endpoint<'a>| match input.device.is_enabled() {
        false => Some(input.device),
        true if chips > 0 && chip(input.device).is_some() => unfed(input, chips - 1),
        true => None,
    };
    output
        .inputs()
        .map(cause)
        .reduce(|first, next| next.and(first))?
}

fn disabled(panel: &Panel, device: Node, findings: &mut Findings) {
    let cause = device.disabled_by().unwrap_or(device);
    findings.error(
        "graph",
        panel.node,
        format!(
            "its video comes through {}, which is disabled",
            cause.path()
        ),
        "set that node's status to \"okay\"",
    );
}

/// Nothing names the panel.
fn check_unlinked(panel: &Panel, findings: &mut Findings) {
    let named = Endpoint::all(panel.node).find_map(|own| Some((own, own.remote()?)));
    match named {
        // A controller may find the panel on its AUX bus instead.
        _ if panel.aux_controller().is_some() => (),
        Some((own, output)) => findings.error(
            "graph",
            output.node,
            format!("the panel names this endpoint, but it does not name the panel, so {} does not find it", output.device.path()),
            format!("set remote-endpoint to {}", own.node.path()),
        ),
        None => findings.advise("graph", panel.node, "no display controller is linked to the panel, so none was checked", "give the panel a port, and have it and the controller's output name each other as remote-endpoint"),
    }
}

/// The driver is for platform devices and AUX devices, which the kernel makes only in some places.
fn check_place(panel: &Panel, outputs: &[Endpoint], findings: &mut Findings) {
    let node = panel.node;
    let Some(parent) = node.parent().filter(|parent| parent.parent().is_some()) else {
        return;
    };

    if parent.name() == "aux-bus" {
        if let Some(first) = parent
            .children()
            .find(|child| child.is_enabled())
            .filter(|&first| first != node)
        {
            findings.error(
                "place",
                node,
                format!(
                    "only the first node of an aux-bus becomes a device, which is {}",
                    first.path()
                ),
                "remove or disable the one that is not on the board",
            );
        }
    } else if ["i2c", "spi", "dsi", "mipi-dsi"].contains(&parent.name())
        || outputs.iter().any(|output| output.device == parent)
    {
        let or = match panel.descriptor.link {
            Link::Edp => ", or into its controller's aux-bus",
            Link::Lvds => "",
        };
        findings.error(
            "place",
            node,
            format!(
                "a child of {} becomes no device that the driver binds to",
                parent.path()
            ),
            format!("move the node to the root{or}"),
        );
    }
}
