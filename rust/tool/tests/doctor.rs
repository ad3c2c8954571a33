// SPDX-License-Identifier: GPL-2.0

//! `doctor` on made-up systems. The QEMU scenarios run it on a real kernel.

mod common;

use std::{fs, io::Write};

use common::{system::*, *};
use flate2::{write::GzEncoder, Compression};
use tempfile::TempDir;

#[test]
fn what_cannot_be_judged_exits_2() {
    let empty = System(TempDir::new().unwrap());
    empty.doctor(&[]).assert_trouble("no device tree");
    System::new()
        .doctor(&["/pannel"])
        .assert_trouble("no such node");

    let system = System::showing();
    assert_eq!(system.doctor(&[]).status, 0);
    fs::remove_dir_all(system.place("sys/kernel/debug")).unwrap();
    let outcome = system.doctor(&[]);
    assert_eq!(outcome.status, 2);
    assert!(outcome.stdout.contains("is debugfs mounted"));
}

#[test]
fn a_tree_without_the_panel() {
    let system = System::new();
    for (compatible, fix) in [
        ("other,panel\0", "boot loader"),
        ("AUO,B133EW01-V9\0", "spell it"),
    ] {
        system.write(&format!("{TREE}/panel/compatible"), compatible);
        system.assert_dark("no-panel");
        assert!(system.doctor(&[]).stdout.contains(fix));
    }
}

#[test]
fn the_configuration_may_be_packed() {
    for (config, cause) in [
        ("CONFIG_DRM=y\n", "no-rust"),
        ("CONFIG_RUST=y\n", "no-module"),
    ] {
        let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
        packed.write_all(config.as_bytes()).unwrap();
        let system = System::new();
        system.write("proc/config.gz", packed.finish().unwrap());
        system.assert_dark(cause);
    }
}

#[test]
fn secure_boot_is_named_with_or_without_the_log() {
    let system = System::new();
    system.write(
        "lib/modules/7.3.0/modules.dep",
        "updates/panel-auo.ko.xz:\n",
    );
    system.write(
        "sys/kernel/security/lockdown",
        "none [integrity] confidentiality\n",
    );
    system.assert_dark("signature");
    system.write(
        "dev/kmsg",
        "5,1,100,-;Lockdown: modprobe: unsigned module loading is restricted\n",
    );
    system.assert_dark("signature");
}

#[test]
fn a_mode_without_light() {
    let system = System::showing();
    system.write(STATUS, "power: prepared\n");
    system.assert_dark("not-enabled");
    // An old complaint is not taken for the cause.
    system.write(
        "dev/kmsg",
        "3,1,100,-;panel-auo panel: cannot switch VDD on: EIO\n",
    );
    system.assert_dark("not-enabled");
    for (failure, cause) in [("HPD", "no-hpd"), ("VDD", "no-power")] {
        system.write(STATUS, format!("power: off\nfailure: {failure}\n"));
        system.assert_dark(cause);
    }
    system.write("sys/class/drm/card0-LVDS-1/dpms", "Off");
    system.assert_dark("blanked");
    system.write("sys/class/drm/card0-LVDS-1/modes", "");
    system.write("sys/class/drm/card0-LVDS-1/status", "disconnected");
    system.assert_dark("disconnected");
    fs::remove_dir_all(system.place("sys/class/drm/card0-LVDS-1")).unwrap();
    system.assert_dark("no-connector");
}

#[test]
fn the_report_has_no_control_characters_and_no_private_options() {
    let system = System::showing();
    system.write(&format!("{TREE}/model"), "\x1b[2Jboard\0");
    system.write("proc/cmdline", "cryptkey=secret video=LVDS-1:d\n");
    let text = system.doctor(&[]).stdout;
    assert!(
        text.contains("board") && text.contains("video=LVDS-1:d"),
        "{text}"
    );
    assert!(!text.contains('\x1b') && !text.contains("secret"), "{text}");

    let name = "\u{9b}2J\u{7f}\u{202e}board";
    system.write(&format!("{TREE}/model"), name);
    let outcome = system.doctor(&["--json"]);
    assert!(outcome
        .stdout
        .trim_end()
        .bytes()
        .all(|it| matches!(it, b' '..=b'~')));
    assert_eq!(outcome.json()[0]["facts"]["board"][0], name);
}

