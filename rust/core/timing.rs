// SPDX-License-Identifier: GPL-2.0

//! Video timings, and the limits that a datasheet puts on them.

use core::fmt;

/// One direction of a timing, in pixels or lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    /// The visible part.
    pub active: u16,
    /// The front porch.
    pub front: u16,
    /// The sync pulse.
    pub sync: u16,
    /// The whole period.
    pub total: u16,
    /// Whether the sync pulse is active high.
    pub positive: bool,
}

impl Axis {
    /// An axis with an active-low sync pulse.
    pub const fn new(active: u16, front: u16, sync: u16, total: u16) -> Self {
        Self {
            active,
            front,
            sync,
            total,
            positive: false,
        }
    }

    /// Where the sync pulse starts.
    pub const fn sync_start(&self) -> u16 {
        self.active.saturating_add(self.front)
    }

    /// Where the sync pulse ends.
    pub const fn sync_end(&self) -> u16 {
        self.sync_start().saturating_add(self.sync)
    }

    /// The back porch.
    pub const fn back(&self) -> u16 {
        self.total.saturating_sub(self.sync_end())
    }
}

/// A video timing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    /// The pixel clock.
    pub clock_khz: u32,
    /// The horizontal timing.
    pub h: Axis,
    /// The vertical timing, of a whole frame.
    pub v: Axis,
    /// Whether a frame is sent as two fields.
    pub interlaced: bool,
}

impl Timing {
    /// A progressive timing.
    pub const fn new(clock_khz: u32, h: Axis, v: Axis) -> Self {
        Self {
            clock_khz,
            h,
            v,
            interlaced: false,
        }
    }

    /// The same timing at another pixel clock.
    pub const fn at(self, clock_khz: u32) -> Self {
        Self { clock_khz, ..self }
    }

    /// Whether both show the same picture size, scanned in the same way.
    pub const fn same_resolution(&self, other: &Self) -> bool {
        self.h.active == other.h.active
            && self.v.active == other.v.active
            && self.interlaced == other.interlaced
    }
}

impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scan = if self.interlaced { "i" } else { "" };
        write!(
            f,
            "{}x{}{scan} at {} kHz (totals {}x{})",
            self.h.active, self.v.active, self.clock_khz, self.h.total, self.v.total
        )
    }
}

/// An inclusive range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    /// The least value.
    pub min: u32,
    /// The greatest value.
    pub max: u32,
}

impl Range {
    /// From `min` to `max`.
    pub const fn new(min: u32, max: u32) -> Self {
        Self { min, max }
    }

    /// `typical`, give or take `percent`, rounded towards it.
    pub const fn around(typical: u32, percent: u32) -> Self {
        let margin = typical * percent / 100;
        Self::new(typical - margin, typical + margin)
    }

    /// Whether `value` lies in the range.
    pub const fn contains(&self, value: u32) -> bool {
        self.min <= value && value <= self.max
    }
}

/// What a datasheet allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The pixel clock.
    pub clock_khz: Range,
    /// The line period, in pixels.
    pub htotal: Range,
    /// The frame period, in lines.
    pub vtotal: Range,
    /// The least frame rate, or 0 where the datasheet gives none.
    pub min_refresh_hz: u32,
}

impl Limits {
    /// Whether `timing` keeps every limit.
    pub const fn allow(&self, timing: &Timing) -> bool {
        let frame = timing.h.total as u64 * timing.v.total as u64;

        self.clock_khz.contains(timing.clock_khz)
            && self.htotal.contains(timing.h.total as u32)
            && self.vtotal.contains(timing.v.total as u32)
            && timing.clock_khz as u64 * 1000 >= frame.saturating_mul(self.min_refresh_hz as u64)
    }
}

/// Up to four distinct timings, the preferred one first. A base block holds no more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modes([Option<Timing>; 4]);

impl Modes {
    /// The preferred timing, unless there is none at all.
    pub fn preferred(&self) -> Option<&Timing> {
        self.iter().next()
    }

    /// The timings in order.
    pub fn iter(&self) -> impl Iterator<Item = &Timing> {
        self.0.iter().flatten()
    }
}

impl FromIterator<Timing> for Modes {
    fn from_iter<I: IntoIterator<Item = Timing>>(timings: I) -> Self {
        let mut modes = Self::default();
        for timing in timings {
            let mut slots = modes.0.iter_mut();
            if let Some(slot) = slots.find(|slot| slot.is_none_or(|held| held == timing)) {
                *slot = Some(timing);
            }
        }
        modes
    }
}

impl From<Timing> for Modes {
    fn from(timing: Timing) -> Self {
        Self([Some(timing), None, None, None])
    }
}
