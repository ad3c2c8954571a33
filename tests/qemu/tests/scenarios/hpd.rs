// SPDX-License-Identifier: GPL-2.0

//! Where HPD comes from, and what happens when it misbehaves.

use crate::{assert_between, SKIPPING};
use auo_qemu::*;

fn on_gpio() -> Board {
    Board::new(HAN02)
        .node("display", "/delete-property/ senses-hpd;")
        .panel("hpd-gpios = <&gpio LINE_HPD 0>;")
}

/// When the driver takes the panel for ready, in milliseconds after a valid VDD.
#[derive(Clone, Copy)]
pub enum Ready {
    /// It sees HPD.
    Seen(f64),
    /// It goes by the clock, and so allows for a ramp that an instant board does not have.
    Timed(f64),
}

impl Ready {
    pub fn ms(self, outcome: &Outcome) -> f64 {
        match self {
            Seen(ms) => ms,
            Timed(ms) => ms + 10.0 - outcome.ramp,
        }
    }
}

use Ready::*;

/// Expects the first AUX transfer when it is `ready` after the power-up that worked, which is number `attempt`.
fn ready_after(name: &str, board: Board, attempt: usize, ready: Ready) -> Case {
    board
        .case(
            name,
            "load, on, expect lit, off, await !vdd, on, expect lit\nstatus = status",
        )
        .check(move |outcome| {
            let (trace, ms) = (outcome.trace(), ready.ms(outcome));
            assert_between(
                trace.first("aux") - trace.rises("vdd")[attempt - 1],
                ms,
                ms + 2.0,
            );
            assert_eq!(trace.rises("vdd").len(), attempt + 1);
            assert_eq!(outcome.fields("status").get("verdict"), "match");
        })
}

pub fn sources_and_spikes() -> Vec<Case> {
    let aux = || Board::new(HAN02);
    let unsensed = aux().node("display", "/delete-property/ senses-hpd;");

    vec![
        ready_after("from the AUX channel", aux(), 1, Seen(80.0)),
        ready_after("from a GPIO", on_gpio(), 1, Seen(80.0)),
        ready_after(
            "at the last moment",
            on_gpio().knob("hpd-delay-us", 199_900),
            1,
            Seen(199.9),
        ),
        ready_after("no-hpd", aux().panel("no-hpd;"), 1, Timed(200.0)),
        ready_after("nothing senses it", unsensed, 1, Timed(200.0)),
        ready_after(
            "hpd-absent-delay-ms",
            aux().panel("no-hpd; hpd-absent-delay-ms = <120>;"),
            1,
            Timed(120.0),
        ),
        ready_after(
            "hpd-reliable-delay-ms",
            aux()
                .knob("hpd-spike-us", 70_000)
                .panel("hpd-reliable-delay-ms = <100>;"),
            1,
            Timed(100.0),
        ),
        ready_after("a spike", aux().knob("hpd-spike-us", 8000), 1, Seen(80.0)),
        ready_after(
            "a spike on a GPIO",
            on_gpio().knob("hpd-spike-us", 8000),
            1,
            Seen(80.0),
        ),
        // The panel breaks its own promise here.
        ready_after(
            "only on the second power-up",
            aux().knob("hpd-skips", 1),
            2,
            Seen(80.0),
        )
        .violates(&["T3"]),
    ]
}

pub fn cable_unplugged() -> Vec<Case> {
    let script = "
        load, mark loaded, expect bound !vdd
        board 1, on, expect lit
        board 0, on, expect !vdd !vled !pwm !bl_en, off
        set unplugged 0, on, expect lit
    ";
    let case = |board: Board| {
        let case = board
            .knob("unplugged", 1)
            .case("plugged in later", script)
            .and(Board::new(EW01));
        case.logs("EDID absent: no HPD")
            .logs("no HPD from the panel")
            .may_log(&SKIPPING)
            .violates(&["T3"])
            .check(|outcome| {
                let trace = outcome.trace();
                assert_between(trace.first("@probed") - trace.first("@probe"), 0.0, 2000.0);
                assert_eq!(
                    trace
                        .rises("vdd")
                        .iter()
                        .filter(|&&rise| rise < trace.first("@loaded"))
                        .count(),
                    2
                );
                // Two more for prepare, and the one that works.
                assert_eq!(trace.rises("vdd").len(), 5);
            })
    };

    vec![case(Board::new(HAB01)), case(on_gpio())]
}
