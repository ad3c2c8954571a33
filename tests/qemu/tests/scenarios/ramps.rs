// SPDX-License-Identifier: GPL-2.0

//! The margins for slow rails and a late first frame.

use crate::{assert_between, LIGHT};
use auo_qemu::*;

pub fn no_time_is_waited_twice() -> Vec<Case> {
    // The kernel's sleeps may be a quarter longer than asked.
    let vdd = |property: &'static str, least: f64, most: f64| {
        Board::new(EW01)
            .knob("first-frames", 0)
            .node("vdd", property)
            .case(property, LIGHT)
            .check(move |outcome| {
                let trace = outcome.trace();
                assert_between(trace.first("video") - trace.first("supply"), least, most);
            })
    };
    let behind_a_switch = Board::new(EW01)
        .knob("wired", "WIRED_LVDS | L(EDID_VDD) | L(ENABLE)")
        .knob("first-frames", 0)
        .node("vdd", "startup-delay-us = <10000>;")
        .panel("enable-gpios = <&gpio LINE_ENABLE 0>;")
        .case("a switch behind the regulator ramps anew", LIGHT)
        .check(|outcome| {
            let trace = outcome.trace();
            assert_between(trace.first("video") - trace.first("enable"), 10.0, 10.5);
        });
    let led = Board::new(XW04)
        .knob("first-frames", 0)
        .node("vled", "startup-delay-us = <16000>;")
        .case("the LED supply's", LIGHT)
        .check(|outcome| {
            let trace = outcome.trace();
            assert_between(trace.first("pwm") - trace.first("video"), 207.0, 211.5);
        });
    let off_on = Board::new(EW01)
        .node("vdd", "off-on-delay-us = <900000>;")
        .case(
            "a wait before the edge is no ramp",
            "load, on, off, on, expect lit",
        );

    vec![
        vdd("status = \"okay\";", 10.0, 10.5),
        vdd("startup-delay-us = <10000>;", 10.0, 13.0),
        vdd("regulator-enable-ramp-delay = <10000>;", 10.0, 13.0),
        vdd("startup-delay-us = <4000>;", 10.0, 11.5),
        behind_a_switch,
        led,
        off_on,
    ]
}

pub fn the_delays_in_force() -> Vec<Case> {
    // The frame is that of the slowest mode: 50, 60, 60, 40 and 48 Hz.
    let frames = [
        (EW01, "20"),
        (EW04, "17"),
        (XW04, "17"),
        (HAN02, "25"),
        (HAB01, "21"),
    ];
    let case = |(model, frame): (&'static str, &'static str)| {
        Board::new(model)
            .case("in debugfs", LIGHT)
            .check(move |outcome| {
                let status = outcome.fields("status");
                let linger = if is_edp(model) { "240" } else { "0" };
                assert_eq!(
                    ["rise_ms", "fall_ms", "frame_ms", "linger_ms"].map(|key| status.get(key)),
                    ["10", "10", frame, linger]
                );
            })
    };
    frames.map(case).into()
}

/// The slow board can tell: delays that are exactly the datasheet's do not keep it at the pins.
pub fn no_margin_is_noticed() -> Vec<Case> {
    let board = Board::new(EW01)
        .for_peer()
        .node("vdd", "startup-delay-us = <0>; off-on-delay-us = <0>;")
        .node("backlight", "post-pwm-on-delay-ms = <200>;");
    let case = board.case("panel-lvds", "modprobe panel-lvds, on, off, sleep 400, on");
    vec![case.of_a_peer().violates(&["T4", "T5"])]
}
