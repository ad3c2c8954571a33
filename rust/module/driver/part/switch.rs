// SPDX-License-Identifier: GPL-2.0

//! The two kinds of part: a pin and a backlight device.

use super::super::clock;
use crate::{
    abstractions::{
        backlight::Backlight,
        gpio, //
    },
    auo_core::{
        handover::Level,
        time::Instant, //
    }, //
};
use core::cell::Cell;
use kernel::error::Result;

pub(in super::super) enum Switch {
    Pin {
        line: gpio::Line,
        /// What it controls is on while it is inactive, as with a reset.
        inverted: bool,
        /// `None` while it is driven on. At first it is the start of the kernel.
        fell_at: Option<Instant>,
    },
    Backlight {
        device: Backlight,
        /// Its driver overlooks a light that it has not switched on, as `led-backlight` and the DPCD
        /// helper do.
        overlooks: bool,
        /// It may show firmware's light, and has not been switched off since.
        inherited: Cell<bool>,
    },
}

impl Switch {
    /// Notes that a backlight may show firmware's light.
    pub(in super::super) fn inherit(&self) {
        if let Self::Backlight { inherited, .. } = self {
            inherited.set(true);
        }
    }

    pub(super) fn set(&mut self, on: bool) -> Result {
        match self {
            Self::Pin {
                line,
                inverted,
                fell_at,
            } => {
                // A request that fails may have got as far as the pin.
                if on {
                    *fell_at = None;
                }
                line.drive(on != *inverted)?;
                if !on {
                    fell_at.get_or_insert_with(clock::now);
                }
                Ok(())
            }
            Self::Backlight {
                device,
                overlooks,
                inherited,
            } => {
                if !on && inherited.take() && *overlooks {
                    return device.force_off();
                }
                device.set(on)
            }
        }
    }

    /// Whether it is on now.
    pub(super) fn level(&self) -> Level {
        match self {
            Self::Pin { line, inverted, .. } => line.is_active().map(|it| it != *inverted).into(),
            Self::Backlight {
                device, overlooks, ..
            } => {
                let it = device.properties();
                if *overlooks && !it.blanked && !it.powered {
                    return Level::Unknown;
                }
                (!it.blanked && it.powered && it.brightness != 0).into()
            }
        }
    }

    /// When a pin last went off, unless it is on.
    pub(super) fn fell_at(&self) -> Option<Instant> {
        match self {
            Self::Pin { fell_at, .. } => *fell_at,
            Self::Backlight { .. } => None,
        }
    }
}
