// SPDX-License-Identifier: GPL-2.0

//! The panel's supply, and the switch behind it.

use super::{
    super::{
        clock,
        config::optional,
        supply::Supply, //
    },
    pin::Output, //
};
use crate::{
    abstractions::regulator::OffWatch,
    auo_core::{
        handover::Level,
        time::Instant, //
    }, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

pub(super) struct Vdd {
    supply: Supply,
    watch: Option<Pin<KBox<OffWatch>>>,
    enable: Output,
    /// It may be on at our request.
    on: bool,
    /// When we last cut it. At first the start of the kernel, as firmware may have cut it just
    /// before.
    cut_at: Instant,
}

impl Vdd {
    pub(super) fn get(dev: &Device) -> Result<Self> {
        let (property, name) = (c"power-supply", c"power");

        Ok(Self {
            supply: Supply::get(dev, property, name)?,
            watch: optional(dev, property, || OffWatch::new(dev, name))?,
            enable: Output::get(dev, c"enable")?,
            on: false,
            cut_at: Instant::default(),
        })
    }

    pub(super) fn found(&self) -> Level {
        self.supply.found.and(self.enable.is(true))
    }

    /// Whether there is a switch behind the regulator.
    pub(super) fn is_gated(&self) -> bool {
        self.enable.exists()
    }

    /// Such a switch starts a ramp of its own.
    pub(super) fn startup_us(&self) -> u32 {
        if self.is_gated() {
            0
        } else {
            self.supply.startup_us
        }
    }

    pub(super) fn switch_on(&mut self) -> Result {
        self.supply.set(true)?;
        self.on = true;
        self.enable.set(true)
    }

    /// Does both steps, whichever fails.
    pub(super) fn switch_off(&mut self) -> Result {
        let result = self.enable.set(false).and(self.supply.set(false));

        if self.on && (self.enable.exists() || !self.supply.is_enabled()) {
            self.cut_at = clock::now();
        }
        self.on &= result.is_err();
        result
    }

    pub(super) fn fell_at(&self) -> Instant {
        let rail = self.watch.as_ref().map_or(0, |watch| watch.off_at());
        self.cut_at.max(clock::from_ktime(rail))
    }
}
