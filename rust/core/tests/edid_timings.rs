// SPDX-License-Identifier: GPL-2.0

//! Decoding detailed timings, and listing them as modes.

mod common;

use auo_core::{
    edid::Edid,
    timing::{Axis, Modes, Timing},
};
use common::*;

const XGA: Timing = Timing::new(
    65_000,
    Axis::new(1024, 24, 136, 1344),
    Axis::new(768, 3, 6, 806),
);

fn timings(descriptors: &[[u8; 18]]) -> Vec<Timing> {
    let block = with_descriptors(datasheet("b133xw04-v2"), descriptors);
    Edid::parse(&block).map_or(Vec::new(), |edid| edid.timings().collect())
}

fn decoded(timing: Timing) -> Option<Timing> {
    timings(&[detailed(&timing)]).pop()
}

#[test]
fn every_field_has_its_own_bits() {
    let bytes = unhex("3412 21 43 9c 65 87 5a a9 cb ed 6d 000000 0000 18");
    let expected = Timing::new(
        0x1234 * 10,
        Axis::new(0x921, 0x1a9, 0x2cb, 0x921 + 0xc43),
        Axis::new(0x565, 0x3e, 0x1d, 0x565 + 0xa87),
    );
    assert_eq!(timings(&[bytes.try_into().unwrap()]), [expected]);

    let greatest = Timing::new(
        655_350,
        Axis::new(4095, 1023, 1023, 8190),
        Axis::new(4095, 63, 63, 8190),
    );
    assert_eq!(decoded(greatest), Some(greatest));
}

#[test]
fn a_timing_needs_a_clock_a_picture_and_blanking() {
    let least = Axis::new(64, 0, 1, 65);
    let smallest = Timing::new(10, least, least);
    assert_eq!(decoded(smallest), Some(smallest));
    assert_eq!(decoded(smallest.at(0)), None);
    for axis in [Axis::new(63, 0, 1, 65), Axis::new(64, 0, 0, 64)] {
        assert_eq!(
            decoded(Timing {
                h: axis,
                ..smallest
            }),
            None
        );
        assert_eq!(
            decoded(Timing {
                v: axis,
                ..smallest
            }),
            None
        );
    }
}

#[test]
fn a_porch_or_pulse_is_cut_at_the_end_of_the_blanking() {
    for (given, kept) in [
        ((30, 10), (30, 10)),
        ((30, 11), (30, 10)),
        ((41, 5), (40, 0)),
    ] {
        let timing = |(front, sync)| {
            let axis = Axis::new(800, front, sync, 840);
            Timing::new(40_000, axis, axis)
        };
        assert_eq!(decoded(timing(given)), Some(timing(kept)));
    }
}

#[test]
fn polarity_counts_for_separate_sync_only() {
    for (flags, expected) in [
        (0x18, (false, false)),
        (0x19, (false, false)),
        (0x1a, (true, false)),
        (0x1c, (false, true)),
        (0x7f, (true, true)),
        (0x00, (false, false)),
        (0x06, (false, false)),
        (0x0e, (false, false)),
        (0x16, (false, false)),
    ] {
        let mut descriptor = detailed(&XGA);
        descriptor[17] = flags;
        let timing = timings(&[descriptor])[0];
        assert_eq!(
            (timing.h.positive, timing.v.positive),
            expected,
            "{flags:#x}"
        );
        assert!(!timing.interlaced);
    }
}

#[test]
fn an_interlaced_timing_counts_both_fields() {
    let h = Axis::new(1920, 88, 44, 2200);
    let mut descriptor = detailed(&Timing::new(74_250, h, Axis::new(540, 3, 5, 562)));
    descriptor[17] |= 0x80;
    let timing = timings(&[descriptor])[0];
    assert_eq!((timing.h, timing.v), (h, Axis::new(1080, 6, 10, 1125)));
    assert_eq!(
        timing.to_string(),
        "1920x1080i at 74250 kHz (totals 2200x1125)"
    );
}

#[test]
fn all_four_descriptors_are_read_and_the_first_usable_is_preferred() {
    let four = [60_000, 61_000, 62_000, 63_000].map(|clock| XGA.at(clock));
    assert_eq!(timings(&four.each_ref().map(detailed)), four);

    let block = with_descriptors(
        datasheet("b133xw04-v2"),
        &[[1; 18], detailed(&XGA), detailed(&four[0])],
    );
    assert_eq!(Edid::parse(&block).unwrap().preferred(), XGA);
}

#[test]
fn native_modes_are_distinct_and_of_the_preferred_resolution() {
    let wide = Timing {
        h: Axis::new(1280, 24, 32, 1344),
        ..XGA
    };
    let all = [XGA, wide, XGA, XGA.at(50_000)];
    let block = with_descriptors(datasheet("b133xw04-v2"), &all.each_ref().map(detailed));
    assert_eq!(
        listed(Edid::parse(&block).unwrap().native_modes()),
        [XGA, XGA.at(50_000)]
    );
}

#[test]
fn modes_keep_the_first_four() {
    let modes: Modes = [1, 2, 1, 3, 4, 5]
        .map(|clock| XGA.at(clock))
        .into_iter()
        .collect();
    assert_eq!(listed(modes), [1, 2, 3, 4].map(|clock| XGA.at(clock)));
    assert_eq!(modes.preferred(), Some(&XGA.at(1)));
    assert_eq!(Modes::default().preferred(), None);
}

#[test]
fn a_resolution_is_width_height_and_scan() {
    let (h, v) = (Axis::new(1024, 1, 2, 1100), Axis::new(768, 1, 2, 800));
    assert!(XGA.same_resolution(&Timing::new(1, h, v)));
    assert!(!XGA.same_resolution(&Timing { h: v, ..XGA }));
    assert!(!XGA.same_resolution(&Timing { v: h, ..XGA }));
    assert!(!XGA.same_resolution(&Timing {
        interlaced: true,
        ..XGA
    }));
}

#[test]
fn the_edges_of_an_axis() {
    assert_eq!(
        (XGA.h.sync_start(), XGA.h.sync_end(), XGA.h.back()),
        (1048, 1184, 160)
    );
}
