// SPDX-License-Identifier: GPL-2.0

//! The senders whose drivers the table does not have, and what is left unchecked for that reason.

use std::collections::HashSet;

use auo_core::descriptor::Link;

use super::{driver, way};
use crate::{
    panel::Panel,
    report::{Findings, Unknown},
    tree::Node,
};

pub(crate) fn unknown_senders(panel: &Panel) -> Vec<Unknown> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    let of_the_link = match panel.descriptor.link {
        Link::Lvds => Some("data mappings"),
        Link::Edp => panel.aux_controller().map(|_| "support for aux-bus"),
    };

    for way in way::check(panel.node, &mut Findings::default()) {
        for (index, device) in way.iter().map(|end| end.device).enumerate() {
            let known = driver(device);
            if known.is_some_and(|known| known.is_on_chip) {
                break;
            }
            if known.is_some() || !seen.insert(device) {
                continue;
            }
            let unchecked = [
                Some("output port"),
                of_the_link.filter(|_| index == 0),
                Some("required properties"),
                Some("pixel clocks"),
                (index + 1 == way.len()).then_some("input"),
            ];
            found.push(Unknown {
                node: device.path(),
                compatible: compatible(device),
                unchecked: unchecked.into_iter().flatten().collect(),
            });
        }
    }
    found
}

/// A part of a device goes by the compatible of that device. The board and its buses are none.
fn compatible(device: Node) -> Option<String> {
    let owner = device.lineage().find(|node| node.has("compatible"));
    let owner =
        owner.filter(|node| node.parent().is_some() && !node.is_compatible("simple-bus"))?;
    let first = owner.strings("compatible").next()?;
    Some(first.escape_default().collect())
}
