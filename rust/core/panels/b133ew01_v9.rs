// SPDX-License-Identifier: GPL-2.0

//! B133EW01 V9: 1280x800, LVDS, CCFL backlight.

use super::*;

const PREFERRED: Timing = Timing::new(
    71_110,
    Axis::new(1280, 48, 32, 1440),
    Axis::new(800, 3, 6, 823),
);

/// The B133EW01 V9.
pub static B133EW01_V9: Descriptor = Descriptor {
    model: "b133ew01-v9",
    compatible: c"auo,b133ew01-v9",
    label: "B133EW01 V9",
    aliases: &[],
    id: ProductId::new(*b"AUO", 0x1424),
    link: Link::Lvds,
    size_mm: (286, 179),
    preferred: PREFERRED,
    others: &[PREFERRED.at(59_260)],
    limits: Limits {
        clock_khz: Range::new(50_000, 80_000),
        htotal: Range::new(1302, 1700),
        vtotal: Range::new(803, 832),
        min_refresh_hz: 50,
    },
    delays: Delays {
        ready: 0,
        video_to_light: 200,
        dark_to_video_off: 200,
        off: 400,
        led_gap: 0,
    },
};

pub(super) const BLACK_VIDEO: bool = false;

// The lamp's inverter is the board's, and sets the limits on the PWM.
pub(super) const ELECTRICAL: Electrical = Electrical::PLAIN;
