// SPDX-License-Identifier: GPL-2.0

//! A rail, backlight or pin that several panel nodes name.
//!
//! A regulator counts its users itself, so a rail needs only a [`Loan`]. A backlight or a pin does
//! not, and [`Users`] counts them.
//!
//! Each naming of such a part is a *seat*. A panel *owns* its seat while it has switched the part
//! on, and the part stays on while any seat is owned.
//!
//! A part that is on before any of these panels has switched it is an *inheritance*, from firmware
//! or from another driver. Nothing tells whose picture it serves. So it is left as it is until every
//! panel has been probed, and then stays on for its *heirs*: those that may show a picture. An heir
//! can be a node that no display driver will ever use, so a modeset on any of the panels ends the
//! inheritance.

#![allow(deprecated)]

use super::sequencer::{
    Lamp,
    Level, //
};

/// A panel's use of a shared rail that it has found on, without a count of its own.
///
/// Firmware's picture on the other panel may hang on that rail, and nobody need hold a count for it
/// yet. Taking one and giving it back would then switch the rail off. So a panel only borrows the
/// rail until it has a picture of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Loan {
    running: bool,
    wanted: bool,
}

impl Loan {
    /// The loan of a shared rail that was `found` so. The default is that of a rail which is not lent.
    pub fn new(found: Level) -> Self {
        Self {
            running: found == Level::On,
            wanted: false,
        }
    }

    /// Notes whether the panel wants the rail `on`, and returns whether it is to hold a count.
    pub fn want(&mut self, on: bool, level: impl FnOnce() -> Level) -> bool {
        self.wanted = on;
        self.running = self.running && level() == Level::On;
        on && !self.running
    }

    /// Ends the loan, and returns whether the panel is to take a count now. It is not if the rail has
    /// gone off meanwhile, as its off time must pass first.
    pub fn end(&mut self, level: impl FnOnce() -> Level) -> bool {
        core::mem::take(&mut self.running) && self.wanted && level() == Level::On
    }
}

/// One naming of a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Seat(u32);

impl Seat {
    /// Seat number `index`. A part has 32 at most.
    pub fn new(index: usize) -> Option<Self> {
        1u32.checked_shl(index.try_into().ok()?).map(Self)
    }
}

/// What a panel wants of a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// It has no use for it.
    Off,
    /// It has found it on, and may be showing a picture by it.
    Inherit,
    /// It switches it on.
    On,
}

impl From<bool> for Want {
    fn from(on: bool) -> Self {
        if on {
            Self::On
        } else {
            Self::Off
        }
    }
}

/// The users of one part. Each set has a bit for each seat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Users {
    owners: u32,
    heirs: u32,
    /// The seats whose panels have said what they want.
    heard: u32,
    seats: u32,
    inherited: bool,
}

impl Users {
    /// The users of a part that has this many `seats`, and was `found` so.
    pub fn new(seats: u32, found: Level) -> Self {
        Self {
            owners: 0,
            heirs: 0,
            heard: 0,
            seats,
            inherited: found != Level::Off,
        }
    }

    /// The same for a backlight. The user can light one that no panel driver has locked.
    pub fn of_lamp(seats: u32, lamp: Lamp) -> Self {
        Self::new(seats, (lamp != Lamp::Locked).into())
    }

    /// What a panel that is being probed is to make of a backlight in the state `lamp`.
    pub fn lamp_as_found(&self, lamp: Lamp) -> Lamp {
        if self.inherited {
            lamp
        } else {
            Lamp::Locked
        }
    }

    /// Notes what the panel in `seat` wants of the part, which has this `level` now.
    ///
    /// Returns what is to be done with the part itself. `None` if it is to be left as it is.
    pub fn want(&mut self, Seat(seat): Seat, want: Want, level: Level) -> Option<Want> {
        let set = |all: u32, is: bool| if is { all | seat } else { all & !seat };
        self.owners = set(self.owners, want == Want::On);
        self.heirs = set(self.heirs, want == Want::Inherit);
        self.heard |= seat;

        // Nobody can have a picture by a part that is off.
        let awaited = self.heard.count_ones() < self.seats;
        let useless = want == Want::On && level == Level::Off;
        self.inherited &= !useless && (awaited || self.heirs != 0);

        match (self.owners, self.inherited) {
            _ if want == Want::On => Some(Want::On),
            (0, false) => Some(Want::Off),
            (0, true) if !awaited => Some(Want::Inherit),
            _ => None,
        }
    }

    /// A display driver is taking down the picture of one of the panels.
    pub fn end_inheritance(&mut self) {
        self.inherited = false;
    }

    /// What a panel that is being probed is to make of a part that has this `level`.
    ///
    /// If it is on only because another of the panels has switched it, it shows nothing of this one.
    pub fn as_found(&self, level: Level) -> Level {
        if self.inherited {
            level
        } else {
            Level::Off
        }
    }
}
