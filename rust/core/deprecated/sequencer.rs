// SPDX-License-Identifier: GPL-2.0

//! Released items of the sequencer that the driver does not use.

#![allow(deprecated)]

use super::*;

impl Sequencer {
    /// Forgets, without an edge, that the panel is up. The next power-up asks for every line anew.
    #[deprecated(note = "a line that is counted cannot go off unasked")]
    pub fn forget(&mut self) {
        self.vdd = Vdd::Off;
        self.inherited = false;
        self.touch = Touch::Down;
        if self.light == Light::Lit {
            self.light = Light::Unknown;
        }
    }

    /// Notes that the backlight is dark, so that nothing need wait for it to go out.
    #[deprecated(note = "a backlight that says it is off may be lit")]
    pub fn note_dark(&mut self) {
        self.light = Light::Dark;
    }

    /// Inherits the lines as they were `found`.
    #[deprecated(note = "use `Custodian::start`; a takeover is what follows lingering")]
    pub fn take_over(&mut self, hw: &mut impl Hardware, found: Found) -> Result<(), Error> {
        self.inherit(hw, found)
    }
}

/// The state of a backlight device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[deprecated(note = "use `Found::backlight`")]
pub enum Lamp {
    /// Only a panel driver can light it, or there is none.
    Locked,
    /// It is switched off, by firmware or by the user's `bl_power`. The two look the same.
    Blanked,
    /// It tells nothing of the picture. Either its brightness is 0, or it says that it is switched
    /// off and its driver cannot be believed in that.
    Dimmed,
    /// It gives light.
    Shining,
}

impl Lamp {
    /// The state of a device that no panel driver has locked. `powered` is what its `bl_power` says,
    /// and `honest` is whether [that can be believed](crate::neighbours::reports_bl_power).
    pub fn unlocked(powered: bool, honest: bool, brightness: i32) -> Self {
        match (powered, honest, brightness) {
            (false, true, _) => Self::Blanked,
            (false, false, _) | (true, _, 0) => Self::Dimmed,
            (true, ..) => Self::Shining,
        }
    }
}

/// What the lines that were [`Found`] amount to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[deprecated(note = "a panel that is found with power is one case")]
pub enum Start {
    /// The panel has no power.
    Off,
    /// It has none that is worth keeping, but may have had until now. The off time starts here.
    Cut,
    /// It has power, and firmware did not light it.
    Dark,
    /// It has power and its backlight is on, but the LED supply is not.
    HalfLit,
    /// It has power, and there is no backlight device to ask.
    MayShow,
    /// It shows firmware's picture.
    Showing,
}

impl Start {
    /// The state of a panel whose lines were `found` so.
    pub fn of(found: Found) -> Self {
        use Level::{
            Off,
            On,
            Unknown, //
        };

        match (found.vdd, found.backlight, found.led_supply) {
            // As after the kernel's clean-up of unused regulators, which may have only just run.
            (Off, On, _) => Self::Cut,
            (Off, ..) => Self::Off,
            (_, On, On | Unknown) => Self::Showing,
            (_, Unknown, On | Unknown) => Self::MayShow,
            (Unknown, ..) => Self::Cut,
            (On, On, Off) => Self::HalfLit,
            (On, ..) => Self::Dark,
        }
    }
}
