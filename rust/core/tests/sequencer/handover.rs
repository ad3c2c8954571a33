// SPDX-License-Identifier: GPL-2.0

//! Exact timelines of probe.

// The released `Outcome` shows how probe has left the panel.
#![allow(deprecated)]

use crate::{board::*, firmware::*};
use auo_core::{
    custodian::Custodian,
    ddc::NoAnswer,
    handover::{Eeprom, Found, Keeper, Level, Outcome},
    identify::Absence,
    sequencer::{Error, Failed, Line, Wiring},
    time::Instant,
};
use Line::*;

pub const XW04: &str = "b133xw04-v2";
pub const HAB01: &str = "b133hab01.0";
pub const SHOWING: [Line; 3] = [Vdd, LedSupply, Backlight];

pub struct Probe {
    model: &'static str,
    pub board: Board,
    pub chip: Chip,
    pub found: Found,
    pub policy: Policy,
}

pub fn left(model: &'static str, wiring: Wiring, pin_4: Pin4, on: &[Line]) -> Probe {
    let mut board = Board::new(model, wiring);
    for &line in on {
        board.force(line, true, 0);
        board.orphans[line as usize] = matches!(line, Vdd | LedSupply | TouchSupply);
    }

    Probe {
        model,
        found: found(&board),
        board,
        chip: Chip::new(pin_4),
        policy: Policy::Warn,
    }
}

impl Probe {
    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    pub fn try_run(&mut self) -> Result<(Custodian, Outcome), Error> {
        let sequencer = rig(self.model, self.board.wiring).0;
        probe(
            sequencer,
            &mut self.board,
            &mut self.chip,
            self.found,
            self.policy,
        )
    }

    /// The edges, the EEPROM's log, and the outcome.
    pub fn run(mut self) -> [String; 3] {
        let Outcome {
            read,
            keeper,
            doubted,
        } = self.try_run().unwrap().1;
        let doubt = if doubted { ", doubted" } else { "" };
        [
            self.board.edges(),
            self.chip.log.join(", "),
            format!("{read:?}, {keeper:?}{doubt}"),
        ]
    }
}

#[test]
fn an_lvds_eeprom_gets_as_little_power_as_will_do() {
    let run = |pin_4, nacks| {
        left(XW04, LED, pin_4, &[])
            .with(|it| it.chip.nacks = nacks)
            .run()
    };

    assert_eq!(
        run(Pin4::Own, 0),
        ["", "1010 read by 1260", "Ok(1), Nobody"]
    );
    assert_eq!(
        run(Pin4::AlwaysOn, 0),
        ["", "1000 ask, 1000 read by 1250", "Ok(1), Nobody"]
    );
    assert_eq!(run(Pin4::NoBus, 0), ["", "", "Err(NoBus), Nobody"]);

    let pulse = "1000 +Vdd, 1010 +Aux, 1022 -Aux, 1022 -Vdd";
    assert_eq!(
        run(Pin4::Vdd, 0),
        [pulse, "1000 ask, 1010 read by 1048", "Ok(1), Nobody"]
    );
    // One that only seemed to answer gets the pulse too, and a fresh one a second round.
    assert_eq!(run(Pin4::AlwaysOn, 2)[0], pulse);
    assert_eq!(run(Pin4::Own, 1)[2], "Ok(1), Nobody");
    assert_eq!(run(Pin4::Own, 2)[2], "Err(NoAnswer), Nobody");
    assert_eq!(
        run(Pin4::Vdd, 2)[1],
        "1000 ask, 1010 read by 1048, 1010 read by 1048"
    );
}

#[test]
fn a_read_that_is_held_up_gets_one_more_try() {
    let run = |model, wiring, pin_4, on: &[Line], hold_ups| {
        let [_, reads, outcome] = left(model, wiring, pin_4, on)
            .with(|it| it.chip.hold_ups = hold_ups)
            .run();
        format!("{} reads, {outcome}", reads.matches("read").count())
    };

    assert_eq!(run(XW04, LED, Pin4::Own, &[], 1), "3 reads, Ok(1), Nobody");
    assert_eq!(
        run(XW04, LED, Pin4::Own, &[], 99),
        "4 reads, Err(NoAnswer), Nobody"
    );
    assert_eq!(run(HAB01, HPD, Pin4::Vdd, &[], 1), "2 reads, Ok(1), Hold");
    assert_eq!(
        run(XW04, LED, Pin4::Vdd, &SHOWING, 1),
        "2 reads, Ok(1), Firmware"
    );
}

