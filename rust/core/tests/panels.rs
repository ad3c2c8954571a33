// SPDX-License-Identifier: GPL-2.0

//! The descriptors, against the datasheets' tables and EDIDs.

mod common;
#[path = "common/limits.rs"]
mod limits;

use auo_core::{
    descriptor::{BusFormat, Delays, Descriptor, Link},
    edid::Edid,
    panels::{self, *},
    timing::{Axis, Limits, Range, Timing},
};
use common::*;

const fn delays([ready, video_to_light, dark_to_video_off, off, led_gap]: [u32; 5]) -> Delays {
    Delays {
        ready,
        video_to_light,
        dark_to_video_off,
        off,
        led_gap,
    }
}

/// The panel's preferred timing with another clock and other totals.
fn varied(panel: &Descriptor, [clock, htotal, vtotal]: [u32; 3]) -> Timing {
    let mut timing = panel.preferred.at(clock);
    (timing.h.total, timing.v.total) = (htotal as u16, vtotal as u16);
    timing
}

#[test]
fn each_descriptor_agrees_with_its_datasheets_edid() {
    for panel in ALL {
        let block = datasheet(panel.model);
        let edid = Edid::parse(&block).unwrap();
        assert_eq!(panel.id, edid.id());
        assert_eq!(
            Vec::from_iter(panel.timings()),
            Vec::from_iter(edid.timings())
        );
        assert_eq!(
            panel.compatible.to_str().unwrap(),
            format!("auo,{}", panel.model)
        );
    }
}

#[test]
fn each_descriptor_agrees_with_its_datasheets_tables() {
    for panel in ALL {
        let expected = delays(limits::datasheet_delays(panel.model));
        let link = if expected.ready > 0 { "eDP" } else { "LVDS" };
        assert_eq!(
            (panel.delays, panel.link.name()),
            (expected, link),
            "{}",
            panel.model
        );
        assert_eq!(panel.label.to_lowercase().replace(' ', "-"), panel.model);
    }
}

/// An EDID may round the size to centimetres.
#[test]
fn each_active_area_is_near_its_edids() {
    for panel in ALL {
        let (width, height) = Edid::parse(&datasheet(panel.model)).unwrap().size_mm();
        let off = panel
            .size_mm
            .0
            .abs_diff(width)
            .max(panel.size_mm.1.abs_diff(height));
        assert!(off <= 5, "{}", panel.model);
    }
    let sizes = [
        &B133EW01_V9,
        &B133EW04_V1,
        &B133XW04_V2,
        &B133HAN02_3,
        &B133HAB01_0,
    ];
    let (wide, narrow) = ((293, 165), (286, 179));
    assert_eq!(
        sizes.map(|panel| panel.size_mm),
        [narrow, narrow, wide, wide, wide]
    );
}

#[test]
fn both_links_carry_six_bits() {
    let formats = [Link::Lvds, Link::Edp].map(Link::bus_format);
    assert_eq!(formats, [BusFormat::Rgb666Spwg, BusFormat::Rgb666]);
    assert_eq!(formats.map(BusFormat::bpc), [6, 6]);
}

