// SPDX-License-Identifier: GPL-2.0

//! Unbinding and unloading at awkward moments.

use crate::SKIPPING;
use auo_qemu::*;

pub fn unbind_and_unload() -> Vec<Case> {
    let while_lit = |model, how: &str, back: &str| {
        let script = format!("load, on, {how}, expect !vdd !video !vled\nunbind display, {back}, bind display, on, expect lit");
        Board::new(model).case(format!("{how} while lit"), script)
    };
    let at_once = |name, board: Board| {
        board
            .case(
                name,
                "load, unbind panel, bind panel, unload, load, unload, expect !vdd",
            )
            .check(|outcome| assert_eq!(outcome.trace().rises("vdd").len(), 3))
    };

    // The display driver is not told that its panel has gone, and an LVDS one sends video anyway.
    let afterwards = |model| {
        let script = "load, on, off, unload, mark gone\non, expect !vdd !pwm, off\nmodes = modes";
        Board::new(model)
            .case("called after rmmod", script)
            .may_violate(&["video-without-vdd"])
            .check(|outcome| {
                assert!(outcome.fields("modes").all("timing").is_empty());
                assert_eq!(outcome.trace().rises("vdd").len(), 1);
            })
    };
    let debugfs = Board::new(HAN02)
        .case(
            "debugfs is open",
            "load, hold $DRIVER/status, unload\nread = try reread\nclose",
        )
        .needs(Feature::ShortDebugfs)
        .check(|outcome| {
            assert!(
                outcome.text("read").contains("Input/output error"),
                "{}",
                outcome.text("read")
            );
        });
    let pinned = Board::new(EW04)
        .case(
            "an open debugfs file pins the module",
            "load, hold $DRIVER/status\nunload = try unload\nunbind panel\nread = try reread\nclose",
        )
        .for_want_of(Feature::ShortDebugfs)
        .check(|outcome| {
            assert!(outcome.text("unload").contains("in use"));
            assert!(outcome.text("read").contains("Input/output error"));
        });
    let supplier = |model, part| {
        Board::new(model).case(
            format!("its {part} is unbound"),
            format!("load, on, unbind {part}, expect !bound !vdd"),
        )
    };
    let bus = Board::new(EW01).case(
        "its DDC bus is unbound",
        "load, on, unbind ddc, off, on, expect lit",
    );
    let locked = Board::new(EW01).case(
        "while the display's device is locked",
        "load, on\nrace write $HARDWARE/display/lock 300 | sleep 10, unbind panel\nexpect !video !vdd",
    );
    let console = Board::new(EW01)
        .with_console()
        .case("under a console", "load, await lit, unload")
        .needs(Feature::Desktop)
        .logs("unbind the display driver");

    vec![
        locked,
        console,
        while_lit(XW04, "unload", "load"),
        while_lit(HAB01, "unload", "load"),
        while_lit(EW01, "unbind panel", "bind panel"),
        while_lit(HAN02, "unbind panel", "mark next"),
        at_once("the off time across rebinding", Board::new(HAN02)),
        at_once(
            "the off time across rebinding",
            Board::new(XW04).eeprom_on_vdd(),
        ),
        afterwards(EW04).may_log(&SKIPPING),
        afterwards(HAN02).may_log(&SKIPPING),
        debugfs,
        pinned,
        supplier(XW04, "backlight"),
        supplier(HAN02, "vdd"),
        bus,
    ]
}
