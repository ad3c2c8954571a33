// SPDX-License-Identifier: GPL-2.0

//! The limit on the work that one tree may cause.
//!
//! A small tree can ask for any amount of time and memory, as with many panels on one long chain of
//! regulators. So each step along a list costs one unit, and so does each byte that
//! a rule keeps. When the budget is spent, all lists end and all references lead nowhere. The rules
//! then finish quickly, and what they have found is thrown away.

use std::cell::Cell;

const UNITS: usize = 64 << 20;

/// What a finding, a pin or a link costs beside its text, with the copies that are made of it.
pub(crate) const ITEM: usize = 512;

/// Following a reference takes about as long as this many steps.
pub(crate) const LOOKUP: usize = 16;

pub(crate) struct Budget(Cell<Option<usize>>);

impl Budget {
    pub fn new() -> Self {
        Self(Cell::new(Some(UNITS)))
    }

    /// Returns whether there were that many left.
    pub fn spend(&self, units: usize) -> bool {
        self.0
            .set(self.0.get().and_then(|left| left.checked_sub(units)));
        !self.is_spent()
    }

    pub fn is_spent(&self) -> bool {
        self.0.get().is_none()
    }
}
