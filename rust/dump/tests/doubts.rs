// SPDX-License-Identifier: GPL-2.0

//! The line between a damaged EDID, which is judged, and a damaged listing, which is not.

mod common;

use auo_dump::{find, Doubt};
use common::*;

fn without_line(text: &str, line: usize) -> String {
    let mut lines = Vec::from_iter(text.split_inclusive('\n'));
    lines.remove(line - 1);
    lines.concat()
}

fn damaged() -> Vec<u8> {
    let mut edid = single();
    edid[60] ^= 1;
    edid
}

#[test]
fn a_lost_row_is_no_corrupt_edid() {
    let partial = |line, bytes| Doubt::Partial { line, bytes };
    let gap = |line, bytes| Doubt::Gap { line, bytes };
    let cases: [(Layout, usize, Doubt); 7] = [
        (dmesg, 6, partial(2, 112)),
        (xrandr, 11, partial(7, 112)),
        (xxd, 5, gap(1, 64)),
        (hexdump, 5, gap(1, 64)),
        (i2cdump, 7, gap(3, 64)),
        (intel_hex, 5, partial(1, 112)),
        (datasheet, 33, partial(3, 30)),
    ];
    for (layout, lost, expected) in cases {
        let text = without_line(&layout(&single()), lost);
        assert_eq!(doubt(&text), Some(expected), "{text}");
    }
    let log =
        without_line(&dmesg(SAMPLE), 4).replace("\n[    3.135828]", "\nusb 1-1\n[    3.135828]");
    assert_eq!(doubt(&log), Some(partial(2, 240)), "{log}");

    let cut = format!("<data>{}</data>", &base64(&single())[..100]);
    assert_eq!(doubt(&cut), Some(Doubt::Partial { line: 1, bytes: 75 }));
}

#[test]
fn rows_out_of_order_are_not_judged_by_their_checksum() {
    let text = xxd(&single());
    let mut rows = Vec::from_iter(text.lines());
    rows.swap(5, 6);
    assert!(doubt(&rows.join("\n")).is_some());

    let newest_first = Vec::from_iter(dmesg(&single()).lines().rev().map(String::from));
    assert!(doubt(&newest_first.join("\n")).is_some());
}

#[test]
fn a_mistyped_byte_is_no_corrupt_edid() {
    for byte in ["ff ff 00", "80 1d", "13 1f", "00 ed"] {
        let text = plain(&single()).replacen(byte, &format!("{}O", &byte[..byte.len() - 1]), 1);
        let dumps = find(text.as_bytes()).unwrap_or_default();
        assert!(dumps.iter().all(|dump| dump.doubt.is_some()), "{text}");
    }
}

#[test]
fn a_file_of_nothing_but_a_short_dump_is_that_dump() {
    let short = &single()[..48];
    for layout in [plain, xxd, hexdump] {
        assert_holds(&layout(short), &[short]);
    }
    let partial = Doubt::Partial { line: 7, bytes: 48 };
    assert_eq!(doubt(&xrandr(short)), Some(partial));
}

#[test]
fn a_damaged_edid_in_rows_of_any_length_is_judged() {
    let edid = damaged();
    let (header, rest) = edid.split_at(8);
    let text = format!(
        "u8 edid[] = {{\n0x{}, /* header */\n0x{}, // vendor\n{}}};",
        hex(header, ", 0x"),
        hex(&rest[..2], ", 0x"),
        lines(&rest[2..], 18, |_, row| format!("0x{},", hex(row, ", 0x")))
    );
    assert_holds(&text, &[&edid]);
}

#[test]
fn a_block_without_a_header_is_judged_if_it_is_an_eeproms() {
    let noise = Vec::from_iter((0..128u8).map(|at| at.wrapping_mul(37) | 0x80));
    for edid in [&noise[..], &[0; 128], &[0xff; 128]] {
        for layout in [plain, xxd, i2cdump, dmesg, intel_hex] {
            assert_holds(&layout(edid), &[edid]);
        }
        assert_holds(&wrap(&dmesg(edid), 40, true), &[edid]);
    }

    let oops = format!("Oops: 0002\nCode: {}\n", hex(&noise, " "));
    assert_eq!(doubt(&oops), Some(Doubt::Headerless { line: 2 }));
    assert_eq!(doubt("12\n34\n"), Some(Doubt::Headerless { line: 1 }));
    let archive = find(&[&b"\x1f\x8b\x08\x00"[..], &noise].concat()).unwrap();
    assert_eq!(archive[0].doubt, Some(Doubt::NoImage { bytes: 132 }));
}

#[test]
fn an_image_is_read_from_address_0() {
    for (before, after) in [(&[0][..], 0), (&[0xff; 128], 0), (b"junk!", 123)] {
        let image = [before, &single(), &vec![0xff; after]].concat();
        for file in [image.clone(), plain(&image).into(), xxd(&image).into()] {
            let dumps = find(&file).unwrap();
            assert_eq!((&dumps[0].bytes, dumps[0].doubt), (&image, None));
            assert_eq!(dumps[0].misplaced.unwrap().offset, before.len());
        }
    }
}

