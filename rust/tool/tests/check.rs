// SPDX-License-Identifier: GPL-2.0

//! `check`: its output and its exit status. The rules have their tests in `auo-check`.

mod common;
#[path = "../../check/tests/common/mod.rs"]
mod trees;

use common::*;
use serde_json::json;
use trees::{board, XW04};

const NO_DELAY: &str = "&backlight { /delete-property/ pwm-off-delay-ms; };";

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
fn an_error_exits_1_with_its_node_and_its_fix() {
    let problem = "pwm-off-delay-ms is missing, but the datasheet asks for 10 to 180 ms between the PWM and the LED enable";
    let fix = "set pwm-off-delay-ms = <10>";

    let outcome = run_on(&["check", "-"], &board(XW04, NO_DELAY));
    assert_eq!(outcome.status, 1);
    assert!(outcome.stdout.ends_with(&format!(
        "error: /backlight: {problem} [pwm-delay]\n  fix: {fix}\n-: 1 panel, 1 error\n"
    )));

    let outcome = run_on(&["check", "--json", "-"], &board(XW04, NO_DELAY));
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
    let outcome = run_on(&["check", "b133xw04-v2.hex", "-"], &board(XW04, NO_DELAY));
    outcome.assert_trouble("b133xw04-v2.hex: not a compiled device tree");
    assert!(outcome.stdout.ends_with("1 error\n"));

    run(&["check", "."]).assert_trouble("dtc -I fs");
    run(&["check", "missing.dtb"]).assert_trouble("missing.dtb: No such file");
    run(&["check", "/dev/zero"]).assert_trouble("larger than 16 MiB");
}

#[test]
fn the_default_is_the_running_kernels_tree() {
    let outcome = run(&["check"]);
    assert!((outcome.stdout + &outcome.stderr).contains("/sys/firmware/fdt: "));
}
