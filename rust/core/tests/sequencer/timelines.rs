// SPDX-License-Identifier: GPL-2.0

//! Exact timelines: no wait is longer than it has to be. A call without an edge is in brackets.

use crate::board::*;
use auo_core::{
    panels,
    sequencer::{Error, Failed, Fittings, Hardware, Inherited, Line, Question, Sequencer, Wiring},
    time::{Clock, Instant},
};

fn light(sequencer: &mut Sequencer, board: &mut Board) {
    sequencer.prepare(board).unwrap();
    board.video_at = board.now;
    sequencer.enable(board).unwrap();
}

#[test]
fn an_lvds_cycle() {
    let (mut sequencer, mut board) = rig("b133xw04-v2", LED);
    light(&mut sequencer, &mut board);
    assert_eq!(
        board.calls(),
        "1000 +Vdd, 1010 +Aux, 1205 +LedSupply, 1227 +Backlight"
    );

    sequencer.disable(&mut board);
    sequencer.unprepare(&mut board);
    board.now += 120;
    sequencer.prepare(&mut board).unwrap();
    assert_eq!(
        board.calls(),
        "1227 -Backlight, 1237 -LedSupply, 1427 -Aux, 1427 -Vdd, 1937 +Vdd, 1947 +Aux"
    );
}

#[test]
fn an_edp_cycle_cuts_vdd_before_it_waits_for_the_led_supply() {
    let (mut sequencer, mut board) = rig("b133hab01.0", FULL);
    light(&mut sequencer, &mut board);
    assert_eq!(
        board.calls(),
        "1000 +Vdd, 1000 +TouchSupply, 1010 +Aux, 1011 +TouchRun, 1031 +TouchEnable, 1135 +LedSupply, 1157 +Backlight"
    );

    sequencer.disable(&mut board);
    sequencer.unprepare(&mut board);
    assert_eq!(
        board.calls(),
        "1157 -Backlight, 1157 -Aux, 1157 -Vdd, 1157 -TouchEnable, 1157 -TouchRun, 1157 -TouchSupply, 1167 -LedSupply"
    );
}

#[test]
fn the_touch_sensor_is_up_when_prepare_returns() {
    let wiring = Wiring {
        hpd_reliable: Some(0),
        ..TOUCH
    };
    let (mut sequencer, mut board) = rig("b133hab01.0", wiring);
    board.hpd_ms = 5;
    sequencer.prepare(&mut board).unwrap();
    assert!(board.calls().ends_with("1031 +TouchEnable"));
    assert_eq!(board.now, 1031);

    sequencer.prepare(&mut board).unwrap();
    assert_eq!(board.calls(), "");
}

/// When `prepare` returns, on a board that `change` has set up.
fn ready_at(wiring: Wiring, change: impl Fn(&mut Board)) -> u64 {
    let (mut sequencer, mut board) = rig("b133han02.3", wiring);
    change(&mut board);
    sequencer.prepare(&mut board).unwrap();
    board.now
}

#[test]
fn a_controller_that_only_claims_hpd_is_given_all_of_t3() {
    assert_eq!(
        ready_at(TOUCH, |board| board.sensing = Sensing::Blind),
        1210
    );
}

#[test]
fn hpd_is_not_believed_at_first() {
    assert_eq!(ready_at(HPD, |board| board.hpd_ms = 0), 1030);
}

#[test]
fn without_hpd_the_wait_is_t3_or_the_boards_own() {
    for (hpd_absent, ready) in [(None, 200), (Some(120), 120)] {
        let wiring = Wiring {
            hpd_absent,
            ..PLAIN
        };
        assert_eq!(ready_at(wiring, |_| ()), 1010 + u64::from(ready));
        assert_eq!(rig("b133han02.3", wiring).0.delays().ready, ready);
    }
}

