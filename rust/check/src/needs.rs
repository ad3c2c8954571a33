// SPDX-License-Identifier: GPL-2.0

//! All that the picture depends on, and whether any of it is disabled.

use std::collections::{HashMap, HashSet};

use crate::{
    host,
    panel::Panel,
    references,
    report::Findings,
    tree::{Node, Tree},
};

/// The properties by which a device, or the bus that it is on, depends on another.
const THROUGH: [&str; 4] = ["i2c-parent", "mux-controls", "phys", "pinctrl-0"];

/// Parts of a display controller that no link leads to. If the video comes through a device whose
/// compatible has the first text, the parts are those whose compatibles end in the others.
const PARTS: [(&str, &[&str]); 5] = [
    ("brcm,bcm2711-dsi1", &["-vc5", "-hvs", "-pixelvalve1"]),
    ("brcm,bcm2835-dsi1", &["-vc4", "-hvs", "-pixelvalve1"]),
    ("allwinner,", &["-display-engine"]),
    ("rockchip,", &["rockchip,display-subsystem"]),
    ("fsl,imx6q-ldb", &["fsl,imx-display-subsystem"]),
];

/// Those parts in a tree, by the end of their compatible. Of several, it has one that is enabled.
pub(crate) struct Parts<'a>(HashMap<&'static str, Node<'a>>);

impl<'a> Parts<'a> {
    pub fn of(tree: &'a Tree) -> Self {
        let part = |&end: &&'static str| {
            let parts = tree
                .nodes()
                .filter(|&it| has(it, |name| name.ends_with(end)));
            Some((end, parts.max_by_key(|part| part.is_enabled())?))
        };
        let ends = PARTS.iter().flat_map(|(_, ends)| *ends);
        Self(ends.filter_map(part).collect())
    }
}

fn has(node: Node, is: impl Fn(&str) -> bool) -> bool {
    node.strings("compatible").any(is)
}

/// The panel, the devices that its video comes through, and all that their probes wait for.
pub(crate) fn all(panel: Node) -> Vec<Node> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for device in [panel].into_iter().chain(host::senders(panel)) {
        let suppliers = references::suppliers(device).into_iter().rev();
        for node in [device].into_iter().chain(suppliers) {
            if node.is_enabled() && seen.insert(node) {
                found.push(node);
            }
        }
    }
    found
}

/// Checks that nothing is disabled which the `needed` nodes, or the senders of `panel`, depend on.
pub(crate) fn check(panel: &Panel, needed: &[Node], parts: &Parts, findings: &mut Findings) {
    let mut seen = HashSet::new();
    let mut report = |user: Node, what: String, needed: Node| {
        let disabled = needed.disabled_by().map(Node::path);
        if let Some(disabled) = disabled.filter(|it| seen.insert(it.clone())) {
            let problem = format!("{what} needs {disabled}, which is disabled");
            findings.error(
                "reference",
                user,
                problem,
                "set that node's status to \"okay\"",
            );
        }
    };

    for node in needed.iter().copied().flat_map(Node::lineage) {
        for property in THROUGH {
            if let Some(needed) = node.follow(property) {
                report(node, property.into(), needed);
            }
        }
    }

    for sender in host::senders(panel.node) {
        let fits = |part: &str| has(host::block(sender), |name| name.contains(part));
        let rows = PARTS.iter().filter(|(part, _)| fits(part));
        let ends = rows.flat_map(|(_, ends)| *ends);
        for &part in ends.filter_map(|end| parts.0.get(end)) {
            report(sender, "its driver".into(), part);
        }
    }
}
