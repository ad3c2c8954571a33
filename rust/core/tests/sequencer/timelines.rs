// SPDX-License-Identifier: GPL-2.0

//! Exact timelines: no wait is longer than it has to be. A call without an edge is in brackets.

use crate::board::{Board, Effect};
use auo_core::{
    panels,
    sequencer::{Error, Inherited, Line, Sequencer, Wiring},
};

const PLAIN: Wiring = Wiring {
    hpd_reliable: None,
    hpd_absent: None,
    led_supply: false,
    touch: false,
};
const LED: Wiring = Wiring {
    led_supply: true,
    ..PLAIN
};
const HPD: Wiring = Wiring {
    hpd_reliable: Some(20),
    ..PLAIN
};
const TOUCH: Wiring = Wiring { touch: true, ..HPD };

fn rig(model: &str, wiring: Wiring) -> (Sequencer, Board) {
    (
        Sequencer::new(panels::find(model).unwrap().delays, wiring),
        Board::new(model, wiring),
    )
}

fn light(sequencer: &mut Sequencer, board: &mut Board) {
    sequencer.prepare(board).unwrap();
    board.video_at = board.now;
    sequencer.enable(board).unwrap();
}

fn edges(board: &mut Board) -> String {
    let calls = board.log.drain(..).map(|(ms, line, on, effect)| {
        let edge = format!("{}{line:?}", if on { '+' } else { '-' });
        match effect {
            Effect::Edge => format!("{ms} {edge}"),
            Effect::None => format!("{ms} ({edge})"),
            Effect::Failed => format!("{ms} {edge} fails"),
        }
    });
    calls.collect::<Vec<_>>().join(", ")
}

#[test]
fn an_lvds_cycle() {
    let (mut sequencer, mut board) = rig("b133xw04-v2", LED);
    light(&mut sequencer, &mut board);
    assert_eq!(
        edges(&mut board),
        "1000 +Vdd, 1000 +Aux, 1180 +LedSupply, 1200 +Backlight"
    );

    sequencer.disable(&mut board);
    sequencer.unprepare(&mut board);
    board.now += 120;
    sequencer.prepare(&mut board).unwrap();
    assert_eq!(
        edges(&mut board),
        "1200 -Backlight, 1210 -LedSupply, 1400 -Aux, 1400 -Vdd, 1900 +Vdd, 1900 +Aux"
    );
}

#[test]
fn an_edp_cycle_cuts_vdd_before_it_waits_for_the_led_supply() {
    let (mut sequencer, mut board) = rig(
        "b133hab01.0",
        Wiring {
            led_supply: true,
            ..TOUCH
        },
    );
    light(&mut sequencer, &mut board);
    assert_eq!(
        edges(&mut board),
        "1000 +Vdd, 1000 +TouchSupply, 1001 +TouchRun, 1021 +TouchEnable, 1080 +Aux, 1110 +LedSupply, 1130 +Backlight"
    );

    sequencer.disable(&mut board);
    sequencer.unprepare(&mut board);
    assert_eq!(
        edges(&mut board),
        "1130 -Backlight, 1130 -Aux, 1130 -Vdd, 1130 -TouchEnable, 1130 -TouchRun, 1130 -TouchSupply, 1140 -LedSupply"
    );
}

#[test]
fn an_early_hpd_does_not_wait_for_the_touch_sensor() {
    let (mut sequencer, mut board) = rig(
        "b133hab01.0",
        Wiring {
            hpd_reliable: Some(0),
            ..TOUCH
        },
    );
    board.hpd_ms = 5;
    light(&mut sequencer, &mut board);
    assert_eq!(edges(&mut board), "1000 +Vdd, 1000 +TouchSupply, 1001 +TouchRun, 1005 +Aux, 1021 +TouchEnable, 1055 +Backlight");
}

#[test]
fn a_controller_that_only_claims_hpd_is_given_all_of_t3() {
    let (mut sequencer, mut board) = rig("b133hab01.0", TOUCH);
    board.blind = true;
    sequencer.prepare(&mut board).unwrap();
    assert_eq!(
        edges(&mut board),
        "1000 +Vdd, 1000 +TouchSupply, 1001 +TouchRun, 1021 +TouchEnable, 1200 +Aux"
    );
}

