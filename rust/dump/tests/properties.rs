// SPDX-License-Identifier: GPL-2.0

//! What holds for every layout. The cases are the same on every run, unless `SEED` is set.

mod common;

use auo_dump::find;
use common::*;
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

fn config() -> ProptestConfig {
    let seed = std::env::var("SEED").map_or(133, |seed| seed.parse().expect("SEED is a number"));
    ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// The sample with other contents, with or without its extension, and at times a wrong checksum.
fn edids() -> impl Strategy<Value = Vec<u8>> {
    let changes = vec((20..255usize, any::<u8>()), 0..100);
    (changes, 0..2u8, prop::bool::weighted(0.3)).prop_map(|(changes, extensions, damaged)| {
        let mut edid = SAMPLE.to_vec();
        for (at, value) in changes {
            edid[at] = value;
        }
        edid[126] = extensions;
        edid.truncate(128 * (1 + usize::from(extensions)));
        edid.chunks_mut(128).for_each(set_checksum);
        edid[127] ^= u8::from(damaged);
        edid
    })
}

/// The bytes of each dump that would be judged.
fn judged(text: &str) -> Vec<Vec<u8>> {
    let dumps = find(text.as_bytes()).unwrap_or_default().into_iter();
    let sure = dumps.filter(|dump| dump.doubt.is_none());
    sure.map(|dump| dump.bytes).collect()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn every_layout_is_read(edid in edids(), layout in select(layouts())) {
        assert_holds(&layout(&edid), &[&edid]);
    }

    #[test]
    fn wrapped_at_any_width_it_is_read_whole_or_refused(
        edid in edids(),
        layout in select(layouts()),
        width in 1..140usize,
        at_spaces: bool,
    ) {
        let text = wrap(&layout(&edid), width, at_spaces);
        let judged = judged(&text);
        prop_assert!(judged.is_empty() || judged == [edid], "{judged:x?}\n{text}");
    }

    #[test]
    fn a_log_is_read_however_it_is_wrapped_interleaved_and_quoted(
        edid in edids(),
        layout in select(&LOGS[..]),
        others in vec(0..16usize, 0..4),
        width in 1..140usize,
        at_spaces: bool,
        quote in select(&["", "> ", ">> "][..]),
    ) {
        let log = layout(&edid);
        let mut lines = Vec::from_iter(log.lines());
        for at in others {
            let other = "[    3.135804] usb 1-1: new device 1d6b:0002, MAC 00:1b:44:11:3a:b7";
            lines.insert(at.min(lines.len()), other);
        }
        let wrapped = wrap(&lines.join("\n"), width, at_spaces);
        let text = String::from_iter(wrapped.lines().map(|line| format!("{quote}{line}\n")));
        assert_holds(&text, &[&edid]);
    }

    #[test]
    fn a_log_that_lost_a_row_of_its_base_block_is_refused(
        edid in edids(),
        layout in select(&LOGS[..]),
        lost in 1..8usize,
    ) {
        let log = layout(&edid);
        let mut lines = Vec::from_iter(log.lines());
        lines.remove(lost);
        let text = lines.join("\n");
        prop_assert!(judged(&text).is_empty(), "{text}");
    }

    #[test]
    fn an_edid_out_of_place_is_never_taken_for_one_in_place(
        edid in edids(),
        layout in select(&IMAGES[..]),
        offset in prop_oneof![1..=128usize, select(&[16, 32, 128][..])],
        fill in select(&[0x00, 0xff, 0x5a][..]),
        width in 1..140usize,
        at_spaces: bool,
    ) {
        let mut image = [&vec![fill; offset], &edid[..128]].concat();
        image.resize(256, 0xff);
        let text = layout(&image);
        assert_holds(&text, &[&image]);
        let misplaced = find(text.as_bytes()).unwrap()[0].misplaced;
        prop_assert_eq!(misplaced.map(|misplaced| misplaced.offset), Some(offset));

        let text = wrap(&text, width, at_spaces);
        let judged = judged(&text);
        prop_assert!(judged.is_empty() || judged == [image], "{judged:x?}\n{text}");
    }
}
