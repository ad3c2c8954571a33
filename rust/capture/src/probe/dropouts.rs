// SPDX-License-Identifier: GPL-2.0

//! The samples of a signal that were out of the instrument's range.

use crate::{Nanos, Span};

/// So many in a row are passed over. During more, the signal is unknown.
const PASSED_OVER: u64 = 2;
/// The most times that are kept apart. The last then grows to cover the rest.
const MOST_SPANS: usize = 100_000;

#[derive(Default)]
pub(super) struct Dropouts {
    pub count: u64,
    /// The time of the first in the present row, and how many there are.
    row: Option<(Nanos, u64)>,
    pub blind: Vec<Span>,
}

impl Dropouts {
    pub fn add(&mut self, time: Nanos) {
        self.count += 1;
        self.row.get_or_insert((time, 0)).1 += 1;
    }

    /// Takes the time of a good sample, or of the end.
    #[inline]
    pub fn end(&mut self, fall: Nanos) {
        if let Some((rise, _)) = self.row.take().filter(|&(_, count)| count > PASSED_OVER) {
            match self.blind.get_mut(MOST_SPANS - 1) {
                Some(last) => last.fall = fall,
                None => self.blind.push(Span { rise, fall }),
            }
        }
    }
}
