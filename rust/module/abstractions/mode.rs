// SPDX-License-Identifier: GPL-2.0

//! Display modes and timing ranges.
//!
//! C headers: [`include/drm/drm_modes.h`](srctree/include/drm/drm_modes.h),
//! [`include/video/display_timing.h`](srctree/include/video/display_timing.h)

use crate::bindings;
use core::ops::RangeInclusive;

/// One direction of a [`Mode`], in pixels or lines from the start of the picture.
#[derive(Clone, Copy)]
pub struct Scan {
    /// The end of the picture.
    pub display: u16,
    /// The start of the sync pulse.
    pub sync_start: u16,
    /// The end of the sync pulse.
    pub sync_end: u16,
    /// The end of the period.
    pub total: u16,
    /// Whether the pulse is active high.
    pub positive: bool,
}

/// A display mode.
#[derive(Clone, Copy)]
pub struct Mode {
    /// The pixel clock.
    pub clock_khz: u32,
    /// The horizontal timing.
    pub h: Scan,
    /// The vertical timing.
    pub v: Scan,
    /// Whether a frame is two fields.
    pub interlaced: bool,
}

impl Mode {
    /// Picks the flags that apply: high or low for each sync pulse, and `interlaced`.
    fn flags(&self, h: [u32; 2], v: [u32; 2], interlaced: u32) -> u32 {
        let pick = |[high, low]: [u32; 2], scan: Scan| if scan.positive { high } else { low };
        pick(h, self.h) | pick(v, self.v) | if self.interlaced { interlaced } else { 0 }
    }

    pub(super) fn fill(&self, raw: &mut bindings::drm_display_mode) {
        raw.clock = self.clock_khz.try_into().unwrap_or(i32::MAX);
        raw.hdisplay = self.h.display;
        raw.hsync_start = self.h.sync_start;
        raw.hsync_end = self.h.sync_end;
        raw.htotal = self.h.total;
        raw.vdisplay = self.v.display;
        raw.vsync_start = self.v.sync_start;
        raw.vsync_end = self.v.sync_end;
        raw.vtotal = self.v.total;
        raw.flags = self.flags(
            [
                bindings::DRM_MODE_FLAG_PHSYNC,
                bindings::DRM_MODE_FLAG_NHSYNC,
            ],
            [
                bindings::DRM_MODE_FLAG_PVSYNC,
                bindings::DRM_MODE_FLAG_NVSYNC,
            ],
            bindings::DRM_MODE_FLAG_INTERLACE,
        );
    }
}

/// A mode with the latitude that a controller has around it. Data enable is active high.
pub struct TimingRange {
    /// The typical values.
    pub typical: Mode,
    /// The pixel clocks allowed.
    pub clock_khz: RangeInclusive<u32>,
    /// The line periods allowed, to be reached through the back porch.
    pub htotal: RangeInclusive<u32>,
    /// The frame periods allowed, likewise.
    pub vtotal: RangeInclusive<u32>,
}

impl TimingRange {
    pub(super) fn to_raw(&self) -> bindings::display_timing {
        let Mode {
            clock_khz, h, v, ..
        } = self.typical;
        let entry = |[min, typ, max]: [u32; 3]| bindings::timing_entry { min, typ, max };
        let span = |from: u16, to: u16| entry([to.saturating_sub(from).into(); 3]);
        let back_porch = |scan: Scan, totals: &RangeInclusive<u32>| {
            let totals = [*totals.start(), scan.total.into(), *totals.end()];
            entry(totals.map(|total| {
                total
                    .min(u16::MAX.into())
                    .saturating_sub(scan.sync_end.into())
            }))
        };
        let clocks = [*self.clock_khz.start(), clock_khz, *self.clock_khz.end()];

        bindings::display_timing {
            pixelclock: entry(clocks.map(|khz| khz.saturating_mul(1000))),
            hactive: span(0, h.display),
            hfront_porch: span(h.display, h.sync_start),
            hsync_len: span(h.sync_start, h.sync_end),
            hback_porch: back_porch(h, &self.htotal),
            vactive: span(0, v.display),
            vfront_porch: span(v.display, v.sync_start),
            vsync_len: span(v.sync_start, v.sync_end),
            vback_porch: back_porch(v, &self.vtotal),
            flags: bindings::DISPLAY_FLAGS_DE_HIGH
                | self.typical.flags(
                    [
                        bindings::DISPLAY_FLAGS_HSYNC_HIGH,
                        bindings::DISPLAY_FLAGS_HSYNC_LOW,
                    ],
                    [
                        bindings::DISPLAY_FLAGS_VSYNC_HIGH,
                        bindings::DISPLAY_FLAGS_VSYNC_LOW,
                    ],
                    bindings::DISPLAY_FLAGS_INTERLACED,
                ),
        }
    }
}
