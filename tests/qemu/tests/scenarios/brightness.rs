// SPDX-License-Identifier: GPL-2.0

//! The user's brightness and `bl_power`, and the end of what firmware has lit.

use crate::{assert_between, firmware::LIT};
use auo_qemu::*;

fn case(board: Board, name: &str, script: &str) -> Case {
    let script = script
        .replace(
            "brightness ",
            "write /sys/class/backlight/$BOARD:backlight/brightness ",
        )
        .replace(
            "bl_power ",
            "write /sys/class/backlight/$BOARD:backlight/bl_power ",
        );
    // The backlight may have had to wait for its PWM.
    board.case(name, format!("read $HARDWARE/await-probes\n{script}"))
}

fn lit(model: &'static str) -> Board {
    Board::new(model).knob("firmware-on", LIT)
}

pub fn belongs_to_the_user() -> Vec<Case> {
    let keeps_vdd = |model, name, script: &str| {
        let script = format!("{script}, expect lit, on, expect lit, mark taken");
        case(lit(model), name, &script).check(|outcome| {
            let trace = outcome.trace();
            assert!(trace.falls("vdd")[0] > trace.first("@taken"));
        })
    };
    let zero = "brightness 0, load, sleep 40000, brightness 40";
    let blank = "bl_power 4, load, sleep 40000, expect !lit, bl_power 0";
    let modeset = "brightness 0, load, on, expect !lit, brightness 40";

    let stays_off = "load, on, brightness 0, sleep 2000, off, on, sleep 2000, expect !lit, brightness 40, expect lit";
    let while_off =
        "load, on, off, brightness 0, brightness 70, bl_power 0, expect !pwm, on, expect lit";
    let midway = "load\nrace sleep 100, brightness 0, brightness 70, bl_power 0 | on\nrace sleep 100, brightness 20, bl_power 0 | off\nexpect !pwm";

    vec![
        keeps_vdd(XW04, "0 before probe", zero),
        keeps_vdd(HAN02, "0 before probe", zero),
        keeps_vdd(EW01, "bl_power before probe", blank),
        keeps_vdd(HAN02, "bl_power before probe", blank),
        keeps_vdd(XW04, "0 at the first modeset", modeset),
        case(Board::new(XW04), "0 through a modeset", stays_off),
        case(Board::new(XW04), "changed while blanked", while_off),
        case(Board::new(XW04), "changed within a sequence", midway),
    ]
}

pub fn firmwares_picture_ends() -> Vec<Case> {
    let script =
        "load, sleep 40000, expect lit, mark known, off, sleep 60000, expect !vdd !vled !pwm";
    let unused = |board: Board, name| {
        // Nothing has told the virtual controller to end firmware's video.
        let case = board.case(name, script);
        case.violates(&["video-without-vdd"])
            .leaves_on(&["video"])
            .check(|outcome| {
                let trace = outcome.trace();
                // The kernel's timers may be an eighth late.
                assert_between(
                    trace.falls("lit")[0] - trace.first("@known"),
                    30_000.0,
                    33_750.0,
                );
            })
    };
    let used = "load, modes, sleep 29000, on, sleep 10000, expect lit";

    vec![
        unused(lit(HAN02), "with the lid closed"),
        unused(lit(XW04), "with the lid closed"),
        unused(
            lit(HAN02).with_dpcd_backlight(),
            "also with a backlight in the DPCD",
        ),
        case(
            lit(EW01)
                .with_led_backlight()
                .node("gpio", "memory-mapped;"),
            "also under led-backlight at brightness 0",
            "modprobe -a leds-gpio led_bl, load, brightness 0, on, off, expect !vdd !bl_en",
        )
        .needs(Feature::OtherBacklights),
        lit(HAN02).case("but not if it is used in time", used),
    ]
}
