// SPDX-License-Identifier: GPL-2.0

//! Panels that have power before the driver does: from firmware, or from another consumer.

use crate::{assert_between, sequencing::dpcd_backlight, LIGHT};
use auo_qemu::*;

pub const LIT: &str = "L(SUPPLY) | L(VIDEO) | L(VLED) | L(PWM) | L(BL_EN)";
const TOUCH: &str = "L(TOUCH_VDD) | L(TOUCH_RST_N) | L(TOUCH_EN)";

pub fn left_lit() -> Vec<Case> {
    let script = "
        load, sleep 35000
        board 1, expect lit, on, board 2, expect lit, on, board 0, expect lit, on
        mark taken, off, on, expect lit
        board 1, mark taken, off, sleep 270, on, expect lit
        board 2, mark taken, off, on, expect lit
    ";
    // Nothing uses the first board's touch rail, so it shows that the clean-up has run.
    let lvds = Board::new(XW04)
        .knob("wired", "WIRED_LVDS | L(EDID_VDD) | L(VLED) | L(TOUCH_VDD)")
        .knob("firmware-on", format!("{LIT} | L(TOUCH_VDD)"));
    let edp = Board::new(HAB01).knob("firmware-on", format!("{LIT} | {TOUCH}"));
    let gated = Board::new(EW01)
        .eeprom_on_vdd()
        .knob("wired", "WIRED_LVDS | L(ENABLE)")
        .knob("firmware-on", format!("{LIT} | L(ENABLE)"))
        .panel("enable-gpios = <&gpio LINE_ENABLE 0>;");

    let case = lvds
        .case("survives", script)
        .and(edp)
        .and(gated)
        .check(|outcome| {
            for (index, trace) in outcome.traces.iter().enumerate() {
                let mut falls = trace.between("@probe", "@taken");
                falls.retain(|edge| {
                    edge.starts_with('-') && !["-aux", "-edid_vdd"].contains(&&**edge)
                });
                assert_eq!(falls, ["-touch_vdd"][..usize::from(index == 0)]);
                assert_eq!(trace.rises("vdd").len(), 1);
            }
        });
    vec![case.with_regulator_cleanup()]
}

fn shared(model: &'static str) -> Board {
    Board::new(model).node(
        "board",
        "camera { compatible = \"virtual,neighbour\"; vdd-supply = <&vdd>; };",
    )
}

