// SPDX-License-Identifier: GPL-2.0

//! Finds the panels in a compiled device tree, and reports what their datasheets forbid.
//!
//! [`check`] takes a compiled tree, and [`check_folder`] one that is laid out as a folder. Either
//! returns a [`Report`], which has a [`Found`] for each panel, and each [`Finding`] with its
//! [`Severity`] and its fix. A sender whose driver it does not know is an [`Unknown`]. Bytes that
//! are no tree give an [`Error`]. [`wiring`] has each panel's pins and hazards.
//!
//! ```
//! // This tree has two panels, and many faults.
//! let report = auo_check::check(include_bytes!("../tests/data/released/wrong.dtb"))?;
//! assert_eq!(report.panels.len(), 2);
//! assert!(report.errors() > 0);
//! # Ok::<(), auo_check::Error>(())
//! ```

// A node refers to its tree's budget, which changes, but it is hashed by its index alone.
#![allow(clippy::mutable_key_type)]

mod backlight;
mod blob;
mod brightness;
mod budget;
mod ddc;
mod fallback;
mod folder;
mod graph;
mod host;
mod lines;
mod link;
mod needs;
mod pads;
mod panel;
mod pins;
mod polarity;
mod properties;
mod rail;
mod references;
mod report;
mod slips;
mod spelling;
mod supplies;
mod tree;
mod voltage;
pub mod wiring;

pub use blob::{Error, MAX_INPUT};
pub use report::{Finding, Found, Reference, Report, Severity, Unknown};

use std::{io, path::Path};

use auo_core::panels;
use budget::ITEM;
use folder::Folder;
use panel::Panel;
use report::Findings;
use tree::{Node, Tree};

/// Checks every panel in the flattened device tree `bytes`.
pub fn check(bytes: &[u8]) -> Result<Report, Error> {
    check_tree(&blob::parse(bytes, &mut Vec::new())?)
}

/// Checks every panel in a device tree that is laid out as a folder, as `/proc/device-tree` is.
pub fn check_folder(root: &Path) -> io::Result<Report> {
    check_tree(&Folder::read(root)?.tree()).map_err(io::Error::other)
}

/// What takes a look at the whole tree, which is made once for all panels.
struct Survey<'a> {
    users: pins::Users<'a>,
    parts: needs::Parts<'a>,
    spare_backlight: Option<Node<'a>>,
}

fn check_tree(tree: &Tree) -> Result<Report, Error> {
    let mut found = Vec::new();
    let mut findings = Findings::default();
    let survey = Survey {
        users: pins::Users::of(tree),
        parts: needs::Parts::of(tree),
        spare_backlight: tree.nodes().find(backlight::is_spare),
    };

    for node in tree.nodes() {
        let Some((compatible, panels)) = Panel::candidates(node) else {
            near_miss(node, &mut findings);
            continue;
        };
        if let Some(disabled) = node.disabled_by() {
            findings.note(
                "disabled",
                node,
                format!("not checked, as {} is disabled", disabled.path()),
                "if the panel is in use, set that node's status to \"okay\"",
            );
            continue;
        }

        findings.merge(
            panels
                .iter()
                .map(|panel| (panel.descriptor.label, check_panel(panel, &survey)))
                .collect(),
        );
        found.push(Found {
            node: node.path(),
            compatible: compatible.into(),
            backlight: panels[0].backlight().map(Node::path),
            suppliers: Vec::from_iter(references::suppliers(node).into_iter().map(Node::path)),
            senders: Vec::from_iter(host::senders(node).into_iter().map(Node::path)),
            references: needs::all(node)
                .into_iter()
                .flat_map(references_of)
                .collect(),
            unknown: host::unknown_senders(&panels[0]),
            aux_bus_needs: host::aux_bus_needs(&panels[0]),
        });
    }

    if found.is_empty() {
        tree.nodes()
            .for_each(|node| other_panel(node, &mut findings));
        findings.error(
            "no-panel",
            tree.root(),
            "no enabled node is one of the supported panels",
            "add the example overlay for your panel; `auo-panel show MODEL` gives its compatible",
        );
    }
    if tree.budget.is_spent() {
        Err(Error::Intricate)
    } else {
        Ok(findings.into_report(found))
    }
}

fn references_of(node: Node<'_>) -> impl Iterator<Item = Reference> + '_ {
    let references =
        references::of(node).take_while(move |(name, _)| node.spend(ITEM + name.len()));
    references.map(move |(property, target)| Reference {
        from: node.path(),
        property: property.escape_default().collect(),
        to: target.path(),
    })
}

fn check_panel<'a>(panel: &Panel<'a>, survey: &Survey<'a>) -> Findings {
    let mut findings = Findings::default();
    references::check(panel, &mut findings);
    let needed = needs::all(panel.node);
    needs::check(panel, &needed, &survey.parts, &mut findings);
    survey.users.check(&needed, &mut findings);
    polarity::check(&needed, &mut findings);
    supplies::check(panel, &mut findings);
    slips::check(panel.node, &needed, &mut findings);
    backlight::check(panel, survey.spare_backlight, &mut findings);
    link::check(panel, &mut findings);
    ddc::check(panel, &mut findings);
    properties::check(panel, &mut findings);
    fallback::check(panel, &mut findings);
    host::check(panel, &mut findings);
    findings
}

/// A laptop's tree has a node for the panel that it was sold with.
fn other_panel(node: Node, findings: &mut Findings) {
    let is_panel = node.name().contains("panel") && node.has("backlight");
    let Some(own) = node.strings("compatible").next() else {
        if is_panel && node.is_enabled() {
            let fix = "add compatible = \"auo,MODEL\", with a model of `auo-panel list`";
            findings.error("compatible", node, "this panel has no compatible", fix);
        }
        return;
    };
    let any = if node.is_compatible("edp-panel") {
        "\"auo,b133-edp\", or to "
    } else if node.is_compatible("panel-lvds") {
        "\"auo,b133-lvds\", or to "
    } else if is_panel {
        ""
    } else {
        return;
    };
    if node.is_enabled() && Panel::candidates(node).is_none() && panels::find(own).is_none() {
        findings.note(
            "other-panel",
            node,
            format!("the driver does not bind to this panel, whose compatible is {own:?}"),
            format!("if yours is connected in its place, set compatible to {any}\"auo,MODEL\" with a model of `auo-panel list`, and check again"),
        );
    }
}

/// A compatible that names one of the panels in another spelling binds nothing.
fn near_miss(node: Node, findings: &mut Findings) {
    for compatible in node.strings("compatible") {
        if let Some(panel) = panels::find(compatible) {
            let right = panel.compatible.to_string_lossy();
            findings.error(
                "compatible",
                node,
                format!("the driver does not bind to {compatible:?}"),
                format!("spell it {right:?}"),
            );
        }
    }
}
