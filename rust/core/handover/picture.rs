// SPDX-License-Identifier: GPL-2.0

//! What probe can tell of the panel that it has found: whether it shows a picture, and is alive.

use super::{
    super::sequencer::{
        Fittings,
        Lamp, //
    },
    Absence,
    Found,
    Level,
    Link,
    Plan,
    Source,
    Start, //
};

/// What there is to lose if the panel's power is cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Picture {
    /// Nothing.
    None,
    /// Firmware's video is likely to run, but its light lacks the LED supply.
    Unlit,
    /// There is a picture or there is none, and nothing to tell it by.
    Possible,
    /// Firmware's picture is there, or will be as soon as the user raises the brightness.
    Shown,
}

impl Picture {
    /// The picture on a panel whose lines were `found` so, and the lines as they are to be taken.
    ///
    /// A backlight that the user can light again does not show that there is no video behind it.
    pub(super) fn of(mut found: Found, lamp: Lamp) -> (Self, Found) {
        let users = match lamp {
            Lamp::Dimmed => found.vdd != Level::Off,
            Lamp::Blanked => found.vdd == Level::On,
            Lamp::Locked | Lamp::Shining => false,
        };
        if users && found.backlight == Level::Off {
            found.backlight = Level::Unknown;
        }

        let picture = match (Start::of(found), lamp) {
            (Start::Showing, _) | (Start::MayShow, Lamp::Dimmed) => Self::Shown,
            (Start::MayShow, _) => Self::Possible,
            (Start::HalfLit, _) => Self::Unlit,
            (Start::Off | Start::Cut | Start::Dark, _) => Self::None,
        };
        (picture, found)
    }
}

/// What the panel has shown of itself. A warm reboot can leave one silent until VDD has fallen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Vitals {
    /// It is alive, and its EEPROM has answered or was not asked.
    Alive,
    /// It is alive, but the EEPROM that runs from its VDD has not answered.
    Mute,
    /// That EEPROM has not answered, and there is no other sign.
    Silent,
    /// There is no sign either way.
    Untold,
}

impl Vitals {
    /// The signs of a panel that has been powered up and `read`.
    pub(super) fn of(plan: Plan, fittings: Fittings, read: Result<usize, Absence>) -> Self {
        // An eDP panel that gave no sign on AUX or HPD has been switched off by now.
        let alive = plan.link == Link::Edp && (fittings.aux || fittings.hpd_pin || read.is_ok());

        match (plan.source, read) {
            (Ok(Source::Vdd), Err(Absence::NoAnswer)) if alive => Self::Mute,
            (Ok(Source::Vdd), Err(Absence::NoAnswer)) => Self::Silent,
            _ if alive => Self::Alive,
            _ => Self::Untold,
        }
    }

    /// Whether it is known to be alive.
    pub(super) fn is_alive(self) -> bool {
        matches!(self, Self::Alive | Self::Mute)
    }
}
