// SPDX-License-Identifier: GPL-2.0

//! The way from the panel to the display controller, and what the drivers on it need.
//!
//! What is said of each driver was read in the source of Linux 7.3.

mod bridge;
mod clock;
mod edp;
mod lvds;
mod way;

use std::ffi::CStr;

use auo_core::{
    descriptor::Link,
    neighbours::drivers::{self, Driver},
};

use crate::{graph::Endpoint, panel::Panel, report::Findings, tree::Node};

pub(crate) const SN65DSI86: &str = "ti,sn65dsi86";

/// How the compatibles of the SoCs' own outputs end.
const BLOCKS: [(&str, Link); 5] = [
    ("-dp", Link::Edp),
    ("-edp", Link::Edp),
    ("-edp-tx", Link::Edp),
    ("-ldb", Link::Lvds),
    ("-lvds", Link::Lvds),
];

pub(crate) fn check(panel: &Panel, findings: &mut Findings) {
    check_place(panel, &Endpoint::leading_to(panel.node), findings);
    let ways = way::check(panel.node, findings);
    lvds::check_ports(panel, findings);

    for way in &ways {
        let output = way[0];
        let sent = sends(output.device);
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
        // With the wrong link, what this way lacks is beside the point.
        if sent.is_none_or(|sent| sent == panel.descriptor.link) {
            way.iter().for_each(|&end| bridge::check(end, findings));
            clock::check(panel, way, findings);
        }
    }
}

/// The devices that the video of `panel` comes through, the nearest first.
pub(crate) fn senders(panel: Node) -> Vec<Node> {
    let ways = way::check(panel, &mut Findings::default());
    let mut ends = ways.concat();
    // The kernel finds a panel that does not name its sender back.
    if ends.is_empty() {
        ends = Endpoint::leading_to(panel);
        ends.retain(|end| end.node.is_enabled());
    }
    ends.iter().map(|end| end.device).collect()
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
pub(crate) fn block(device: Node) -> Node {
    device
        .parent()
        .filter(|_| !device.has("compatible") && device.name().ends_with("channel"))
        .unwrap_or(device)
}

fn has_compatible(device: Node, name: &CStr) -> bool {
    device.is_compatible(&name.to_string_lossy())
}

fn driver(device: Node) -> Option<&'static Driver> {
    drivers::find(|name| has_compatible(device, name))
}

/// TI's LVDS transmitters are part of their controller, and have no compatible.
fn is_oldi(device: Node) -> bool {
    device.parent().map(Node::name) == Some("oldi-transmitters")
}

/// What a device sends, if its compatible tells.
fn sends(device: Node) -> Option<Link> {
    let ends = |end| {
        block(device)
            .strings("compatible")
            .any(|name| name.ends_with(end))
    };
    let known = driver(device).and_then(|known| known.sends);
    known.or(is_oldi(device).then_some(Link::Lvds)).or_else(|| {
        BLOCKS
            .iter()
            .find(|(end, _)| ends(*end))
            .map(|&(_, link)| link)
    })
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
