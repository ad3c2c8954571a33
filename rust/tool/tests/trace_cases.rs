// SPDX-License-Identifier: GPL-2.0

//! Captures in the forms that people have, each with its right result (model-labelled).

mod common;

use std::{
    io::{BufWriter, Write},
    path::Path,
    process::Stdio,
};

use common::*;
use serde_json::{json, Value};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/traces/cases");
const HAN02: &str = "b133han02.3";

fn case(name: &str, model: &str, more: &[&str]) -> Outcome {
    let file = format!("{CASES}/trace-{name}");
    run(&[&["trace", "--panel", model, &file], more].concat())
}

/// The exit status, and the name and the length of each interval.
fn intervals(name: &str, more: &[&str]) -> (i32, Value) {
    let outcome = case(name, HAN02, &[more, &["--json"]].concat());
    let report = outcome.json().pop().expect(&outcome.stderr);
    let intervals = report["intervals"].as_array().unwrap().iter();
    let pairs = intervals.map(|interval| json!([interval["name"], interval["ms"]]));
    (outcome.status, pairs.collect())
}

/// The sequence that most of the files hold.
fn legal() -> Value {
    json!([
        ["T3", 80.0],
        ["T7", 100.0],
        ["T14", 20.0],
        ["T15", 20.0],
        ["T16", 20.0],
        ["T9", 60.0],
        ["T17", 20.0],
        ["T10", 50.0]
    ])
}

#[test]
fn one_legal_sequence_in_many_forms() {
    for (name, more) in [
        ("vdd-bounce.vcd", &[][..]),
        ("active-low.vcd", &["--signal", "vdd=!vdd"]),
        ("bracket-name.vcd", &["--signal", "hpd=HPD [pin 17]"]),
        ("comma-name.vcd", &["--signal", "vdd=VDD 3,3V"]),
        ("empty-scope.vcd", &[]),
        ("vhdl-u.vcd", &[]),
        ("dumpoff.vcd", &[]),
        ("saleae.csv", &[]),
    ] {
        assert_eq!(intervals(name, more), (0, legal()), "{name}");
    }
}

#[test]
fn an_unused_channel_may_have_any_name() {
    let without_hpd = legal().as_array().unwrap()[1..].into();
    assert_eq!(intervals("bracket-name.vcd", &[]), (0, without_hpd));
}

#[test]
fn tables_of_analysers_and_oscilloscopes() {
    assert_eq!(intervals("dsview.csv", &[]), (0, json!([["T3", 80.0]])));
    let rigol = intervals("rigol.csv", &["--signal", "vdd=CH1,hpd=CH2"]);
    assert_eq!(rigol, (0, json!([["T3", 100.0]])));
    let siglent = intervals("siglent.csv", &["--signal", "vdd=CH1"]);
    assert_eq!(siglent, (0, json!([["T12", 600.0]])));
    for name in ["rigol.csv", "siglent.csv"] {
        case(name, HAN02, &[]).assert_trouble("--signal vdd=CHANNEL");
    }
}

#[test]
fn the_off_time_of_an_active_low_pin_is_its_high_phase() {
    let found = intervals("active-low-only.vcd", &["--signal", "vdd=!LCD_EN_N"]);
    assert_eq!(found, (0, json!([["T12", 700.0]])));
}

#[test]
fn a_triggered_capture_proves_t2_too_long() {
    let outcome = case("trigger-lvds.vcd", "b133ew01-v9", &["--json"]);
    let first = &outcome.json()[0]["intervals"][0];
    let found = json!([
        outcome.status,
        first["name"],
        first["ms"],
        first["max_ms"],
        first["fault"]
    ]);
    assert_eq!(found, json!([1, "T2", 300.0, 50.0, "too-long"]));
}

#[test]
fn a_flat_capture_is_not_judged() {
    case("flat.vcd", HAN02, &[]).assert_trouble("nothing was judged");
    assert_eq!(
        case("flat.vcd", HAN02, &["--json"]).column("verdict"),
        ["unknown"]
    );
}

#[test]
fn a_pwm_of_20_khz_is_too_fast() {
    let outcome = case("pwm-20khz.vcd", HAN02, &["--json"]);
    let report = &outcome.json()[0];
    assert_eq!((outcome.status, &report["violations"]), (1, &json!(1)));
    assert_eq!(
        report["pwm"][0],
        json!({"name": "pwm-frequency", "start_ms": 280.0, "value": 20000.0, "unit": "Hz",
               "min": 200.0, "max": 10000.0, "fault": "too-high"})
    );
}

#[test]
fn the_table_counts_glitches_and_has_the_datasheets_numbers() {
    let table = case("vdd-bounce.vcd", HAN02, &[]).stdout;
    assert!(table.contains("\n3 glitches ignored, under 100 us: 3 on vdd\n"));
    assert!(table.contains("T8    video to light"), "{table}");
    assert_eq!(
        case("vdd-bounce.vcd", HAN02, &["--glitch", "1us"]).status,
        1
    );
}

