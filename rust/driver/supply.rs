// SPDX-License-Identifier: GPL-2.0

//! A supply that is switched at run time, and may be missing from the device tree.

use kernel::{
    device::Device,
    prelude::*,
    regulator::{
        Disabled,
        Enabled,
        Regulator, //
    }, //
};

/// Holds at most one count on the regulator, however often it is switched.
#[derive(Default)]
pub(super) enum Supply {
    #[default]
    Missing,
    Off(Regulator<Disabled>),
    On(Regulator<Enabled>),
}

impl Supply {
    pub(super) fn get(dev: &Device, name: &CStr) -> Result<Self> {
        Regulator::<Disabled>::get(dev, name).map(Self::Off)
    }

    pub(super) fn exists(&self) -> bool {
        !matches!(self, Self::Missing)
    }

    /// Whether the rail has power, from us or anyone else. A missing one is wired to be on.
    pub(super) fn is_live(&self) -> bool {
        match self {
            Self::Off(regulator) => regulator.is_enabled(),
            Self::Missing | Self::On(_) => true,
        }
    }

    pub(super) fn set(&mut self, on: bool) -> Result {
        let result;
        (*self, result) = match (core::mem::take(self), on) {
            (Self::Off(regulator), true) => match regulator.try_into_enabled() {
                Ok(regulator) => (Self::On(regulator), Ok(())),
                Err(failure) => (Self::Off(failure.regulator), Err(failure.error)),
            },
            (Self::On(regulator), false) => match regulator.try_into_disabled() {
                Ok(regulator) => (Self::Off(regulator), Ok(())),
                Err(failure) => (Self::On(failure.regulator), Err(failure.error)),
            },
            (unchanged, _) => (unchanged, Ok(())),
        };
        result
    }
}
