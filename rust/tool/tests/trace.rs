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
    failing(&["."]).assert_trouble("Is a directory");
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

#[test]
fn a_list_of_signals_is_cut_only_before_a_signal() {
    let capture = CAPTURE
        .replace("D0", "3,3 V [a=b]")
        .replace("D1", "on, low");
    let args = [
        "trace",
        "--panel",
        "b133ew01-v9",
        "-",
        "--signal",
        "vdd=3,3 V [a=b],video=on, low",
    ];
    let outcome = run_on(&args, capture.as_bytes());
    assert!(
        outcome.stdout.ends_with("3 intervals, no violation\n"),
        "{}",
        outcome.stderr
    );
}

#[test]
fn each_doubt_names_the_option_that_settles_it() {
    let clock = String::from_iter((1..999).map(|n| format!("{}e-5,{}\n", 5 * n, n % 2)));
    for (table, option, value, status) in [
        ("t,vdd\n0,1\n100,0\n600,1\n", "--time-unit", "ms", 0),
        ("vdd\n1\n0\n0\n0\n1\n", "--sample-rate", "4Hz", 0),
        (
            "a (s),b (s),vdd\n0,0,1\n1,0.1,0\n3,0.3,1\n",
            "--time-column",
            "b",
            1,
        ),
        ("t (ms);vdd\n0;1\n1;0\n1,200;1\n", "--decimal", "point", 0),
        (
            "t (s),vdd\n0,0.4\n1,0\n3,0.4\n",
            "--levels",
            "vdd=0:400mV",
            0,
        ),
        (&format!("t (s),vdd\n{clock}"), "--glitch", "0", 1),
    ] {
        let args = ["trace", "--panel", "b133ew01-v9", "-"];
        run_on(&args, table.as_bytes()).assert_trouble(option);
        let settled = run_on(&[&args[..], &[option, value]].concat(), table.as_bytes());
        assert_eq!(settled.status, status, "{option}: {}", settled.stderr);
        run(&[&args[..], &[option]].concat()).assert_trouble(option);
    }
}

#[test]
fn a_wrong_value_of_an_option_is_refused() {
    for option in [
        "--glitch=100",
        "--glitch=-1us",
        "--time-unit=V",
        "--sample-rate=0",
        "--decimal=x",
        "--levels=vdd=3:0",
    ] {
        trace("b133ew01-v9", &["-", option], b"").assert_trouble("expected ");
    }
}

#[test]
fn a_pipe_can_be_read_twice_and_from_its_end() {
    // Longer than what is kept in memory.
    let note = "-".repeat(1000);
    let rows =
        (0..10_000).map(|ms| format!("{ms},{},{note}\n", if ms / 1000 == 8 { 0.1 } else { 3.2 }));
    let table = format!("t (ms),D0,note\n{}", String::from_iter(rows));
    let session = include_bytes!("../../capture/tests/data/sigrok-demo.sr");
    for (input, signal, ms) in [
        (table.as_bytes(), "vdd=D0", 1000.0),
        (session, "vdd=A0", 50.0),
    ] {
        let args = [
            "trace",
            "--panel",
            "b133ew01-v9",
            "--json",
            "--signal",
            signal,
            "-",
        ];
        let outcome = run_on(&args, input);
        assert_eq!(
            outcome.json()[0]["intervals"][0]["ms"],
            ms,
            "{}",
            outcome.stderr
        );
    }
}

#[test]
fn names_are_escaped_and_never_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let (file, svg) = (
        folder.path().join("a\x1b[2J\u{202e}\n.vcd"),
        folder.path().join("out.svg"),
    );
    let name = "<b>\x1b[2J\u{202e}&";
    fs::write(&file, CAPTURE.replace("D0", name)).unwrap();
    let args = ["trace", "--panel", "b133ew01-v9", file.to_str().unwrap()];

    let refused = run(&args);
    refused.assert_trouble(r#"a\u{1b}[2J\u{202e}\n.vcd: no channel "vdd""#);
    refused.assert_trouble(r#"["<b>\u{1b}[2J\u{202e}&", "D1"]"#);

    let more = [
        "--signal",
        &format!("vdd={name}"),
        "--svg",
        svg.to_str().unwrap(),
    ];
    let judged = run(&[&args[..], &more].concat());
    assert_eq!(judged.status, 0);
    assert!(!(judged.stdout + &fs::read_to_string(svg).unwrap()).contains(['\x1b', '\u{202e}']));
}
