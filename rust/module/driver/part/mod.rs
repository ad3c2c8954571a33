// SPDX-License-Identifier: GPL-2.0

//! A pin or a backlight device that a panel's node names, alone or together with other panels'.

use super::config::{
    extra,
    optional, //
};
use crate::{
    abstractions::{
        backlight::Backlight,
        fwnode,
        gpio::{
            Line,
            Setup, //
        }, //
    },
    auo_core::{
        handover::Level,
        neighbours,
        time::Instant, //
    }, //
};
use kernel::{
    device::{
        property::FwNode,
        Bound,
        Device, //
    },
    prelude::*, //
};

mod shared;
mod switch;

use shared::{
    Key,
    Share, //
};
pub(super) use switch::Switch;

/// The property that names the backlight device.
pub(super) const BACKLIGHT: &CStr = c"backlight";

/// A pin's name for gpiolib, and the two properties that it may stand in.
pub(super) type PinNames = [&'static CStr; 3];

/// What a pin is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// What it controls is on while it is active.
    Enable,
    /// What it controls is on while it is inactive.
    Reset,
    Input,
}

#[derive(Default)]
pub(super) enum Part {
    /// The board has none, and so is wired as if it were on.
    #[default]
    Missing,
    Own(Switch),
    Shared(Share),
}

impl Part {
    pub(super) fn backlight(dev: &Device<Bound>) -> Result<Self> {
        let property = BACKLIGHT;
        let device = optional(dev, property, || Backlight::get(dev))?.flatten();
        let node = dev.fwnode().and_then(|own| fwnode::follow(own, property));
        let overlooks = node.is_some_and(|node| neighbours::overlooks_light(&*node));

        Self::get(dev, property, &[property], || {
            Ok(device.map(|device| Switch::Backlight {
                device,
                overlooks,
                inherited: false.into(),
            }))
        })
    }

    /// A backlight that only this panel can have, as it is in its DPCD.
    ///
    /// It is found after the hand-over, so it has to be told whether it is `inherited`.
    pub(super) fn dpcd_backlight(device: Backlight, inherited: bool) -> Self {
        Self::Own(Switch::Backlight {
            device,
            overlooks: true,
            inherited: inherited.into(),
        })
    }

    /// Requests a pin that the picture needs, without changing its level.
    pub(super) fn pin(dev: &Device, names: PinNames, role: Role) -> Result<Self> {
        let [name, properties @ ..] = names;
        let property = spelling(dev, names);
        let setup = match role {
            Role::Enable | Role::Reset => Setup::AsIs,
            Role::Input => Setup::Input,
        };

        Self::get(dev, property, &properties, || {
            let line = optional(dev, property, || Line::get(dev, name, setup))?;
            Ok(line.flatten().map(|line| Switch::Pin {
                line,
                inverted: role == Role::Reset,
                fell_at: Some(Instant::default()),
            }))
        })
    }

    /// The same for a pin that the picture can do without.
    pub(super) fn extra_pin(dev: &Device, names: PinNames, role: Role) -> Result<Self> {
        extra(dev, spelling(dev, names), || Self::pin(dev, names, role))
    }

    fn get(
        dev: &Device,
        property: &CStr,
        properties: &[&CStr],
        get: impl FnOnce() -> Result<Option<Switch>>,
    ) -> Result<Self> {
        let node = dev.fwnode().ok_or(ENODEV)?;
        let part = match Key::if_shared(node, property, properties) {
            Some(key) => Share::take(key, get)?.map(Self::Shared),
            None => get()?.map(Self::Own),
        };
        Ok(part.unwrap_or_default())
    }

    pub(super) fn exists(&self) -> bool {
        !matches!(self, Self::Missing)
    }

    pub(super) fn set(&mut self, on: bool) -> Result {
        match self {
            Self::Missing => Ok(()),
            Self::Own(switch) => switch.set(on),
            Self::Shared(share) => share.set(on),
        }
    }

    /// Runs `f` on the part itself, unless it is missing.
    pub(super) fn with<R>(&self, f: impl FnOnce(&Switch) -> R) -> Option<R> {
        match self {
            Self::Missing => None,
            Self::Own(switch) => Some(f(switch)),
            Self::Shared(share) => share.with(f),
        }
    }

    /// Whether it is on now, for this panel or any other.
    pub(super) fn level(&self) -> Level {
        self.with(Switch::level).unwrap_or(Level::On)
    }

    /// When a pin last went off, whichever panel caused that.
    pub(super) fn fell_at(&self) -> Instant {
        self.with(Switch::fell_at).flatten().unwrap_or_default()
    }
}

/// The property that has the pin. gpiolib tries them in this order.
fn spelling(dev: &Device, [_, usual, older]: PinNames) -> &'static CStr {
    let has_usual = |node: &FwNode| node.property_present(usual);
    if dev.fwnode().is_some_and(has_usual) {
        usual
    } else {
        older
    }
}
