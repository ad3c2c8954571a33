// SPDX-License-Identifier: GPL-2.0

//! What probe read from the EEPROM, which is never read again.

use crate::auo_core::{
    edid::Block,
    identify::{
        Absence,
        Expected,
        Finding, //
    },
    timing::{
        Modes,
        Timing, //
    }, //
};
use kernel::prelude::*;

pub(super) struct Reading {
    pub(super) expected: Expected,
    /// The base block as it was read, and the intact extension blocks.
    pub(super) blocks: KVec<Block>,
    pub(super) absence: Option<Absence>,
    /// The device tree's `panel-timing`, if it was accepted.
    pub(super) timing: Option<Timing>,
}

impl Reading {
    pub(super) fn finding(&self) -> Finding<'_> {
        Finding::new(
            self.expected,
            self.absence.map_or(Ok(self.blocks.as_flattened()), Err),
        )
    }

    /// The modes to offer. A controller that needs a timing of its own gets no other.
    pub(super) fn modes(&self) -> Modes {
        self.timing
            .map_or_else(|| self.finding().modes(), Modes::from)
    }
}
