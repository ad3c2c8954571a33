// SPDX-License-Identifier: GPL-2.0

//! A panel's node, and what it refers to.

use auo_core::{
    descriptor::Descriptor,
    electrical::Electrical,
    panel_timing,
    panels::{ALL, ELECTRICAL, GENERIC},
    timing::{Range, Timing},
};

use crate::{rail::Rail, tree::Node};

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

    /// Whether the kernel's generic LVDS driver can take the node too.
    pub fn has_fallback(&self) -> bool {
        self.node.is_compatible("panel-lvds")
    }

    /// The node's `panel-timing`, if it can be read, whatever the panel's limits.
    pub fn timing(&self) -> Option<Timing> {
        let node = self.node.child("panel-timing");
        let node = node.filter(|node| node.is_enabled())?;
        panel_timing::read(&node, &self.descriptor.preferred, None).ok()
    }

    /// Whether the tree leaves the driver no mode but the EDID's.
    pub fn needs_edid(&self) -> bool {
        self.generic && self.timing().is_none()
    }

    pub fn backlight(&self) -> Option<Node<'a>> {
        self.node.follow("backlight")
    }

    /// The rail that the panel's `property` names.
    pub fn rail(&self, property: &'static str) -> Option<Rail<'a>> {
        Rail::of(self.node, property)
    }

    /// Whether the driver's VDD comes from the regulator of `rail`.
    pub fn is_vdd(&self, rail: &Rail) -> bool {
        self.rail("power-supply").is_some_and(|vdd| {
            vdd.chain().contains(&rail.regulator()) && vdd.source() == rail.source()
        })
    }

    /// What the datasheet allows for the supply `property`, in microvolts.
    pub fn allowed(&self, property: &str) -> Option<Range> {
        let millivolts = match property {
            "power-supply" | "edid-supply" => self.electrical.vdd_mv,
            "backlight-supply" => self.electrical.led_driver?.supply_mv,
            "touch-supply" => self.electrical.touch_mv?,
            _ => return None,
        };
        Some(Range::new(millivolts.min * 1000, millivolts.max * 1000))
    }
}
