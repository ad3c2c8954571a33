// SPDX-License-Identifier: GPL-2.0

//! What the driver does where it cannot know: with dead channels, and with sleep.

// The released `Outcome` shows how probe has left the panel.
#![allow(deprecated)]

use crate::{board::*, custody::*, firmware::*, handover::*};
use auo_core::{
    custodian::Custodian,
    handover::Level,
    identify::{Absence, Expected, Finding},
    panels::{B133EW01_V9, B133HAB01_0},
    sequencer::{Error, Fittings, Line::*},
};

const DEAD: u64 = u64::MAX;

/// A panel that firmware has lit, after a probe in which AUX was dead.
fn on_tegra(policy: Policy) -> (Rig, Chip) {
    let mut it = left(HAB01, LED, Pin4::Vdd, &SHOWING).with(|it| {
        (it.board.fittings.aux, it.board.aux_from) = (true, DEAD);
        (it.chip, it.policy) = (Chip::on_aux(), policy);
    });
    let (custodian, outcome) = it.try_run().unwrap();
    assert!(outcome.doubted);
    assert_eq!(it.board.edges(), "1010 +Aux");

    let board = it.board;
    (Rig { custodian, board }, it.chip)
}

fn get_modes(missing: bool) -> impl FnOnce(&mut Custodian, &mut Board) {
    move |custodian, board| custodian.get_modes(board, missing)
}

#[test]
fn firmwares_picture_outlives_a_channel_that_is_dead_at_probe() {
    for policy in [Policy::Warn, Policy::Strict, Policy::Ignore] {
        let (mut rig, mut chip) = on_tegra(policy);
        rig.board.aux_from = 0;
        rig.then(get_modes(policy == Policy::Strict));
        let read = read_late(&rig.custodian, &mut rig.board, &mut chip);
        assert_eq!(read, Some(Ok(1)));

        rig.board.aux_from = DEAD;
        assert_eq!(rig.on().board.edges(), "");
    }
}

#[test]
fn a_panel_that_never_answers_is_cycled_by_the_first_request_that_needs_it() {
    let (mut rig, mut chip) = on_tegra(Policy::Warn);
    assert_eq!(rig.then(get_modes(false)).power_ups(), 0);
    assert_eq!(read_late(&rig.custodian, &mut rig.board, &mut chip), None);
    assert_eq!(rig.on().power_ups(), 1);
    assert_eq!(rig.then(get_modes(true)).power_ups(), 0);

    let (mut rig, _) = on_tegra(Policy::Strict);
    assert_eq!(rig.then(get_modes(true)).power_ups(), 1);
    assert_eq!(rig.on().power_ups(), 0);
}

#[test]
fn its_silence_is_not_held_against_the_controller() {
    let (mut rig, _) = on_tegra(Policy::Warn);
    rig.board.aux_from = rig.board.now + 100;
    assert!(!rig.on().custodian.aux_was_silent());

    // An answer is remembered, so the next power-up asks nothing.
    let mut it = left(HAB01, LED, Pin4::Vdd, &SHOWING).with(|it| it.board.fittings.aux = true);
    let (custodian, board) = (it.try_run().unwrap().0, it.board);
    let mut rig = Rig { custodian, board };
    rig.on().off().board.questions();
    assert_eq!(rig.on().board.questions(), "");
}

#[test]
fn nothing_lingers_without_an_aux_channel() {
    let mut rig = Rig::edp();
    rig.board.fittings.aux = false;
    assert!(!rig.custodian.can_linger(&rig.board));
    assert_eq!(rig.on().off().state(), OFF);
}

#[test]
fn a_panel_that_had_hpd_gets_five_power_ups_for_a_picture() {
    let mut rig = Rig::edp();
    rig.board.hpd_skips = 7;
    for power_ups in [5, 2] {
        assert_eq!(rig.custodian.prepare(&mut rig.board), Err(Error::NoHpd));
        assert_eq!(rig.power_ups(), power_ups);
    }

    // Without modes, no `prepare` would come to try it again.
    assert_eq!(rig.then(get_modes(false)).state(), OFF);
    assert_eq!(rig.then(get_modes(true)).state(), ("held", Some(2000)));
}

