// SPDX-License-Identifier: GPL-2.0

//! What is special to one chip or to its driver.

use super::{case, verdict, Driver::*};
use crate::{
    assert_between,
    hpd::Ready::{self, *},
};
use auo_qemu::*;

pub fn the_sn65dsi86s_ways() -> Vec<Case> {
    let script = "modprobe CHIP, LOAD, on, expect lit, off, on, expect lit\nstatus = status";
    let ready_after = |name, board: Board, ready: Ready| {
        case(Ours, Chip::SN65DSI86, board, name, script).check(move |outcome| {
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
    let no_clock = case(
        Ours,
        Chip::SN65DSI86,
        no_clock,
        "no reference clock",
        script,
    )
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

pub fn unwilling_sinks() -> Vec<Case> {
    let script = "modprobe CHIP, LOAD, on, expect lit, off\nstatus = status";
    let board = Board::new(HAN02)
        .knob("aux-max-reply", 4)
        .knob("aux-defers", 5);
    let reads = |chip| {
        case(
            Ours,
            chip,
            board.clone(),
            "short and deferred replies",
            script,
        )
        .check(|outcome| assert_eq!(verdict(outcome), "match"))
    };
    [Chip::PS8640, Chip::ANX7625].map(reads).into()
}

/// With an interrupt, the ANX7625's driver claims HPD at once.
pub fn the_anx7625s_interrupt() -> Vec<Case> {
    const FAILED: &str = "aux IO error";
    let script = "
        modprobe CHIP, LOAD, on, expect lit, off, on, expect lit
        interrupts = sh grep anx7625 /proc/interrupts
        modes = modes
        off
    ";
    let board = Board::new(HAN02).node("bridge", "interrupts-extended = <&bridge_bus 0>;");
    let lights = |driver, name, board| {
        case(driver, Chip::ANX7625, board, name, script).check(|outcome| {
            let count = outcome.text("interrupts");
            let count: u32 = count.split_whitespace().nth(1).unwrap().parse().unwrap();
            assert!(count >= 2, "{count} interrupts for two pictures");
            assert_eq!(outcome.fields("modes").get("edid").len(), 256);

            // Its driver logs each transfer that fails, so the panel must seldom be asked.
            let failures = outcome
                .log
                .iter()
                .filter(|message| message.line.contains(FAILED));
            assert!(failures.count() <= 10 * outcome.trace().rises("vdd").len());
        })
    };
    vec![
        lights(Ours, "HPD that is only claimed", board.clone()).may_log(&["aux status", FAILED]),
        lights(Peer, "no-hpd", board.panel("no-hpd;")),
    ]
}

/// Its driver's waits and the first frame leave 4 ms of T2. Our driver allows VDD 10 ms to rise,
/// so T2 is overrun if the rail is fast and the first frame is late.
pub fn the_sn65dsi83s_start() -> Vec<Case> {
    let takes = |name, ramp_us: u32, ms: f64| {
        let board = Board::new(XW04).knob("ramp-us", ramp_us);
        let script = "modprobe CHIP, LOAD, on, expect lit, off";
        case(Ours, Chip::SN65DSI83, board, name, script).check(move |outcome| {
            let trace = outcome.trace();
            // Its driver's sleeps have 4 ms of slack, which any other timer can cut short.
            let start = trace.first("source") - trace.first("bridge_en");
            assert_between(start, 25.0, 29.5);
            let longest = trace.first("video") - trace.first("vdd") + (29.0 - start);
            assert_between(longest, ms - 0.5, ms + 0.5);
        })
    };
    vec![
        takes("a slow rail", 10_000, 46.0),
        takes("a fast rail", 1000, 55.0).violates(&["T2"]),
    ]
}

/// The chip's driver sets it up after VDD has risen, so the speed of its bus counts towards T2.
pub fn the_sn65dsi83s_bus() -> Vec<Case> {
    let on = |model, name, speed: &str| {
        let board = Board::new(model).node("bridge_bus", speed);
        let script = "modprobe CHIP, LOAD, on, expect lit, off";
        case(Ours, Chip::SN65DSI83, board, name, script)
    };
    let overlay = std::fs::read_to_string(top().join("dts/raspberrypi/common.dtsi")).unwrap();
    let (_, bus) = overlay.split_once("target = <&i2c0if>;").unwrap();
    let speed = bus.lines().find(|line| line.contains("clock-frequency"));
    let none = "/delete-property/ clock-frequency;";

    let pis = [EW01, EW04, XW04].map(|model| on(model, "the Pi's speed", speed.unwrap()));
    let slow = on(XW04, "100 kHz", none).violates(&["T2"]);
    pis.into_iter().chain([slow]).collect()
}
