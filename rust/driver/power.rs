// SPDX-License-Identifier: GPL-2.0

//! The sequencer joined to its board.

use super::board::Board;
use crate::auo_core::sequencer::Sequencer;

/// However this ends, by a failed probe too, the panel is left off with its off time served.
pub(super) struct Power {
    pub(super) sequencer: Sequencer,
    pub(super) board: Board,
}

impl Power {
    /// Makes a request of the sequencer.
    pub(super) fn run<R>(&mut self, request: impl FnOnce(&mut Sequencer, &mut Board) -> R) -> R {
        request(&mut self.sequencer, &mut self.board)
    }
}

impl Drop for Power {
    fn drop(&mut self) {
        self.run(Sequencer::finish);
    }
}
