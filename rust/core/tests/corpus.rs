// SPDX-License-Identifier: GPL-2.0

//! Dumps of shipped displays, from the folder that `EDID_FIELD_DIR` names.
//!
//! They come from the Linux Hardware Project's EDID repository (CC BY 4.0) and are not part of
//! this project. The verdicts in `cases.tsv` are model-labelled.

mod common;

use std::{
    collections::BTreeMap,
    fs,
    io::{stderr, Write},
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use auo_core::{
    edid::{Corrupt, Edid},
    identify::{recognise, Verdict},
    panels,
    timing::{Axis, Timing},
};
use common::*;

/// Prints past the test harness, which hides the output of a test that passes.
fn announce(message: &str) {
    stderr()
        .write_all(format!("{message}\n").as_bytes())
        .unwrap();
}

fn folder() -> PathBuf {
    let folder = std::env::var_os("EDID_FIELD_DIR");
    folder.expect("EDID_FIELD_DIR is not set").into()
}

/// The rows of a table, by the names in its first line.
fn table(path: &Path) -> Vec<BTreeMap<String, String>> {
    let text = fs::read_to_string(path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
    let mut lines = text.lines().map(|line| line.split('\t').map(String::from));
    let heading = lines.next().unwrap();
    let rows: Vec<_> = lines
        .map(|row| heading.clone().zip(row).collect())
        .collect();
    assert!(!rows.is_empty(), "{} is empty", path.display());
    rows
}

#[test]
#[cfg_attr(not(field_edids), ignore = "EDID_FIELD_DIR is not set")]
fn each_case_gives_its_verdict_and_timing() {
    let folder = folder();
    for case in table(&folder.join("cases.tsv")) {
        let bytes = unhex(&fs::read_to_string(folder.join(&case["file"])).unwrap());
        let finding = against(panels::find(&case["expect"]).unwrap(), &bytes);
        let mode = listed(finding.modes())[0];

        assert_eq!(finding.verdict.name(), case["verdict"], "{case:?}");
        assert_eq!(
            [mode.clock_khz, mode.h.total.into(), mode.v.total.into()],
            ["clock_khz", "htotal", "vtotal"].map(|column| case[column].parse::<u32>().unwrap()),
            "{case:?}"
        );
    }
}

#[test]
#[cfg_attr(not(field_edids), ignore = "EDID_FIELD_DIR is not set")]
fn no_other_display_is_taken_for_one_of_the_five() {
    let folder = folder();
    for row in table(&folder.join("others.tsv")) {
        let bytes = unhex(&row["hex"]);
        match Edid::parse(&bytes) {
            Ok(edid) => assert_eq!(recognise(&edid), None, "{row:?}"),
            // Some monitors list standard modes only; `edid-decode` confirms which below.
            Err(fault) => assert_eq!(fault, Corrupt::NoTiming, "{row:?}"),
        }
        for panel in panels::ALL {
            assert_ne!(against(panel, &bytes).verdict, Verdict::Match, "{row:?}");
        }
    }
}

/// What `edid-decode` prints for a detailed timing. A back porch may be negative.
#[derive(Debug, PartialEq)]
struct Printed {
    clock_khz: u32,
    /// Active, front, sync, back and border; horizontal, then vertical.
    axes: [[i32; 5]; 2],
    positive: [bool; 2],
}

fn edid_decode(block: &[u8]) -> Vec<Printed> {
    let mut child = Command::new("edid-decode")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("edid-decode must be installed");
    child.stdin.take().unwrap().write_all(block).unwrap();
    let output = child.wait_with_output().unwrap();

    let text = String::from_utf8_lossy(&output.stdout);
    let lines: Vec<Vec<_>> = text
        .lines()
        .map(|line| line.split_whitespace().collect())
        .collect();
    let timings = lines
        .windows(3)
        .filter(|lines| lines[1].first() == Some(&"Hfront"));
    timings.map(parse_printed).collect()
}

fn parse_printed(lines: &[Vec<&str>]) -> Printed {
    let size = lines[0]
        .iter()
        .find_map(|word| word.split_once('x'))
        .unwrap();
    let unit = lines[0].iter().position(|&word| word == "MHz").unwrap();
    let axis = |active: &str, line: &[&str]| {
        let border = line.get(9).unwrap_or(&"0");
        [active, line[1], line[3], line[5], border].map(|number| number.parse().unwrap())
    };
    Printed {
        clock_khz: (lines[0][unit - 1].parse::<f64>().unwrap() * 1000.0).round() as u32,
        axes: [axis(size.0, &lines[1]), axis(size.1, &lines[2])],
        positive: [lines[1][7] == "P", lines[2][7] == "P"],
    }
}

/// How our reading of a timing relates to `edid-decode`'s; `None` if nothing explains it.
fn compare(ours: &Timing, theirs: &Printed) -> Option<&'static str> {
    let mut outcome = "the same";
    let axes: [Axis; 2] = [ours.h, ours.v];
    for (axis, [active, front, sync, back, border]) in axes.iter().zip(theirs.axes) {
        let total = active + front + sync + back + 2 * border;
        if [axis.active, axis.total].map(i32::from) != [active, total] {
            return None;
        }
        let pulse = [axis.front, axis.sync].map(i32::from);
        if pulse != [front + border, sync] {
            outcome = if back < 0 && axis.back() == 0 {
                "a sync pulse past the blanking, which we cut"
            } else if border > 0 && pulse == [front, sync] {
                "a border, which we count as back porch"
            } else {
                return None;
            };
        }
    }
    let same = ours.clock_khz == theirs.clock_khz && axes.map(|a| a.positive) == theirs.positive;
    same.then_some(outcome)
}

#[test]
#[cfg_attr(not(field_edids), ignore = "EDID_FIELD_DIR is not set")]
fn base_block_timings_agree_with_edid_decode() {
    let folder = folder();
    let rows = table(&folder.join("others.tsv"));
    let mut outcomes = BTreeMap::<_, Vec<_>>::new();

    for row in &rows {
        let block = &unhex(&row["hex"])[..128];
        let mut ours = Edid::parse(block)
            .into_iter()
            .flat_map(|edid| edid.timings());
        let mut note = |outcome| outcomes.entry(outcome).or_default().push(&row["model"]);

        let theirs = edid_decode(block);
        if theirs.is_empty() {
            note("no detailed timing for either");
        }
        for printed in theirs {
            if printed
                .axes
                .iter()
                .any(|axis| axis[1..].iter().sum::<i32>() == 0)
            {
                note("no blanking, so we drop it");
                continue;
            }
            let timing = ours.next();
            let outcome = timing.and_then(|timing| compare(&timing, &printed));
            note(outcome.unwrap_or_else(|| panic!("{timing:?} is not {printed:?}: {row:?}")));
        }
        assert_eq!(ours.next(), None, "{row:?}");
    }

    announce(&format!(
        "timings of {} displays, against edid-decode:",
        rows.len()
    ));
    for (outcome, models) in outcomes {
        let examples = &models[..models.len().min(4)];
        announce(&format!("{:6} {outcome}, as in {examples:?}", models.len()));
    }
}

#[test]
#[cfg_attr(not(field_edids), ignore = "EDID_FIELD_DIR is not set")]
fn on_lvds_only_laptop_panels_set_the_mode() {
    // Model-labelled: these vendors make bare panels, or put them into laptops.
    const LAPTOPS: &str =
        "APP AUO BOE CMN CMO COR CPT CSO GJX HKC HSD INL IVO LCD LEN LGD LPL NCP QDS SDC SEC SHP SNY STA";
    let (mut kept, mut stray) = (0, 0);

    for row in table(&folder().join("others.tsv")) {
        let bytes = unhex(&row["hex"]);
        let finding = against(&panels::B133XW04_V2, &bytes);
        let Some(edid) = finding.edid() else { continue };
        let laptop = LAPTOPS.contains(&row["model"][..3]);

        if finding.is_stray() {
            stray += 1;
            assert_eq!(listed(finding.modes()), [panels::B133XW04_V2.preferred]);
            // These vendors' monitors and televisions have a product name, and their panels seldom do.
            let has_name = bytes[54..126]
                .chunks(18)
                .any(|it| it[..4] == [0, 0, 0, 0xfc]);
            let slow = edid.preferred().clock_khz <= 112_000;
            assert!(!(laptop && slow) || has_name, "{} is a panel", row["model"]);
        } else {
            kept += 1;
            assert_eq!(listed(finding.modes())[0], edid.preferred());
            assert!(laptop, "{} is a monitor", row["model"]);
        }
    }
    announce(&format!(
        "on LVDS, {kept} keep their own timing, and {stray} are stray"
    ));
    assert!(kept > 300 && stray > 1600);
}
