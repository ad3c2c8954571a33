// SPDX-License-Identifier: GPL-2.0

//! The driver's own state, from its folder in debugfs.

use auo_check::Found;

use super::{board::Board, module::DRIVER, report::Stop, system::DEBUGFS};

/// The files `status` and `edid`, if they could be read. Each reading of `status` makes the driver
/// ask a lit eDP panel, so it is read once.
#[derive(Default)]
pub(super) struct State {
    pub status: Option<String>,
    pub edid: Vec<u8>,
}

impl State {
    pub fn read(board: &Board, panel: &Found) -> Self {
        let device = board.devices.of(&panel.node);
        let Some(device) = device.filter(|it| it.driver.as_deref() == Some(DRIVER)) else {
            return Self::default();
        };
        let file = |name| format!("{DEBUGFS}/{DRIVER}-{}/{name}", device.name);
        let status = board.system.needed(&file("status"));
        let edid = status
            .as_ref()
            .and_then(|_| board.system.bytes(&file("edid")));
        Self {
            status,
            edid: edid.unwrap_or_default(),
        }
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        let mut lines = self.status.as_ref()?.lines();
        lines.find_map(|line| line.strip_prefix(key)?.strip_prefix(": "))
    }

    /// Without it, all can look well although the panel has no power.
    pub fn known(&self, board: &Board) -> Result<(), Stop> {
        let fix = if board.system.lacks_debugfs() {
            "boot a kernel with CONFIG_DEBUG_FS=y, where the driver says whether the panel has power"
        } else {
            "run this command as root, with debugfs mounted"
        };
        self.get("power").map(drop).ok_or(Stop::unknown(
            "nothing that could be read is wrong, but the driver's own state could not be read",
            fix,
        ))
    }
}