pub fn powered_by_others() -> Vec<Case> {
    let silent = |name, board: Board| {
        board
            .knob("firmware-on", "L(SUPPLY)")
            .knob("stuck", 1)
            .case(name, LIGHT)
            .check(|outcome| {
                let trace = outcome.trace();
                assert_eq!(outcome.fields("status").get("verdict"), "match");
                assert_eq!(
                    trace
                        .rises("vdd")
                        .iter()
                        .filter(|&&rise| rise < trace.first("@probed"))
                        .count(),
                    1
                );
            })
    };
    let dark = |model| {
        Board::new(model)
            .knob("firmware-on", "L(SUPPLY) | L(VLED)")
            .case(
                "left on but dark",
                "load, modes, sleep 35000, expect !vdd !vled",
            )
    };
    let stray_light = Board::new(EW01)
        .knob("firmware-on", "L(PWM) | L(BL_EN)")
        .case(
            "a backlight over an unpowered panel",
            "load, expect !pwm !bl_en, on, expect lit",
        );

    let script =
        "load edid_policy=ignore, sleep 35000, expect !vdd\naux = try read $HARDWARE/display/dpcd";
    let never_used = Board::new(HAN02)
        .knob("firmware-on", "L(SUPPLY)")
        .case("AUX after a power-up that was not ours", script)
        .check(|outcome| assert!(outcome.text("aux").contains("busy")));
    let script =
        "load, write /sys/class/backlight/$BOARD:backlight/bl_power 4, expect !lit, on, expect lit";
    let blanked = Board::new(EW01)
        .knob("firmware-on", LIT)
        .case("blanked before the first modeset", script);
    let dpcd = dpcd_backlight()
        .knob("firmware-on", LIT)
        .case(
            "lit through the DPCD",
            "load, sleep 2500, on, mark taken, off, on, expect lit",
        )
        .check(|outcome| {
            let trace = outcome.trace();
            assert!(trace.falls("lit")[0] > trace.first("@taken"));
        });

    // The panel has VDD long after its video ends, which only the board's designer can change.
    let script = "
        load, on, write $HARDWARE/neighbour 1
        off, sleep 270, expect vdd
        users = sh cat /sys/devices/platform/$BOARD/$BOARD:vdd/regulator/*/num_users
        mark warm, on, expect lit, off
        sleep 300, write $HARDWARE/neighbour 0, expect !vdd
        sleep 100, mark cold, on, expect lit
    ";
    let dropped_later = |model, maxima| {
        shared(model)
            .case("shared", script)
            .may_violate(maxima)
            .check(|outcome| {
                let trace = outcome.trace();
                assert_eq!(outcome.text("users"), "1");
                assert_between(
                    trace.rise_after("video", trace.first("@warm")) - trace.first("@warm"),
                    0.0,
                    // The ramp that it allows for, link training and a frame.
                    60.0,
                );
                assert_between(trace.rises("vdd")[1] - trace.falls("vdd")[0], 510.0, 511.0);
            })
    };
    let during_the_wait = "
        load edp_linger=0, on, off
        race sleep 100, write $HARDWARE/neighbour 1, sleep 100, write $HARDWARE/neighbour 0 | on
        expect lit
    ";
    let during_the_wait = shared(HAN02)
        .case("dropped again during the off time", during_the_wait)
        .violates(&["T12"])
        .check(|outcome| {
            let trace = outcome.trace();
            assert_between(trace.rises("vdd")[2] - trace.falls("vdd")[1], 510.0, 511.0);
        });

    let always_on = |model, lines| {
        let board = Board::new(model)
            .node("vdd", "regulator-always-on;")
            .knob("firmware-on", "L(SUPPLY)");
        let script = "load\nrepeat 3 on, expect lit, off, sleep 270\nunload\nusers = sh cat /sys/devices/platform/$BOARD/$BOARD:vdd/regulator/*/num_users";
        board
            .case("always on", script)
            .leaves_on(lines)
            .check(|outcome| {
                assert_eq!(outcome.text("users"), "1");
                assert!(outcome.trace().falls("vdd").is_empty());
            })
    };

    vec![
        silent("silent after a warm reboot", Board::new(HAN02)).may_violate(&["T3"]),
        silent("silent, with no-hpd", Board::new(HAB01).panel("no-hpd;")).may_violate(&["T3"]),
        dark(XW04).may_violate(&["T2"]),
        dark(HAN02),
        never_used,
        blanked,
        dpcd,
        stray_light.may_violate(&["light-without-video"]),
        dropped_later(XW04, &["T5"]),
        dropped_later(HAN02, &[]),
        during_the_wait,
        always_on(EW01, &["supply", "vdd"]).may_violate(&["T2", "T3"]),
        always_on(HAN02, &["supply", "vdd", "hpd"]).may_violate(&["T10"]),
    ]
}

