// SPDX-License-Identifier: GPL-2.0

//! `check`: its output and its exit status. The rules have their tests in `auo-check`.

mod common;
#[path = "../../check/tests/common/mod.rs"]
mod trees;

use std::fs;

use common::*;
use serde_json::{json, Value};
use trees::{dtc, HAN02, XW04};

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../check/tests/data");
const KNOWN: &str = "&{/lvds} { compatible = \"qcom,mdp4\"; };";
const LONG_DELAY: &str = "&backlight { pwm-off-delay-ms = <200>; };";

/// The example board, with a controller that is known.
fn board(model: &str, changes: &str) -> Vec<u8> {
    trees::board(model, &format!("{KNOWN}{changes}"))
}

#[test]
fn a_good_board_exits_0_even_with_a_note() {
    let outcome = run_on(&["check", "-"], &board(XW04, ""));
    assert_eq!(
        (outcome.status, &*outcome.stdout),
        (0, "/panel: auo,b133xw04-v2\n-: 1 panel, no error\n")
    );

    let outcome = run_on(
        &["check", "-"],
        &board(XW04, "&panel { display-timings { }; };"),
    );
    assert_eq!(outcome.status, 0);
    assert!(outcome.stdout.contains("\nnote: /panel/display-timings: "));
}

#[test]
fn the_last_line_names_what_is_not_known() {
    let tree = board(XW04, "&{/lvds} { compatible = \"acme,lcdc\"; };");
    let unchecked = [
        "output port",
        "data mappings",
        "required properties",
        "pixel clocks",
        "input",
    ];

    let outcome = run_on(&["check", "-"], &tree);
    let last = format!(
        "-: 1 panel, no error; acme,lcdc is not known, so these were not checked: its {}",
        unchecked.join(", ")
    );
    assert_eq!(
        (outcome.status, outcome.stdout.lines().last()),
        (0, Some(&*last))
    );
    assert_eq!(
        run_on(&["check", "--json", "-"], &tree).json()[0]["unknown"],
        json!([{"node": "/lvds", "compatible": "acme,lcdc", "unchecked": unchecked}])
    );
}

#[test]
fn a_panel_is_told_which_linux_its_place_needs() {
    let tree = board(HAN02, "&edp { compatible = \"rockchip,rk3588-edp\"; };");
    assert!(run_on(&["check", "-"], &tree)
        .stdout
        .contains("needs Linux 6.16 for aux-bus"));
    let line = &run_on(&["check", "--json", "-"], &tree).json()[0];
    assert_eq!(line["panels"][0]["needs_linux"], "6.16");
}

#[test]
fn an_error_exits_1_with_its_node_and_its_fix() {
    let problem = "pwm-off-delay-ms is 200, but the datasheet asks for 0 to 180 ms between the PWM and the LED enable";
    let fix = "set pwm-off-delay-ms = <10>";

    let outcome = run_on(&["check", "-"], &board(XW04, LONG_DELAY));
    assert_eq!(outcome.status, 1);
    assert!(outcome.stdout.ends_with(&format!(
        "error: /backlight: {problem} [pwm-delay]\n  fix: {fix}\n-: 1 panel, 1 error\n"
    )));

    let outcome = run_on(&["check", "--json", "-"], &board(XW04, LONG_DELAY));
    let expected = json!({
        "file": "-",
        "errors": 1,
        "panels": [{"node": "/panel", "compatible": "auo,b133xw04-v2"}],
        "findings": [{"severity": "error", "rule": "pwm-delay", "node": "/backlight", "problem": problem, "fix": fix}],
    });
    assert_eq!((outcome.status, outcome.json()), (1, vec![expected]));
}

#[test]
fn a_bad_file_exits_2_and_the_others_are_still_checked() {
    let outcome = run_on(&["check", "b133xw04-v2.hex", "-"], &board(XW04, LONG_DELAY));
    outcome.assert_trouble("b133xw04-v2.hex: not a compiled device tree");
    assert!(outcome.stdout.ends_with("1 error\n"));

    run(&["check", "."]).assert_trouble("dtc -I fs");
    run(&["check", "missing.dtb"]).assert_trouble("missing.dtb: No such file");
    run(&["check", "/dev/zero"]).assert_trouble("larger than 16 MiB");
}

#[test]
fn advice_stands_apart_and_leaves_the_status() {
    let tied = board(XW04, "&panel { /delete-property/ edid-supply; };");
    let outcome = run_on(&["check", "-"], &tied);
    assert_eq!(outcome.status, 0);
    assert!(outcome
        .stdout
        .contains("\nadvice: /panel: if pin 4 is tied"));

    let line = &run_on(&["check", "--json", "-"], &tied).json()[0];
    assert_eq!(
        [&line["findings"], &line["advice"][0]["rule"]],
        [&json!([]), &json!("pin-4")]
    );
}

