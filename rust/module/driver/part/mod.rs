// SPDX-License-Identifier: GPL-2.0

//! A supply, backlight or pin that a panel's node names, alone or together with other panels'.

use super::config::{
    extra,
    optional, //
};
use crate::{
    abstractions::backlight::Backlight,
    auo_core::{
        handover::Level,
        sequencer::Lamp,
        sharing::{
            Users,
            Want, //
        },
        time::Instant, //
    }, //
};
use kernel::{
    device::{
        Bound,
        Device, //
    },
    prelude::*, //
};

mod naming;
mod pin;
mod shared;
mod supply;
mod switch;

pub(super) use pin::Role;
pub(crate) use shared::Registry;
pub(super) use supply::Supply;

use naming::Namings;
use shared::Share;
use switch::Switch;

/// The properties by which a panel names a rail that its picture needs.
const RAILS: [&CStr; 3] = [c"power-supply", c"backlight-supply", c"touch-supply"];

/// A pin's name for gpiolib, and the two properties that it may stand in.
pub(super) type PinNames = [&'static CStr; 3];

#[derive(Default)]
pub(super) struct Part(Handle);

#[derive(Default)]
enum Handle {
    /// The board has none, and so is wired as if it were on.
    #[default]
    Missing,
    Own(Switch),
    Shared(Share),
}

impl Part {
    /// Gets the supply `name`, which the node has as `property`.
    pub(super) fn rail(dev: &Device, property: &CStr, name: &CStr) -> Result<Self> {
        Self::get(dev, property, &RAILS, || {
            // Only VDD has an off time.
            let supply = match property == RAILS[0] {
                true => Supply::get_watched(dev, property, name)?,
                false => Supply::get(dev, property, name)?,
            };
            Ok(supply.exists().then_some(Switch::Rail(supply)))
        })
    }

    pub(super) fn backlight(dev: &Device<Bound>) -> Result<Self> {
        let property = c"backlight";
        let backlight = optional(dev, property, || Backlight::get(dev))?.flatten();
        Self::get(dev, property, &[property], || {
            Ok(backlight.map(Switch::Light))
        })
    }

    /// Requests a pin that the picture needs, without changing its level.
    pub(super) fn pin(dev: &Device, names: PinNames, role: Role) -> Result<Self> {
        let [name, properties @ ..] = names;
        let property = spelling(dev, names);
        Self::get(dev, property, &properties, || {
            let pin = optional(dev, property, || pin::Pin::get(dev, name, role))?;
            Ok(pin.flatten().map(Switch::Pin))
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
        let handle = match Namings::find(node, property, properties) {
            Some(namings) => Share::take(dev, namings, get)?.map(Handle::Shared),
            None => get()?.map(Handle::Own),
        };
        Ok(Self(handle.unwrap_or_default()))
    }

    pub(super) fn exists(&self) -> bool {
        !matches!(self.0, Handle::Missing)
    }

    pub(super) fn is_shared(&self) -> bool {
        matches!(self.0, Handle::Shared(_))
    }

    pub(super) fn want(&mut self, want: Want) -> Result {
        match &mut self.0 {
            Handle::Missing => Ok(()),
            Handle::Own(switch) => switch.want(want),
            Handle::Shared(share) => share.want(want),
        }
    }

    pub(super) fn end_inheritance(&self) {
        if let Handle::Shared(share) = &self.0 {
            share.common.lock().users.end_inheritance();
        }
    }

    /// Runs `f` on the part itself, and on its users if it is shared. `None` if it is missing.
    fn look<R>(&self, f: impl FnOnce(&Switch, Option<&Users>) -> R) -> Option<R> {
        match &self.0 {
            Handle::Missing => None,
            Handle::Own(switch) => Some(f(switch, None)),
            Handle::Shared(share) => {
                let common = share.common.lock();
                Some(f(&common.switch, Some(&common.users)))
            }
        }
    }

    /// Whether it is on now, for this panel or any other.
    pub(super) fn level(&self) -> Level {
        self.look(|switch, _| switch.level()).unwrap_or(Level::On)
    }

    /// How probe finds it. What another panel has switched on does not count.
    pub(super) fn found(&self) -> Level {
        let found = |switch: &Switch, users: Option<&Users>| {
            users.map_or(switch.found(), |users| users.as_found(switch.found()))
        };
        self.look(found).unwrap_or(Level::On)
    }

    /// The state of a backlight, with the same proviso.
    pub(super) fn lamp(&self) -> Lamp {
        let lamp = |switch: &Switch, users: Option<&Users>| match users {
            Some(users) if users.as_found(Level::On) == Level::Off => Lamp::Locked,
            _ => switch.lamp(),
        };
        self.look(lamp).unwrap_or(Lamp::Locked)
    }

    /// How long switching it on waits after the edge.
    pub(super) fn startup_us(&self) -> u32 {
        let rail = self.look(|switch, _| switch.rail().map(|rail| rail.startup_us));
        rail.flatten().unwrap_or(0)
    }

    /// When it was last seen to go off, if that need not have been this panel's doing.
    pub(super) fn fell_at(&self) -> Instant {
        let rail = self.look(|switch, _| switch.rail().map(Supply::fell_at));
        let shared = match &self.0 {
            Handle::Shared(share) => Some(share.common.lock().fell_at),
            Handle::Missing | Handle::Own(_) => None,
        };
        rail.flatten().max(shared).unwrap_or_default()
    }
}

/// A backlight that only this panel can have, as it is in its DPCD.
impl From<Backlight> for Part {
    fn from(backlight: Backlight) -> Self {
        Self(Handle::Own(Switch::Light(backlight)))
    }
}

/// The property that has the pin. gpiolib tries them in this order.
fn spelling(dev: &Device, [_, usual, older]: PinNames) -> &'static CStr {
    match dev
        .fwnode()
        .is_some_and(|node| node.property_present(usual))
    {
        true => usual,
        false => older,
    }
}