#[test]
fn the_touch_sensor_does_not_stretch_the_wait_for_hpd() {
    let (mut sequencer, mut board) = rig(
        "b133hab01.0",
        Wiring {
            hpd_reliable: Some(0),
            hpd_absent: Some(10),
            ..TOUCH
        },
    );
    board.hpd_ms = 15;
    assert_eq!(sequencer.prepare(&mut board), Err(Error::NoHpd));
    assert_eq!(board.now, 1000 + 10 + 500 + 10);
}

#[test]
fn the_touch_sensor_is_not_enabled_as_the_panel_is_given_up() {
    let (mut sequencer, mut board) = rig(
        "b133hab01.0",
        Wiring {
            hpd_absent: Some(21),
            ..TOUCH
        },
    );
    assert_eq!(sequencer.prepare(&mut board), Err(Error::NoHpd));
    assert!(!edges(&mut board).contains("TouchEnable"));
}

#[test]
fn hpd_is_not_believed_at_first() {
    let (mut sequencer, mut board) = rig("b133han02.3", HPD);
    board.hpd_ms = 0;
    sequencer.prepare(&mut board).unwrap();
    assert_eq!(edges(&mut board), "1000 +Vdd, 1020 +Aux");
}

#[test]
fn without_hpd_the_wait_is_t3_or_the_boards_own() {
    for (hpd_absent, ready) in [(None, 200), (Some(120), 120)] {
        let (mut sequencer, mut board) = rig(
            "b133han02.3",
            Wiring {
                hpd_absent,
                ..PLAIN
            },
        );
        sequencer.prepare(&mut board).unwrap();
        assert_eq!(
            (board.now - 1000, sequencer.delays().ready),
            (ready.into(), ready)
        );
    }
}

#[test]
fn a_silent_panel_gets_two_power_ups() {
    let (mut sequencer, mut board) = rig("b133han02.3", HPD);
    board.hpd_skips = 3;
    assert_eq!(sequencer.prepare(&mut board), Err(Error::NoHpd));
    assert_eq!(
        edges(&mut board),
        "1000 +Vdd, 1200 -Vdd, 1700 +Vdd, 1900 -Vdd"
    );
    assert_eq!(sequencer.enable(&mut board), Err(Error::NotPrepared));

    sequencer.prepare(&mut board).unwrap();
    assert_eq!(
        edges(&mut board),
        "2400 +Vdd, 2600 -Vdd, 3100 +Vdd, 3180 +Aux"
    );
}

#[test]
fn one_power_up_serves_probe_and_the_picture() {
    let (mut sequencer, mut board) = rig("b133han02.3", HPD);
    let state = |sequencer: &Sequencer| (sequencer.state(), sequencer.is_powered());
    assert_eq!(state(&sequencer), ("off", false));
    sequencer.power_up(&mut board).unwrap();
    assert_eq!(state(&sequencer), ("held", true));
    sequencer.prepare(&mut board).unwrap();
    sequencer.release(&mut board);
    assert_eq!(state(&sequencer), ("prepared", true));
    light(&mut sequencer, &mut board);
    assert_eq!(state(&sequencer), ("lit", true));
    assert_eq!(edges(&mut board), "1000 +Vdd, 1080 +Aux, 1130 +Backlight");
}

#[test]
fn a_slow_led_supply_still_gets_its_gap() {
    let (mut sequencer, mut board) = rig("b133xw04-v2", LED);
    board.led_ramp = 15;
    light(&mut sequencer, &mut board);
    assert!(edges(&mut board).ends_with("1195 +LedSupply, 1205 +Backlight"));
}

#[test]
fn a_running_off_time_takes_new_delays() {
    let (mut sequencer, mut board) = rig("b133ew01-v9", PLAIN);
    sequencer.power_up(&mut board).unwrap();
    sequencer.release(&mut board);
    sequencer.set_delays(panels::B133XW04_V2.delays);
    sequencer.finish(&mut board);
    assert_eq!(board.now, 1500);
}

