// SPDX-License-Identifier: GPL-2.0

//! Each verdict, its reason, and the modes, size and delays that follow from it.

mod common;

use auo_core::{
    descriptor::{Descriptor, Link},
    edid::Block,
    identify::{Absence, Expected, Finding, Verdict},
    panels::*,
    timing::Timing,
};
use common::*;

/// A unit with the product code of `panel`, these timings and these texts.
fn unit(panel: &Descriptor, timings: &[Timing], texts: &[&[u8]]) -> Block {
    let texts = texts.iter().map(|content| text(0xfe, content));
    let descriptors: Vec<_> = timings.iter().map(detailed).chain(texts).collect();
    with_descriptors(datasheet(panel.model), &descriptors)
}

fn other_product(block: Block) -> Block {
    patched(block, 10, &[0x99, 0x99])
}

#[test]
fn each_datasheet_edid_against_each_panel() {
    let five = [
        &B133EW01_V9,
        &B133EW04_V1,
        &B133XW04_V2,
        &B133HAN02_3,
        &B133HAB01_0,
    ];
    use Verdict::{Compatible as C, Match as M, Mismatch as X};
    // A row for each EDID and a column for each panel. EW04's 846 lines are too many for EW01.
    let expected = [
        [M, C, X, X, X],
        [X, M, X, X, X],
        [X, X, M, X, X],
        [X, X, X, M, C],
        [X, X, X, C, M],
    ];
    let row = |edid: &Descriptor| five.map(|panel| against(panel, &datasheet(edid.model)).verdict);
    assert_eq!(five.map(row), expected);
}

#[test]
fn a_match_offers_the_units_own_timings() {
    let mut own = B133EW01_V9.preferred.at(71_500);
    own.h.total = 1448;
    // Limits judge the preferred timing only.
    let timings = [own, own.at(40_000), B133XW04_V2.preferred];
    let block = unit(&B133EW01_V9, &timings, &[b"XU290\0B133EW1"]);

    let finding = against(&B133EW01_V9, &block);
    assert_eq!(
        (finding.verdict, finding.panel),
        (Verdict::Match, Some(&B133EW01_V9))
    );
    assert_eq!(listed(finding.modes()), timings[..2]);
    assert!(finding.uses_own_timings() && finding.absence().is_none());
    assert_eq!(finding.size_mm(), (286, 179));
    assert_eq!(finding.delays(Link::Lvds), B133EW01_V9.delays);
    assert_eq!(
        finding.to_string(),
        "AUO 0x1424 \"B133EW1\", 1280x800 at 71500 kHz (totals 1448x823), \
         is the B133EW01 V9 (AUO 0x1424)"
    );
}

#[test]
fn a_match_outside_the_limits_offers_the_descriptors_timings() {
    let block = unit(&B133EW01_V9, &[B133EW01_V9.preferred.at(80_010)], &[]);
    let finding = against(&B133EW01_V9, &block);
    assert_eq!(finding.verdict, Verdict::Match);
    assert!(!finding.uses_own_timings());
    assert_eq!(
        listed(finding.modes()),
        Vec::from_iter(B133EW01_V9.timings())
    );
    assert_eq!(
        finding.to_string(),
        "AUO 0x1424, 1280x800 at 80010 kHz (totals 1440x823), \
         is the B133EW01 V9 (AUO 0x1424), but that timing is outside its limits"
    );
}

#[test]
fn a_name_may_be_absent_or_short_but_not_contradict() {
    let cases: [(&Descriptor, &[&[u8]], _); 11] = [
        (&B133HAB01_0, &[], Verdict::Match),
        (&B133HAB01_0, &[b"AUO", b"B133HAB01.0 "], Verdict::Match),
        (&B133HAB01_0, &[b"ABC12\x83B133HAB"], Verdict::Match),
        (
            &B133HAB01_0,
            &[b"AUO", b"B133HAK01.0 "],
            Verdict::Compatible,
        ),
        (&B133HAB01_0, &[b"ABC12\x83B133HAK"], Verdict::Compatible),
        (&B133HAB01_0, &[b"B133HAB01.1"], Verdict::Compatible),
        (&B133HAB01_0, &[b"B133HAB", b"B133HAK"], Verdict::Compatible),
        (&B133XW04_V2, &[b"ABC12\x80B133XW4"], Verdict::Match),
        (&B133EW04_V1, &[b"B133EW04 V0"], Verdict::Match),
        (&B133EW04_V1, &[b"B133EW04 V1"], Verdict::Match),
        (&B133EW04_V1, &[b"B133EW04 V2"], Verdict::Compatible),
    ];
    for (panel, texts, verdict) in cases {
        let block = unit(panel, &[panel.preferred], texts);
        assert_eq!(against(panel, &block).verdict, verdict, "{texts:?}");
    }
}

#[test]
fn a_match_needs_the_vendor_the_code_and_the_resolution() {
    let block = datasheet("b133han02.3");
    for changed in [patched(block, 8, &[0x09, 0xe5]), other_product(block)] {
        assert_eq!(against(&B133HAN02_3, &changed).verdict, Verdict::Compatible);
    }
    let mut narrow = B133HAN02_3.preferred;
    narrow.h.active -= 1;
    let block = unit(&B133HAN02_3, &[narrow], &[]);
    assert_eq!(against(&B133HAN02_3, &block).verdict, Verdict::Mismatch);
}

