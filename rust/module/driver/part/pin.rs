// SPDX-License-Identifier: GPL-2.0

//! A GPIO that switches something, or that is read.

use crate::{
    abstractions::gpio::{
        Line,
        Setup, //
    },
    auo_core::handover::Level, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

/// What a pin is for.
#[derive(Clone, Copy, PartialEq)]
pub(in super::super) enum Role {
    /// What it controls is on while it is active.
    Enable,
    /// What it controls is on while it is inactive.
    Reset,
    Input,
}

pub(super) struct Pin {
    line: Line,
    role: Role,
}

impl Pin {
    /// Requests `<name>-gpios`, in any spelling that gpiolib takes. An output keeps its level.
    pub(super) fn get(dev: &Device, name: &CStr, role: Role) -> Result<Option<Self>> {
        let setup = match role {
            Role::Enable | Role::Reset => Setup::AsIs,
            Role::Input => Setup::Input,
        };
        Ok(Line::get(dev, name, setup)?.map(|line| Self { line, role }))
    }

    pub(super) fn set(&mut self, on: bool) -> Result {
        self.line.drive(on != (self.role == Role::Reset))
    }

    pub(super) fn level(&self) -> Level {
        let on = |active| active != (self.role == Role::Reset);
        self.line.is_active().map(on).into()
    }
}
