// SPDX-License-Identifier: GPL-2.0

//! `auo-panel edid` on files as people post them, and on those that a released version read.

mod common;

use std::fs;

use common::*;
use serde_json::Value;

/// Each holds the B133HAN02.3's EDID. The right results are model-labelled.
const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../dump/tests/cases");

/// Dumps, and the reports that commit 4083627 wrote about them.
const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/edid-0.1.0");

fn judge(file: &str) -> Outcome {
    run(&["edid", "--json", "--expect", "b133han02.3", file])
}

fn case(name: &str) -> Outcome {
    judge(&format!("{CASES}/{name}"))
}

#[test]
fn each_form_gives_the_report_of_plain_hex() {
    let mut expected = judge("b133han02.3.hex").json();
    for name in [
        "address-value.csv",
        "base64.plist",
        "base64.txt",
        "datasheet-table.txt",
        "decimal.txt",
        "dmesg-interleaved.txt",
        "dmesg-mail-wrapped.txt",
        "dtc-cells.dts",
        "fdtget.txt",
        "i2cdump-word.txt",
        "intel-hex.hex",
        "json-newlines.json",
        "srec.txt",
    ] {
        let outcome = case(name);
        expected[0]["file"] = format!("{CASES}/{name}").into();
        assert_eq!((outcome.status, &outcome.json()), (0, &expected), "{name}");
    }
}

#[test]
fn source_code_and_an_override_of_windows_match() {
    for name in ["c-fields.c", "c-numbered.txt", "override.inf"] {
        let outcome = case(name);
        assert_eq!(
            (outcome.status, outcome.column("verdict")),
            (0, vec!["match".into()]),
            "{name}"
        );
    }
}

#[test]
fn a_monitors_edid_on_lvds_leaves_the_datasheets_modes() {
    let mut edid = auo_dump::read(&fs::read(format!("{EDIDS}/b133han02.3.hex")).unwrap())
        .unwrap()
        .remove(0);
    // Another vendor's 1080p display, of 53 by 30 cm.
    edid[8..12].copy_from_slice(&[0x10, 0xac, 0x7b, 0xa0]);
    edid[21..23].copy_from_slice(&[53, 30]);
    edid[66..69].copy_from_slice(&[0x13, 0x2b, 0x21]);
    edid[127] = edid[..127]
        .iter()
        .fold(0, |sum: u8, byte| sum.wrapping_sub(*byte));

    let outcome = run_on(&["edid", "--expect", "b133xw04-v2", "-"], &edid);
    let (found, driver) = outcome
        .stdout
        .split_once("\n  driver")
        .expect(&outcome.stdout);
    assert!(found.contains("may be shared"), "{found}");
    assert!(
        driver.contains("datasheet") && driver.contains("1366x768"),
        "{driver}"
    );
    assert!(!driver.contains("1920"), "{driver}");
    assert_eq!(outcome.status, 1);
}

#[test]
fn a_block_at_another_offset_is_corrupt() {
    for (name, reason) in [
        (
            "shifted-i2cdump.txt",
            "bad header; the header is at offset 1 (0x01), and the driver reads from 0",
        ),
        (
            "first-half-blank.txt",
            "blank: all bytes are 0xff; 0x00 to 0x7f are blank, \
             the header is at offset 128 (0x80), and the driver reads from 0",
        ),
    ] {
        let outcome = case(name);
        assert_eq!(outcome.status, 1);
        assert_eq!(outcome.column("verdict"), ["corrupt"]);
        assert_eq!(outcome.column("reason"), [reason]);
        assert!(run(&["edid", &format!("{CASES}/{name}")])
            .stdout
            .contains(reason));
    }
}

#[test]
fn what_was_not_understood_gets_no_verdict() {
    let transcript = case("sigrok-i2c.txt");
    transcript.assert_trouble("give the binary file, or its bytes alone in hex");
    assert_eq!(transcript.stdout, "");
    case("python-repr.txt").assert_trouble("a string literal, as Python prints bytes");

    let log = fs::read_to_string(format!("{CASES}/dmesg-interleaved.txt")).unwrap();
    let cut = String::from_iter(log.split_inclusive('\n').take(8));
    let outcome = run_on(&["edid", "-"], cut.as_bytes());
    outcome.assert_trouble("-: line 2: the listing was read only in part, as 96 bytes");
    assert_eq!(outcome.stdout, "");

    // The trouble outranks the verdict on the dump after it.
    let both = cut + &log.replace("00 ed", "00 ee");
    let outcome = run_on(&["edid", "--json", "-"], both.as_bytes());
    outcome.assert_trouble("-, EDID 1 of 2: line 2: ");
    assert_eq!(outcome.column("verdict"), ["corrupt"]);
}

#[test]
fn an_extension_that_is_not_in_the_file_is_not_called_damaged() {
    let sample = fs::read(format!("{CASES}/../data/sample.bin")).unwrap();
    let shown = run_on(&["edid", "-"], &sample[..128]).stdout;
    assert!(
        shown.contains("0 intact, 1 not found in the file\n"),
        "{shown}"
    );
}

#[test]
fn the_released_reports_still_hold() {
    let calls: [(_, &[_]); 2] = [("any", &[]), ("b133han02.3", &["--expect", "b133han02.3"])];
    for (name, options) in calls {
        let report = fs::read_to_string(format!("{RELEASED}/{name}.jsonl")).unwrap();
        let parse = |line| serde_json::from_str::<Value>(line).unwrap();
        let released = Vec::from_iter(report.lines().map(parse));
        let mut files = Vec::from_iter(released.iter().map(|l| l["file"].as_str().unwrap()));
        files.dedup();
        assert_eq!(files.len(), 5);

        let mut call = command(&[&["edid", "--json"], options, &files].concat());
        let output = call.current_dir(RELEASED).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        let now = printed
            .lines()
            .map(|line| serde_json::from_str::<Value>(line).unwrap());
        assert_eq!((output.status.code(), now.collect()), (Some(1), released));
    }
}
