// SPDX-License-Identifier: GPL-2.0

//! sigrok's session files.

mod common;

use auo_capture::{Options, MS};
use common::{instrument::*, *};

/// Written by `sigrok-cli -d demo --channels 'D0=panel vdd,D1,A0' --config samplerate=100
/// --samples 24 -o FILE`. `sigrok-cli -O bits` shows the lows of its logic channels, and its square
/// wave has five samples of each level.
#[test]
fn a_session_by_sigrok() {
    let session = include_bytes!("data/sigrok-demo.sr");
    for (channel, expected) in [
        ("panel vdd", &[30, 40, 30][..]),
        ("D1", &[10, 20, 10, 10]),
        ("A0", &[50]),
    ] {
        let found = capture(session, &wired(&[("vdd", channel)])).unwrap();
        let expected = Vec::from_iter(expected.iter().map(|ms| ms * MS));
        assert_eq!(lows(&found), expected, "{channel}");
    }
}

fn cycles() -> Recording {
    Recording::new(900, &[("vdd", &[50, 200, 700]), ("video", &[70, 180, 720])])
}

#[test]
fn samples_of_any_size_in_chunks_or_whole() {
    let spans = |file| {
        let signals = capture(file, &Options::default()).unwrap().signals;
        Vec::from_iter(signals.into_iter().map(|it| (it.signal, it.digest.spans)))
    };
    let expected = spans(cycles().vcd().into_bytes());
    for size in 1..=8 {
        let chunked = cycles().members(MS, size);
        let samples = chunked[1..].iter().flat_map(|chunk| chunk.1.clone());
        let whole = [chunked[0].clone(), ("logic-1".into(), samples.collect())];
        for members in [&chunked[..], &whole] {
            assert_eq!(spans(zip(members)), expected, "{size} bytes");
        }
    }
}

#[test]
fn a_damaged_session_is_refused() {
    let good = cycles().members(MS, 2);
    let without = |index| zip(&[&good[..index], &good[index + 1..]].concat());
    let edited = |from, to| {
        let metadata = String::from_utf8_lossy(&good[0].1).replace(from, to);
        zip(&[&[("metadata".into(), metadata.into())], &good[1..]].concat())
    };
    let mut wrong_sum = zip(&good);
    let directory = wrong_sum
        .windows(4)
        .rposition(|magic| magic == b"PK\x01\x02");
    wrong_sum[directory.unwrap() + 16] ^= 1;

    for (file, cause) in [
        (without(0), "no sigrok session"),
        (without(3), r#""logic-1-3" is missing"#),
        (zip(&good[..1]), "no samples"),
        (zip(&good)[..500].to_vec(), "not a usable sigrok session"),
        (wrong_sum, "its checksum is wrong"),
        (edited("samplerate", "other"), "no sample rate"),
        (edited("unitsize=2", "unitsize=0"), "unitsize"),
        (edited("unitsize=2", "unitsize=7"), "ends within a sample"),
        (edited("unitsize=2", "unitsize=1"), "outside its samples"),
    ] {
        let error = capture(file, &Options::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{cause}: {error}");
    }
}

#[test]
fn a_session_that_unpacks_past_the_limit_is_refused_unread() {
    let chunks = (1..=40).map(|number| (format!("logic-1-{number}"), vec![0; 64]));
    let good = zip(&Vec::from_iter(
        cycles().members(MS, 2).into_iter().take(1).chain(chunks),
    ));
    // The place of a size in each entry of the directory, and what it is changed to.
    for (field, size, cause) in [
        (
            24,
            1_u32 << 31,
            "it unpacks to 80 GiB, and the limit is 64 GiB",
        ),
        (20, 1000, "its members overlap"),
        (24, 2, "longer than it says"),
    ] {
        let mut file = good.clone();
        for at in (0..good.len())
            .filter(|&at| good[at..].starts_with(b"PK\x01\x02"))
            .skip(1)
        {
            file[at + field..][..4].copy_from_slice(&size.to_le_bytes());
        }
        let error = capture(file, &Options::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{cause}: {error}");
    }
}