#[test]
fn trees_as_people_write_them() {
    let fallback = ["data-mapping", "width-mm", "height-mm", "panel-timing"]
        .map(|name| ["error", "fallback", name]);
    let cases: [(&str, &[[&str; 3]]); 11] = [
        (
            "dual-link",
            &[[
                "error",
                "dual-link",
                "dual-link LVDS, but the panel has a single link",
            ]],
        ),
        ("edp-plain", &[["note", "hpd", "the driver waits 200 ms"]]),
        (
            "enable-gpio",
            &[[
                "note",
                "spelling",
                "the older spelling, which the driver takes",
            ]],
        ),
        ("fallback", &fallback),
        (
            "led-24v",
            &[[
                "error",
                "led-voltage",
                "is 24 V, but the datasheet allows 6 to 21 V",
            ]],
        ),
        (
            "led-is-vdd",
            &[[
                "note",
                "led-voltage",
                "is VDD, which cannot be the LED supply",
            ]],
        ),
        (
            "led-is-vdd-after-fix",
            &[["error", "led-voltage", "leave this rail as it is"]],
        ),
        ("led-no-switch", &[]),
        (
            "vcc-supply",
            &[[
                "error",
                "unread",
                "does not read vcc-supply; it is power-supply",
            ]],
        ),
        ("vdd-always-on", &[["note", "vdd", "nothing switches VDD"]]),
        ("width-mm", &[]),
    ];

    for (name, expected) in cases {
        let source = fs::read_to_string(format!("{DATA}/cases/check-{name}.dts")).unwrap();
        let outcome = run_on(&["check", "--json", "-"], &dtc(&source));
        let line = &outcome.json()[0];
        let found = line["findings"].as_array().unwrap();

        assert_eq!(found.len(), expected.len(), "{name}: {found:#?}");
        for (finding, [severity, rule, text]) in found.iter().zip(expected) {
            assert_eq!([&finding["severity"], &finding["rule"]], [severity, rule]);
            assert!(finding.to_string().contains(text), "{name}: {finding}");
        }
        let wrong = expected.iter().any(|[severity, ..]| *severity == "error");
        assert_eq!(outcome.status, i32::from(wrong), "{name}");
        if name.starts_with("led-is-vdd") {
            assert!(
                !outcome.stdout.contains("microvolt")
                    && !outcome.stdout.contains("give that regulator")
            );
        }
    }
}

/// What is no longer true of the first release's report on `/second`, its last panel: that now binds
/// without an EDID, and that release missed that no controller is linked to it.
fn correct(report: &mut Value) {
    let findings = report["findings"].as_array_mut().unwrap();
    findings.last_mut().unwrap()["problem"] =
        "this compatible gives the panel no mode without an EDID, and there is no bus to read one on".into();
    findings.push(serde_json::json!({
        "severity": "error",
        "rule": "graph",
        "node": "/second",
        "problem": "no display controller is linked to the panel, so none finds it",
        "fix": "give the panel a port, and have it and the controller's output name each other as remote-endpoint",
    }));
    report["errors"] = 14.into();
}

/// The trees were compiled from that release's examples, and the reports are its own.
#[test]
fn the_first_releases_reports_still_hold() {
    for (name, status) in [("right", 0), ("wrong", 1), ("no-panel", 1)] {
        let tree = fs::read(format!("{DATA}/released/{name}.dtb")).unwrap();
        let outcome = run_on(&["check", "--json", "-"], &tree);
        let mut line = outcome.json().remove(0);
        line.as_object_mut()
            .unwrap()
            .retain(|key, _| key != "advice" && key != "unknown");
        // That release missed that the regulators of its own examples were inverted.
        let findings = line["findings"].as_array_mut().unwrap();
        findings.retain(|finding| finding["rule"] != "polarity");

        let stored = fs::read(format!("{DATA}/released/{name}.json")).unwrap();
        let mut stored: Value = serde_json::from_slice(&stored).unwrap();
        if name == "wrong" {
            correct(&mut stored);
        }
        assert_eq!((outcome.status, line), (status, stored));
    }
}

#[test]
fn show_puts_the_hazards_first_and_has_the_pins() {
    let shown = run(&["show", "b133hab01.0"]).stdout;
    assert!(shown.lines().nth(1).unwrap().starts_with("  DANGER "));
    let shown = Vec::from_iter(shown.split_whitespace()).join(" ");
    for expected in [
        "The cable of B133XW04 puts up to 21 V on pins 38 to 40",
        "VDD 3 to 3.6 V, 334 mA, inrush 2 A",
        "touch 4.5 to 5.5 V",
        "connector I-PEX 20455-040E-76B",
        "26-29 LED supply backlight-supply",
        "40 touch reset, active low touch-reset-gpios",
    ] {
        assert!(shown.contains(expected), "{expected}: {shown}");
    }
    assert!(!run(&["show", "b133han02.3"])
        .stdout
        .contains("same connector"));
}

#[test]
fn the_default_is_the_running_kernels_tree() {
    let outcome = run(&["check"]);
    assert!((outcome.stdout + &outcome.stderr).contains("/sys/firmware/fdt: "));
}
