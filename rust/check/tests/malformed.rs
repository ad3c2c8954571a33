// SPDX-License-Identifier: GPL-2.0

//! Files that are no device tree, or no longer one.

mod common;

use auo_check::{check, Error};
use common::*;

fn message(bytes: &[u8]) -> String {
    check(bytes).unwrap_err().to_string()
}

#[test]
fn other_files_are_named_for_what_they_are() {
    let source = example(XW04);
    let utf16 = Vec::from_iter(source.encode_utf16().flat_map(u16::to_le_bytes));

    assert!(message(b"").contains("empty"));
    assert!(message(b"\x7fELF and so on").contains("d00dfeed"));
    assert!(message(source.as_bytes()).contains("compile it with dtc"));
    assert!(message(&utf16).contains("compile it with dtc"));
    assert!(message(&dtc(&source)).contains("fdtoverlay"));
}

#[test]
fn what_only_holds_a_tree_gets_no_verdict() {
    let blob = board(XW04, "");
    let fit = dtc("/dts-v1/; / { images { fdt-1 { data = [00]; }; }; };");
    let unapplied = dtc("/dts-v1/; /plugin/; / { panel { compatible = \"auo,b133xw04-v2\"; power-supply = <&vdd>; }; };");
    let next = blob.len() + 3;

    assert!(message(&fit).contains("FIT image"));
    assert!(message(&unapplied).contains("fdtoverlay"));
    assert!(message(b"\x1f\x8b\x08").contains("zcat FILE"));
    assert_eq!(
        check(&[&blob[..], &[0; 3], &blob].concat()),
        Err(Error::Several(next))
    );
    // A kernel has the magic number in its code, before the tree that is appended to it.
    assert!(message(&[b"code", &blob[..4], &[0; 40], &blob].concat()).contains("tail -c +49 FILE"));
}

#[test]
fn every_cut_is_noticed() {
    let blob = board(HAB01, "");
    for length in 8..blob.len() {
        let expected = format!("cut short: {length} of {} bytes", blob.len());
        assert!(message(&blob[..length]).ends_with(&expected));
    }
    assert_eq!(check(&blob[..4]), Err(Error::Short { has: 4, needs: 40 }));
}

#[test]
fn padding_and_alignment_do_not_matter() {
    let blob = board(HAB01, "");
    let image = [&[0], &blob[..], &[0xff; 4096]].concat();
    assert_eq!(check(&image[1..]), check(&blob));
    assert!(check(&blob).is_ok());
}

#[test]
fn damage_is_described() {
    let blob = board(EW01, "");
    let word = |at: usize| u32::from_be_bytes(blob[at..][..4].try_into().unwrap()) as usize;
    let (start, end) = (word(8), word(8) + word(36));

    for (at, value, text) in [
        (24, 18, "unknown version"),
        (12, 0x10000, "do not fit together"),
        (start, 7, "unknown token"),
        (start, 2, "does not start with a root node"),
        (start + 4, 0xff000000, "a name is not text"),
        (start + 16, 0x10000, "name lies outside"),
        (end - 8, 4, "end unclosed"),
        (end - 4, 2, "does not end with its root node"),
    ] {
        let mut damaged = blob.clone();
        damaged[at..][..4].copy_from_slice(&u32::to_be_bytes(value));
        assert!(message(&damaged).contains(text), "{}", message(&damaged));
    }

    let deep = format!(
        "/dts-v1/; / {{ {} {} }};",
        "a {".repeat(64),
        "};".repeat(64)
    );
    assert!(message(&dtc(&deep)).contains("more than 64 deep"));
}

#[test]
fn no_change_to_one_byte_panics_or_prints_a_control_character() {
    let blob = board(
        HAB01,
        "&panel { panel-timing { clock-frequency = <1>; }; };",
    );
    let mut refused = 0;

    for at in 0..blob.len() {
        for value in [0, 0x1b, 0xff, blob[at] ^ 1] {
            let mut changed = blob.clone();
            changed[at] = value;
            match check(&changed) {
                Ok(report) => assert!(report
                    .findings
                    .iter()
                    .chain(&report.advice)
                    .all(|finding| !finding.to_string().contains('\x1b'))),
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > blob.len() / 2);
}
