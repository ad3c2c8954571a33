// SPDX-License-Identifier: GPL-2.0

//! A model board as firmware leaves it, with an EEPROM, and probe on it.

// The released `Outcome` shows how probe has left the panel.
#![allow(deprecated)]

use crate::board::*;
use auo_core::{
    custodian::Custodian,
    ddc::NoAnswer,
    descriptor::Link,
    handover::{Eeprom, Found, Level, Outcome, Source},
    identify::Absence,
    sequencer::{Error, Failed, Fittings, Hardware, Line, Question, Sequencer},
    time::{Clock, Instant},
};
use std::cell::RefCell;

pub use auo_core::policy::Policy;

/// What powers the EEPROM.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pin4 {
    NoBus,
    Own,
    Vdd,
    AlwaysOn,
}

/// Reading takes 12 ms.
pub struct Chip {
    pub pin_4: Pin4,
    /// So many reads are refused, and so many calls to its supply fail after the first few.
    pub nacks: u32,
    pub fail: (u32, u32),
    /// So many reads are held up until their deadline.
    pub hold_ups: u32,
    refused: bool,
    /// Since when its own supply is on.
    supply: Option<u64>,
    pub log: Vec<String>,
    on_aux: bool,
}

impl Chip {
    pub fn new(pin_4: Pin4) -> Self {
        Self {
            pin_4,
            nacks: 0,
            fail: (0, 0),
            hold_ups: 0,
            refused: false,
            supply: None,
            log: Vec::new(),
            on_aux: false,
        }
    }

    pub fn on_aux() -> Self {
        Self {
            on_aux: true,
            ..Self::new(Pin4::Vdd)
        }
    }

    pub fn is_supplied(&self) -> bool {
        self.supply.is_some()
    }
}

/// The EEPROM and the sequencer share the board, and so its clock.
struct Shared<'a>(&'a RefCell<&'a mut Board>);

impl Clock for Shared<'_> {
    fn now(&self) -> Instant {
        self.0.borrow().now()
    }

    fn sleep_until(&mut self, deadline: Instant) {
        self.0.borrow_mut().sleep_until(deadline);
    }
}

impl Hardware for Shared<'_> {
    fn set(&mut self, line: Line, on: bool) -> Result<(), Failed> {
        self.0.borrow_mut().set(line, on)
    }

    fn inherit(&mut self, line: Line) -> Result<(), Failed> {
        self.0.borrow_mut().inherit(line)
    }

    fn vdd_fell_at(&self) -> Instant {
        self.0.borrow().vdd_fell_at()
    }

    fn wait_hpd(&mut self, deadline: Instant) -> bool {
        self.0.borrow_mut().wait_hpd(deadline)
    }

    fn fittings(&self) -> Fittings {
        self.0.borrow().fittings()
    }

    fn ask(&mut self, question: Question) -> Option<u8> {
        self.0.borrow_mut().ask(question)
    }
}

struct Bus<'a>(&'a mut Chip, &'a RefCell<&'a mut Board>);

impl Bus<'_> {
    fn has_power(&self) -> bool {
        let board = self.1.borrow();
        match self.0.pin_4 {
            Pin4::NoBus => panic!("there is no bus"),
            Pin4::Own => self
                .0
                .supply
                .is_some_and(|since| since + board.ramp <= board.now),
            Pin4::Vdd => board.is_ready(),
            Pin4::AlwaysOn => true,
        }
    }
}

impl Eeprom for Bus<'_> {
    fn set_supply(&mut self, on: bool) -> Result<(), Failed> {
        match &mut self.0.fail {
            (0, 0) => (),
            (0, left) => {
                *left -= 1;
                return Err(Failed);
            }
            (first, _) => *first -= 1,
        }
        self.0.supply = on.then_some(self.1.borrow().now);
        Ok(())
    }

    fn answers(&mut self) -> bool {
        self.0.log.push(format!("{} ask", self.1.borrow().now));
        self.has_power()
    }

    fn read(&mut self, deadline: Instant) -> Result<usize, NoAnswer> {
        let now = self.1.borrow().now;
        self.0
            .log
            .push(format!("{now} read by {}", deadline.0 / MS));

        if self.0.hold_ups > 0 {
            self.0.hold_ups -= 1;
            self.1.borrow_mut().sleep_until(deadline);
        }
        if self.1.borrow().now() >= deadline {
            return Err(NoAnswer);
        }

        self.0.refused = self.0.nacks > 0 || !self.has_power();
        self.0.nacks = self.0.nacks.saturating_sub(1);
        if self.0.refused {
            return Err(NoAnswer);
        }
        self.1.borrow_mut().now += 12;
        Ok(1)
    }

    fn last_transfer_failed(&self) -> bool {
        self.0.refused
    }

    fn is_on_aux(&self) -> bool {
        self.0.on_aux
    }
}

/// The lines of `board`, if all can be read. Those that it lacks are wired to be on.
pub fn found(board: &Board) -> Found {
    let level = |line, exists: bool| Level::from(Ok::<_, ()>(board.is_on(line) || !exists));
    let touch = |line| level(line, board.wiring.touch);
    let led = if board.fittings.supply_is_light {
        Line::Backlight
    } else {
        Line::LedSupply
    };

    Found {
        vdd: level(Line::Vdd, true),
        led_supply: level(led, board.wiring.led_supply),
        backlight: level(Line::Backlight, true),
        touch_supply: touch(Line::TouchSupply),
        touch_run: touch(Line::TouchRun),
        touch_enable: touch(Line::TouchEnable),
    }
}

pub fn link(board: &Board) -> Link {
    if board.minima.edp {
        Link::Edp
    } else {
        Link::Lvds
    }
}

pub fn probe(
    sequencer: Sequencer,
    board: &mut Board,
    chip: &mut Chip,
    found: Found,
    policy: Policy,
) -> Result<(Custodian, Outcome), Error> {
    let source = match chip.pin_4 {
        Pin4::NoBus => Err(Absence::NoBus),
        Pin4::Own => Ok(Source::Own(0)),
        Pin4::Vdd | Pin4::AlwaysOn => Ok(Source::Vdd),
    };
    let plan = policy.plan(link(board), source, true);
    let mut custodian = Custodian::new(sequencer, plan.link);

    let board = RefCell::new(board);
    let (mut hw, mut bus) = (Shared(&board), Bus(chip, &board));
    let outcome = custodian.probe(&mut hw, &mut bus, found, plan)?;
    let postponed = bus.is_on_aux() && custodian.aux_was_silent();
    assert_eq!(custodian.has_postponed(&bus), postponed);
    Ok((custodian, outcome))
}

pub fn read_late(
    custodian: &Custodian,
    board: &mut Board,
    chip: &mut Chip,
) -> Option<Result<usize, Absence>> {
    let board = RefCell::new(board);
    let (mut hw, mut bus) = (Shared(&board), Bus(chip, &board));
    custodian.read_late(&mut hw, &mut bus)
}
