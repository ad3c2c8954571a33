// SPDX-License-Identifier: GPL-2.0

//! The released items that the driver no longer uses.

#![allow(deprecated)]

use crate::{board::*, custody::Rig, firmware::*, handover::*};
use auo_core::{
    custodian::Custodian,
    handover::{Found, Level, Start},
    sequencer::Lamp,
    sharing::{Loan, Seat, Users, Want},
};

#[test]
fn staying_ends_a_loan() {
    let mut rig = Rig::edp();
    rig.board.lent = true;
    assert!(!rig.then(Custodian::stay).board.lent);
}

#[test]
fn a_part_has_32_seats() {
    assert!(Seat::new(31).is_some() && Seat::new(32).is_none());
}

#[test]
fn a_backlight_that_had_to_be_switched_on_was_nobodys_inheritance() {
    let seat = Seat::new(0).unwrap();
    for (level, after) in [(Level::Off, Some(Want::Off)), (Level::On, None)] {
        let mut users = Users::new(2, Level::Unknown);
        assert_eq!(users.want(seat, Want::Off, Level::Off), None);
        assert_eq!(users.want(seat, Want::On, level), Some(Want::On));
        assert_eq!(users.want(seat, Want::Off, Level::On), after);
    }
}

#[test]
fn saying_the_same_twice_changes_nothing() {
    let (mut users, seats) = (
        Users::new(2, Level::Off),
        [0, 1].map(|it| Seat::new(it).unwrap()),
    );
    users.want(seats[0], Want::On, Level::Off);
    users.want(seats[0], Want::On, Level::On);
    assert_eq!(users.want(seats[1], Want::Off, Level::On), None);
}

#[test]
fn a_loan_ends_with_a_count_only_on_a_rail_that_is_wanted_and_still_on() {
    let ends = |wanted, level| {
        let mut loan = Loan::new(Level::On);
        assert!(!loan.want(wanted, || Level::On));
        [loan.end(|| level), loan.end(|| level)]
    };
    assert_eq!(ends(true, Level::On), [true, false]);
    assert_eq!(ends(false, Level::On), [false; 2]);
    assert_eq!(ends(true, Level::Off), [false; 2]);

    assert!(Loan::new(Level::On).want(true, || Level::Off));
    assert!(Loan::new(Level::Off).want(true, || Level::On));
}

#[test]
fn a_backlight_is_taken_for_blanked_only_on_the_word_of_an_honest_driver() {
    let lamps = [
        (false, true, 9),
        (false, false, 9),
        (true, true, 0),
        (true, false, 9),
    ]
    .map(|(powered, honest, brightness)| Lamp::unlocked(powered, honest, brightness));
    assert_eq!(
        lamps,
        [Lamp::Blanked, Lamp::Dimmed, Lamp::Dimmed, Lamp::Shining]
    );

    // A shared one that a panel driver has locked is nobody's inheritance.
    let found = [Lamp::Blanked, Lamp::Locked].map(|lamp| Users::of_lamp(2, lamp));
    let found = found.map(|users| users.lamp_as_found(Lamp::Shining));
    assert_eq!(found, [Lamp::Shining, Lamp::Locked]);
}

#[test]
fn the_released_name_for_inheriting_still_works() {
    let mut it = left(XW04, LED, Pin4::NoBus, &SHOWING);
    let mut sequencer = rig(XW04, LED).0;
    sequencer.take_over(&mut it.board, it.found).unwrap();
    assert_eq!(sequencer.state(), "lit");
}
#[test]
fn a_sequencer_that_has_forgotten_asks_for_every_line_anew() {
    let mut rig = Rig::new(XW04, LED);
    rig.on().custodian.sequencer.forget();
    rig.custodian.leave();
    rig.board.calls();
    assert!(rig.on().board.calls().contains("(+Vdd)"));
}

#[test]
fn the_states_have_their_names() {
    use Level::*;

    let start = |vdd, backlight, led_supply| {
        let plain = left(XW04, LED, Pin4::Own, &[]).found;
        Start::of(Found {
            vdd,
            backlight,
            led_supply,
            ..plain
        })
    };
    assert_eq!(start(Off, Off, On), Start::Off);
    assert_eq!(start(Off, On, Off), Start::Cut);
    assert_eq!(start(Unknown, Off, On), Start::Cut);
    assert_eq!(start(On, Off, On), Start::Dark);
    assert_eq!(start(On, On, Off), Start::HalfLit);
    assert_eq!(start(On, Unknown, On), Start::MayShow);
    assert_eq!(start(Unknown, On, On), Start::Showing);

    let both = [(On, On), (On, Unknown), (Unknown, Off), (Off, On)].map(|(a, b)| a.and(b));
    assert_eq!(both, [On, Unknown, Off, Off]);
    assert_eq!(Level::from(Err(())), Unknown);
}
