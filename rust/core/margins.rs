// SPDX-License-Identifier: GPL-2.0

//! What a board may take between a request and its effect at the panel's pins.
//!
//! The datasheets count their intervals at the pins, between valid levels. A driver sees neither,
//! so it allows for the slowest board that they permit.

use super::{
    time::Instant,
    timing::Modes, //
};

/// A rail's rise to its valid level: T1, and T13 of the eDP panels' LED supply.
pub const RISE_MS: u32 = 10;

/// A rail's fall: T7 of EW01 and EW04, T6 of XW04, eDP T11 and T18.
pub const FALL_MS: u32 = 10;

/// The first frame, which many bridges do not wait for, at 60 Hz.
pub const FRAME_MS: u32 = 17;

/// The most that the LVDS datasheets allow from VDD to video: T2.
pub const VDD_TO_VIDEO_MS: u32 = 50;

/// A frame at 20 Hz. No panel shows a slower mode, whatever its EDID says.
const LONGEST_FRAME_MS: u32 = 50;

/// The first frame of whichever of `modes` is the slowest. A panel is not told which is in use.
pub fn frame_ms(modes: &Modes) -> u32 {
    if modes.preferred().is_none() {
        // The user supplies them, and the driver does not see those.
        return LONGEST_FRAME_MS;
    }
    let frames = modes.iter().map(|mode| {
        let pixels = u32::from(mode.h.total) * u32::from(mode.v.total);
        pixels.div_ceil(mode.clock_khz.max(1))
    });
    frames.fold(FRAME_MS, u32::max).min(LONGEST_FRAME_MS)
}

/// When a rail is valid that was asked for at `asked` and reported on at `done`.
///
/// Its regulator is meant to wait `startup_us` after the edge. That counts as far as the time has
/// really passed. The rest of the call does not, as it may have come before the edge.
pub fn valid_at(asked: Instant, done: Instant, startup_us: u32) -> Instant {
    let waited = done.since(asked).min(u64::from(startup_us) * 1000);
    Instant(done.0 - waited).plus_ms(RISE_MS).max(done)
}
