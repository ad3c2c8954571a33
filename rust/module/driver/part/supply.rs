// SPDX-License-Identifier: GPL-2.0

//! A supply that is switched at run time, and may be missing from the device tree.

use super::super::{
    clock,
    config::optional, //
};
use crate::{
    abstractions::{
        fwnode,
        regulator::{
            self,
            OffWatch, //
        }, //
    },
    auo_core::{
        neighbours,
        time::Instant, //
    }, //
};
use kernel::{
    device::Device,
    prelude::*,
    regulator::{
        Disabled,
        Enabled,
        Regulator, //
    }, //
};

/// How many regulators in a row are looked at. It also ends a loop in the device tree.
const LONGEST_CHAIN: usize = 4;

#[derive(Default)]
enum Handle {
    #[default]
    Missing,
    Off(Regulator<Disabled>),
    On(Regulator<Enabled>),
}

/// Holds at most one count on the regulator, however often it is switched.
#[derive(Default)]
pub(in super::super) struct Supply {
    handle: Handle,
    watch: Option<Pin<KBox<OffWatch>>>,
    /// It was found off, or behind a regulator that is.
    pub(super) found_off: bool,
    /// How long switching it on waits after the edge.
    pub(in super::super) startup_us: u32,
}

impl Supply {
    /// Gets the supply `name`, which the node has as `property`.
    pub(in super::super) fn get(dev: &Device, property: &CStr, name: &CStr) -> Result<Self> {
        let regulator = optional(dev, property, || Regulator::<Disabled>::get(dev, name))?;
        let mut supply = Self {
            handle: regulator.map_or(Handle::Missing, Handle::Off),
            ..Default::default()
        };
        supply.found_off = !supply.is_enabled();
        supply.survey(dev, property);
        Ok(supply)
    }

    /// The same, and notes from now on when it goes off, whichever of its consumers causes that.
    pub(super) fn get_watched(dev: &Device, property: &CStr, name: &CStr) -> Result<Self> {
        let mut supply = Self::get(dev, property, name)?;
        supply.watch = optional(dev, property, || OffWatch::new(dev, name))?;
        Ok(supply)
    }

    /// When it was last seen to go off.
    pub(super) fn fell_at(&self) -> Instant {
        clock::from_ktime(self.watch.as_ref().map_or(0, |watch| watch.off_at()))
    }

    /// Goes up the chain, as a regulator reads as enabled whether or not its input has power.
    fn survey(&mut self, dev: &Device, property: &CStr) -> Option<()> {
        let mut node = fwnode::follow(dev.fwnode()?, property)?;
        let mut switched = false;

        for _ in 0..LONGEST_CHAIN {
            // What is waited before the last switch closes is of no use after it.
            if !switched {
                let startup_us = neighbours::startup_us(&*node);
                self.startup_us = self.startup_us.saturating_add(startup_us);
                switched = !neighbours::is_passive(&*node);
            }

            let input = fwnode::follow(&node, c"vin-supply")?;
            if regulator::is_enabled(dev, &node, c"vin") == Ok(false) {
                self.found_off = true;
            }
            node = input;
        }
        Some(())
    }

    pub(in super::super) fn exists(&self) -> bool {
        !matches!(self.handle, Handle::Missing)
    }

    /// Whether it is on, for us or anyone else. A missing one is wired to be.
    pub(in super::super) fn is_enabled(&self) -> bool {
        match &self.handle {
            Handle::Off(regulator) => regulator.is_enabled(),
            Handle::Missing | Handle::On(_) => true,
        }
    }

    pub(in super::super) fn set(&mut self, on: bool) -> Result {
        let result;
        (self.handle, result) = match (core::mem::take(&mut self.handle), on) {
            (Handle::Off(regulator), true) => match regulator.try_into_enabled() {
                Ok(regulator) => (Handle::On(regulator), Ok(())),
                Err(failure) => (Handle::Off(failure.regulator), Err(failure.error)),
            },
            (Handle::On(regulator), false) => match regulator.try_into_disabled() {
                Ok(regulator) => (Handle::Off(regulator), Ok(())),
                Err(failure) => (Handle::On(failure.regulator), Err(failure.error)),
            },
            (unchanged, _) => (unchanged, Ok(())),
        };
        result
    }
}
