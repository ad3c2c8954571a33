// SPDX-License-Identifier: GPL-2.0

//! A panel's node, and what it refers to.

use auo_core::{
    descriptor::Descriptor,
    electrical::Electrical,
    panels::{ALL, ELECTRICAL, GENERIC},
};

use crate::{report::Findings, tree::Node};

/// A node, taken to be one model.
pub(crate) struct Panel<'a> {
    pub node: Node<'a>,
    pub descriptor: &'static Descriptor,
    pub electrical: Electrical,
    /// Whether the compatible leaves the model to the EDID.
    pub generic: bool,
}

impl<'a> Panel<'a> {
    /// The first of the node's compatibles that the driver has, and the models that it stands for.
    pub fn candidates(node: Node<'a>) -> Option<(&'a str, Vec<Self>)> {
        node.strings("compatible").find_map(|compatible| {
            let link = GENERIC
                .iter()
                .find(|(name, _)| name.to_str() == Ok(compatible))
                .map(|&(_, link)| link);
            let panels: Vec<Self> = ALL
                .into_iter()
                .zip(ELECTRICAL)
                .filter(|(panel, _)| {
                    panel.compatible.to_str() == Ok(compatible) || link == Some(panel.link)
                })
                .map(|(descriptor, electrical)| Self {
                    node,
                    descriptor,
                    electrical,
                    generic: link.is_some(),
                })
                .collect();
            (!panels.is_empty()).then_some((compatible, panels))
        })
    }

    /// The controller whose AUX bus the panel is on.
    pub fn aux_controller(&self) -> Option<Node<'a>> {
        self.node
            .parent()
            .filter(|bus| bus.name() == "aux-bus")?
            .parent()
    }

    /// The panel's probe waits for everything that it or its backlight refers to.
    pub fn check_references(&self, findings: &mut Findings) {
        let refers = |name: &&str| {
            name.ends_with("-supply")
                || name.ends_with("-gpios")
                || ["backlight", "ddc-i2c-bus", "pwms"].contains(name)
        };

        for node in [Some(self.node), self.node.follow("backlight")]
            .into_iter()
            .flatten()
        {
            for property in node.property_names().filter(refers) {
                let name = property.escape_default();
                match node.follow(property).map(Node::disabled_by) {
                    None => findings.error(
                        "reference",
                        node,
                        format!("{name} refers to no node"),
                        "give it a label of this tree, or remove it",
                    ),
                    Some(Some(disabled)) => findings.error(
                        "reference",
                        node,
                        format!("{name} needs {}, which is disabled", disabled.path()),
                        "set that node's status to \"okay\"",
                    ),
                    Some(None) => (),
                }
            }
        }
    }
}
