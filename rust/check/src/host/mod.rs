// SPDX-License-Identifier: GPL-2.0

//! The way from the panel to the display controller, and what the drivers on it need.
//!
//! What is said of each driver was read in the source of Linux 7.3.

mod bridge;
mod clock;
mod edp;
mod lvds;
mod unknown;
mod way;

use std::ffi::CStr;

use auo_core::{
    descriptor::Link,
    neighbours::drivers::{self, Driver, Need},
};

use crate::{graph::Endpoint, panel::Panel, report::Findings, tree::Node};

pub(crate) use {edp::aux_bus_needs, unknown::unknown_senders};

pub(crate) const SN65DSI86: &str = "ti,sn65dsi86";

/// How the compatibles of the SoCs' own outputs end, for those that the table lacks.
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
        // With the wrong link, what this way lacks is beside the point.
        if !check_link(panel, way[0].device, findings) {
            continue;
        }
        match panel.descriptor.link {
            Link::Lvds => lvds::check(panel, way[0], findings),
            Link::Edp => edp::check(panel, way[0], findings),
        }
        bridge::check(way, findings);
        clock::check(panel, way, findings);
    }
}

/// Returns whether `sender` may send what the panel takes.
fn check_link(panel: &Panel, sender: Node, findings: &mut Findings) -> bool {
    let link = panel.descriptor.link.name();
    let (problem, fix) = match sends(sender).map(Link::name) {
        Some(sent) if sent != link => (
            format!("{} sends {sent}, but the panel takes {link}", sender.path()),
            format!("name the right panel, or link it to an {link} output"),
        ),
        _ if needs(sender, Need::Bridge) => (
            format!("Linux 7.3 has no {link} for {}", sender.path()),
            "if the board has a bridge chip, such as an lvds-encoder, link it in between".into(),
        ),
        _ => return true,
    };
    findings.error("host", panel.node, problem, fix);
    false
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
            .any(|output| needs(output.device, Need::Fallback))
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

/// The table's row for `device`, or for the node around it if that has its ports in parts.
fn row(device: Node) -> Option<&'static Driver> {
    let owner = device.lineage().find(|node| node.has("compatible"))?;
    let row = drivers::find(|name| has_compatible(owner, name))?;
    (row.has_parts == (owner != device)).then_some(row)
}

/// That row, if the driver's source was read.
fn driver(device: Node) -> Option<&'static Driver> {
    row(device).filter(|row| !row.needs.contains(&Need::VendorKernel))
}

fn needs(device: Node, need: Need) -> bool {
    row(device).is_some_and(|row| row.needs.contains(&need))
}

/// What a device sends, if the table or the end of its compatible tells.
fn sends(device: Node) -> Option<Link> {
    let mut names = block(device).strings("compatible");
    let guess = |name: &str| BLOCKS.into_iter().find(|(end, _)| name.ends_with(end));
    let known = row(device).and_then(|row| row.sends);
    known.or_else(|| Some(names.find_map(guess)?.1))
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
