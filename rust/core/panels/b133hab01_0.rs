// SPDX-License-Identifier: GPL-2.0

//! B133HAB01.0: 1920x1080, eDP on two lanes, LED driver and USB touch sensor on the panel.
//!
//! The B133HAK01.0 has the same product code; only the name in the EDID tells them apart.

use super::*;

const PREFERRED: Timing = Timing::new(
    141_000,
    Axis {
        positive: true,
        ..Axis::new(1920, 16, 16, 2104)
    },
    Axis::new(1080, 3, 14, 1116),
);

/// The B133HAB01.0.
pub static B133HAB01_0: Descriptor = Descriptor {
    model: "b133hab01.0",
    compatible: c"auo,b133hab01.0",
    label: "B133HAB01.0",
    aliases: &[],
    id: ProductId::new(*b"AUO", 0x102d),
    link: Link::Edp,
    size_mm: (293, 165),
    preferred: PREFERRED,
    // Below the least clock, but the panel lists it itself.
    others: &[PREFERRED.at(113_000)],
    // The datasheet counts two pixels a clock. It bounds the periods only through the clock at
    // 60 Hz, and not at all at other rates.
    limits: Limits {
        clock_khz: Range::new(138_800, 149_099),
        htotal: Range::new(2080, u32::MAX),
        vtotal: Range::new(1112, u32::MAX),
        min_refresh_hz: 0,
    },
    delays: Delays {
        ready: 200,
        video_to_light: 50,
        dark_to_video_off: 0,
        off: 500,
        // The datasheet allows 0, and warns of garbage below 10.
        led_gap: 10,
    },
};

/// Note 1 of the power sequence, and T10.
pub(super) const BLACK_VIDEO: bool = true;

pub(super) const ELECTRICAL: Electrical = Electrical {
    pwm_hz: Some(Range::new(200, 10_000)),
    least_duty: Some(5),
    least_duty_below_hz: Some((1000, 1)),
    led_driver: Some(LedDriver {
        supply_mv: Range::new(5000, 21_000),
        gap_ms: Range::new(10, u32::MAX),
    }),
    touch_mv: Some(Range::new(4500, 5500)),
    ..Electrical::PLAIN
};
