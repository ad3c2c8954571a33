// SPDX-License-Identifier: GPL-2.0

//! One illegal sequence in hundreds of layouts. Each that a release read rightly is still read.
//!
//! `traces/layouts/COMMIT.txt` has a character for each layout, as [`common::promise`] describes.

mod common;

use std::{fs, process::Command};

use common::promise;
use serde_json::{json, Value};

const RELEASES: [(&str, &str); 2] = [
    ("4083627", include_str!("traces/layouts/4083627.txt")),
    ("afa5b6f", include_str!("traces/layouts/afa5b6f.txt")),
];

/// The milliseconds of each change, and the levels of VDD, video and the light from then on.
const STATES: [(u64, [u8; 3]); 9] = [
    (0, [0, 0, 0]),
    (50, [1, 0, 0]),
    (75, [1, 1, 0]),
    (300, [1, 1, 1]),
    (460, [1, 1, 0]),
    (680, [1, 0, 0]),
    (700, [0, 0, 0]),
    (1000, [1, 0, 0]),
    (1010, [1, 0, 0]),
];

/// A file, and the `--signal` that it needs.
type Layout = (String, &'static str);

fn dumps() -> Vec<Layout> {
    let names = [
        ("vdd", "vdd=vdd"),
        ("VDD", "video=video"),
        ("D0", "vdd=top.d0"),
        ("LCD 3V3", "vdd=LCD 3V3"),
        ("io [3]", "vdd=top.io[3]"),
        (r"\u0/pwr", r"vdd=\u0/pwr"),
        (r"\u0/pwr", r"vdd=top.\u0/pwr"),
    ];
    // A further variable, and how many times it changes at the end.
    let others = [
        ("1 % D7", 0),
        ("1 % hpd", 600),
        ("1 % touch_en", 600),
        ("8 % data", 3),
    ];
    let styles = [
        ("1 ms", 1000, "", "", "\n"),
        ("10us", 10, "", "", "\r\n"),
        ("1 us", 1, "b", " ", " "),
    ];

    let mut layouts = Vec::new();
    for (name, signal) in names {
        for (other, changes) in others {
            for (scale, micros, vector, gap, end) in styles {
                let mut text = format!(
                    "$timescale {scale} $end\n$scope module top $end\n$var wire 1 ! {name} $end\n\
                     $var reg 1 $ video $end\n$var wire 1 : bl_en $end\n$var wire {other} $end\n\
                     $upscope $end\n$enddefinitions $end\n"
                );
                for (ms, levels) in STATES {
                    for change in (0..changes).filter(|_| ms == 1000) {
                        text += &format!(
                            "#{} b{} %{end}",
                            (800_000 + 50 * change) / micros,
                            change % 2
                        );
                    }
                    text += &format!("#{}{end}", 1000 * ms / micros);
                    for (level, code) in levels.iter().zip(['!', '$', ':']) {
                        text += &format!("{vector}{level}{gap}{code}{end}");
                    }
                }
                layouts.push((text + "\n", signal));
            }
        }
    }
    layouts
}

fn tables() -> Vec<Layout> {
    type Time = fn(u64) -> String;
    let times: [(&str, Time); 6] = [
        ("Time [s]", |ms| format!("{:.6}", ms as f64 / 1e3)),
        ("Time", |ms| format!("{:e}", ms as f64 / 1e3)),
        ("t (ms)", |ms| format!("{ms}")),
        ("Time", |ms| format!("{ms}.000 ms")),
        ("t_us", |ms| format!("{}", 1000 * ms)),
        ("Time (s)", |ms| format!("{:.4}", ms as f64 / 1e3 - 0.5)),
    ];
    let mut layouts = Vec::new();
    for (heading, time) in times {
        for (delimiter, mark) in [(",", "."), (";", ","), ("\t", "."), ("\t", ",")] {
            for [low, high] in [["0", "1"], ["0.02", "3.30"], ["0 mV", "3300 mV"]] {
                for title in ["", "\u{feff}Model: X 1000\n\n"] {
                    let mut text = [heading, "vdd", "video", "bl_en"].join(delimiter) + "\n";
                    for (ms, levels) in STATES {
                        let cells = levels.map(|level| [low, high][usize::from(level)]);
                        let row = [&[&*time(ms)], &cells[..]].concat().join(delimiter);
                        text += &(row.replace('.', mark) + "\n");
                    }
                    layouts.push((format!("{title}{text}"), "vdd=vdd"));
                }
            }
        }
    }
    layouts
}

#[test]
fn what_a_release_read_is_read_and_nothing_is_misread() {
    let right = json!([
        ["T2", 25.0],
        ["T5", 225.0],
        ["T6", 220.0],
        ["T3", 20.0],
        ["T4", 300.0]
    ]);
    let file = tempfile::NamedTempFile::new().unwrap();
    let result = |(text, signal): &Layout| {
        fs::write(&file, text).unwrap();
        let mut command = Command::new(promise::program());
        command.args([
            "trace",
            "--json",
            "--panel",
            "b133ew01-v9",
            "--signal",
            signal,
        ]);
        let output = command.arg(file.path()).output().unwrap();
        let report: Value = serde_json::from_slice(&output.stdout).ok()?;
        let intervals = report["intervals"].as_array()?.iter();
        let found = Value::from_iter(intervals.map(|i| json!([i["name"], i["ms"]])));
        Some(found == right && output.status.code() == Some(1))
    };
    let layouts = [dumps(), tables()].concat();
    let results = layouts.iter().map(|layout| (&*layout.0, result(layout)));
    promise::hold(&RELEASES, results.collect(), |_| false);
}
