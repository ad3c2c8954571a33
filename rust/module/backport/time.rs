// SPDX-License-Identifier: GPL-2.0

//! Spans of time, and the clock that counts suspend.
//!
//! C header: [`include/linux/timekeeping.h`](srctree/include/linux/timekeeping.h)

use crate::bindings;
pub use native::time::msecs_to_jiffies;

/// A span of time, in nanoseconds.
#[derive(Clone, Copy)]
pub struct Delta(i64);

impl Delta {
    /// So many nanoseconds.
    pub const fn from_nanos(ns: i64) -> Self {
        Self(ns)
    }

    /// So many milliseconds, or as many as fit.
    pub const fn from_millis(ms: i64) -> Self {
        Self(ms.saturating_mul(1_000_000))
    }

    /// Whether it is no time at all.
    pub fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// Its microseconds, rounded up.
    pub fn as_micros_ceil(self) -> i64 {
        // C divides, as a 32-bit kernel has no division of 64 bits for Rust to call.
        // SAFETY: It has no precondition.
        unsafe { bindings::backport_ktime_to_us(self.0.saturating_add(999)) }
    }
}

/// A clock.
pub trait ClockSource {
    /// Its reading, in nanoseconds.
    fn ktime_get() -> bindings::ktime_t;
}

/// The time since boot, with that spent asleep.
pub struct BootTime;

impl ClockSource for BootTime {
    fn ktime_get() -> bindings::ktime_t {
        // SAFETY: It has no precondition.
        unsafe { bindings::backport_ktime_get_boottime() }
    }
}