#[test]
fn an_edid_inside_another_kind_of_file_is_in_place() {
    let edid = single();
    let firmware = Vec::from_iter((0..40_000u32).map(|at| at as u8));
    for before in [&b"\xd0\x0d\xfe\xed\0\0"[..], b"$ cat edid\n", &firmware] {
        let dumps = find(&[before, &edid, b"more"].concat()).unwrap();
        assert_eq!((&dumps[0].bytes, dumps[0].misplaced), (&edid, None));
    }
    let memory = lines(&edid, 16, |at, row| {
        format!("{:08x}: {}", 0x8200_0000 + at, hex(row, " "))
    });
    assert_holds(&memory, &[&edid]);
}

#[test]
fn what_may_precede_the_header_or_be_left_out_is_named() {
    let transfer = format!("i2c: a0 00 a1 {}", hex(&single(), " "));
    assert_holds(&transfer, &[&single()]);
    let cut = &transfer[..transfer.len() - 30];
    assert_eq!(doubt(cut), Some(Doubt::Preceded { line: 1, bytes: 3 }));

    let upper_half = lines(&single(), 16, |at, row| {
        format!("{:02x}: {}", 0x80 + at, hex(row, " "))
    });
    let (line, address) = (1, 0x80);
    assert_eq!(doubt(&upper_half), Some(Doubt::Excerpt { line, address }));
}

#[test]
fn records_are_placed_by_address_and_checked() {
    let edid = single();
    let text = intel_hex(&edid);
    let mut records = Vec::from_iter(text.lines());
    records.swap(0, 5);
    assert_holds(&records.join("\n"), &[&edid]);
    assert_holds(&format!(":020000040800F2\n{text}"), &[&edid]);
    assert_holds(&text.repeat(2), &[&edid, &edid]);

    let upper_half = intel_hex(&[&[0xff; 128], &edid[..]].concat());
    let unfilled = String::from_iter(upper_half.split_inclusive('\n').skip(8));
    let misplaced = find(unfilled.as_bytes()).unwrap()[0].misplaced.unwrap();
    assert_eq!((misplaced.offset, misplaced.after_blank), (128, true));

    for (text, line) in [(text.clone(), 4), (s_records(&edid), 2)] {
        let mistyped = text.replace("143780", "143781");
        assert_eq!(doubt(&mistyped), Some(Doubt::Record { line }));
    }
    let twice = format!("{}\n{text}", records[1]);
    assert_eq!(doubt(&twice), Some(Doubt::Record { line: 3 }));
}

#[test]
fn a_table_that_contradicts_itself_is_named() {
    let misprint = datasheet(&single()).replace("AF\t1010", "AE\t1010");
    assert_eq!(doubt(&misprint), Some(Doubt::Columns { line: 12 }));
}

#[test]
fn each_display_is_found_whatever_its_form() {
    let (first, mut second) = (single(), single());
    second[10] ^= 1;
    set_checksum(&mut second);

    let mixed = format!("{}left: {}\n", xrandr(&first), base64(&second));
    assert_holds(&mixed, &[&first, &second]);
    let json = format!("{:?}", [base64(&first), base64(&second)]);
    assert_holds(&json, &[&first, &second]);
    let log = dmesg(&first) + &wrap(&dmesg(&second), 30, false);
    assert_holds(&log, &[&first, &second]);

    let half = dmesg(&first) + &dmesg(&second[..64]);
    let doubts = Vec::from_iter(find(half.as_bytes()).unwrap().iter().map(|d| d.doubt));
    let (line, bytes) = (11, 64);
    assert_eq!(doubts, [None, Some(Doubt::Partial { line, bytes })]);
}

#[test]
fn what_a_carrier_did_to_the_text_is_undone() {
    let edid = single();
    let x_log = LOGS[5](&edid);
    for text in [
        x_log.replace('\t', "#011"),
        x_log.replace('\t', "=09").replace("ffff", "ff=\nff"),
        plain(&edid).replace(' ', "&nbsp;").replace('\n', "<br>"),
        IMAGES[10](&edid).replace("01,FF", "01,<b>FF</b>"),
        format!("It is {} I think", base64(&edid).replace('=', "")),
        format!("A header is 00 ff ff ff ff ff ff 00, and I get:\n{x_log}"),
    ] {
        assert_holds(&text, &[&edid]);
    }
}

#[test]
fn a_message_does_not_call_too_many_bytes_too_few() {
    let doubled = plain(&single()).replacen("80 1d", "80 80 1d", 1);
    let message = doubt(&doubled).unwrap().to_string();
    assert!(
        message.contains("129 bytes were read, which are not whole"),
        "{message}"
    );

    let literal = format!("b'{}'", single().escape_ascii());
    assert_eq!(doubt(&literal), Some(Doubt::Literal { line: 1 }));
}

#[test]
fn an_override_of_windows_has_a_line_for_each_block() {
    let line = |at: usize, block: &[u8]| {
        format!(
            "HKR,EDID_OVERRIDE,\"{}\",0x01,0x{}",
            at / 128,
            hex(block, ",0x")
        )
    };
    for edid in [SAMPLE, &single(), &damaged()] {
        assert_holds(&lines(edid, 128, line), &[edid]);
    }
}

#[test]
fn line_numbers_leave_the_verdict_to_the_bytes() {
    for layout in [plain, xxd, hexdump, intel_hex, OTHERS[4]] {
        for edid in [SAMPLE, &damaged()] {
            let text = layout(edid);
            let numbered = text
                .lines()
                .zip(1..)
                .map(|(line, n)| format!("{n:6}\t{line}\n"));
            assert_holds(&String::from_iter(numbered), &[edid]);
        }
    }
}
