// SPDX-License-Identifier: GPL-2.0

//! Builds if the crate has spans of time, and the clock that counts suspend.

pub use kernel::time::{
    BootTime,
    ClockSource,
    Delta, //
};

pub const PROBE: Delta = Delta::from_nanos(0);