#[test]
fn a_silent_panel_gets_two_power_ups() {
    let (mut sequencer, mut board) = rig("b133han02.3", HPD);
    board.hpd_skips = 3;
    assert_eq!(sequencer.prepare(&mut board), Err(Error::NoHpd));
    assert_eq!(
        board.calls(),
        "1000 +Vdd, 1010 +Aux, 1210 -Aux, 1210 -Vdd, 1720 +Vdd, 1730 +Aux, 1930 -Aux, 1930 -Vdd"
    );
    assert_eq!(sequencer.enable(&mut board), Err(Error::NotPrepared));

    sequencer.prepare(&mut board).unwrap();
    assert!(board.calls().ends_with("2650 -Vdd, 3160 +Vdd, 3170 +Aux"));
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
    assert_eq!(board.calls(), "1000 +Vdd, 1010 +Aux, 1157 +Backlight");
}

#[test]
fn what_a_regulator_has_waited_is_not_waited_again() {
    // How long it waits, how long it is said to, and when VDD is then taken for valid.
    for (waits, said, valid) in [
        (4, 4, 1010),
        (10, 10, 1010),
        (30, 30, 1030),
        (0, 10, 1010),
        (7, 0, 1017),
    ] {
        let (mut sequencer, mut board) = rig("b133ew01-v9", PLAIN);
        board.startup = Some((Line::Vdd, waits, said));
        sequencer.prepare(&mut board).unwrap();
        assert_eq!(
            (board.now, sequencer.valid_at()),
            (valid, Instant(valid * MS))
        );
    }
}

#[test]
fn a_slow_led_supply_starts_early_if_that_is_known_and_gets_its_gap_anyway() {
    for (said, end) in [
        (15, "1200 +LedSupply, 1227 +Backlight"),
        (0, "1205 +LedSupply, 1240 +Backlight"),
    ] {
        let (mut sequencer, mut board) = rig("b133xw04-v2", LED);
        board.startup = Some((Line::LedSupply, 15, said));
        light(&mut sequencer, &mut board);
        assert!(board.calls().ends_with(end));
    }
}

#[test]
fn the_light_waits_for_the_slowest_frame_less_the_backlights_own_lag() {
    for (lag, light_at) in [(0, 1235), (4, 1231), (150, 1225)] {
        let (mut sequencer, mut board) = rig("b133xw04-v2", PLAIN);
        board.fittings.enable_lag = lag;
        sequencer.set_frame_ms(25);
        light(&mut sequencer, &mut board);
        assert_eq!((board.now, sequencer.frame_ms()), (light_at, 25));
    }
}

#[test]
fn a_supply_that_is_the_light_has_fallen_before_the_video_ends() {
    let (mut sequencer, mut board) = rig("b133xw04-v2", LED);
    board.fittings.supply_is_light = true;
    light(&mut sequencer, &mut board);
    sequencer.disable(&mut board);
    assert_eq!(board.age(Line::Backlight), 210);
}

#[test]
fn a_running_off_time_takes_new_delays() {
    let (mut sequencer, mut board) = rig("b133ew01-v9", PLAIN);
    sequencer.power_up(&mut board).unwrap();
    sequencer.release(&mut board);
    sequencer.set_delays(panels::B133XW04_V2.delays);
    sequencer.finish(&mut board);
    assert_eq!(board.now, 1520);
}

#[test]
fn a_pulse_during_the_off_time_restarts_it() {
    let (mut sequencer, mut board) = rig("b133ew01-v9", PLAIN);
    sequencer.power_up(&mut board).unwrap();
    sequencer.release(&mut board);
    board.pulse_at = Some(1100);
    sequencer.prepare(&mut board).unwrap();
    assert_eq!(board.now, 1520);
}