#[test]
fn a_pulse_during_the_off_time_restarts_it() {
    let (mut sequencer, mut board) = rig("b133ew01-v9", PLAIN);
    sequencer.power_up(&mut board).unwrap();
    sequencer.release(&mut board);
    board.pulse_at = Some(1100);
    sequencer.prepare(&mut board).unwrap();
    assert_eq!(board.now, 1500);
}

#[test]
fn a_lit_panel_is_taken_over_without_an_edge_or_a_wait() {
    let found = Inherited {
        lit: true,
        led_supply: true,
        touch: true,
    };
    let (mut sequencer, board) = rig(
        "b133hab01.0",
        Wiring {
            led_supply: true,
            ..TOUCH
        },
    );
    let mut board = board.left_by_firmware(found);

    sequencer.adopt(&mut board, found).unwrap();
    light(&mut sequencer, &mut board);
    assert_eq!(
        edges(&mut board),
        "1000 (+Vdd), 1000 (+LedSupply), 1000 (+Backlight), 1000 (+TouchSupply), 1000 (+TouchRun), 1000 (+TouchEnable), 1020 +Aux, 1020 (+Backlight)"
    );
    assert_eq!(board.now, 1020);
}

#[test]
fn a_failed_takeover_powers_down_in_order() {
    let found = Inherited {
        lit: true,
        led_supply: true,
        touch: false,
    };
    let (mut sequencer, board) = rig("b133xw04-v2", LED);
    let mut board = board.left_by_firmware(found);
    board.fail = Some((1, 1));

    assert_eq!(
        sequencer.adopt(&mut board, found),
        Err(Error::Switch(Line::LedSupply))
    );
    assert!(edges(&mut board).ends_with("1000 -Backlight, 1010 -LedSupply, 1200 -Vdd"));
}

#[test]
fn a_failed_touch_sensor_does_not_cost_the_picture() {
    let (mut sequencer, mut board) = rig("b133hab01.0", TOUCH);
    board.fail = Some((2, 1));
    light(&mut sequencer, &mut board);
    assert_eq!(
        edges(&mut board),
        "1000 +Vdd, 1000 +TouchSupply, 1001 +TouchRun fails, 1001 (-TouchRun), 1001 -TouchSupply, 1080 +Aux, 1130 +Backlight"
    );
}

#[test]
fn a_failed_switch_is_rolled_back_and_not_retried() {
    let (mut sequencer, mut board) = rig("b133xw04-v2", LED);
    board.fail = Some((0, 1));
    assert_eq!(sequencer.prepare(&mut board), Err(Error::Switch(Line::Vdd)));
    assert_eq!(edges(&mut board), "1000 +Vdd fails, 1000 (-Vdd)");

    sequencer.prepare(&mut board).unwrap();
    (board.video_at, board.fail) = (board.now, Some((1, 1)));
    assert_eq!(
        sequencer.enable(&mut board),
        Err(Error::Switch(Line::Backlight))
    );
    assert!(
        edges(&mut board).ends_with("1200 +Backlight fails, 1200 (-Backlight), 1210 -LedSupply")
    );
}

#[test]
fn a_rail_that_stays_on_is_tried_again_later() {
    let (mut sequencer, mut board) = rig("b133ew01-v9", PLAIN);
    sequencer.prepare(&mut board).unwrap();
    board.fail = Some((1, 3));
    sequencer.unprepare(&mut board);
    assert!(edges(&mut board).ends_with("-Aux, 1000 -Vdd fails, 1000 -Vdd fails, 1000 -Vdd fails"));

    sequencer.release(&mut board);
    assert_eq!(edges(&mut board), "1000 -Vdd");
}

#[test]
fn lines_have_names_for_messages() {
    assert_eq!(
        [Line::Vdd.name(), Line::LedSupply.name()],
        ["VDD", "the LED supply"]
    );
}
