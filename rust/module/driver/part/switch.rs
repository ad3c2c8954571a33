// SPDX-License-Identifier: GPL-2.0

//! The three kinds of thing that a panel switches.

use super::{
    pin::Pin,
    supply::Supply, //
};
use crate::{
    abstractions::backlight::{
        Backlight,
        Properties, //
    },
    auo_core::{
        handover::Level,
        sequencer::Lamp,
        sharing::Want, //
    }, //
};
use kernel::error::Result;

pub(super) enum Switch {
    Rail(Supply),
    Light(Backlight),
    Pin(Pin),
}

impl Switch {
    pub(super) fn want(&mut self, want: Want) -> Result {
        let on = want != Want::Off;

        match self {
            Self::Rail(supply) => supply.set(on),
            // It stays as the user has it.
            Self::Light(_) if want == Want::Inherit => Ok(()),
            Self::Light(backlight) => backlight.set(on),
            Self::Pin(pin) => pin.set(on),
        }
    }

    /// Whether it is on now.
    pub(super) fn level(&self) -> Level {
        match self {
            Self::Rail(supply) => supply.is_enabled().into(),
            Self::Light(_) => (self.lamp() == Lamp::Shining).into(),
            Self::Pin(pin) => pin.level(),
        }
    }

    /// The same for probe, which has also looked at the regulators that feed a rail.
    pub(super) fn found(&self) -> Level {
        match self {
            Self::Rail(supply) => (!supply.found_off).into(),
            Self::Light(_) | Self::Pin(_) => self.level(),
        }
    }

    pub(super) fn rail(&self) -> Option<&Supply> {
        match self {
            Self::Rail(supply) => Some(supply),
            Self::Light(_) | Self::Pin(_) => None,
        }
    }

    pub(super) fn lamp(&self) -> Lamp {
        let Self::Light(backlight) = self else {
            return Lamp::Locked;
        };
        match backlight.properties() {
            Properties { blanked: true, .. } => Lamp::Locked,
            Properties { powered: false, .. } => Lamp::Blanked,
            Properties { dark: true, .. } => Lamp::Dimmed,
            _ => Lamp::Shining,
        }
    }
}
