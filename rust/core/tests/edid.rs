// SPDX-License-Identifier: GPL-2.0

//! Validating a base block, and decoding its identity, size and text.

mod common;

use auo_core::{
    edid::{self, Block, Corrupt, Edid, ProductId, Text},
    panels::B133XW04_V2,
};
use common::*;

fn good() -> Block {
    datasheet("b133xw04-v2")
}

fn fault(bytes: &[u8]) -> Option<Corrupt> {
    Edid::parse(bytes).err()
}

/// A block with a timing and this descriptor.
fn with_text(descriptor: [u8; 18]) -> Block {
    with_descriptors(good(), &[detailed(&B133XW04_V2.preferred), descriptor])
}

#[test]
fn a_block_has_128_bytes_and_what_follows_does_not_matter() {
    for length in [0, 1, 127] {
        assert_eq!(fault(&good()[..length]), Some(Corrupt::Short(length as u8)));
    }
    assert_eq!(fault(&good()), None);
    assert_eq!(fault(&[&good()[..], &[0xa5; 200]].concat()), None);
}

#[test]
fn only_all_00_and_all_ff_are_blank() {
    for byte in [0x00, 0xff] {
        let mut block = [byte; 128];
        assert_eq!(fault(&block), Some(Corrupt::Blank(byte)));
        block[127] ^= 1;
        assert_eq!(fault(&block), Some(Corrupt::Header));
    }
    assert_eq!(fault(&[0x55; 128]), Some(Corrupt::Header));
}

#[test]
fn every_header_byte_counts() {
    for offset in 0..8 {
        assert_eq!(
            fault(&patched(good(), offset, &[0x7f])),
            Some(Corrupt::Header)
        );
    }
}

#[test]
fn the_misprinted_ew04_block_fails_its_checksum() {
    let (stored, expected) = (0x28, 0x2e);
    let misprint = datasheet("b133ew04-v1.as-printed");
    assert_eq!(
        fault(&misprint),
        Some(Corrupt::Checksum { stored, expected })
    );
}

#[test]
fn a_block_needs_a_timing() {
    let block = with_descriptors(good(), &[text(0xfe, b"AUO"), [1; 18]]);
    assert_eq!(fault(&block), Some(Corrupt::NoTiming));
}

#[test]
fn each_fault_is_named() {
    let (stored, expected) = (0x08, 0xf0);
    for (fault, words) in [
        (Corrupt::Short(64), "short: 64 of 128 bytes"),
        (Corrupt::Blank(0), "blank: all bytes are 0x00"),
        (Corrupt::Header, "bad header"),
        (
            Corrupt::Checksum { stored, expected },
            "bad checksum: 0x08, should be 0xf0",
        ),
        (Corrupt::NoTiming, "no usable timing"),
    ] {
        assert_eq!(fault.to_string(), words);
    }
}

#[test]
fn vendor_and_product() {
    let id = |bytes: [u8; 4]| Edid::parse(&patched(good(), 8, &bytes)).unwrap().id();
    assert_eq!(
        id([0x06, 0xaf, 0x2c, 0x42]),
        ProductId::new(*b"AUO", 0x422c)
    );
    assert_eq!(id([0xe8, 0x3a, 0x01, 0x00]).to_string(), "ZAZ 0x0001");
    assert_eq!(id([0x03, 0x9f, 0xff, 0xff]).to_string(), r"@\x5c_ 0xffff");
}

#[test]
fn the_size_is_the_preferred_timings_or_else_the_headers() {
    let size = |fine: [u8; 3], coarse: [u8; 2]| {
        let mut timing = detailed(&B133XW04_V2.preferred);
        timing[12..15].copy_from_slice(&fine);
        let block = with_descriptors(good(), &[text(0xfe, b"0123456789ABC"), timing]);
        Edid::parse(&patched(block, 21, &coarse)).unwrap().size_mm()
    };
    assert_eq!(size([0x25, 0xa4, 0x9c], [29, 16]), (0x925, 0xca4));
    for incomplete in [[0, 0, 0], [1, 0, 0], [0, 1, 0]] {
        assert_eq!(size(incomplete, [29, 16]), (290, 160));
    }
    for aspect_ratio in [[79, 0], [0, 79]] {
        assert_eq!(size([0; 3], aspect_ratio), (0, 0));
    }
}