#[test]
fn a_compatible_panel_gets_its_own_timings_and_the_descriptors_delays() {
    let timings = [80_000, 60_000].map(|clock| B133EW01_V9.preferred.at(clock));
    let block = other_product(unit(&B133EW01_V9, &timings, &[]));
    let finding = against(&B133EW01_V9, &block);
    assert_eq!(
        (finding.verdict, finding.panel),
        (Verdict::Compatible, Some(&B133EW01_V9))
    );
    assert_eq!(listed(finding.modes()), timings);
    assert_eq!(finding.delays(Link::Lvds), B133EW01_V9.delays);
    assert_eq!(
        finding.to_string(),
        "AUO 0x9999, 1280x800 at 80000 kHz (totals 1440x823), \
         is not the B133EW01 V9 (AUO 0x1424), but fits its resolution and limits"
    );
}

#[test]
fn a_mismatch_gets_its_native_modes_and_cautious_delays() {
    for (timing, ending) in [
        (B133EW01_V9.preferred.at(80_010), "is outside its limits"),
        (B133XW04_V2.preferred, "has another resolution"),
    ] {
        let block = other_product(unit(&B133EW01_V9, &[timing, timing.at(60_000)], &[]));
        let finding = against(&B133EW01_V9, &block);
        assert_eq!((finding.verdict, finding.panel), (Verdict::Mismatch, None));
        assert_eq!(listed(finding.modes()), [timing, timing.at(60_000)]);
        assert_eq!(finding.size_mm(), (290, 180));
        for link in [Link::Lvds, Link::Edp] {
            assert_eq!(finding.delays(link), cautious_delays(link));
        }
        assert_eq!(
            finding.to_string(),
            format!("AUO 0x9999, {timing}, is not the B133EW01 V9 (AUO 0x1424), and {ending}")
        );
    }
}

#[test]
fn without_a_valid_edid_a_named_panel_gets_its_descriptor() {
    let misprint = datasheet("b133ew04-v1.as-printed");
    let absent = |why, reason| (Err(why), Verdict::Absent, reason);
    for (read, verdict, reason) in [
        (
            Ok(&misprint[..]),
            Verdict::Corrupt,
            "bad checksum: 0x28, should be 0x2e",
        ),
        absent(Absence::NoBus, "no DDC bus"),
        absent(Absence::NoAnswer, "no answer"),
        absent(Absence::NoHpd, "no HPD"),
        absent(Absence::NoPower, "supply did not"),
        absent(Absence::Ignored, "edid_policy"),
    ] {
        let named = Finding::new(Expected::Panel(&B133EW01_V9), read);
        assert_eq!((named.verdict, named.panel), (verdict, Some(&B133EW01_V9)));
        assert_eq!(listed(named.modes()), Vec::from_iter(B133EW01_V9.timings()));
        assert_eq!(named.size_mm(), (286, 179));
        assert!(named.edid().is_none() && !named.uses_own_timings());
        assert_eq!(named.absence(), read.err());
        assert!(named.to_string().contains(reason), "{named}");

        let unnamed = Finding::new(Expected::Link(Link::Lvds), read);
        assert_eq!((unnamed.verdict, unnamed.panel), (verdict, None));
        assert_eq!(
            (listed(unnamed.modes()), unnamed.size_mm()),
            (vec![], (0, 0))
        );
    }
}

#[test]
fn an_unnamed_panel_is_identified_on_its_own_link() {
    for panel in ALL {
        let block = datasheet(panel.model);
        for expected in [Expected::Any, Expected::Link(panel.link)] {
            let finding = Finding::new(expected, Ok(&block));
            assert_eq!(
                (finding.verdict, finding.panel),
                (Verdict::Match, Some(panel))
            );
            assert_eq!(finding.delays(panel.link), panel.delays);
        }
    }
}

#[test]
fn an_unnamed_panel_that_is_none_of_the_five_is_unknown() {
    let edp = datasheet("b133han02.3");
    for (expected, block, ending) in [
        (
            Expected::Any,
            other_product(edp),
            "is none of the supported panels",
        ),
        (
            Expected::Link(Link::Edp),
            datasheet("b133ew01-v9"),
            "is none of the supported panels for this link",
        ),
    ] {
        let finding = Finding::new(expected, Ok(&block));
        assert_eq!((finding.verdict, finding.panel), (Verdict::Unknown, None));
        assert_eq!(finding.modes(), finding.edid().unwrap().native_modes());
        assert!(finding.to_string().ends_with(ending), "{finding}");
    }
}

#[test]
fn the_verdicts_names_and_which_confirm_the_board() {
    for (verdict, name, confirmed) in [
        (Verdict::Match, "match", true),
        (Verdict::Compatible, "compatible", true),
        (Verdict::Mismatch, "mismatch", false),
        (Verdict::Unknown, "unknown", false),
        (Verdict::Corrupt, "corrupt", false),
        (Verdict::Absent, "absent", false),
    ] {
        assert_eq!((verdict.name(), verdict.is_confirmed()), (name, confirmed));
    }
}