#[test]
fn a_lit_panel_is_taken_over_without_an_edge_or_a_wait_for_the_light() {
    let found = Inherited {
        lit: true,
        led_supply: true,
        touch: true,
    };
    let (mut sequencer, board) = rig("b133hab01.0", FULL);
    let mut board = board.left_by_firmware(found);

    sequencer.adopt(&mut board, found).unwrap();
    light(&mut sequencer, &mut board);
    assert_eq!(
        board.calls(),
        "1000 (+Vdd), 1000 (+LedSupply), 1000 (+Backlight), 1000 (+TouchSupply), 1000 (+TouchRun), 1000 (+TouchEnable), 1010 +Aux, 1030 (+Backlight)"
    );
    assert_eq!(board.now, 1030);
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
    assert!(board
        .calls()
        .ends_with("1000 -Backlight, 1010 -LedSupply, 1200 -Vdd"));
}

#[test]
fn a_failed_touch_sensor_does_not_cost_the_picture() {
    for (nth, calls) in [
        (1, "1000 +TouchSupply fails, 1000 (-TouchSupply), 1010 +Aux"),
        (3, "1000 +TouchSupply, 1010 +Aux, 1011 +TouchRun fails, 1011 (-TouchRun), 1011 -TouchSupply"),
    ] {
        let (mut sequencer, mut board) = rig("b133hab01.0", TOUCH);
        board.fail = Some((nth, 1));
        light(&mut sequencer, &mut board);
        assert_eq!(board.calls(), format!("1000 +Vdd, {calls}, 1157 +Backlight"));
    }
}

#[test]
fn a_failed_switch_is_rolled_back_and_not_retried() {
    let (mut sequencer, mut board) = rig("b133xw04-v2", LED);
    board.fail = Some((0, 1));
    assert_eq!(sequencer.prepare(&mut board), Err(Error::Switch(Line::Vdd)));
    assert_eq!(board.calls(), "1000 +Vdd fails, 1000 (-Vdd)");

    sequencer.prepare(&mut board).unwrap();
    (board.video_at, board.fail) = (board.now, Some((1, 1)));
    assert_eq!(
        sequencer.enable(&mut board),
        Err(Error::Switch(Line::Backlight))
    );
    assert!(board
        .calls()
        .ends_with("1227 +Backlight fails, 1227 (-Backlight), 1237 -LedSupply"));
}

#[test]
fn a_rail_that_stays_on_is_tried_again_later() {
    let (mut sequencer, mut board) = rig("b133ew01-v9", PLAIN);
    sequencer.prepare(&mut board).unwrap();
    board.fail = Some((1, 3));
    sequencer.unprepare(&mut board);
    assert!(board
        .calls()
        .ends_with("-Aux, 1010 -Vdd fails, 1010 -Vdd fails, 1010 -Vdd fails"));

    sequencer.release(&mut board);
    assert_eq!(board.calls(), "1010 -Vdd");
}

#[test]
fn a_board_need_only_switch_and_wait() {
    struct Bare(Instant);

    impl Clock for Bare {
        fn now(&self) -> Instant {
            self.0
        }

        fn sleep_until(&mut self, deadline: Instant) {
            self.0 = self.0.max(deadline);
        }
    }

    impl Hardware for Bare {
        fn set(&mut self, line: Line, on: bool) -> Result<(), Failed> {
            ((line, on) != (Line::TouchRun, true))
                .then_some(())
                .ok_or(Failed)
        }

        fn vdd_fell_at(&self) -> Instant {
            Instant(0)
        }

        fn wait_hpd(&mut self, _: Instant) -> bool {
            true
        }
    }

    let mut board = Bare(Instant(1000 * MS));
    rig("b133han02.3", HPD).0.prepare(&mut board).unwrap();
    assert_eq!(board.0, Instant(1030 * MS));
    assert_eq!(
        (
            board.startup_us(Line::Vdd),
            board.fittings(),
            board.host_needs_cycle(),
            board.inherit(Line::TouchRun),
            board.ask(Question::WakeUp)
        ),
        (0, Fittings::default(), false, Err(Failed), None)
    );
}

#[test]
fn lines_have_names_for_messages() {
    assert_eq!(
        [Line::Vdd.name(), Line::LedSupply.name()],
        ["VDD", "the LED supply"]
    );
}
