// SPDX-License-Identifier: GPL-2.0

//! One EDID, written in every way.
//!
//! `data/sample.bin` is the B133HAN02.3's EDID with an extension block that has a run of zeros,
//! and text that looks like hex. Each text file beside it is the output of the command in its name.

mod common;

use auo_dump::{find, read, Error, MAX_INPUT};
use common::*;

#[test]
fn the_output_of_real_programs() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data");
    let files: Vec<_> = std::fs::read_dir(folder).unwrap().collect();
    assert!(files.len() > 10);
    for path in files.into_iter().map(|entry| entry.unwrap().path()) {
        let bytes = std::fs::read(&path).unwrap();
        assert_eq!(read(&bytes).unwrap(), [SAMPLE], "{}", path.display());
        assert_eq!(find(&bytes).unwrap()[0].doubt, None, "{}", path.display());
    }
}

#[test]
fn hex_with_any_separator_at_any_width() {
    for separator in ["", " ", "  ", ",", ", ", ";", "\t", ":", "-", "\u{a0}"] {
        for width in [1, 2, 8, 9, 16, 17, 30, 256] {
            let text = lines(SAMPLE, width, |_, row| hex(row, separator));
            assert_holds(&text, &[SAMPLE]);
            assert_holds(&text.to_uppercase(), &[SAMPLE]);
        }
    }
    let folded = lines(hex(SAMPLE, "").as_bytes(), 79, |_, row| {
        String::from_utf8_lossy(row).into()
    });
    assert_holds(&folded, &[SAMPLE]);
}

#[test]
fn hex_with_offsets_prefixes_and_remarks() {
    let styles: [fn(usize, &[u8]) -> String; 14] = [
        |_, row| format!("\x1b[1;32m{}\x1b[m\x1b[K", hex(row, "\x1b[0m\x1b[31m")),
        |at, row| format!("{at:02x} {}", hex(row, " ")),
        |at, row| format!("{at:04X} {}", hex(row, " ")),
        |at, row| format!("{at:08x} {}", hex(row, "")),
        |at, row| format!("{at}: {}", hex(row, " ")),
        |at, row| format!("{at:#04x} | {}", hex(row, " ")),
        |at, row| format!("{at:#06x}: 0x{}", hex(row, " 0x")),
        |at, row| format!("/* {at:#04x} */ 0x{}, // row", hex(row, ", 0x")),
        |_, row| {
            row.iter()
                .map(|byte| format!("{byte:#x}, "))
                .collect::<Vec<_>>()
                .concat()
        },
        |_, row| format!("\"\\x{}\"", hex(row, "\\x")),
        |_, row| format!("> {}h", hex(row, "h ")),
        |at, row| format!("# row {at}\n{}", hex(row, " ")),
        |at, row| format!("[    2.{at:06}] \t[00] BAD  {}", hex(row, " ")),
        |_, row| format!("[    21.500] (II) modeset(0): \t{}", hex(row, "")),
    ];
    for style in styles {
        for width in [8, 16, 32] {
            let dump = lines(SAMPLE, width, style);
            assert_holds(&dump, &[SAMPLE]);
            assert_holds(
                &format!("A bad face, 2024:\n1234\n{dump}12 more\n"),
                &[SAMPLE],
            );
        }
    }
    let ruler = hex(&Vec::from_iter(0..16), " ");
    assert_holds(&format!("Offset {ruler}\n{}", plain(SAMPLE)), &[SAMPLE]);
    assert_holds(&i2cdump(SAMPLE), &[SAMPLE]);
    assert_holds(&xrandr(SAMPLE), &[SAMPLE]);
}

#[test]
fn what_stands_around_a_listing_is_no_part_of_it() {
    let mut damaged = single();
    damaged[60] ^= 1;
    for edid in [SAMPLE, &damaged, &[0; 128]] {
        for tail in ["", "10\n", "12 more\n", "ad 12\n"] {
            let rows = lines(edid, 12, |_, row| hex(row, ","));
            assert_holds(&format!("\"EDID\"=hex:{rows}{tail}"), &[edid]);
        }
    }
}

#[test]
fn encodings_and_line_ends() {
    for mark in ["", "\u{feff}"] {
        for end in ["\n", "\r\n", "\r"] {
            let text = format!("{mark}Écran 液晶\n{}", plain(SAMPLE)).replace('\n', end);
            assert_holds(&text, &[SAMPLE]);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<_> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(read(&bytes).unwrap(), [SAMPLE]);
            }
        }
    }
    let latin1 = [b"\xc9cran\n", plain(SAMPLE).as_bytes()].concat();
    assert_eq!(read(&latin1).unwrap(), [SAMPLE]);
}

#[test]
fn padding_and_wrapping_are_no_further_edids() {
    let edid = single();
    for image in [
        [&edid[..], &[0xff; 128]].concat(),
        [&edid[..], &[0; 1920]].concat(),
        edid.repeat(2),
        edid.repeat(16),
    ] {
        assert_eq!(read(&image).unwrap(), [&edid[..]]);
        assert_holds(&plain(&image), &[&edid]);
    }
    // It announces an extension, and the EEPROM wraps instead.
    assert_eq!(read(&SAMPLE[..128].repeat(2)).unwrap(), [&SAMPLE[..128]]);
}

