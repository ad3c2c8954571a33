// SPDX-License-Identifier: GPL-2.0

//! Points in time, and the clock that yields them.

/// Nanoseconds since boot, time in suspend included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instant(pub u64);

impl Instant {
    /// The instant `ms` milliseconds later.
    pub const fn plus_ms(self, ms: u32) -> Self {
        self.plus_ns(ms as u64 * 1_000_000)
    }

    /// The instant `ns` nanoseconds later.
    pub const fn plus_ns(self, ns: u64) -> Self {
        Self(self.0.saturating_add(ns))
    }

    /// Nanoseconds since `earlier`, or 0 if that is in fact later.
    pub const fn since(self, earlier: Self) -> u64 {
        self.0.saturating_sub(earlier.0)
    }
}

/// A clock that can be slept on.
pub trait Clock {
    /// The present.
    fn now(&self) -> Instant;

    /// Returns no earlier than `deadline`, and at once if that has passed.
    fn sleep_until(&mut self, deadline: Instant);
}
