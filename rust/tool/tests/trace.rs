// SPDX-License-Identifier: GPL-2.0

//! `auo-panel trace`.

mod common;

use std::fs;

use common::*;
use serde_json::json;

/// As sigrok writes it: VDD on D0 is off for 450 ms, with video on D1 at 20 ms from each edge.
const CAPTURE: &str = r#"$version libsigrok 0.5.2 $end
$timescale 1 us $end
$scope module libsigrok $end
$var wire 1 ! D0 $end
$var wire 1 " D1 $end
$upscope $end
$enddefinitions $end
#0 1! 1"
#80000 0"
#100000 0!
#550000 1!
#570000 1"
#600000
"#;

fn trace(model: &str, more: &[&str], input: &[u8]) -> Outcome {
    let args = [
        "trace", "--panel", model, "--signal", "vdd=D0", "--signal", "video=D1",
    ];
    run_on(&[&args, more].concat(), input)
}

#[test]
fn a_legal_trace_exits_0() {
    let utf16 = format!("\u{feff}{CAPTURE}");
    let utf16: Vec<_> = utf16.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [CAPTURE.as_bytes(), &utf16] {
        let outcome = trace("B133EW01 V9", &["-"], input);
        assert_eq!(outcome.status, 0, "{}", outcome.stderr);
        assert!(outcome
            .stdout
            .ends_with("b133ew01-v9: 3 intervals, no violation\n"));
    }
}

#[test]
fn a_violation_exits_1_and_is_in_the_json_and_the_diagram() {
    let folder = tempfile::tempdir().unwrap();
    let svg = folder.path().join("out.svg");
    let args = ["-", "--json", "--svg", svg.to_str().unwrap()];
    let outcome = trace("b133xw04-v2", &args, CAPTURE.as_bytes());

    let report = &outcome.json()[0];
    assert_eq!((outcome.status, &report["violations"]), (1, &json!(1)));
    assert_eq!(
        report["intervals"][1],
        json!({"name": "T7", "what": "VDD off time", "start_ms": 100.0, "ms": 450.0,
               "min_ms": 500.0, "max_ms": null, "margin_ms": -50.0, "fault": "too-short"})
    );
    assert_eq!(
        report["unjudged"][0],
        json!({"name": "T3", "lacks": "any of vled, pwm, bl_en"})
    );
    assert!(fs::read_to_string(svg)
        .unwrap()
        .contains("T7: 450, too short"));
}

#[test]
fn trouble_exits_2_and_names_its_cause() {
    let failing = |more: &[&str]| trace("b133ew01-v9", more, CAPTURE.as_bytes());
    failing(&["missing.vcd"]).assert_trouble("missing.vcd: No such file");
    failing(&["b133ew01-v9.hex"]).assert_trouble("not a usable VCD file");
    failing(&["-", "--signal", "pwm"]).assert_trouble("expected SIGNAL=CHANNEL");
    failing(&["-", "--signal", "vcc=D0"]).assert_trouble("the signals are: vdd, ");
    failing(&["-", "--signal", "pwm=D7"]).assert_trouble(r#"the channels are ["D0", "D1"]"#);
    failing(&["-", "--svg", "missing/out.svg"]).assert_trouble("missing/out.svg: No such file");
    run_on(
        &["trace", "--panel", "b133ew01-v9", "-"],
        CAPTURE.as_bytes(),
    )
    .assert_trouble("--signal vdd=CHANNEL");
}

#[test]
fn the_diagram_never_overwrites_the_trace() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, CAPTURE).unwrap();
    let path = file.path().to_str().unwrap();
    trace("b133ew01-v9", &[path, "--svg", path], b"").assert_trouble("would overwrite");
    assert_eq!(fs::read_to_string(path).unwrap(), CAPTURE);
}

#[test]
fn the_judge_has_limits_for_every_descriptor() {
    for panel in auo_core::panels::ALL {
        let outcome = trace(panel.model, &["-", "--json"], CAPTURE.as_bytes());
        assert_eq!(outcome.column("panel"), [panel.model], "{}", outcome.stderr);
    }
}