/// The host's exploration has every state. These are some of them, with the kernel's own drivers
/// for the regulators, the pins and the backlight.
pub fn half_on() -> Vec<Case> {
    let picture = |name: &str, board: Board, lines: String| {
        let touch = if board.model() == HAB01 {
            " touch_en"
        } else {
            ""
        };
        board.knob("firmware-on", lines).case(
            name,
            format!("load, on, expect lit{touch}, mark taken\nstatus = status"),
        )
    };
    let unbroken = |case: Case| {
        case.check(|outcome| {
            let trace = outcome.trace();
            assert!(trace.falls("lit")[0] > trace.first("@taken"));
        })
    };
    let touch =
        |name, lines| unbroken(picture(name, Board::new(HAB01), format!("{LIT} | {lines}")));
    let silent = Board::new(HAN02).panel("no-hpd;").knob("stuck", 1);
    let write_only = Board::new(EW01)
        .knob("wired", "WIRED_LVDS | L(EDID_VDD) | L(ENABLE)")
        .knob("unreadable", "L(ENABLE)")
        .panel("enable-gpios = <&gpio LINE_ENABLE 0>;");
    let no_led = "L(SUPPLY) | L(VIDEO) | L(PWM) | L(BL_EN)";

    vec![
        touch("the touch sensor is off", "0"),
        touch("it is held in reset", "L(TOUCH_VDD)"),
        touch("it is not enabled", "L(TOUCH_VDD) | L(TOUCH_RST_N)"),
        unbroken(picture(
            "its pins cannot be read",
            Board::new(HAB01).knob("unreadable", "L(TOUCH_RST_N) | L(TOUCH_EN)"),
            format!("{LIT} | {TOUCH}"),
        )),
        unbroken(picture(
            "nor the enable pin",
            write_only,
            format!("{LIT} | L(ENABLE)"),
        )),
        unbroken(picture(
            "the panel answers, but not its EEPROM",
            Board::new(HAN02).knob("eeprom-nacks", 1_000_000),
            LIT.into(),
        ))
        .logs("EDID absent"),
        // The PWM ran without its supply before the driver came.
        picture("no LED supply", Board::new(HAB01), no_led.into()).may_violate(&["T14"]),
        picture("no LED supply", Board::new(XW04), no_led.into()).may_violate(&["T8"]),
        // Firmware's video goes on through the cycle, as nothing has told the controller to stop it.
        picture("lit but silent", silent, LIT.into())
            .may_violate(&["video-without-vdd", "T3"])
            .check(|outcome| {
                assert_eq!(outcome.trace().rises("vdd").len(), 1);
                assert_eq!(outcome.fields("status").get("verdict"), "match");
            }),
        unbroken(picture(
            "an LVDS panel's EEPROM does not answer",
            Board::new(EW01)
                .eeprom_on_vdd()
                .knob("eeprom-nacks", 1_000_000),
            LIT.into(),
        ))
        .logs("EDID absent"),
        Board::new(HAB01)
            .knob("firmware-on", format!("L(VLED) | {TOUCH}"))
            .case(
                "all but VDD",
                "load edid_policy=ignore, expect !vled !touch_vdd !touch_en",
            ),
    ]
}

/// A `regulator-fixed` without a pin reads as enabled, whatever the rail that feeds it does.
pub fn behind_a_passive_regulator() -> Vec<Case> {
    let board = |model| {
        Board::new(model)
            .node(
                "board",
                "passive: passive { compatible = \"regulator-fixed\"; regulator-name = \"lcd\";
                 vin-supply = <&vdd>; };",
            )
            .panel("power-supply = <&passive>;")
    };
    let script = "modprobe fixed, load, mark loaded, on, expect lit, mark taken";

    let off = board(EW01)
        .case("whose input is off", script)
        .check(|outcome| {
            let trace = outcome.trace();
            assert_eq!(trace.rises("vdd").len(), 1);
            assert_between(trace.first("supply") - trace.first("@loaded"), 0.0, 20.0);
        });
    let on = board(XW04)
        .knob("firmware-on", LIT)
        .case("whose input firmware left on", script)
        .check(|outcome| {
            let trace = outcome.trace();
            assert!(trace.falls("lit")[0] > trace.first("@taken"));
        });
    vec![off, on]
}

/// As with `regulator-boot-on`. `panel-lvds` makes no power cycle there either.
pub fn powered_and_dark() -> Vec<Case> {
    let case = |name: &str, board: Board, lines| {
        let script = "load, sleep 1000, mark asked, on, expect lit, mark taken";
        let case = board.knob("firmware-on", lines).case(name, script);
        case.check(|outcome| {
            let trace = outcome.trace();
            assert_between(trace.first("lit") - trace.first("@asked"), 200.0, 260.0);
            assert!(trace.falls("vdd")[0] > trace.first("@taken"));
        })
    };
    // Firmware has given it VDD without video.
    let boot_on = |name, board| case(name, board, "L(SUPPLY)").may_violate(&["T2"]);
    let named = |name| {
        let other = format!("{name} {{ power-supply = <&vdd>; }};");
        Board::new(XW04).node("board", &other)
    };
    let ends = |name| {
        let script = "load, sleep 3000, expect vdd, sleep 31000, expect !vdd";
        let board = named(name).knob("firmware-on", "L(SUPPLY)");
        let case = board.case(format!("unused beside {name}"), script);
        case.may_violate(&["T2"])
    };

    vec![
        boot_on("VDD is on at boot", Board::new(EW04)),
        boot_on("VDD is on at boot", Board::new(XW04)),
        boot_on("with the EEPROM on VDD", Board::new(EW01).eeprom_on_vdd()),
        case(
            "firmware's video runs",
            Board::new(XW04),
            "L(SUPPLY) | L(VIDEO) | L(VLED)",
        ),
        ends("panel-backlight"),
        ends("lcd-backlight"),
    ]
}