/// 450 s of 20 kHz PWM, which is 302 MB.
#[test]
fn a_long_capture_is_judged_in_256_mib_of_address_space() {
    let file = tempfile::NamedTempFile::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let mut writer = BufWriter::new(&file);
    let header = "$timescale 1 ns $end\n$var wire 1 ! vdd $end\n$var wire 1 % pwm $end\n";
    writeln!(writer, "{header}$enddefinitions $end\n#0 1! 0%").unwrap();
    let pulse = |rise| format!("#S{rise:09} 1%\n#S{:09} 0%\n", rise + 25_000);
    let second = String::from_iter((0..1_000_000_000).step_by(50_000).map(pulse));
    for number in 1..=450 {
        writer
            .write_all(second.replace('S', &number.to_string()).as_bytes())
            .unwrap();
    }
    writer.flush().unwrap();

    let (status, table) = in_256_mib(file.path());
    assert!(
        table.contains("20000 Hz, limit 200..10000: TOO HIGH"),
        "{table}"
    );
    assert_eq!(status, Some(1));
}

/// As many pulses as are taken, each in the wrong order with several others.
#[test]
fn the_longest_report_fits_in_256_mib_of_address_space() {
    let signals = ["vdd", "hpd", "video", "vled", "pwm", "bl_en"]
        .into_iter()
        .zip('a'..);
    let variables = signals.map(|(name, code)| format!("$var wire 1 {code} {name} $end\n"));
    let pulses = (1..=99_990).map(|n| format!("#{n}0 1a\n#{n}2 0e\n#{n}4 0a\n#{n}6 1e\n"));
    let vcd = format!(
        "$timescale 10 ms $end\n{}$enddefinitions $end\n#0 1c 1d 1f\n{}",
        String::from_iter(variables),
        String::from_iter(pulses)
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, vcd).unwrap();
    let (status, table) = in_256_mib(file.path());
    assert_eq!(status, Some(1));
    assert!(table.lines().count() > 300_000);
}

fn in_256_mib(file: &Path) -> (Option<i32>, String) {
    let output = confined(&["trace", "--panel", HAN02])
        .arg(file)
        .stderr(Stdio::inherit())
        .output()
        .unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stdout).unwrap(),
    )
}

const EW01: &str = "b133ew01-v9";

#[test]
fn a_signal_that_the_panel_lacks_is_not_read() {
    let plain = case("top-level-twin.vcd", EW01, &["--signal", "vdd=vdd"]);
    assert!(
        plain.stdout.ends_with("4 intervals, no violation\n"),
        "{}",
        plain.stderr
    );

    // The channel that is named hpd picks up 1,000 pulses.
    let mut vcd = String::from(
        "$timescale 1 us $end $scope module l $end $var wire 1 ! vdd $end $var wire 1 \" video $end \
         $var wire 1 # bl_en $end $var wire 1 % hpd $end $upscope $end $enddefinitions $end
         #0 0! 0\" 0# 0% #50000 1! #75000 1\" #300000 1# #460000 0# #680000 0\" #700000 0!\n",
    );
    vcd.extend((0..2000).map(|n| format!("#{} {}%\n", 800_000 + 20 * n, 1 - n % 2)));
    vcd += "#1300000\n";
    let piped = |more: &[&str]| {
        let args = [&["trace", "--panel", EW01, "-"], more].concat();
        run_on(&args, vcd.as_bytes())
    };
    for outcome in [
        piped(&[]),
        piped(&["--signal", "hpd=hpd"]),
        case(
            "escaped-in-scope.vcd",
            EW01,
            &["--signal", r"vdd=dut.\u0/pwr"],
        ),
    ] {
        assert_eq!((outcome.status, &outcome.stdout), (0, &plain.stdout));
    }
}

#[test]
fn a_verdict_is_one_that_the_instrument_could_see() {
    for (name, status, said) in [
        ("scanastudio.csv", 1, "VDD off time  100.250"),
        ("saleae-iso-times.csv", 0, "VDD off time  600.000"),
        ("overrange-sample.csv", 0, "1 sample of vdd out of range"),
        ("shared-member.sr", 2, "it unpacks to 125 GiB"),
    ] {
        let outcome = case(name, EW01, &[]);
        let all = outcome.stdout + &outcome.stderr;
        assert!(
            outcome.status == status && all.contains(said),
            "{name}: {}\n{all}",
            outcome.status
        );
    }
}

#[test]
fn the_xw04_has_a_maximum_only_between_its_pwm_and_its_enable() {
    let late = case("xw04-late-enable.vcd", "b133xw04-v2", &["--json"]);
    let intervals = late.json().remove(0)["intervals"].take();
    let mut intervals = intervals.as_array().unwrap().iter();
    let broken = intervals.rfind(|interval| interval["margin_ms"].as_f64() < Some(0.0));
    assert_eq!((late.status, &broken.unwrap()["name"]), (1, &json!("T9")));

    let early = case("xw04-early-supply.vcd", "b133xw04-v2", &[]);
    assert_eq!(early.status, 0);
    assert!(!early.stdout.contains("advi"), "{}", early.stdout);
}