/// An LVDS panel that firmware has lit, after probe.
fn splash() -> Rig {
    let mut it = left(XW04, LED, Pin4::NoBus, &SHOWING);
    let (custodian, board) = (it.try_run().unwrap().0, it.board);
    Rig { custodian, board }
}

#[test]
fn firmwares_picture_does_not_end_while_the_system_sleeps() {
    let mut rig = splash();
    rig.then(get_modes(false)).then(Custodian::suspend);
    assert_eq!(
        rig.wait(40_000).then(Custodian::expire).state(),
        ("lit", None)
    );

    rig.custodian.resume();
    assert_eq!(rig.then(Custodian::expire).state(), OFF);
}

#[test]
fn a_restore_starts_the_off_time_anew_whatever_the_clock_has_gained() {
    let mut rig = Rig::new(XW04, LED);
    rig.on().off().wait(5000).custodian.restore();
    let start = rig.wait(5000).board.now;
    assert_eq!(rig.on().board.rail_edge, start + 510);

    let start = rig.off().wait(5000).board.now;
    assert_eq!(rig.on().board.rail_edge, start);

    // Nor is it known what has become of firmware's picture.
    let mut rig = splash();
    rig.custodian.restore();
    assert_eq!(rig.on().power_ups(), 1);
    rig.custodian.restore();
    assert_eq!(rig.on().power_ups(), 0);
}

#[test]
fn finishing_waits_out_the_off_time() {
    let mut rig = Rig::new(XW04, LED);
    assert!(rig.on().custodian.is_powered());
    assert_eq!(rig.then(Custodian::finish).state(), OFF);
    assert_eq!(rig.board.age(Vdd), 510);
    assert!(!rig.custodian.is_powered());
}

#[test]
fn the_verdict_sets_the_delays_and_the_frame() {
    let mut custodian = Rig::edp().custodian;
    for (panel, frame_ms) in [(&B133EW01_V9, 20), (&B133HAB01_0, 21)] {
        let finding = Finding::new(Expected::Panel(panel), Err(Absence::NoBus));
        custodian.identify(&finding, &finding.modes());
        assert_eq!(
            (
                custodian.delays(),
                custodian.frame_ms(),
                custodian.may_linger
            ),
            (panel.delays, frame_ms, false)
        );
    }
}

#[test]
fn without_a_backlight_device_the_led_supply_is_the_light() {
    let requests = [(LedSupply, true), (LedSupply, false), (Backlight, true)];
    let mut fittings = Fittings::default();
    let parts = |fittings: Fittings| requests.map(|(line, on)| fittings.part_for(line, on));
    assert_eq!(parts(fittings), [LedSupply, LedSupply, Backlight].map(Some));
    assert_eq!(fittings.light_without_device(Level::On), Level::Unknown);

    fittings.supply_is_light = true;
    assert_eq!(parts(fittings), [None, Some(LedSupply), Some(LedSupply)]);
    assert_eq!(fittings.light_without_device(Level::On), Level::On);

    fittings.aux = true;
    assert_eq!(fittings.light_without_device(Level::On), Level::Unknown);
}

#[test]
fn a_lit_panel_is_asked_for_the_state_of_its_link() {
    let sink = |rig: &mut Rig| rig.custodian.sink(&mut rig.board);
    let mut rig = Rig::edp();
    assert_eq!(sink(&mut rig), "unknown");
    assert_eq!(sink(rig.on()), "trained");
    rig.board.lanes = 0b011;
    assert_eq!(sink(&mut rig), "untrained");
    rig.board.aux_from = DEAD;
    assert_eq!(sink(&mut rig), "silent");
    rig.board.fittings.aux = false;
    assert_eq!(sink(&mut rig), "unknown");
}