#[test]
fn a_postponed_read_that_is_held_up_gets_one_too() {
    let mut it = left(HAB01, HPD, Pin4::Vdd, &[]).with(|it| it.board.fittings.aux = true);
    let (custodian, _) = it.try_run().unwrap();

    for (hold_ups, read) in [(1, Ok(1)), (2, Err(Absence::NoAnswer))] {
        it.chip.hold_ups = hold_ups;
        assert_eq!(
            read_late(&custodian, &mut it.board, &mut it.chip),
            Some(read)
        );
    }

    // One that is refused does not.
    it.chip.nacks = 1;
    let read = read_late(&custodian, &mut it.board, &mut it.chip);
    assert_eq!(read, Some(Err(Absence::NoAnswer)));
}

#[test]
fn an_eeprom_that_does_not_say_why_a_read_failed_gets_no_more_tries() {
    struct Mute(u32);

    impl Eeprom for Mute {
        fn set_supply(&mut self, _on: bool) -> Result<(), Failed> {
            Ok(())
        }

        fn answers(&mut self) -> bool {
            false
        }

        fn read(&mut self, _deadline: Instant) -> Result<usize, NoAnswer> {
            self.0 += 1;
            Err(NoAnswer)
        }
    }

    let mut it = left(HAB01, HPD, Pin4::Vdd, &[]).with(|it| it.board.fittings.aux = true);
    let (custodian, _) = it.try_run().unwrap();
    let mut eeprom = Mute(0);
    let read = custodian.read_late(&mut it.board, &mut eeprom);
    assert_eq!((read, eeprom.0), (Some(Err(Absence::NoAnswer)), 1));
}

#[test]
fn a_pulse_that_is_held_up_is_repeated_only_if_the_picture_depends_on_it() {
    let run = |policy| {
        let [edges, _, outcome] = left(XW04, LED, Pin4::Vdd, &[])
            .with(|it| (it.chip.hold_ups, it.policy) = (1, policy))
            .run();
        format!("{edges}: {outcome}")
    };

    let first = "1000 +Vdd, 1010 +Aux, 1048 -Aux, 1048 -Vdd";
    let second = "1558 +Vdd, 1568 +Aux, 1580 -Aux, 1580 -Vdd";
    assert_eq!(run(Policy::Warn), format!("{first}: Err(NoAnswer), Nobody"));
    assert_eq!(
        run(Policy::Strict),
        format!("{first}, {second}: Ok(1), Nobody")
    );
}

#[test]
fn the_eeproms_supply_is_not_left_on() {
    for (fail, read) in [((0, 1), Err(Absence::NoPower)), ((1, 1), Ok(1))] {
        let mut it = left(XW04, LED, Pin4::Own, &[]).with(|it| it.chip.fail = fail);
        assert_eq!(it.try_run().unwrap().1.read, read);
        assert!(!it.chip.is_supplied());
    }
}

#[test]
fn an_edp_panel_is_held_for_the_first_picture() {
    let cold = || left(HAB01, HPD, Pin4::Vdd, &[]);
    assert_eq!(
        cold().run(),
        ["1000 +Vdd, 1010 +Aux", "1090 read by 1340", "Ok(1), Hold"]
    );
    assert_eq!(
        cold().with(|it| it.chip.nacks = 1).run()[2],
        "Err(NoAnswer), Hold"
    );
    assert_eq!(
        cold().with(|it| it.board.hpd_skips = 2).run()[2],
        "Err(NoHpd), Nobody"
    );
    assert_eq!(
        cold().with(|it| it.board.fail = Some((5, 1))).run()[2],
        "Err(NoPower), Nobody"
    );
    assert_eq!(
        cold().with(|it| it.policy = Policy::Ignore).run(),
        ["1000 +Vdd, 1010 +Aux", "", "Err(Ignored), Hold"]
    );

    let (custodian, _) = cold().try_run().unwrap();
    assert_eq!(custodian.deadline().unwrap().0, 3102 * MS);
}

