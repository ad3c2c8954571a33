// SPDX-License-Identifier: GPL-2.0

//! B133EW04 V1: 1280x800, LVDS, bare LED strings.
//!
//! Its EDID gives Apple as the vendor and V0 as the version.

use super::*;

/// The datasheet has typical values only, and its timing table (1440x823) differs from its EDID
/// (1423x846) by up to 2.7 %. This admits both.
const TOLERANCE_PERCENT: u32 = 5;

/// The B133EW04 V1.
pub static B133EW04_V1: Descriptor = Descriptor {
    model: "b133ew04-v1",
    compatible: c"auo,b133ew04-v1",
    label: "B133EW04 V1",
    aliases: &["B133EW04 V0"],
    id: ProductId::new(*b"APP", 0x9c8c),
    link: Link::Lvds,
    size_mm: (286, 179),
    preferred: Timing::new(
        72_500,
        Axis::new(1280, 48, 32, 1423),
        Axis::new(800, 3, 6, 846),
    ),
    others: &[],
    limits: Limits {
        clock_khz: Range::around(72_500, TOLERANCE_PERCENT),
        htotal: Range::around(1423, TOLERANCE_PERCENT),
        vtotal: Range::around(846, TOLERANCE_PERCENT),
        min_refresh_hz: 0,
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

pub(super) const ELECTRICAL: Electrical = Electrical {
    pwm_hz: Some(Range::new(100, 20_000)),
    // Given for 20 kHz alone, and taken for every frequency.
    least_duty: Some(5),
    ..Electrical::PLAIN
};
