// SPDX-License-Identifier: GPL-2.0

//! The panels behind the kernel's own `lvds-codec` and `ti-sn65dsi86`.

use crate::{
    assert_between,
    hpd::Ready::{self, *},
    panels::datasheet_modes,
    power_management::wakes_at_once,
};
use auo_qemu::{edid, frame::Frame, *};

/// One panel for each chip, with all the pins that its kind can have.
const EACH_CHIP: [&str; 2] = [XW04, HAB01];

/// `CHIP` in the script is the chip's driver.
fn case(board: Board, name: &str, script: &str) -> Case {
    let chip = Chip::usual(board.model()).module;
    board
        .bridged()
        .case(format!("{chip}: {name}"), script.replace("CHIP", chip))
}

fn verdict(outcome: &Outcome) -> String {
    outcome.fields("status").get("verdict").into()
}

pub fn each_panel_lights() -> Vec<Case> {
    let script = "
        modprobe CHIP, load
        modes = modes
        status = status
        frame = modetest
        off, await !vdd, on, expect lit, off, sleep 270, expect !vdd !video
    ";
    let lights = |model: &'static str| {
        case(Board::new(model), "modetest", script).check(move |outcome| {
            let connector = outcome.fields("modes");
            assert_eq!(verdict(outcome), "match");
            assert_eq!(connector.get("edid"), edid::hex(&edid::datasheet(model)));
            assert_eq!(connector.all("mode"), datasheet_modes(model));
            assert_eq!(connector.get("bpc"), "6");
            assert_eq!(
                connector.get("connector"),
                if is_edp(model) { "eDP" } else { "LVDS" }
            );

            let frame = Frame::parse(outcome.bytes("frame")).unwrap().unwrap();
            assert_eq!(frame.rgb[..3], [192; 3]);

            // The chip had the video in hand, and on eDP the EDID too. Probe's power-up was reused.
            let trace = outcome.trace();
            assert_eq!(
                trace.order(&["source", "video"])[..2],
                ["+source", "+video"]
            );
            assert_eq!(trace.rises("vdd").len(), 2);
            assert_eq!(trace.rises("@eeprom-read").len(), 1);
            if is_edp(model) {
                let order = trace.order(&["aux", "@eeprom-read"]);
                let read = order.iter().position(|edge| edge == "@eeprom-read");
                assert_eq!(order[read.unwrap() - 1], "+aux");
            }
        })
    };
    models().map(lights).collect()
}

pub fn late_probing() -> Vec<Case> {
    // Three seconds outlast the hold after probe.
    let orders = [
        (
            "the panel is late",
            "modprobe CHIP, sleep 3000, expect !bound, load",
        ),
        (
            "the chip is late",
            "load, sleep 3000, expect !vdd, modprobe CHIP",
        ),
        (
            "the controller is late",
            "modprobe CHIP, load, sleep 3000, expect !vdd, set arrived 1, bind display",
        ),
    ];
    let late = |model, (name, start): (&str, &str)| {
        let mut board = Board::new(model);
        if start.contains("arrived") {
            board = board.node("display", "late;");
        }
        let script = format!("{start}, on, expect lit\nstatus = status");
        case(board, name, &script).check(|outcome| assert_eq!(verdict(outcome), "match"))
    };
    let cases = EACH_CHIP.map(|model| orders.map(|order| late(model, order)));
    cases.into_iter().flatten().collect()
}

pub fn suspend() -> Vec<Case> {
    let states = [
        ("lit", "on, suspend 3, expect lit, off, on, expect lit"),
        ("dark", "on, off, suspend 3, expect !vdd, on, expect lit"),
    ];
    let asleep = |model, (name, script): (&str, &str)| {
        case(
            Board::new(model),
            name,
            &format!("modprobe CHIP, load, {script}"),
        )
        .check(wakes_at_once)
    };
    let cases = EACH_CHIP.map(|model| states.map(|state| asleep(model, state)));
    cases.into_iter().flatten().collect()
}

pub fn unloading_while_lit() -> Vec<Case> {
    let script = "modprobe CHIP, load, on, unload, expect !vdd !video !vled";
    EACH_CHIP
        .map(|model| case(Board::new(model), "rmmod", script))
        .into()
}

pub fn the_sn65dsi86s_ways() -> Vec<Case> {
    let script = "modprobe CHIP, load, on, expect lit, off, on, expect lit\nstatus = status";
    let ready_after = |name, board: Board, ready: Ready| {
        case(board, name, script).check(move |outcome| {
            let (trace, ms) = (outcome.trace(), ready.ms(outcome));
            assert_between(trace.first("aux") - trace.first("vdd"), ms, ms + 3.0);
            assert_eq!(verdict(outcome), "match");
        })
    };
    let no_pin = |model| Board::new(model).without("hpd-gpios");
    let short = Board::new(HAN02)
        .knob("aux-max-reply", 4)
        .knob("aux-defers", 5);

    // Without its own clock, the chip has no AUX channel until the video runs.
    let no_clock = Board::new(HAN02).node(
        "bridge",
        "/delete-property/ clocks; /delete-property/ clock-names;",
    );
    let no_clock = case(no_clock, "no reference clock", script)
        .logs("EDID absent: no answer")
        .check(|outcome| assert_eq!(verdict(outcome), "absent"));

    vec![
        ready_after("HPD on a GPIO", Board::new(HAB01), Seen(80.0)),
        ready_after("no-hpd", no_pin(HAN02).panel("no-hpd;"), Timed(200.0)),
        // Its driver sleeps for as long as it is asked to wait, and then claims HPD.
        ready_after("HPD that is only claimed", no_pin(HAB01), Timed(200.0)),
        ready_after("short and deferred replies", short, Seen(80.0)),
        no_clock,
    ]
}