#[test]
fn what_is_on_without_vdd_goes_off_in_order() {
    let mut it = left(
        HAB01,
        FULL,
        Pin4::NoBus,
        &[LedSupply, Backlight, TouchSupply, TouchRun],
    );
    let (mut custodian, _) = it.try_run().unwrap();
    custodian.prepare(&mut it.board).unwrap();

    assert!(it.board.edges().starts_with(
        "1000 -Backlight, 1000 -TouchRun, 1000 -TouchSupply, 1010 -LedSupply, 1520 +Vdd"
    ));
    assert_eq!(
        left(XW04, LED, Pin4::NoBus, &[LedSupply]).run()[0],
        "1010 -LedSupply"
    );
}

#[test]
fn a_line_that_the_board_lacks_is_not_claimed() {
    let mut it = left(XW04, PLAIN, Pin4::NoBus, &[]);
    it.try_run().unwrap();
    assert_eq!(
        it.board.calls(),
        "1000 (-Aux), 1000 (-Backlight), 1000 (-Vdd), 1000 (-TouchEnable), 1000 (-TouchRun)"
    );
}

#[test]
fn a_failed_claim_fails_probe() {
    let mut it = left(XW04, LED, Pin4::Own, &[LedSupply]).with(|it| it.board.fail = Some((1, 1)));
    assert_eq!(it.try_run().err(), Some(Error::Switch(LedSupply)));
}

#[test]
fn an_edp_panel_is_cycled_at_probe_only_if_it_has_no_picture_or_no_hpd() {
    let run = |wiring, on: &[Line], change: fn(&mut Probe)| {
        let [edges, _, outcome] = left(HAB01, wiring, Pin4::Vdd, on).with(change).run();
        format!("{} cycles, {outcome}", edges.matches("-Vdd").count())
    };
    let deaf_with_aux = |it: &mut Probe| (it.chip.nacks, it.board.fittings.aux) = (1, true);
    let deaf_with_pin = |it: &mut Probe| (it.chip.nacks, it.board.fittings.hpd_pin) = (1, true);
    let ignore = |it: &mut Probe| it.policy = Policy::Ignore;
    let lit = [Vdd, Backlight];

    assert_eq!(
        run(PLAIN, &lit, deaf_with_aux),
        "0 cycles, Err(NoAnswer), Firmware"
    );
    assert_eq!(
        run(HPD, &lit, deaf_with_pin),
        "0 cycles, Err(NoAnswer), Firmware"
    );
    assert_eq!(
        run(PLAIN, &lit, |it| it.chip.nacks = 1),
        "0 cycles, Err(NoAnswer), Firmware, doubted"
    );
    assert_eq!(
        run(PLAIN, &[Vdd], ignore),
        "0 cycles, Err(Ignored), Firmware"
    );
    assert_eq!(run(LED, &lit, |_| ()), "0 cycles, Ok(1), Firmware");
    assert_eq!(
        run(LED, &lit, |it| it.chip.nacks = 1),
        "1 cycles, Ok(1), Hold"
    );
    assert_eq!(
        run(PLAIN, &lit, |it| (it.chip.nacks, it.policy) =
            (1, Policy::Strict)),
        "1 cycles, Ok(1), Hold"
    );

    let silent = |it: &mut Probe| {
        (it.policy, it.board.silent, it.board.fittings.aux) = (Policy::Ignore, true, true);
    };
    assert_eq!(run(LED, &[Vdd], silent), "1 cycles, Err(Ignored), Hold");
    assert_eq!(run(HPD, &lit, silent), "1 cycles, Err(Ignored), Hold");
    assert_eq!(
        run(PLAIN, &lit, silent),
        "0 cycles, Err(Ignored), Firmware, doubted"
    );
}

#[test]
fn a_half_started_touch_sensor_starts_again_without_losing_its_supply() {
    let run = |touch: &[Line]| {
        let [edges, ..] = left(HAB01, FULL, Pin4::Vdd, &[&SHOWING, touch].concat()).run();
        edges
    };
    assert_eq!(run(&[TouchSupply, TouchRun, TouchEnable]), "1010 +Aux");
    assert_eq!(
        run(&[TouchSupply, TouchRun]),
        "1000 -TouchRun, 1010 +Aux, 1011 +TouchRun, 1031 +TouchEnable"
    );
    assert!(run(&[TouchRun, TouchEnable]).contains("1000 -TouchRun, 1000 +TouchSupply"));
}