#[test]
fn lit_comes_with_what_software_cannot_see() {
    let text = System::showing().doctor(&[]).stdout;
    let (_, unseen) = text.split_once("keep this panel dark.\n").unwrap();
    let manual = include_str!("../../../Documentation/doctor.md");
    assert!(manual.ends_with(&format!("## What software cannot see\n\n{unseen}")));
}

#[test]
fn a_switch_that_may_be_inverted_is_not_taken_for_lit() {
    let system = System::showing();
    system.cells("gpio/phandle", &[1]);
    system.cells("gpio/#gpio-cells", &[2]);
    system.cells("vdd/phandle", &[2]);
    system.cells("vdd/gpio", &[1, 7, 0]);
    system.cells("panel/power-supply", &[2]);
    system.write(&format!("{TREE}/vdd/compatible"), "regulator-fixed\0");

    let outcome = system.doctor(&[]);
    let last = outcome.stdout.lines().last().unwrap();
    assert!(
        outcome.status == 2 && last.contains("add enable-active-high"),
        "{last}"
    );
    system.write(&format!("{TREE}/vdd/enable-active-high"), "");
    assert_eq!(system.doctor(&[]).status, 0);
}

#[test]
fn the_mode_that_is_set_must_suit_the_panel() {
    let system = System::showing();
    system.write(STATUS, "panel: b133ew01-v9\npower: lit\n");
    let set = |clock: u32, width: u32| {
        let state = format!(
            "crtc[1]: other\n\tmode: \"a\": 60 1 2 0 0 0 3 0 0 0 0x48 0xa\n\
             crtc[2]: ours\n\tenable=1\n\tmode: \"b\": 60 {clock} {width} 0 0 0 800 0 0 0 0x48 0xa\n\
             connector[3]: HDMI-A-1\n\tcrtc=other\nconnector[4]: LVDS-1\n\tcrtc=ours\n"
        );
        system.write("sys/kernel/debug/dri/0/state", state);
    };
    set(71_110, 1280);
    assert!(system
        .doctor(&[])
        .stdout
        .contains("1280x800 at 71110 kHz is set"));
    for (clock, width) in [(71_110, 1024), (80_001, 1280)] {
        set(clock, width);
        system.assert_dark("wrong-mode");
    }
}

#[test]
fn commits_that_time_out_again_and_again_are_a_cause() {
    let system = System::showing();
    system.link("sys/class/drm/card0/device", "../../lcdif");
    let line = "3,1,100,-;imx-lcdif lcdif: [drm] *ERROR* flip_done timed out\n";
    system.write("dev/kmsg", line);
    let once = system.doctor(&[]);
    assert!(
        once.status == 0
            && once
                .stdout
                .contains("warning: the commits of lcdif time out")
    );
    system.write("dev/kmsg", line.repeat(2));
    system.assert_dark("timeout");
}

#[test]
fn the_longest_log_of_the_shortest_lines_fits_into_256_mib() {
    let system = System::showing();
    system.write("dev/kmsg", b"3,,0;\xff\n".repeat(2_400_000));
    let output = confined(&["doctor", "--root"])
        .arg(system.0.path())
        .output();
    assert_eq!(output.unwrap().status.code(), Some(0));
}

#[test]
fn only_the_latest_complaints_of_a_long_log_are_weighed() {
    let system = System::showing();
    let lines = (0..100_000).map(|n| format!("3,{n},100,-;panel-auo panel: trouble {n}.\n"));
    system.write("dev/kmsg", String::from_iter(lines));
    let text = system.doctor(&[]).stdout;
    assert_eq!(text.matches("warning: trouble").count(), 10);
    assert!(text.contains("warning: trouble 99999."));
}
