// SPDX-License-Identifier: GPL-2.0

//! Getting the bytes: extension blocks, and buses that misbehave.

use crate::{assert_between, panels::datasheet_modes};
use auo_qemu::{
    edid::{datasheet, hex, patched},
    *,
};

const READ: &str = "load\nstatus = status\nraw = read $DRIVER/edid\nmodes = repeat 3 modes";

fn probe_ms(outcome: &Outcome) -> f64 {
    outcome.trace().first("@probed") - outcome.trace().first("@probe")
}

pub fn faulty_buses() -> Vec<Case> {
    let exact = |model: &'static str, knob: &str, value: u32| {
        Board::new(model)
            .knob(knob, value)
            .case(knob, READ)
            .check(move |outcome| {
                assert_eq!(outcome.bytes("raw"), datasheet(model));
                let last_read = *outcome.trace().rises("@eeprom-read").last().unwrap();
                assert!(
                    last_read < outcome.trace().first("@probed"),
                    "get_modes read the EEPROM"
                );
            })
    };
    let gives_up = |model: &'static str, knob: &str, value: u32| {
        Board::new(model)
            .knob(knob, value)
            .case(format!("{knob} for good"), READ)
            .logs("EDID absent: no answer")
            .check(move |outcome| {
                assert_between(probe_ms(outcome), 0.0, 400.0);
                assert_eq!(outcome.fields("modes").all("mode"), datasheet_modes(model));
            })
    };

    vec![
        exact(EW01, "eeprom-nacks", 3),
        exact(HAN02, "eeprom-nacks", 3),
        exact(EW04, "eeprom-flips", 3),
        exact(HAB01, "eeprom-flips", 3),
        exact(XW04, "ddc-max-read", 1),
        exact(XW04, "ddc-max-read", 30),
        exact(XW04, "ddc-max-msgs", 1),
        exact(HAN02, "aux-defers", 20),
        exact(HAN02, "aux-max-reply", 3),
        gives_up(EW01, "eeprom-nacks", 1_000_000),
        gives_up(HAN02, "eeprom-nacks", 1_000_000),
        gives_up(HAB01, "aux-defers", 1_000_000),
        gives_up(HAB01, "aux-max-reply", 0),
    ]
}

/// A busy boot can keep probe from running until its time for reading is up.
pub fn a_probe_that_is_held_up() -> Vec<Case> {
    let case = |name, board: Board, ms: u32| {
        let model = board.model();
        board
            .knob("ddc-max-read", 32)
            .knob("ddc-hold-up-us", ms * 1000)
            .case(name, format!("{READ}\non, expect lit"))
            .check(move |outcome| assert_eq!(outcome.bytes("raw"), datasheet(model)))
    };
    let generic = Board::new(EW01).panel("compatible = \"auo,b133-lvds\";");

    vec![
        case("with a supply of its own", generic.clone(), 300),
        case("in a pulse of VDD", generic.eeprom_on_vdd(), 30),
        case("on eDP", Board::new(HAN02).without_aux_bus(), 300),
    ]
}

/// A vendor's extension block that differs with `number`.
fn extension(number: u8) -> Vec<u8> {
    patched(vec![0; 128], &[(0, &[0xff, number])])
}

fn announcing(model: &str, count: u8) -> Vec<u8> {
    patched(datasheet(model), &[(126, &[count])])
}

pub fn extension_blocks() -> Vec<Case> {
    // The EEPROM holds `stored` after a base block that announces `count`, and `kept` get through.
    let case = |name: &str, board: Board, model, count, stored: &[Vec<u8>], kept: &[u8]| {
        let expected = [
            announcing(model, kept.len() as u8),
            kept.iter().copied().flat_map(extension).collect(),
        ]
        .concat();
        let base = announcing(model, count);

        board
            .edid([base.clone(), stored.concat()].concat())
            .case(name, READ)
            .check(move |outcome| {
                assert_eq!(outcome.fields("status").get("verdict"), "match");
                assert_eq!(outcome.fields("modes").get("edid"), hex(&expected));
                assert_eq!(outcome.bytes("raw")[..128], base);
                assert_between(probe_ms(outcome), 0.0, 400.0);
            })
    };
    let many: Vec<Vec<u8>> = (1..=20).map(extension).collect();
    let mut broken = extension(1);
    broken[50] ^= 1;

    vec![
        case("one", Board::new(EW01), EW01, 1, &many[..1], &[1]),
        case(
            "in further segments",
            Board::new(XW04),
            XW04,
            4,
            &many[..4],
            &[1, 2, 3, 4],
        ),
        case(
            "in further segments",
            Board::new(HAN02),
            HAN02,
            3,
            &many[..3],
            &[1, 2, 3],
        ),
        case(
            "a bad one",
            Board::new(HAB01),
            HAB01,
            2,
            &[broken, extension(2)],
            &[2],
        ),
        case("missing", Board::new(EW04), EW04, 1, &[], &[]),
        case("255 announced", Board::new(HAN02), HAN02, 255, &[], &[]),
        case(
            "255 announced, 20 there",
            Board::new(HAN02),
            HAN02,
            255,
            &many,
            &[1, 2, 3, 4, 5, 6, 7],
        ),
        case(
            "as many as a VDD pulse allows",
            Board::new(EW01).eeprom_on_vdd(),
            EW01,
            255,
            &many,
            &[1, 2],
        ),
    ]
}

/// An LVDS panel's pin 4 may be on a rail of its own, on one that is always on, or on VDD.
pub fn pin_4() -> Vec<Case> {
    let script = "load\nstatus = status\non, expect lit";
    let case = |name, board: Board, power_ups: usize, unanswered: Option<usize>| {
        board.case(name, script).check(move |outcome| {
            let trace = outcome.trace();
            assert_eq!(outcome.fields("status").get("verdict"), "match");
            assert_eq!(trace.rises("vdd").len(), power_ups);
            assert!(unanswered.is_none_or(|count| trace.rises("@ddc-nack").len() == count));
        })
    };
    let slow = Board::new(EW04).knob("eeprom-delay-us", 10_000);

    vec![
        case("a rail of its own", Board::new(EW01), 1, Some(0)),
        case("and 10 ms to start up", slow, 1, None),
        case("always on", Board::new(XW04).pin_4_on(), 1, Some(0)).leaves_on(&["edid_vdd"]),
        case(
            "on VDD, and asked once",
            Board::new(XW04).eeprom_on_vdd(),
            2,
            Some(1),
        ),
    ]
}
