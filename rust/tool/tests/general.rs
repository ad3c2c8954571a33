// SPDX-License-Identifier: GPL-2.0

//! `list`, `show`, help, completions, and what all subcommands share.

mod common;

use std::{
    fs::{self, File},
    process::{Command, Stdio},
};

use auo_core::panels;
use common::*;

#[test]
fn list_has_a_line_for_each_panel() {
    let listed = run(&["list"]).stdout;
    let models = listed
        .lines()
        .skip(1)
        .filter_map(|line| line.split(' ').next());
    assert!(models.eq(panels::ALL.map(|panel| panel.model)), "{listed}");
}

#[test]
fn show_takes_the_label_and_prints_modelines() {
    let shown = run(&["show", "B133EW01 V9"]).stdout;
    assert_eq!(shown, run(&["show", "b133ew01-v9"]).stdout);
    for expected in [
        r#"Modeline "1280x800_60.00" 71.11 1280 1328 1360 1440 800 803 809 823 -hsync -vsync"#,
        "auo,b133ew01-v9",
        "clock 50000-80000 kHz, htotal 1302-1700, vtotal 803-832, 50 Hz or more",
        "400 ms with VDD off",
    ] {
        assert!(shown.contains(expected), "{shown}");
    }
    assert!(run(&["show", "B133HAB01.0"])
        .stdout
        .contains("1116 +hsync -vsync"));
}

#[test]
fn show_says_what_becomes_of_another_revision() {
    for (name, words) in [
        ("B133XW04 V0", "compatible = \"auo,b133xw04-v2\""),
        (
            "auo,b133han02.7",
            "If that gives 1920x1080 within the limits",
        ),
        ("B133EW04 V0", "may well be `match`"),
    ] {
        run(&["show", name]).assert_trouble(words);
    }
    assert!(!run(&["show", "B133XW03 V2"]).stderr.contains("revision"));
}

#[test]
fn help_and_version() {
    assert!(run(&["--help"]).stdout.contains("Exit status"));
    let version = format!("auo-panel {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(run(&["--version"]).stdout, version);
}

/// `make test-dkms` tries the scripts for zsh and fish.
#[test]
fn bash_completes_each_word() {
    // It calls the function that is registered for the command, as bash does at a tab.
    let tab = r#"
        source <("$0" completions bash)
        [[ $(complete -p auo-panel) =~ -F\ ([^ ]+) ]]
        COMP_WORDS=(auo-panel "$@") COMP_CWORD=$#
        "${BASH_REMATCH[1]}" auo-panel "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
        echo -n "${COMPREPLY[*]}""#;
    for (typed, offered) in [
        ("doc", "doctor"),
        ("doctor --r", "--root"),
        ("show b133ha", "b133han02.3 b133hab01.0"),
        ("edid --json --expect b133x", "b133xw04-v2"),
        ("help tr", "trace"),
    ] {
        let mut bash = Command::new("bash");
        bash.args(["-ec", tab, env!("CARGO_BIN_EXE_auo-panel")]);
        let output = bash.args(typed.split(' ')).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), offered, "{typed}");
    }
}

#[test]
fn each_subcommand_has_a_man_page() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run(&["man", folder.path().to_str().unwrap()]).status, 0);
    for (page, words) in [
        ("auo-panel", r"auo\-panel\-show(1)"),
        ("auo-panel-show", "b133han02.3"),
        ("auo-panel-doctor", "stopped_at"),
        ("auo-panel-trace", r"\-\-sample\-rate"),
    ] {
        let text = fs::read_to_string(folder.path().join(format!("{page}.1"))).unwrap();
        assert!(text.contains(words), "{text}");
    }
    run(&["man", "television.hex"]).assert_trouble("television.hex: ");
}

#[test]
fn a_wrong_call_exits_2() {
    run(&[]).assert_trouble("Usage");
    run(&["edid"]).assert_trouble("<FILE>");
    run(&["edid", "-", "-"]).assert_trouble("only once");
    run(&["show", "b133"]).assert_trouble("the models are b133ew01-v9, ");
    run(&["trace", "-"]).assert_trouble("--panel");
}

#[test]
fn a_closed_pipe_is_silent_and_keeps_the_status() {
    for (last, status) in [("b133ew04-v1.hex", 0), ("b133ew04-v1.as-printed.hex", 1)] {
        // Far more than a pipe holds.
        let mut child = command(&["edid"])
            .args(["b133ew01-v9.hex"; 1000])
            .arg(last)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(status), vec![])
        );
    }
}

#[test]
fn a_full_disk_is_an_error() {
    for args in [&["list"][..], &["completions", "bash"]] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let output = command(args).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(output.stderr.starts_with(b"auo-panel: standard output: "));
    }
}

#[test]
fn a_usage_error_passes_no_control_character_on() {
    let odd = "\x1b[2J\u{9b}\u{202e}x";
    for arguments in [
        &[odd][..],
        &["show", odd],
        &["edid", "--expect", odd, "-"],
        &["list", odd],
    ] {
        let outcome = run(arguments);
        let is_plain = |it| matches!(it, ' '..='~' | '\n');
        assert!(
            outcome.status == 2 && outcome.stderr.chars().all(is_plain),
            "{:?}",
            outcome.stderr
        );
    }
}
