// SPDX-License-Identifier: GPL-2.0

//! A GPIO that may be missing from the device tree.

use crate::{
    abstractions::{
        device::probe_error,
        gpio::{
            Line,
            Setup, //
        }, //
    },
    auo_core::handover::Level, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

/// Requests `<name>-gpios`, in any spelling that gpiolib takes.
pub(super) fn request(dev: &Device, name: &CStr, setup: Setup) -> Result<Option<Line>> {
    Line::get(dev, name, setup)
        .map_err(|error| probe_error(dev, error, fmt!("cannot get {name}-gpios")))
}

pub(super) struct Output(Option<Line>);

impl Output {
    /// Requests it without changing its level.
    pub(super) fn get(dev: &Device, name: &CStr) -> Result<Self> {
        request(dev, name, Setup::AsIs).map(Self)
    }

    pub(super) fn exists(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn set(&mut self, active: bool) -> Result {
        self.0.as_mut().map_or(Ok(()), |line| line.drive(active))
    }

    /// On if it is as `active` as this. A missing one is wired to be.
    pub(super) fn is(&self, active: bool) -> Level {
        let read = |line: &Line| line.is_active().map(|level| level == active).into();
        self.0.as_ref().map_or(Level::On, read)
    }
}
