// SPDX-License-Identifier: GPL-2.0

//! Boards of the kernel's source, with one of our compatibles on their panel.

mod common;

use std::{path::Path, process::Command};

use auo_check::check;
use common::*;

const BOARDS: &str = include_str!("data/boards.txt");

fn preprocess(kernel: &Path, board: &Path) -> String {
    let output = Command::new("cpp")
        .args([
            "-P",
            "-nostdinc",
            "-undef",
            "-x",
            "assembler-with-cpp",
            "-I",
        ])
        .args([&kernel.join("scripts/dtc/include-prefixes"), board])
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[cfg_attr(not(kernel_source), ignore = "the kernel's source is not in the cache")]
fn each_gets_the_findings_that_are_true_of_it() {
    let kernel = kernel_source();
    let mut wrong = String::new();
    let entries = Vec::from_iter(BOARDS.split("\n\n").filter(|entry| !entry.starts_with('#')));
    assert!(entries.len() >= 20);

    for entry in entries {
        let (head, expected) = entry.split_once('\n').unwrap_or((entry, ""));
        let [board, node, compatible] = Vec::from_iter(head.splitn(3, ' '))[..] else {
            panic!("{head}")
        };
        let file = kernel.join(format!("arch/{}.dts", board.replacen('/', "/boot/dts/", 1)));
        let source =
            preprocess(&kernel, &file) + &format!("&{{{node}}} {{ compatible = {compatible}; }};");
        let report = check(&dtc_in(file.parent().unwrap(), &source)).unwrap();

        let findings = report
            .findings
            .iter()
            .map(|finding| (finding.severity.name(), finding));
        let all = findings.chain(report.advice.iter().map(|advice| ("advice", advice)));
        let found = Vec::from_iter(all.map(|(word, finding)| {
            format!(
                "{word} {} {}",
                finding.rule,
                finding.node.rsplit('/').next().unwrap()
            )
        }));
        if report.panels.len() != 1 || !expected.lines().eq(&found) {
            wrong += &format!("{head}\n{}\n\n", found.join("\n"));
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}
