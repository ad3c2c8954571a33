// SPDX-License-Identifier: GPL-2.0

//! What holds for all inputs. The cases are the same on every run, unless `SEED` is set.

mod common;

use auo_core::{
    descriptor::Link,
    edid::{Edid, HEADER},
    identify::{Expected, Finding, Verdict},
    panels::ALL,
    timing::{Axis, Timing},
};
use common::*;
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

fn config() -> ProptestConfig {
    let seed = std::env::var("SEED").map_or(133, |seed| seed.parse().expect("SEED is a number"));
    ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn expectations() -> impl Iterator<Item = Expected> {
    let links = [Link::Lvds, Link::Edp].map(Expected::Link);
    ALL.map(Expected::Panel)
        .into_iter()
        .chain(links)
        .chain([Expected::Any])
}

/// Whatever `bytes` are, the log stays printable and a named panel gets a mode that can be set.
fn assert_safe(bytes: &[u8]) {
    for expected in expectations() {
        let finding = Finding::new(expected, Ok(bytes));
        assert!(finding
            .to_string()
            .bytes()
            .all(|b| b == b' ' || b.is_ascii_graphic()));

        let modes = listed(finding.modes());
        assert_eq!(
            modes.is_empty(),
            finding.panels_edid().is_none() && expected.panel().is_none()
        );
        for mode in &modes {
            assert!(mode.clock_khz > 0 && mode.same_resolution(&modes[0]));
            assert!([mode.h, mode.v]
                .iter()
                .all(|a| a.active < a.total && a.sync_end() <= a.total));
        }
        if let Some(panel) = finding.panel {
            assert!(panel.limits.allow(&modes[0]));
        }
    }
}

fn axis(greatest_porch: u16) -> impl Strategy<Value = Axis> {
    let porch = || 0..=greatest_porch;
    (64..4096_u16, porch(), porch(), 1..2048_u16, any::<bool>()).prop_map(
        |(active, front, sync, back, positive)| Axis {
            positive,
            ..Axis::new(active, front, sync, active + front + sync + back)
        },
    )
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_bytes_are_safe(bytes in vec(any::<u8>(), 0..300)) {
        assert_safe(&bytes);
    }

    #[test]
    fn any_block_with_a_header_and_a_checksum_is_safe(block in any::<[u8; 128]>()) {
        assert_safe(&patched(block, 0, &HEADER));
    }

    #[test]
    fn any_change_to_a_real_block_is_safe(
        model in select(ALL.map(|panel| panel.model).to_vec()),
        changes in vec((8..127_usize, any::<u8>()), 1..6),
    ) {
        let change = |block, &(offset, byte): &(usize, u8)| patched(block, offset, &[byte]);
        assert_safe(&changes.iter().fold(datasheet(model), change));
    }

    #[test]
    fn a_timing_survives_encoding(clock in 1..=65_535_u32, h in axis(1023), v in axis(63)) {
        let timing = Timing::new(clock * 10, h, v);
        let block = with_descriptors(patched([0; 128], 0, &HEADER), &[detailed(&timing)]);
        prop_assert_eq!(Edid::parse(&block).unwrap().preferred(), timing);
    }
}

/// All 1,024 bits of each panel's block, not a sample.
#[test]
fn no_single_flipped_bit_yields_a_match() {
    for panel in ALL {
        let block = datasheet(panel.model);
        for bit in 0..1024 {
            let mut flipped = block;
            flipped[bit / 8] ^= 1 << (bit % 8);
            for expected in expectations() {
                let verdict = Finding::new(expected, Ok(&flipped)).verdict;
                assert_eq!(verdict, Verdict::Corrupt, "bit {bit} of {}", panel.model);
            }
        }
    }
}