#[test]
fn a_block_that_edid_decode_quotes_is_no_further_edid() {
    let edid = single();
    let quoted = lines(&edid, 16, |_, row| {
        format!("  {} '................'", hex(row, " "))
    });
    let text = format!(
        "edid-decode (hex):\n\n{0}\n{0}\n----------------\n\n\
         Block 1, Unknown EDID Extension Block 0x00:\n{quoted}Checksum: 0xed\n",
        plain(&edid)
    );
    assert_holds(&text, &[&edid]);
}

#[test]
fn several_edids_are_each_reported() {
    let (a, b) = (&single()[..], SAMPLE);
    assert_eq!(read(&[a, b, a].concat()).unwrap(), [a, b, a]);
    assert_holds(&plain(&[b, a].concat()), &[b, a]);
    assert_holds(&xrandr(a).repeat(2), &[a, a]);
    assert_holds(&include_str!("data/xxd.txt").repeat(2), &[b, b]);
    assert_holds(&include_str!("data/hexdump-C.txt").repeat(2), &[b, b]);
    let json = format!(r#"{{"left": "{}", "right": "{}"}}"#, hex(a, ""), hex(b, ""));
    assert_holds(&json, &[a, b]);
}

#[test]
fn a_dump_of_something_else_beside_an_edid_is_passed_over() {
    let (edid, other) = (single(), Vec::from_iter(100..=255));
    let report = |second: &[u8]| format!("EDID\n{}Other\n{}", plain(&edid), plain(second));
    assert_holds(&report(&other), &[&edid]);
    assert_holds(&report(&[0; 128]), &[&edid, &[0; 128]]);
}

#[test]
fn an_extension_may_have_its_own_heading() {
    let (base, extension) = SAMPLE.split_at(128);
    let text = format!("Block 0\n{}Block 1\n{}", plain(base), plain(extension));
    assert_holds(&text, &[SAMPLE]);
}

#[test]
fn a_damaged_dump_comes_back_as_its_bytes() {
    let good = single();
    let changed = |at: usize| {
        let mut edid = good.clone();
        edid[at] ^= 0x10;
        edid
    };
    for bad in [changed(0), changed(3), changed(60), good[..48].to_vec()] {
        assert_eq!(read(&bad).unwrap(), [&bad[..]]);
        assert_eq!(
            read(&[&bad[..], &good].concat()).unwrap(),
            [&bad[..], &good]
        );
        let both = xrandr(&bad) + &xrandr(&good);
        assert_eq!(read(both.as_bytes()).unwrap(), [&bad[..], &good]);
    }
    for bad in [
        vec![0; 128],
        vec![0xff; 128],
        good[8..].to_vec(),
        good[..4].to_vec(),
        vec![],
    ] {
        assert_eq!(read(&bad).unwrap(), [&bad[..]]);
        assert_eq!(read(plain(&bad).as_bytes()).unwrap(), [&bad[..]]);
    }
    assert_holds(&i2cdump(&[0xff; 256]).replace("ff", "XX"), &[&[0xff; 256]]);
    let zeros = format!(
        "00000000  {}  |................|\n*\n00000080\n",
        hex(&[0; 16], " ")
    );
    assert_holds(&zeros, &[&[0; 128]]);
}

#[test]
fn a_star_may_reach_past_the_end_of_the_edid() {
    let mut edid = [0; 128];
    edid[..95].copy_from_slice(&SAMPLE[..95]);
    edid[95] = edid.iter().fold(0, |sum: u8, &byte| sum.wrapping_sub(byte));
    let rows = edid[..112].chunks(16).enumerate();
    let rows = rows.map(|(row, bytes)| format!("{:08x}  {}\n", row * 16, hex(bytes, " ")));
    let dump = String::from_iter(rows) + "*\n00000200  01 02 03 04\n";
    assert_holds(&dump, &[&edid]);
}

#[test]
fn a_short_last_line_keeps_its_length() {
    let start = "00000000: 00ff ffff ffff ff00 06af 2d23 0000 0000  ..........-#....\n";
    for (last, tail) in [
        ("6162      ab", &b"ab"[..]),
        ("6162 6364 65    abcde", b"abcde"),
    ] {
        let expected = [&SAMPLE[..16], tail].concat();
        assert_holds(&format!("{start}00000010: {last}\n"), &[&expected]);
    }
}

#[test]
fn what_is_no_dump_is_an_error() {
    assert_eq!(
        read(b"cat: edid: No such file or directory\n"),
        Err(Error::NoHex)
    );
    assert_eq!(read(xrandr(&[]).as_bytes()), Err(Error::NoHex));
    assert_eq!(read(&[1; 40_000]), Err(Error::NoHeader));
}

#[test]
fn size_is_bounded() {
    let mut image = SAMPLE.to_vec();
    image.resize(MAX_INPUT, 0);
    assert_eq!(read(&image).unwrap(), [SAMPLE]);
    image.push(0);
    assert_eq!(read(&image), Err(Error::TooLarge));

    let bomb = "00000000  11 22\n*\nffffff00\n".repeat(1000);
    assert_eq!(read(bomb.as_bytes()), Err(Error::TooLarge));
}
