// SPDX-License-Identifier: GPL-2.0

//! `make shell`, `make run` and `OVERLAY=`, called as a user calls them.
//!
//! The results' folder goes by the panel, so each test that boots has a panel of its own.

mod pty;

use auo_qemu::{frame::Frame, run, top, Kernel, EW01, EW04, HAB01, HAN02, XW04};
use pty::{wait_until, Terminal};
use std::{
    env,
    fs::{self, File},
    io::{stderr, Write},
    process::Command,
};

const PLUGIN: &str = "/dts-v1/;\n/plugin/;\n#include <dt-bindings/gpio/gpio.h>\n";

/// The arguments of make for `words`. The guest is built already, and other tests are using it.
fn make(words: &str) -> Vec<String> {
    let line = format!(
        "make -s -o usual -C {} INSIDE_ROOT=yes {words}",
        top().display()
    );
    line.split(' ').map(String::from).collect()
}

/// What make prints, if it succeeds or fails as `succeeds` says.
#[track_caller]
fn output(words: &str, succeeds: bool) -> String {
    let output = Command::new("env").args(make(words)).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.success(), succeeds, "{text}");
    text
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "there is no {part:?} in:\n{text}");
    }
}

/// Writes a file of the user's, and returns its name.
fn file(name: &str, contents: &str) -> String {
    let path = env::temp_dir().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, contents).unwrap();
    path.display().to_string()
}

fn result(target: &str, model: &str, name: &str) -> String {
    fs::read_to_string(top().join(format!("build/{target}/{model}/{name}"))).unwrap()
}

fn frame(target: &str, model: &str) -> Frame {
    let file = File::open(top().join(format!("build/{target}/{model}/frame.png"))).unwrap();
    let mut png = png::Decoder::new(file).read_info().unwrap();
    let mut frame = Frame::black(png.info().width, png.info().height);
    png.next_frame(&mut frame.rgb).unwrap();
    frame
}

/// Whether a QEMU is running in the folder of this name.
fn is_running(name: &str) -> bool {
    let mut processes = fs::read_dir("/proc").unwrap().flatten();
    processes.any(|it| {
        let link = |file| fs::read_link(it.path().join(file)).unwrap_or_default();
        link("exe").ends_with("qemu-system-aarch64") && link("cwd").ends_with(name)
    })
}

#[test]
fn the_doctor_finds_each_fault_in_a_shell() {
    let shows = |colour: [u8; 3]| {
        wait_until("the picture", || {
            frame("shell", HAN02).pixel(9, 9) == colour
        });
    };
    let mut shell = Terminal::open(&make("shell"));
    assert_has(&shell.prompt(), &["frame.png", "pattern on", "`exit`"]);

    shell.enter("until grep -q 'power: off' /sys/kernel/debug/panel-auo-*/status; do :; done");
    let untrained = shell.enter("fault link on; pattern on; auo-panel doctor");
    assert_has(&untrained, &["[untrained]"]);

    shell.enter("fault link off; pattern on");
    shows([192; 3]);
    assert_has(&shell.enter("auo-panel doctor"), &["\nlit: "]);
    shell.enter("fault cable on");
    shows([0; 3]);
    assert_has(&shell.enter("auo-panel doctor"), &["dark: ", "cable"]);

    let mended = shell.enter("fault cable off; fault eeprom on; pattern on; auo-panel doctor");
    assert_has(&mended, &["verdict: corrupt"]);
    shows([192; 3]);

    // One Ctrl-C is for the guest's program.
    shell.press("sh -c 'echo a$((1 + 1)); exec sleep 999'\r");
    shell.expect("a2");
    shell.press("\x03");
    shell.prompt();
    shell.press("exit\r");
    assert!(shell.close());
    assert_has(&result("shell", HAN02, "dmesg.txt"), &["EDID corrupt"]);
}

#[test]
fn ctrl_c_ends_qemu() {
    let mut shell = Terminal::open(&make(&format!("shell PANEL={EW04}")));
    shell.prompt();
    assert!(is_running(&format!("shell-{EW04}")));
    // Between the two, the terminal says where its cursor is.
    shell.press("\x03\x1b[9;15R\x03");
    shell.close();
    assert!(!is_running(&format!("shell-{EW04}")));

    let mut run = Terminal::open(&make(&format!(
        "run PANEL={EW04} RUN={}",
        file("idle", "yes >/dev/null")
    )));
    wait_until("QEMU", || is_running(&format!("run-{EW04}")));
    run.press("\x03");
    assert!(!run.close());
    wait_until("QEMU's end", || !is_running(&format!("run-{EW04}")));
}

