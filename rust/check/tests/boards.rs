// SPDX-License-Identifier: GPL-2.0

//! Boards of the kernel's source, with one of our panels.

mod common;

use std::{fs, path::Path, process::Command, thread};

use auo_check::{check, Report};
use common::*;

const BOARDS: &str = include_str!("data/boards.txt");

/// Checks a board of the kernel's source, such as `arm/st/stm32mp157c-dk2`, with `changes`.
fn checked(board: &str, changes: &str) -> Report {
    let kernel = kernel_source();
    let board = kernel.join(format!("arch/{}.dts", board.replacen('/', "/boot/dts/", 1)));
    let folder = board.parent().unwrap();
    let file =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{:?}.dts", thread::current().id()));
    let changes = changes.replace("/dts-v1/;", "").replace("/plugin/;", "");
    fs::write(&file, format!("#include {board:?}\n{changes}")).unwrap();

    let output = Command::new("cpp")
        .args([
            "-P",
            "-nostdinc",
            "-undef",
            "-x",
            "assembler-with-cpp",
            "-I",
        ])
        .args([folder, Path::new("-I")])
        .args([&kernel.join("scripts/dtc/include-prefixes"), &file])
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    check(&dtc_in(folder, &String::from_utf8(output.stdout).unwrap())).unwrap()
}

#[test]
#[cfg_attr(not(kernel_source), ignore = "the kernel's source is not in the cache")]
fn each_gets_the_findings_that_are_true_of_it() {
    let mut wrong = String::new();
    let entries = Vec::from_iter(BOARDS.split("\n\n").filter(|entry| !entry.starts_with('#')));
    assert!(entries.len() >= 20);

    for entry in entries {
        let (head, expected) = entry.split_once('\n').unwrap_or((entry, ""));
        let [board, node, compatible] = Vec::from_iter(head.splitn(3, ' '))[..] else {
            panic!("{head}")
        };
        let report = checked(
            board,
            &format!("&{{{node}}} {{ compatible = {compatible}; }};"),
        );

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

/// Checks the overlay at `path` on the board that its line "Base:" names, with `changes`.
fn overlaid(path: &str, changes: &str) -> Report {
    let overlay = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap();
    let base = overlay.split("Base: arch/").nth(1).unwrap();
    let board = base.split_once(".dts").unwrap().0.replace("/boot/dts", "");
    checked(&board, &(overlay + changes))
}

/// Whether a finding of `report` begins with `severity`, and has these `words`.
fn says(report: &Report, severity: &str, words: &str) -> bool {
    let mut texts = report.findings.iter().map(ToString::to_string);
    texts.any(|text| text.starts_with(severity) && text.contains(words))
}

#[test]
#[cfg_attr(not(kernel_source), ignore = "the kernel's source is not in the cache")]
fn an_error_on_another_soc_goes_with_its_fix() {
    let fed = "&edp0_in { in: endpoint { remote-endpoint = <&out>; }; };
               &vp2 { out: endpoint { remote-endpoint = <&in>; }; };";
    for (name, words, fix) in [
        (
            "stm32-mapping",
            "set data-mapping = \"jeida-24\"",
            "&panel { data-mapping = \"jeida-24\"; };",
        ),
        (
            "sun4i-endpoint",
            "only at endpoint 0 of port@1",
            "&lvds_out { reg = <0>; };",
        ),
        (
            "no-input",
            "edp@fdec0000: nothing is linked to its input",
            fed,
        ),
        (
            "shared-phy",
            "disable /hdmi@fde80000",
            "&hdmi0 { status = \"disabled\"; };",
        ),
    ] {
        let path = format!("tests/data/cases/check-{name}.dtso");
        let (wrong, mended) = (overlaid(&path, ""), overlaid(&path, fix));
        assert!(says(&wrong, "error", words), "{name}: {wrong:#?}");
        assert!(!says(&mended, "error", words), "{name}: {mended:#?}");
        assert_eq!(wrong.panels[0].unknown, [], "{name}");
    }
}

#[test]
#[cfg_attr(not(kernel_source), ignore = "the kernel's source is not in the cache")]
fn a_worked_board_is_known_and_a_change_to_it_is_noted() {
    let levels = "&panel_backlight { /delete-property/ num-interpolated-steps;";
    for (name, change, words) in [
        ("rk3399-nanopc-t4", "&pwm0 { pinctrl-names = \"active\"; };".into(), "never applies"),
        ("imx8mp-evk", format!("{levels} brightness-levels = <0 0 10 30 60 100>; default-brightness-level = <1>; }};"), "stays dark"),
        ("am625-sk", format!("{levels} brightness-levels = <100 90 70 40 20 0>; /delete-property/ enable-gpios; }};"), "PWM_POLARITY_INVERTED"),
        ("rpi-cm4-sn65dsi86", "&panel_vdd { /delete-property/ pinctrl-names; };".into(), "never applies"),
    ] {
        let path = format!("../../dts/boards/{name}.dtso");
        let right = overlaid(&path, "");
        assert!(!says(&right, "", words) && right.panels[0].unknown.is_empty(), "{right:#?}");
        assert!(says(&overlaid(&path, &change), "note", words), "{name}");
        let needs = name.starts_with("rk3399").then_some((6, 16));
        assert_eq!(right.panels[0].aux_bus_needs, needs);
    }
}