#[test]
fn an_extension_is_intact_not_blank_and_no_second_base_block() {
    let mut extension = patched([0; 128], 0, &[0x02, 0x03]);
    assert!(edid::is_extension(&extension));
    assert!(edid::is_extension(&patched([1; 128], 0, &[0x70])));
    extension[127] ^= 1;
    for block in [extension, good(), [0; 128], [0xff; 128]] {
        assert!(!edid::is_extension(&block));
    }
}

#[test]
fn the_extension_count_can_be_rewritten() {
    for count in [0, 1, 2, 255] {
        let mut block = patched(good(), 126, &[7]);
        edid::set_extension_count(&mut block, count);
        assert_eq!(block, patched(good(), 126, &[count]));
        assert_eq!(Edid::parse(&block).unwrap().extension_count(), count);
    }
}

#[test]
fn names_and_free_text_are_texts_and_serial_numbers_are_not() {
    let texts = |descriptor| -> Vec<_> {
        let block = with_text(descriptor);
        Edid::parse(&block)
            .unwrap()
            .texts()
            .map(|t| t.0.to_vec())
            .collect()
    };
    assert_eq!(texts(text(0xfc, b"Color LCD")), [b"Color LCD"]);
    assert_eq!(texts(text(0xfe, b"XU290\nB133EW1")), [b"XU290\nB133EW1"]);
    assert!(texts(text(0xff, b"B133XW04 V2")).is_empty());
    for clock_byte in 0..2 {
        let mut timing = text(0xfe, b"AUO");
        timing[clock_byte] = 1;
        assert!(texts(timing).is_empty());
    }
}

#[test]
fn model_names_are_found_in_text() {
    let cases: [(&[u8], _); 16] = [
        (b"B133XW04 V2 ", Some("B133XW04 V2")),
        (b"B133HAB01.0", Some("B133HAB01.0")),
        (b"N133HCE-EN1", Some("N133HCE-EN1")),
        (b"N133I6", Some("N133I6")),
        (b"LP133WF2", Some("LP133WF2")),
        (b"LTN133AT17", Some("LTN133AT17")),
        (b" B133HAN", Some("B133HAN")),
        (b"1LP133WF2", Some("P133WF2")),
        (b"AUOB133HAN", Some("B133HAN")),
        (b"FCTG8\x83B133HAB", Some("B133HAB")),
        // The part number and the byte after it look like a name themselves.
        (b"J803CAB133EW1", Some("B133EW1")),
        (b"B133HAB \x80\x01", Some("B133HAB")),
        (b"B133H", None),
        (b"J803C\x80", None),
        (b"Color LCD", None),
        (b"1CRX}\xa1\xcb\xff\x01\x01", None),
    ];
    for (content, name) in cases {
        let block = with_text(text(0xfe, content));
        let found = Edid::parse(&block).unwrap().model_names().next();
        assert_eq!(
            found.map(|n| n.to_string()).as_deref(),
            name,
            "{}",
            Text(content)
        );
    }
}

#[test]
fn a_name_may_be_cut_short_or_lose_a_leading_zero() {
    let abbreviates = |short: &str, name| Text(short.as_bytes()).abbreviates(name);
    for short in [
        "B133EW01 V9",
        "B133EW01V9",
        "B133EW01-V",
        "B133EW",
        "B133EW1",
        "B133EW1 V9",
    ] {
        assert!(abbreviates(short, "B133EW01 V9"), "{short}");
    }
    for other in [
        "B133EW01 V90",
        "B133EW01 V0",
        "B133EW4",
        "B133W01",
        "B133EW001",
        "133EW01",
    ] {
        assert!(!abbreviates(other, "B133EW01 V9"), "{other}");
    }
    assert!(!abbreviates("B14XW", "B140XW01"));
    assert!(!abbreviates("B133EW1", "B133EW21"));
    assert!(!abbreviates("B133", "0B133"));
}

#[test]
fn text_is_escaped() {
    let shown = Text(b"\x1f ~\x7f\x1b[2J\"\\\n\x00\xff").to_string();
    assert_eq!(shown, r"\x1f ~\x7f\x1b[2J\x22\x5c\x0a\x00\xff");
}
