// SPDX-License-Identifier: GPL-2.0

//! A `panel-timing` node in place of the panel's own modes.

use crate::{panels::datasheet_modes, LIGHT};
use auo_qemu::{edid, *};

/// XW04's timing at 72 MHz with a longer line, less what `changes` replaces.
fn timed(board: Board, changes: &str) -> Board {
    let node = "timing: panel-timing {
        clock-frequency = <72000000>;
        hactive = <1366>; hfront-porch = <48>; hsync-len = <32>; hback-porch = <66>;
        vactive = <768>; vfront-porch = <3>; vsync-len = <6>; vback-porch = <16>;
    };";
    board.panel(node).node("timing", changes)
}

pub fn accepted() -> Vec<Case> {
    let only = |name, board: Board, mode: &'static str| {
        board.case(name, LIGHT).check(move |outcome| {
            let connector = outcome.fields("modes");
            assert_eq!(connector.all("mode"), [format!("{mode} preferred")]);
            assert_eq!(connector.all("timing").len(), 1);
            assert!(outcome.messages()[0].line.ends_with("using panel-timing"));
        })
    };
    let xw04 = || Board::new(XW04);
    let mode = "72000 1366 1414 1446 1512 768 771 777 793 -h -v";
    let ranges =
        "clock-frequency = <65000000 70000000 80000000>; vsync-active = <1>; de-active = <1>;";
    let edp = "clock-frequency = <148500000>; hactive = <1920>; hback-porch = <200>;
               vactive = <1080>; vback-porch = <36>;";

    vec![
        only("over the EDID", timed(xw04(), ""), mode),
        only(
            "without an EDID",
            timed(xw04().without("ddc-i2c-bus"), ""),
            mode,
        ),
        only(
            "generic",
            timed(xw04().panel("compatible = \"auo,b133-lvds\";"), ""),
            mode,
        ),
        only(
            "ranges and polarity",
            timed(xw04(), ranges),
            "70000 1366 1414 1446 1512 768 771 777 793 -h +v",
        ),
        only(
            "two modes become one",
            timed(Board::new(HAB01), edp),
            "148500 1920 1968 2000 2200 1080 1083 1089 1125 +h -v",
        ),
    ]
}

pub fn refused() -> Vec<Case> {
    let refused = |changes: &str, message: &str| {
        timed(Board::new(XW04), changes)
            .case(changes, LIGHT)
            .logs(format!("panel-timing refused: {message}"))
            .check(|outcome| {
                assert_eq!(outcome.fields("modes").all("mode"), datasheet_modes(XW04));
                assert!(outcome.messages()[1].line.ends_with("using its timings"));
            })
    };
    let other = timed(Board::new(XW04).edid(edid::datasheet(EW01)), "")
        .case("another panel is connected", LIGHT)
        .logs("panel-timing refused: hactive is 1366, but must be 1280")
        .logs("EDID mismatch")
        .check(|outcome| assert_eq!(outcome.fields("modes").all("mode"), datasheet_modes(EW01)));

    let disabled = timed(Board::new(XW04), "status = \"disabled\";")
        .case("disabled", LIGHT)
        .check(|outcome| assert_eq!(outcome.fields("modes").all("mode"), datasheet_modes(XW04)));

    vec![
        disabled,
        refused(
            "clock-frequency = <80001000>;",
            "the clock in kHz is 80001, but must be at most 80000",
        ),
        refused(
            "vback-porch = <224>;",
            "vtotal is 1001, but must be at most 1000",
        ),
        refused(
            "/delete-property/ hsync-len;",
            "hsync-len: expected one cell, or three",
        ),
        refused("interlaced;", "interlaced: expected none"),
        other,
    ]
}
