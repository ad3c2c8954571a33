// SPDX-License-Identifier: GPL-2.0

//! Each regulator, GPIO and bus call fails in turn.

use crate::{sequencing::dpcd_backlight, SKIPPING};
use auo_qemu::*;

const OFF: &str = "expect !supply !vdd !vled !edid_vdd !touch_vdd !pwm !bl_en !self_test !dcr";

/// The lines of an XW04 with a switch between its supply and VDD.
const LOAD_SWITCH: &str = "WIRED_LVDS | L(EDID_VDD) | L(VLED) | L(DCR) | L(ENABLE)";

/// What the driver, the regulator core and gpiolib say about a failed call.
const COMPLAINTS: [&str; 11] = [
    "setup of GPIO",
    "cannot switch",
    "cannot get",
    "cannot set up",
    "cannot look for a DPCD backlight",
    "EDID absent",
    "no HPD",
    "failed with error -5",
    "failed to disable",
    "is_enabled() failed",
    "Failed to",
];

fn sweep(name: &'static str, board: Board, least: [u32; 2]) -> Case {
    sweep_after("", name, board, least)
}

fn sweep_after(start: &str, name: &'static str, board: Board, least: [u32; 2]) -> Case {
    let script = format!(
        "
        {start}load, unbind display, unbind panel
        probe = sweep hardware bind panel | try unbind panel, {OFF}
        bind panel, bind display, on, off, sleep 270
        callbacks = sweep hardware on, sleep 30, off, sleep 270 | {OFF}, on, expect lit, off, sleep 270
        "
    );
    // Unbinding a display takes the panel on its AUX bus with it.
    let on_aux_bus = name.starts_with("eDP");
    let script = if on_aux_bus {
        script
            .replace("load, unbind display,", "load,")
            .replace("bind panel, bind display", "unbind display, bind display")
    } else {
        script
    };

    board
        .knob("trace-entries", 65536)
        .case(name, script)
        .may_log(&COMPLAINTS)
        .may_log(&SKIPPING)
        .check(move |outcome| {
            let points =
                ["probe", "callbacks"].map(|key| outcome.text(key).parse::<u32>().unwrap());
            println!(
                "fault sweep, {name}: {} points in probe, {} in the callbacks",
                points[0], points[1]
            );
            assert!(points[0] >= least[0] && points[1] >= least[1], "{points:?}");
            assert_eq!(
                outcome.trace().rises("@fault").len() as u32,
                points[0] + points[1]
            );
        })
}

pub fn hardware_faults_lvds() -> Vec<Case> {
    let gated = Board::new(XW04)
        .knob("wired", LOAD_SWITCH)
        .panel("enable-gpios = <&gpio LINE_ENABLE 0>;");

    // VDD passes a switch that is a regulator of its own, and so does the LED supply.
    let chained = Board::new(XW04)
        .knob("wired", format!("{LOAD_SWITCH} | L(TOUCH_VDD)"))
        .node(
            "board",
            "load: load { compatible = \"virtual,rail\"; line = <LINE_ENABLE>; vin-supply = <&vdd>; };",
        )
        .node("vled", "vin-supply = <&touch_vdd>;")
        .panel("power-supply = <&load>;");

    // The display driver is not told when prepare fails, and sends video anyway.
    vec![
        sweep("LVDS", gated, [8, 8]).violates(&["video-without-vdd"]),
        sweep("LVDS, chained supplies", chained, [8, 12]).violates(&["video-without-vdd"]),
        sweep(
            "LVDS, EEPROM on VDD",
            Board::new(EW01).eeprom_on_vdd(),
            [4, 2],
        )
        .violates(&["video-without-vdd"]),
    ]
}

/// The kernel's own `regulator-fixed` behind a rail that is switched, with a pin and without.
pub fn behind_a_fixed_regulator() -> Vec<Case> {
    let behind = |board: Board, pin: &str| {
        let node = format!(
            "load: load {{ compatible = \"regulator-fixed\"; regulator-name = \"lcd\"; {pin}
             vin-supply = <&vdd>; }};"
        );
        board.node("board", &node).panel("power-supply = <&load>;")
    };
    let switch = behind(
        Board::new(XW04).knob("wired", LOAD_SWITCH),
        "gpio = <&gpio LINE_ENABLE 0>; enable-active-high;",
    );
    let start = "modprobe fixed, ";

    // The fourth call of `off` is the one that disables the rail.
    let once = "modprobe fixed, load, on, set fail-nth 4, off, set fail-nth 0, expect !supply
        sleep 1000, on, expect lit";
    vec![
        switch
            .case("the upstream rail fails to switch off", once)
            .logs("supply: failed to disable")
            .logs("cannot switch VDD off"),
        sweep_after(start, "LVDS, passive", behind(Board::new(EW01), ""), [2, 3])
            .violates(&["video-without-vdd"]),
    ]
}

pub fn hardware_faults_edp() -> Vec<Case> {
    vec![
        sweep("eDP", Board::new(HAB01), [25, 12]),
        sweep(
            "eDP, HPD pin and DPCD backlight",
            dpcd_backlight().panel("hpd-gpios = <&gpio LINE_HPD 0>;"),
            [20, 8],
        ),
    ]
}

/// Such a display driver makes no request by which the panel's driver could start anew.
pub fn under_a_host_that_enables_first() -> Vec<Case> {
    let fails = "load, modes, sleep 1000, set fail-nth 1, try on, set fail-nth 0, expect !lit
        off, sleep 2000, on, expect lit";
    let unplugged = "load, on, off, set unplugged 1, on, off, set unplugged 0, on, expect lit";
    let at_first = "load, sleep 3000, set unplugged 1, modes, set unplugged 0, on, expect lit";
    let never = Board::new(EW01).manners(&["NEVER_PREPARES"]);
    let anx6345 = Board::new(HAN02).without_aux_bus();
    let anx6345 = anx6345.manners(&["ENABLE_FIRST"]);

    let edp = |name, script| {
        let case = anx6345.clone().case(name, script);
        case.may_violate(&["light-without-video", "aux-without-vdd", "T3", "T7"])
    };
    [
        never
            .case("one call fails, and it never prepares", fails)
            // It also starts and ends the video under the light.
            .violates(&["video-without-vdd", "light-without-video", "T2", "T3"]),
        edp("a cable that comes back", unplugged),
        edp("a cable that comes back before the first picture", at_first),
    ]
    .map(|case| case.may_log(&COMPLAINTS).may_log(&SKIPPING))
    .into()
}
