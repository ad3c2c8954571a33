// SPDX-License-Identifier: GPL-2.0

//! An EDID in thousands of awkward layouts. Each that a release read rightly is still read.
//!
//! `edid-layouts/COMMIT.txt` has a character for each layout, as [`common::promise`] describes.

mod common;

use std::{collections::BTreeMap, fs, path::Path, process::Command};

use common::*;
use serde_json::Value;

const RELEASES: [(&str, &str); 2] = [
    ("4083627", include_str!("edid-layouts/4083627.txt")),
    ("afa5b6f", include_str!("edid-layouts/afa5b6f.txt")),
];

const MODELS: [&str; 3] = ["b133han02.3", "b133ew01-v9", "b133xw04-v2"];
const WIDTHS: [usize; 5] = [8, 12, 16, 32, 128];

/// What stands before each group, the bytes in it, and what stands after it.
const GROUPS: [(&str, usize, &str); 6] = [
    ("", 1, " "),
    ("0x", 1, ", "),
    ("", 1, ""),
    ("", 1, ","),
    ("", 2, " "),
    ("\\x", 1, ""),
];

/// What stands before a row, from its address and the number of its line.
const MARGINS: [fn(usize, usize) -> String; 14] = [
    |_, _| String::new(),
    |at, _| format!("{at:02x}: "),
    |at, _| format!("{at:02x} "),
    |at, _| format!("{at:04x} "),
    |at, _| format!("{at:#04x}, "),
    |at, _| format!("{at:03} "),
    |at, _| format!("{at} "),
    |at, _| format!("/* {at:#04x} */ "),
    |_, line| format!("{line:6}\t"),
    |_, line| format!("{:02} ", line - 1),
    |_, line| format!("{} ", line + 94),
    |_, line| format!("edid.c:{}:", line + 5),
    |_, line| format!("{line:2} | "),
    |_, line| format!("[   12.{:06}] ", 311 * line),
];

/// What stands after a row.
const REMARKS: [&str; 7] = ["", "", " // 16 bytes", "", "\\", "", " ; ok"];

/// What stands before the rows, and after them.
const FRAMES: [(&str, &str); 12] = [
    ("", ""),
    ("static const u8 edid[128] = {\n", "\n};"),
    ("EDID:\n", "\n128 bytes read"),
    ("", "\n0x80"),
    ("", "\n10 20 30"),
    ("", "\n2026-12-21 10:15:00"),
    ("", " 00"),
    ("12 34\n", ""),
    ("0080\n", "\ndeadbeef"),
    ("HKR,EDID_OVERRIDE,\"0\",0x01,", ""),
    ("edid 128 ", "\n\nchecksum 00 is good"),
    ("$ cat edid.txt\n", "\n$ echo $?\n0"),
];

fn layouts(edids: &[Vec<u8>]) -> Vec<String> {
    let mut texts = Vec::new();
    for (before, after) in FRAMES {
        for margin in MARGINS {
            for ((open, size, close), width) in GROUPS.iter().flat_map(|g| WIDTHS.map(|w| (g, w))) {
                let edid = &edids[texts.len() % edids.len()];
                let remark = REMARKS[texts.len() % REMARKS.len()];
                let group = |bytes: &[u8]| {
                    let digits = String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")));
                    format!("{open}{digits}{close}")
                };
                let rows = edid.chunks(width).enumerate().map(|(index, row)| {
                    let data = String::from_iter(row.chunks(*size).map(group));
                    margin(index * width, index + 1) + data.trim_end() + remark
                });
                texts.push([before, &Vec::from_iter(rows).join("\n"), after, "\n"].concat());
            }
        }
    }
    texts
}

/// The reports on each file in `folder`, which are named by their numbers.
fn reports(folder: &Path, count: usize) -> BTreeMap<usize, Vec<Value>> {
    let mut command = Command::new(promise::program());
    command.current_dir(folder).args(["edid", "--json"]);
    let output = command.args((0..count).map(|n| n.to_string())).output();
    let mut reports = BTreeMap::<_, Vec<_>>::new();
    for line in String::from_utf8(output.unwrap().stdout).unwrap().lines() {
        let mut report: Value = serde_json::from_str(line).unwrap();
        let number = report["file"].take().as_str().unwrap().parse().unwrap();
        reports.entry(number).or_default().push(report);
    }
    reports
}

#[test]
fn what_a_release_read_is_read_and_nothing_is_misread() {
    let hex = |model| fs::read(format!("{EDIDS}/{model}.hex")).unwrap();
    let edids = MODELS.map(|model| auo_dump::read(&hex(model)).unwrap().remove(0));
    let texts = layouts(&edids);
    let folder = tempfile::tempdir().unwrap();
    let files = texts.iter().map(String::as_bytes);
    for (number, file) in files.chain(edids.iter().map(Vec::as_slice)).enumerate() {
        fs::write(folder.path().join(number.to_string()), file).unwrap();
    }

    let reports = reports(folder.path(), texts.len() + edids.len());
    let results = texts.iter().enumerate().map(|(number, text)| {
        let right = &reports[&(texts.len() + number % edids.len())];
        (&**text, reports.get(&number).map(|report| report == right))
    });
    promise::hold(&RELEASES, results.collect(), is_ambiguous);
}

/// One line of over 128 bytes in one notation is an EEPROM with its header out of place, or an
/// address and an EDID. The releases disagree, and the later one holds.
fn is_ambiguous(text: &str) -> bool {
    let words = text.split_whitespace();
    let lengths = Vec::from_iter(words.map(|word| word.trim_end_matches(',').len()));
    let starts_early = !text.starts_with("00 ff") && lengths.len() > 128;
    starts_early && text.lines().count() == 1 && lengths.iter().all(|&n| n == lengths[0])
}
