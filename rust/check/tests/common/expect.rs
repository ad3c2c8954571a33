// SPDX-License-Identifier: GPL-2.0

//! Changes to an example board, and what is expected of them.

use auo_check::{check, Finding};

use super::board;

pub const EDP_PANEL: &str = "/edp/aux-bus/panel";

/// Makes the board an excerpt, in which a bridge needs no input and a panel no controller.
pub const EXCERPT: &str = "/ { /delete-property/ compatible; };";

pub fn findings(model: &str, changes: &str) -> Vec<Finding> {
    check(&board(model, changes)).unwrap().findings
}

#[track_caller]
pub fn clean(model: &str, changes: &str) {
    assert_eq!(findings(model, changes), [], "{changes}");
}

/// Expects one finding: `head` is its severity, node and rule, and `texts` are parts of the rest.
#[track_caller]
pub fn one(model: &str, changes: &str, head: [&str; 3], [problem, fix]: [&str; 2]) {
    let found = findings(model, changes);
    let [finding] = &found[..] else {
        panic!("{changes}: {found:#?}")
    };
    assert_eq!([finding.severity.name(), &finding.node, finding.rule], head);
    assert!(
        finding.problem.contains(problem) && finding.fix.contains(fix),
        "{finding}"
    );
}

pub fn set(label: &str, properties: &str) -> String {
    format!("&{label} {{ {properties} }};")
}

pub fn without(label: &str, properties: &[&str]) -> String {
    let deletions: Vec<_> = properties
        .iter()
        .map(|name| format!("/delete-property/ {name};"))
        .collect();
    set(label, &deletions.concat())
}

pub fn volts(label: &str, min: u32, max: u32) -> String {
    set(
        label,
        &format!("regulator-min-microvolt = <{min}>; regulator-max-microvolt = <{max}>;"),
    )
}

/// Expects no finding and one piece of advice, with this node and rule.
#[track_caller]
pub fn advised(model: &str, changes: &str, head: [&str; 2], [problem, fix]: [&str; 2]) {
    let report = check(&board(model, changes)).unwrap();
    let ([], [advice]) = (&report.findings[..], &report.advice[..]) else {
        panic!("{changes}: {report:#?}")
    };
    assert_eq!([&advice.node, advice.rule], head);
    assert!(
        advice.problem.contains(problem) && advice.fix.contains(fix),
        "{advice}"
    );
}

/// Expects neither a finding nor advice.
#[track_caller]
pub fn silent(model: &str, changes: &str) {
    let report = check(&board(model, changes)).unwrap();
    assert_eq!([report.findings, report.advice].concat(), [], "{changes}");
}

/// Makes a regulator one of a chip, whose voltage can be set.
pub fn adjustable(label: &str) -> String {
    without(label, &["gpio"]) + &set(label, "compatible = \"example,ldo\";")
}
