// SPDX-License-Identifier: GPL-2.0

//! The ways in which a timing is printed.

use auo_core::timing::{Axis, Timing};
use serde::Serialize;

/// A mode in a JSON report.
#[derive(Serialize)]
pub struct Mode {
    clock_khz: u32,
    hdisplay: u16,
    vdisplay: u16,
    htotal: u16,
    vtotal: u16,
    preferred: bool,
}

impl Mode {
    pub fn new(timing: &Timing, preferred: bool) -> Self {
        Self {
            clock_khz: timing.clock_khz,
            hdisplay: timing.h.active,
            vdisplay: timing.v.active,
            htotal: timing.h.total,
            vtotal: timing.v.total,
            preferred,
        }
    }
}

/// Pictures a second, or fields if the timing is interlaced.
pub fn refresh_hz(timing: &Timing) -> f64 {
    let frame = f64::from(timing.h.total) * f64::from(timing.v.total);
    let fields = if timing.interlaced { 2.0 } else { 1.0 };
    f64::from(timing.clock_khz) * 1000.0 * fields / frame
}

/// The timing as `xorg.conf` takes it.
pub fn modeline(timing: &Timing) -> String {
    let Timing { h, v, .. } = timing;
    let edges = |a: &Axis| {
        format!(
            "{} {} {} {}",
            a.active,
            a.sync_start(),
            a.sync_end(),
            a.total
        )
    };
    let sign = |axis: &Axis| if axis.positive { '+' } else { '-' };
    format!(
        "Modeline \"{}x{}_{:.2}\" {:.2} {} {} {}hsync {}vsync{}",
        h.active,
        v.active,
        refresh_hz(timing),
        f64::from(timing.clock_khz) / 1000.0,
        edges(h),
        edges(v),
        sign(h),
        sign(v),
        if timing.interlaced { " interlace" } else { "" },
    )
}