#[test]
fn limits_are_exact() {
    // A clock and totals that are allowed, and a step from there that is not.
    let bounds = [
        (&B133EW01_V9, [80_000, 1440, 823], [1, 0, 0]),
        (&B133EW01_V9, [80_000, 1302, 823], [0, -1, 0]),
        (&B133EW01_V9, [80_000, 1700, 823], [0, 1, 0]),
        (&B133EW01_V9, [80_000, 1440, 803], [0, 0, -1]),
        (&B133EW01_V9, [80_000, 1440, 832], [0, 0, 1]),
        // Exactly 50 Hz, which binds before the least clock does.
        (&B133EW01_V9, [59_256, 1440, 823], [-1, 0, 0]),
        (&B133EW04_V1, [68_875, 1423, 846], [-1, 0, 0]),
        (&B133EW04_V1, [76_125, 1423, 846], [1, 0, 0]),
        (&B133EW04_V1, [72_500, 1352, 846], [0, -1, 0]),
        (&B133EW04_V1, [72_500, 1494, 846], [0, 1, 0]),
        (&B133EW04_V1, [72_500, 1423, 804], [0, 0, -1]),
        (&B133EW04_V1, [72_500, 1423, 888], [0, 0, 1]),
        (&B133XW04_V2, [65_000, 1456, 793], [-1, 0, 0]),
        (&B133XW04_V2, [80_000, 1456, 793], [1, 0, 0]),
        (&B133XW04_V2, [69_300, 1426, 793], [0, -1, 0]),
        (&B133XW04_V2, [69_300, 2000, 793], [0, 1, 0]),
        (&B133XW04_V2, [69_300, 1456, 776], [0, 0, -1]),
        (&B133XW04_V2, [69_300, 1456, 1000], [0, 0, 1]),
        (&B133HAN02_3, [159_999, 2104, 1116], [1, 0, 0]),
        (&B133HAN02_3, [141_000, 2000, 1116], [0, -1, 0]),
        (&B133HAN02_3, [141_000, 2320, 1116], [0, 1, 0]),
        (&B133HAN02_3, [141_000, 2104, 1090], [0, 0, -1]),
        (&B133HAN02_3, [141_000, 2104, 3080], [0, 0, 1]),
        (&B133HAB01_0, [138_800, 2104, 1116], [-1, 0, 0]),
        (&B133HAB01_0, [149_099, 2104, 1116], [1, 0, 0]),
        (&B133HAB01_0, [141_000, 2080, 1116], [0, -1, 0]),
        (&B133HAB01_0, [141_000, 2104, 1112], [0, 0, -1]),
    ];
    for (panel, inside, step) in bounds {
        let outside = [0, 1, 2].map(|i| u32::saturating_add_signed(inside[i], step[i]));
        let allowed = [inside, outside].map(|values| panel.limits.allow(&varied(panel, values)));
        assert_eq!(allowed, [true, false], "{} at {inside:?}", panel.model);
    }
}

#[test]
fn ew04_admits_its_timing_table_as_well_as_its_edid() {
    assert!(B133EW04_V1
        .limits
        .allow(&varied(&B133EW04_V1, [72_500, 1440, 823])));
}

#[test]
fn a_tolerance_is_rounded_inwards() {
    assert_eq!(Range::around(1000, 3), Range::new(970, 1030));
    assert_eq!(Range::around(199, 1), Range::new(198, 200));
}

#[test]
fn an_inconsistent_descriptor_is_noticed() {
    const SMALL: Timing = Timing::new(
        71_110,
        Axis::new(1024, 8, 8, 1440),
        Axis::new(800, 3, 6, 823),
    );
    const SAME: Timing = Timing {
        h: Axis::new(1280, 8, 8, 1440),
        ..SMALL
    };
    let with_back_porches = |h: u16, v: u16| {
        let mut preferred = B133EW01_V9.preferred;
        preferred.h.sync += preferred.h.back() - h;
        preferred.v.sync += preferred.v.back() - v;
        Descriptor {
            preferred,
            ..B133EW01_V9
        }
    };
    let limits = Limits {
        min_refresh_hz: 61,
        ..B133EW01_V9.limits
    };

    assert!(ALL.iter().all(|panel| panel.is_consistent()));
    assert!(with_back_porches(1, 1).is_consistent());
    for wrong in [
        with_back_porches(0, 1),
        with_back_porches(1, 0),
        Descriptor {
            others: &[SAME, SMALL],
            ..B133EW01_V9
        },
        Descriptor {
            limits,
            ..B133EW01_V9
        },
        Descriptor {
            link: Link::Edp,
            ..B133EW01_V9
        },
        Descriptor {
            link: Link::Lvds,
            ..B133HAN02_3
        },
    ] {
        assert!(!wrong.is_consistent(), "{wrong:?}");
    }
}

#[test]
fn a_panel_is_found_by_model_compatible_or_label() {
    for panel in ALL {
        for name in [panel.model, panel.label, panel.compatible.to_str().unwrap()] {
            assert_eq!(panels::find(name), Some(panel));
        }
    }
    assert_eq!(panels::find(" AUO B133ew01_V9 "), Some(&B133EW01_V9));
    for name in [
        "",
        "auo",
        "b133ew01",
        "b133ew01-v90",
        "b133hak01.0",
        "auo,b133-edp",
    ] {
        assert_eq!(panels::find(name), None, "{name}");
    }
}

#[test]
fn cautious_delays_are_the_longest_of_the_link() {
    assert_eq!(cautious_delays(Link::Lvds), delays([0, 200, 200, 500, 10]));
    assert_eq!(cautious_delays(Link::Edp), delays([200, 50, 0, 500, 10]));

    let (a, b) = (delays([1, 20, 3, 40, 5]), delays([10, 2, 30, 4, 50]));
    assert_eq!(
        [a.longest(b), b.longest(a)],
        [delays([10, 20, 30, 40, 50]); 2]
    );
}
