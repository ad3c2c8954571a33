// SPDX-License-Identifier: GPL-2.0

//! Instants and spans of time.

/// A time or a duration in nanoseconds.
pub type Nanos = i64;

/// One millisecond.
pub const MS: Nanos = 1_000_000;

/// The rise of a span that was high when the trace began.
pub const BEFORE: Nanos = Nanos::MIN;
/// The fall of a span that was high when the trace ended.
pub const AFTER: Nanos = Nanos::MAX;

/// A time during which a signal is high. Both ends belong to it, and they may be equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// When it goes high, or [`BEFORE`].
    pub rise: Nanos,
    /// When it goes low, or [`AFTER`].
    pub fall: Nanos,
}

impl Span {
    /// Whether the trace shows the rising edge.
    pub fn rose(self) -> bool {
        self.rise != BEFORE
    }

    /// Whether the trace shows the falling edge.
    pub fn fell(self) -> bool {
        self.fall != AFTER
    }

    /// How long it lasts.
    pub fn length(self) -> Nanos {
        self.fall.saturating_sub(self.rise)
    }
}

/// Milliseconds to the microsecond, or to the nanosecond for what would otherwise look like 0.
pub fn ms(time: Nanos) -> String {
    let decimals = if time != 0 && time.abs() < 1000 { 6 } else { 3 };
    format!("{:.decimals$}", time as f64 / MS as f64)
}
