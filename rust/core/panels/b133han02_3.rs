// SPDX-License-Identifier: GPL-2.0

//! B133HAN02.3: 1920x1080, eDP on two lanes, LED driver on the panel.

use super::*;

const PREFERRED: Timing = Timing::new(
    141_000,
    Axis::new(1920, 16, 16, 2104),
    Axis::new(1080, 3, 14, 1116),
);

/// The B133HAN02.3.
pub static B133HAN02_3: Descriptor = Descriptor {
    model: "b133han02.3",
    compatible: c"auo,b133han02.3",
    label: "B133HAN02.3",
    aliases: &[],
    id: ProductId::new(*b"AUO", 0x232d),
    link: Link::Edp,
    size_mm: (293, 165),
    preferred: PREFERRED,
    others: &[PREFERRED.at(94_000)],
    limits: Limits {
        // "Under 80 MHz" at two pixels a clock, and no least value.
        clock_khz: Range::new(0, 159_999),
        htotal: Range::new(2000, 2320),
        vtotal: Range::new(1090, 3080),
        min_refresh_hz: 0,
    },
    delays: Delays {
        ready: 200,
        video_to_light: 50,
        dark_to_video_off: 0,
        off: 500,
        led_gap: 10,
    },
};

/// Note 1 of the power sequence, and T10.
pub(super) const BLACK_VIDEO: bool = true;

pub(super) const ELECTRICAL: Electrical = Electrical {
    pwm_hz: Some(Range::new(200, 10_000)),
    least_duty: Some(5),
    led_driver: Some(LedDriver {
        supply_mv: Range::new(5000, 21_000),
        gap_ms: Range::new(10, u32::MAX),
    }),
    ..Electrical::PLAIN
};
