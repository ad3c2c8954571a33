// SPDX-License-Identifier: GPL-2.0

//! The clock for all deadlines. It counts suspend, so time asleep counts towards the off time.

use crate::{
    abstractions::sleep,
    auo_core::time::Instant, //
};
use kernel::time::{
    BootTime,
    ClockSource,
    Delta, //
};

pub(super) fn from_ktime(ns: i64) -> Instant {
    Instant(ns.try_into().unwrap_or(0))
}

pub(super) fn now() -> Instant {
    from_ktime(BootTime::ktime_get())
}

pub(super) fn left_until(deadline: Instant) -> Delta {
    Delta::from_nanos(deadline.since(now()).try_into().unwrap_or(i64::MAX))
}

pub(super) fn sleep_until(deadline: Instant) {
    let left = left_until(deadline);
    if !left.is_zero() {
        sleep::precisely(left);
    }
}