#[test]
fn a_light_that_may_be_on_gets_its_full_time_both_ways() {
    let may_show =
        || left(XW04, LED, Pin4::NoBus, &SHOWING).with(|it| it.found.backlight = Level::Unknown);

    let mut it = may_show();
    let (mut custodian, outcome) = it.try_run().unwrap();
    assert_eq!(
        (outcome.keeper, custodian.state()),
        (Keeper::Firmware, "held")
    );
    custodian.enable(&mut it.board).unwrap();
    assert_eq!((it.board.now, it.board.edges()), (1227, "1010 +Aux".into()));

    let mut it = may_show();
    it.try_run().unwrap().0.finish(&mut it.board);
    assert_eq!(
        it.board.edges(),
        "1000 -Backlight, 1010 -LedSupply, 1200 -Vdd"
    );
}

#[test]
fn a_pin_that_cannot_be_read_is_not_driven_before_the_off_time_has_passed() {
    let at = |vdd| {
        let mut it = left(XW04, LED, Pin4::NoBus, &SHOWING);
        (it.board.now, it.found.vdd) = (100, vdd);
        it.try_run().unwrap();
        it.board.now
    };
    assert_eq!([at(Level::On), at(Level::Unknown)], [100, 510]);
}

fn deadline(custodian: &Custodian) -> Option<u64> {
    custodian.deadline().map(|at| at.0 / MS)
}

#[test]
fn firmwares_picture_ends_30_s_after_a_display_driver_has_come_to_know_it() {
    let mut it = left(XW04, LED, Pin4::NoBus, &SHOWING);
    let (mut custodian, _) = it.try_run().unwrap();
    assert_eq!(deadline(&custodian), None);

    for ms in [5000, 9000] {
        custodian.introduce(Instant(ms * MS));
        assert_eq!(deadline(&custodian), Some(35_000));
    }
    it.board.now = 35_000;
    custodian.expire(&mut it.board);
    assert_eq!(
        it.board.edges(),
        "35000 -Backlight, 35010 -LedSupply, 35200 -Vdd"
    );
}

#[test]
fn a_node_without_a_display_leaves_alone_what_it_finds_on() {
    let calls = |on: &[Line]| {
        let mut it = left(XW04, LED, Pin4::NoBus, on).with(|it| it.board.fittings.unlinked = true);
        it.try_run().unwrap().0.finish(&mut it.board);
        it.board.calls()
    };
    assert_eq!([&SHOWING[..], &[Vdd], &[Backlight]].map(calls), [""; 3]);
    assert!(calls(&[]).contains("(-Backlight)"));
}

#[test]
fn a_silent_eeprom_costs_an_lvds_panel_no_power_cycle() {
    for policy in [Policy::Warn, Policy::Strict] {
        let mut it = left(XW04, LED, Pin4::Vdd, &SHOWING);
        (it.chip.nacks, it.policy) = (9, policy);
        it.try_run().unwrap().0.prepare(&mut it.board).unwrap();
        assert_eq!(it.board.edges(), "1010 +Aux");
    }
}

#[test]
fn the_first_modeset_never_cycles_an_lvds_panel_that_was_found_with_power() {
    for on in [&[Vdd][..], &[Vdd, LedSupply], &[Vdd, Backlight], &SHOWING] {
        let mut it = left(XW04, LED, Pin4::Own, on);
        let (mut custodian, _) = it.try_run().unwrap();
        custodian.prepare(&mut it.board).unwrap();
        assert!(!it.board.edges().contains("Vdd"), "{on:?}");
    }
}

#[test]
fn only_a_panel_without_its_led_supply_is_known_to_show_nothing() {
    let end = |on: &[Line]| deadline(&left(XW04, LED, Pin4::NoBus, on).try_run().unwrap().0);
    assert_eq!(end(&[Vdd]), Some(31_000));
    assert_eq!(end(&[Vdd, Backlight]), Some(31_200));
    assert_eq!(end(&[Vdd, LedSupply]), None);
}
