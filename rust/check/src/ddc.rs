// SPDX-License-Identifier: GPL-2.0

//! What else answers on the I2C bus from which the driver reads the EDID.

use std::{collections::HashSet, iter};

use crate::{graph::Endpoint, panel::Panel, report::Findings, tree::Node};

const RULE: &str = "shared-ddc";
const EDID_ADDRESS: u32 = 0x50;
const FIX: &str =
    "give the panel a bus of its own, or remove ddc-i2c-bus and name the model in compatible";

/// How many multiplexers in a row are followed. A tree may have a loop of them.
const MUXES_IN_A_ROW: usize = 4;

pub(crate) fn check(panel: &Panel, findings: &mut Findings) {
    let own = panel.node.follow("ddc-i2c-bus");
    // Some controllers name the panel's bus themselves.
    let senders = Endpoint::leading_to(panel.node);
    let senders = HashSet::<_>::from_iter(senders.iter().map(|end| end.device));
    let is_other =
        |node: &Node| node.is_enabled() && *node != panel.node && !senders.contains(node);

    for bus in own.into_iter().flat_map(with_trunks) {
        let users = bus.referrers().filter(|(_, name)| name.contains("ddc"));
        for user in users.map(|(node, _)| node).filter(is_other) {
            let problem = format!(
                "its DDC bus also reaches {}, where a monitor's EDID answers at the same address",
                user.path()
            );
            findings.note(RULE, panel.node, problem, FIX);
        }

        let devices = bus.children().filter(is_other);
        for device in devices.filter(|node| node.cells("reg").contains(&EDID_ADDRESS)) {
            let problem = format!(
                "{} is on its DDC bus at {EDID_ADDRESS:#x}, which is the EDID's address",
                device.path()
            );
            findings.note(RULE, panel.node, problem, FIX);
        }
    }
}

/// `bus`, and the buses before its multiplexers. The last is the controller's own.
pub(crate) fn with_trunks(bus: Node) -> impl Iterator<Item = Node> {
    iter::successors(Some(bus), |&bus| trunk(bus)).take(MUXES_IN_A_ROW)
}

/// If `bus` is a branch of a multiplexer, the bus before that, whose devices answer on it too.
fn trunk(bus: Node) -> Option<Node> {
    let mux = bus.parent()?;
    mux.follow("i2c-parent")
        .or(mux.parent().filter(|above| above.name() == "i2c"))
}
