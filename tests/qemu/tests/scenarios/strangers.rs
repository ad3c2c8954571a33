// SPDX-License-Identifier: GPL-2.0

//! EDIDs of other panels and of other things on the bus, and panels without any.

use crate::{panels::datasheet_modes, LIGHT};
use auo_qemu::{
    edid::{datasheet, patched},
    *,
};

const OTHER_PRODUCT: (usize, &[u8]) = (10, &[0x34, 0x12]);

fn generic(model: &'static str) -> Board {
    let link = if is_edp(model) { "edp" } else { "lvds" };
    Board::new(model).panel(&format!("compatible = \"auo,b133-{link}\";"))
}

/// 120 Hz with a vertical blanking that the SN65DSI86 cannot count, and then 60 Hz.
fn fast_panel() -> Vec<u8> {
    let own = datasheet(HAN02);
    let fast: [(usize, &[u8]); 3] = [
        (54, &35_350u16.to_le_bytes()),
        (60, &[0x40, 0x41]),
        (72, &own[54..72]),
    ];
    patched(own.clone(), &[&fast[..], &[OTHER_PRODUCT]].concat())
}

/// A monitor of 1920x1080 at 148.5 MHz.
fn monitor() -> Vec<u8> {
    let changes: [(usize, &[u8]); 3] = [
        OTHER_PRODUCT,
        (35, &[0xbf, 0xef]),
        (54, &14_850u16.to_le_bytes()),
    ];
    patched(datasheet(HAN02), &changes)
}

pub fn another_panel() -> Vec<Case> {
    let script = "modprobe ti-sn65dsi86, load\nmodes = modes\non, expect lit";
    let board = generic(HAN02).edid(fast_panel()).bridged();

    vec![board
        .case("lights at the rate that the bridge can send", script)
        .check(|outcome| {
            let modes = outcome.fields("modes");
            assert!(modes.get("mode").starts_with("141000 1920 "));
        })]
}

pub fn something_else_on_the_bus() -> Vec<Case> {
    let keeps = |name, board: Board, modes: &'static [&'static str]| {
        let case = board.edid(monitor()).case(name, LIGHT);
        case.logs("the DDC bus may be shared")
            .check(move |outcome| {
                let connector = outcome.fields("modes");
                assert_eq!(connector.all("mode"), modes);
                assert_eq!(
                    (connector.get("width_mm"), connector.all("edid").len()),
                    ("293", 0)
                );
                assert_eq!(
                    outcome.fields("status").get("verdict") == "mismatch",
                    name != "and the generic compatible"
                );
            })
    };
    let timing = peers::lvds_properties(XW04).replace("69300000", "72000000");
    let own = &["72000 1366 1414 1446 1456 768 771 777 793 -h -v preferred"];

    vec![
        keeps("a monitor", Board::new(XW04), datasheet_modes(XW04)),
        keeps("with a panel-timing", Board::new(XW04).panel(&timing), own),
        keeps(
            "and the generic compatible",
            generic(XW04).panel(&timing),
            own,
        ),
    ]
}

pub fn no_edid() -> Vec<Case> {
    let firmware = "/sys/module/drm/parameters/edid_firmware";
    let from_file = |model: &'static str| {
        let script = format!(
            "write {firmware} {model}.bin, load
             modes = modes
             status = status
             on, expect lit
             sh printf '\\0' >{firmware}"
        );
        let board = generic(model).node("board", "/delete-property/ edid;");
        board
            .case("drm.edid_firmware", script)
            .file(&format!("/lib/firmware/{model}.bin"), datasheet(model))
            .logs("the modes must come from drm.edid_firmware")
            .check(move |outcome| {
                assert_eq!(
                    outcome.fields("modes").all("mode")[0],
                    datasheet_modes(model)[0]
                );
                assert_eq!(outcome.fields("status").get("off_ms"), "500");
            })
    };
    let strict = generic(HAN02)
        .edid(vec![0; 128])
        .case(
            "strict still refuses",
            "load edid_policy=strict, expect !bound !vdd",
        )
        .logs("edid_policy is strict");
    let described = generic(EW04)
        .without("ddc-i2c-bus")
        .panel(&peers::lvds_properties(EW04))
        .case("the description of a panel-lvds", LIGHT)
        .check(|outcome| assert_eq!(outcome.fields("modes").get("height_mm"), "179"));

    vec![from_file(HAN02), from_file(EW01), strict, described]
}
