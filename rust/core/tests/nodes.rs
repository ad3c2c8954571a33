// SPDX-License-Identifier: GPL-2.0

//! The rules for a panel's node and its `panel-timing`.

use std::ffi::CStr;

use auo_core::{
    descriptor::{Descriptor, Link},
    node::{Node, Value},
    panel_timing,
    panels::*,
    settings::{Mapping, Settings},
    timing::{Axis, Timing},
};

/// Of two values for one name, the later counts.
struct Properties(Vec<(&'static CStr, Value)>);

impl Node for Properties {
    fn value(&self, name: &CStr) -> Value {
        let found = self.0.iter().rev().find(|(own, _)| *own == name);
        found.map_or(Value::Missing, |&(_, value)| value)
    }

    /// `Other` stands for the string that is asked for.
    fn is(&self, name: &CStr, _: &CStr) -> bool {
        self.value(name) == Value::Other
    }
}

type Changes<'a> = &'a [(&'static CStr, Value)];

fn describe(timing: &Timing, changes: Changes) -> Properties {
    let Timing { h, v, .. } = timing;
    let lengths = [
        (c"hactive", h.active),
        (c"hfront-porch", h.front),
        (c"hsync-len", h.sync),
        (c"hback-porch", h.back()),
        (c"vactive", v.active),
        (c"vfront-porch", v.front),
        (c"vsync-len", v.sync),
        (c"vback-porch", v.back()),
    ];
    let lengths = lengths.map(|(name, length)| (name, Value::One(length.into())));
    let clock = (c"clock-frequency", Value::One(timing.clock_khz * 1000));
    Properties([&lengths[..], &[clock], changes].concat())
}

fn read(panel: &Descriptor, changes: Changes) -> Result<Timing, String> {
    let node = describe(&panel.preferred, changes);
    panel_timing::read(&node, &panel.preferred, Some(&panel.limits))
        .map_err(|refusal| refusal.to_string())
}

#[test]
fn each_panel_takes_its_own_timing_with_its_polarities() {
    for panel in ALL {
        assert_eq!(read(panel, &[]), Ok(panel.preferred));
    }
}

#[test]
fn a_timing_replaces_the_default() {
    let changes = [
        (c"clock-frequency", Value::Typical(148_500_999)),
        (c"hfront-porch", Value::One(88)),
        (c"hsync-len", Value::Typical(44)),
        (c"vback-porch", Value::One(28)),
        (c"hsync-active", Value::One(0)),
        (c"vsync-active", Value::One(1)),
        (c"de-active", Value::One(1)),
    ];
    let v = Axis {
        positive: true,
        ..Axis::new(1080, 3, 14, 1125)
    };
    assert_eq!(
        read(&B133HAB01_0, &changes),
        Ok(Timing::new(148_500, Axis::new(1920, 88, 44, 2204), v))
    );
}

#[test]
fn a_broken_limit_is_named() {
    // The last value that is taken, the first that is not, and why.
    for (panel, property, [right, wrong], message) in [
        (
            &B133XW04_V2,
            c"clock-frequency",
            [80_000_999, 80_001_000],
            "the clock in kHz is 80001, but must be at most 80000",
        ),
        (
            &B133XW04_V2,
            c"clock-frequency",
            [65_000_000, 64_999_999],
            "the clock in kHz is 64999, but must be at least 65000",
        ),
        (
            &B133XW04_V2,
            c"hback-porch",
            [554, 555],
            "htotal is 2001, but must be at most 2000",
        ),
        (
            &B133EW01_V9,
            c"vback-porch",
            [23, 24],
            "vtotal is 833, but must be at most 832",
        ),
        (
            &B133HAB01_0,
            c"vback-porch",
            [15, 14],
            "vtotal is 1111, but must be at least 1112",
        ),
        (
            &B133EW01_V9,
            c"clock-frequency",
            [59_256_000, 59_255_999],
            "the frame rate in Hz is 49, but must be at least 50",
        ),
        (
            &B133HAN02_3,
            c"clock-frequency",
            [46_962_000, 141_000],
            "the frame rate in Hz is 0, but must be at least 20",
        ),
        (
            &B133EW04_V1,
            c"hactive",
            [1280, 1279],
            "hactive is 1279, but must be 1280",
        ),
        (
            &B133EW04_V1,
            c"vactive",
            [800, 801],
            "vactive is 801, but must be 800",
        ),
        (
            &B133EW04_V1,
            c"hsync-active",
            [1, 2],
            "hsync-active: expected a smaller number",
        ),
        (&B133EW04_V1, c"de-active", [1, 0], "de-active: expected 1"),
    ] {
        assert!(
            read(panel, &[(property, Value::One(right))]).is_ok(),
            "{message}"
        );
        assert_eq!(
            read(panel, &[(property, Value::One(wrong))]),
            Err(message.into())
        );
    }
}

#[test]
fn a_malformed_timing_is_refused() {
    for (property, value, expected) in [
        (c"clock-frequency", Value::Missing, "one cell, or three"),
        (c"vsync-len", Value::Other, "one cell, or three"),
        (c"hback-porch", Value::One(65_536 + 80), "a smaller number"),
        (
            c"vfront-porch",
            Value::Typical(u32::MAX),
            "a smaller number",
        ),
        (c"interlaced", Value::Other, "none"),
        (c"doublescan", Value::Other, "none"),
        (c"doubleclk", Value::Other, "none"),
    ] {
        let message = format!("{}: expected {expected}", property.to_string_lossy());
        assert_eq!(read(&B133EW01_V9, &[(property, value)]), Err(message));
    }
}

#[test]
fn without_limits_only_the_resolution_and_a_picture_count() {
    let default = B133XW04_V2.preferred;
    let read = |timing: &Timing, changes: Changes| {
        panel_timing::read(&describe(timing, changes), &default, None)
    };
    assert_eq!(read(&default.at(90_000), &[]), Ok(default.at(90_000)));
    assert!(read(&B133EW01_V9.preferred, &[]).is_err());

    // The greatest totals that can be asked for do not overflow.
    let porches = [
        c"hfront-porch",
        c"hsync-len",
        c"hback-porch",
        c"vfront-porch",
        c"vsync-len",
        c"vback-porch",
    ];
    let refusal = read(&default, &porches.map(|name| (name, Value::One(0x3fff)))).unwrap_err();
    assert!(refusal.to_string().starts_with("the frame rate"));
}

fn settings(link: Link, on_aux_bus: bool, properties: Changes) -> (Settings, Vec<&'static CStr>) {
    let mut wrong = Vec::new();
    let settings = Settings::read(
        &Properties(properties.into()),
        link,
        on_aux_bus,
        &mut |found| wrong.push(found.property),
    );
    (settings, wrong)
}

#[test]
fn settings_and_their_defaults() {
    let defaults = Settings {
        rotation: None,
        no_hpd: false,
        hpd_reliable_ms: 20,
        hpd_absent_ms: None,
    };
    assert_eq!(
        settings(Link::Lvds, false, &[(c"data-mapping", Value::Other)]),
        (defaults, vec![])
    );
    assert_eq!(
        settings(Link::Edp, true, &[(c"hpd-gpios", Value::Other)]),
        (defaults, vec![])
    );

    let given = [
        (c"rotation", Value::One(270)),
        (c"no-hpd", Value::Other),
        (c"hpd-reliable-delay-ms", Value::One(0)),
        (c"hpd-absent-delay-ms", Value::One(2000)),
    ];
    let expected = Settings {
        rotation: Some(270),
        no_hpd: true,
        hpd_reliable_ms: 0,
        hpd_absent_ms: Some(2000),
    };
    assert_eq!(settings(Link::Edp, false, &given), (expected, vec![]));
}

#[test]
fn every_wrong_setting_is_reported() {
    let wrong = [
        (c"data-mapping", Value::One(18)),
        (c"hpd-gpios", Value::Other),
        (c"rotation", Value::One(360)),
        (c"hpd-reliable-delay-ms", Value::Typical(5)),
        (c"hpd-absent-delay-ms", Value::One(2001)),
    ];
    let names = wrong.map(|(name, _)| name);
    assert_eq!(
        settings(Link::Lvds, true, &wrong).1,
        [&[c"compatible"], &names[..]].concat()
    );

    let both = [
        (c"no-hpd", Value::Other),
        (c"hpd-gpios", Value::Other),
        (c"rotation", Value::One(45)),
    ];
    assert_eq!(settings(Link::Edp, true, &both).1, [c"no-hpd", c"rotation"]);
}

#[test]
fn the_hpd_pin_counts_in_either_spelling() {
    let (old, new) = ((c"hpd-gpio", Value::Other), (c"hpd-gpios", Value::Other));
    let no_hpd = (c"no-hpd", Value::Other);

    assert!(settings(Link::Edp, true, &[old]).1.is_empty());
    assert_eq!(settings(Link::Edp, true, &[old, no_hpd]).1, [c"no-hpd"]);
    assert_eq!(settings(Link::Lvds, false, &[old]).1, [c"hpd-gpio"]);
    assert_eq!(settings(Link::Lvds, false, &[old, new]).1, [c"hpd-gpios"]);
}

#[test]
fn a_timing_can_be_all_that_is_known_of_a_panel() {
    let timing = B133XW04_V2.preferred;
    let alone = |changes| panel_timing::read_alone(&describe(&timing, changes));
    assert_eq!(alone(&[]), Ok(timing));
    assert_eq!(alone(&[(c"vactive", Value::Typical(768))]), Ok(timing));

    for wrong in [Value::Missing, Value::One(0x1_0556)] {
        let refusal = panel_timing::read_alone(&describe(&timing, &[(c"hactive", wrong)]));
        assert!(refusal.unwrap_err().to_string().starts_with("hactive: "));
    }
}

#[test]
fn two_mappings_can_be_shown() {
    struct Mapped(Option<&'static CStr>);

    impl Node for Mapped {
        fn value(&self, _: &CStr) -> Value {
            self.0.map_or(Value::Missing, |_| Value::Other)
        }

        fn is(&self, _: &CStr, text: &CStr) -> bool {
            self.0 == Some(text)
        }
    }

    let names = [None, Some(c"jeida-18"), Some(c"jeida-24"), Some(c"vesa-24")];
    assert_eq!(
        names.map(|name| Mapping::read(&Mapped(name))),
        [
            Some(Mapping::Jeida18),
            Some(Mapping::Jeida18),
            Some(Mapping::Jeida24),
            None
        ]
    );
}