#[test]
fn a_script_sees_its_files_and_its_overlay() {
    let shared = file("shared files/greeting", "hello\n");
    let script = "#!/bin/sh -e\ncat greeting; echo changed >greeting; ls /sys/class/net
        cat /proc/device-tree/*/display/aux-bus/panel/compatible
        modetest -s eDP-1:#0; modetest -c; cat /sys/class/backlight/*/brightness";
    let overlay = "&panel { rotation = <180>; }; &vled { startup-delay-us = <1000>; };
        &vdd { startup-delay-us = <1000>; }; &backlight { default-brightness-level = <77>; };";
    let words = format!(
        "run PANEL=auo,b133-edp EDID=tests/edid/{HAB01}.hex RUN={} OVERLAY={}",
        file("script", script),
        file("turned.dtso", &format!("{PLUGIN}{overlay}"))
    );
    let mut make = Command::new("env");
    let share = format!("SHARE={}", shared.trim_end_matches("greeting"));
    let text = run(make.args(self::make(&words)).arg(share)).unwrap();

    let upside_down = "Right Side Up=3\n\t\tvalue: 1\n";
    assert_has(&text, &["check: no error", "hello\n", "no violation"]);
    let own = result("run", HAB01, "output.txt");
    assert_has(&own, &["auo,b133-edp", upside_down, "\n77\n"]);
    assert!(!own.contains("eth"), "{own}");
    assert_eq!(fs::read_to_string(shared).unwrap(), "hello\n");

    assert_eq!(frame("run", HAB01).pixel(9, 9), [192; 3]);
    assert_has(&result("run", HAB01, "trace.vcd"), &["bl_en"]);
    assert_has(&result("run", HAB01, "waveform.svg"), &["T10"]);
    assert_has(&result("run", HAB01, "dmesg.txt"), &["EDID match"]);
}

#[test]
fn a_libdrm_program_runs_and_a_violation_fails_it() {
    let program = file("gradient", "");
    run(Command::new("aarch64-linux-gnu-gcc")
        .args(["-O2", "-I/cache/libdrm/include", "-o", &program])
        .arg(top().join("tests/qemu/tests/visits/gradient.c"))
        .args([
            "/opt/guest/arm64/usr/lib/aarch64-linux-gnu/libdrm.so.2",
            "-lm",
        ]))
    .unwrap();
    let words = format!("run PANEL={XW04} RUN={program} TIMEOUT=300");
    output(&words, true);
    let printed = result("run", XW04, "output.txt");
    assert_eq!(printed, "1366x768, a diagonal of 1567 pixels\n");
    assert_eq!(frame("run", XW04).pixel(300, 200), [44, 200, 0]);

    let slow = "&vdd { startup-delay-us = <100000>; }; &panel { rotation = <45>; };";
    let slow = format!("{PLUGIN}{slow}");
    let words = format!("{words} OVERLAY={}", file("slow.dtso", &slow));
    let parts = ["check: 1 error", "1366x768", "sequence is out of limits"];
    assert_has(&output(&words, false), &parts);
}

#[test]
fn a_program_that_fails_or_does_not_end_fails_the_run() {
    for (script, seconds, cause) in [
        ("echo began; exit 7", 60, "failed with exit status: 7"),
        // The first reaches the limit on the guest's clock, and the second on the host's.
        ("echo began; sleep 61", 60, "did not end within 60 s"),
        ("echo began; yes >/dev/null", 3, "did not end within 3 s"),
    ] {
        let script = file("failing", script);
        let words = format!("run PANEL={EW01} RUN={script} TIMEOUT={seconds}");
        assert_has(&output(&words, false), &["began\n", cause]);
        assert_has(&result("run", EW01, "dmesg.txt"), &["EDID match"]);
    }
}

#[test]
fn a_worked_boards_demo_takes_its_mode_from_the_tree() {
    if let Some(reason) = Kernel::Imx8mp.absence() {
        // The test harness would swallow `println!`.
        let line = format!("the worked board is skipped, as {reason}\n");
        return stderr().write_all(line.as_bytes()).unwrap();
    }
    let porch = "&panel { panel-timing { hfront-porch = <40>; hback-porch = <122>; }; };
        &vdd { startup-delay-us = <1000>; };";
    let overlay = file("porch.dtso", &format!("{PLUGIN}{porch}"));
    let text = output(&format!("demo BOARD=imx8mp-evk OVERLAY={overlay}"), true);
    assert_has(&text, &["74250 1366 1406 1438 1560 "]);
}

#[test]
fn bad_input_gets_one_message_and_no_boot() {
    let overlay = |name, text: &str| format!("demo OVERLAY={}", file(name, text));
    let bash = file("bash", "#!/bin/bash\n");
    for (words, cause) in [
        ("run".into(), "make run RUN=file"),
        ("run RUN=/none".into(), "RUN=/none: there is no such file"),
        ("shell SHARE=/none".into(), "SHARE=/none: there is no"),
        ("shell EDID=/none".into(), "EDID=/none: there is no"),
        ("shell SHARE=Makefile".into(), "takes a folder"),
        (format!("run RUN={bash}"), "only BusyBox's /bin/sh"),
        (format!("run RUN={bash} TIMEOUT=1m"), "number of seconds"),
        (
            "run RUN=/opt/guest/armhf/usr/bin/busybox".into(),
            "built for 32-bit ARM, and this board is arm64",
        ),
        ("demo PANEL=auo,b133-lvds BOARD=ps8640".into(), "is LVDS"),
        (
            overlay("torn.dtso", &format!("{PLUGIN}&panel {{ rotation = 9 }};")),
            "torn.dtso:4.",
        ),
        (
            overlay("label.dtso", &format!("{PLUGIN}&lcd {{ }};")),
            "no label `lcd`",
        ),
        (overlay("tree.dts", "/dts-v1/; / { };"), "it is no overlay"),
    ] {
        let text = output(&words, false);
        assert_has(&text, &[cause]);
        let errors = text.lines().filter(|line| line.starts_with("error: "));
        assert!(errors.count() == 1 && !text.contains("Booting"), "{text}");
    }
}
