// SPDX-License-Identifier: GPL-2.0

//! The ports and endpoints that lead from a display controller to a panel.

use crate::tree::Node;

pub(crate) const REMOTE: &str = "remote-endpoint";

/// The ports of a device, whether or not they are gathered in `ports`.
pub(crate) fn ports(device: Node) -> impl Iterator<Item = Node> {
    let gathered = device.child("ports").into_iter().flat_map(Node::children);
    gathered
        .chain(device.children())
        .filter(|node| node.name() == "port")
}

/// The number of a port or an endpoint.
pub(crate) fn number(node: Node) -> u32 {
    node.cell("reg").unwrap_or(0)
}

/// One end of a link.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Endpoint<'a> {
    pub device: Node<'a>,
    pub port: u32,
    pub node: Node<'a>,
}

impl<'a> Endpoint<'a> {
    /// `None` unless `node` is an endpoint in a port.
    pub fn at(node: Node<'a>) -> Option<Self> {
        let port = node.parent()?;
        if (port.name(), node.name()) != ("port", "endpoint") {
            return None;
        }
        let device = match port.parent()? {
            ports if ports.name().ends_with("ports") => ports.parent()?,
            device => device,
        };
        Some(Self {
            device,
            port: number(port),
            node,
        })
    }

    pub fn all(device: Node<'a>) -> impl Iterator<Item = Self> {
        ports(device).flat_map(Node::children).filter_map(Self::at)
    }

    /// The end that this one names.
    pub fn remote(self) -> Option<Self> {
        Self::at(self.node.follow(REMOTE)?)
    }

    /// The outputs that name `panel`, which is the way that the kernel goes. An older binding that
    /// names it without a graph counts as an endpoint of its own.
    pub fn leading_to(panel: Node<'a>) -> Vec<Self> {
        let linked = Self::all(panel).flat_map(|own| own.node.referrers());
        let linked = linked
            .filter(|&(_, property)| property == REMOTE)
            .filter_map(|(node, _)| Self::at(node));
        linked.chain(Self::naming(panel)).collect()
    }

    /// The controllers that name `panel` without a graph. A touch controller's `panel` is no link.
    pub fn naming(panel: Node<'a>) -> impl Iterator<Item = Self> {
        let is_link = |&(node, property): &(Node, &str)| {
            property.ends_with(",panel")
                || property == "panel" && node.is_compatible("samsung,exynos5-dp")
        };
        panel.referrers().filter(is_link).map(|(node, _)| Self {
            device: node,
            port: 0,
            node,
        })
    }
}
