// SPDX-License-Identifier: GPL-2.0

//! Sleeping on a high-resolution timer.

use crate::bindings;
use kernel::time::Delta;

/// How much longer than asked a sleep may be, so that timers can share an interrupt.
const SLACK_US: usize = 20;

/// Sleeps for at least `delta`.
///
/// [`kernel::time::delay::fsleep`] rounds long sleeps up to the tick and allows short ones to be
/// a quarter longer.
pub fn precisely(delta: Delta) {
    let us = delta.as_micros_ceil().clamp(0, i32::MAX.into()) as usize;

    // SAFETY: Any range with its minimum below its maximum is valid.
    unsafe { bindings::usleep_range_state(us, us + SLACK_US, bindings::TASK_UNINTERRUPTIBLE) };
}
