// SPDX-License-Identifier: GPL-2.0

//! The plain properties of a panel's node.

use super::{
    descriptor::Link,
    node::{
        Node,
        Unexpected,
        Value, //
    }, //
};
use core::ffi::CStr;

const MAPPING: &CStr = c"data-mapping";

/// Some panels pulse HPD for up to 8 ms as VDD rises.
const HPD_RELIABLE_MS: u32 = 20;

/// The longest HPD delay accepted: ten times the datasheets' T3, and so surely a wrong unit.
const HPD_DELAY_LIMIT_MS: u32 = 2000;

/// The mappings of bits to LVDS lanes that the panels can show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mapping {
    /// The panels' own: 18 bits on three lanes.
    #[default]
    Jeida18,
    /// The same three lanes, and a fourth with the lowest bits that is left unconnected. Many
    /// controllers have no other way to feed an 18-bit panel.
    Jeida24,
}

impl Mapping {
    /// The `data-mapping` of `node`, which may be missing. `None` if the panel cannot show it.
    pub fn read(node: &impl Node) -> Option<Self> {
        if node.is(MAPPING, c"jeida-24") {
            return Some(Self::Jeida24);
        }
        (!node.has(MAPPING) || node.is(MAPPING, c"jeida-18")).then_some(Self::Jeida18)
    }
}

/// What those properties say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// How the panel is mounted: 0, 90, 180 or 270 degrees.
    pub rotation: Option<u32>,
    /// HPD is not wired to anything that can read it.
    pub no_hpd: bool,
    /// For how long after VDD HPD is not believed.
    pub hpd_reliable_ms: u32,
    /// By when after VDD the panel is ready, if not by the datasheet's T3.
    pub hpd_absent_ms: Option<u32>,
}

impl Settings {
    /// Reads the node of a panel on `link`. Each wrong property goes to `wrong`, and counts as
    /// missing.
    pub fn read(
        node: &impl Node,
        link: Link,
        on_aux_bus: bool,
        wrong: &mut dyn FnMut(Unexpected),
    ) -> Self {
        let mut wrong = |property, expected| wrong(Unexpected { property, expected });
        let no_hpd = c"no-hpd";
        // gpiolib takes both spellings, in this order.
        let hpd_pin = [c"hpd-gpios", c"hpd-gpio"]
            .into_iter()
            .find(|name| node.has(name));

        if link == Link::Lvds {
            if on_aux_bus {
                wrong(
                    c"compatible",
                    "an eDP panel under aux-bus, but this one is LVDS",
                );
            }
            if Mapping::read(node).is_none() {
                wrong(
                    MAPPING,
                    "\"jeida-18\", as the panel takes 18 bits on three lanes",
                );
            }
            if let Some(hpd_pin) = hpd_pin {
                wrong(hpd_pin, "only on an eDP panel, but this one is LVDS");
            }
        } else if node.has(no_hpd) && hpd_pin.is_some() {
            wrong(no_hpd, "either it or hpd-gpios, but both are given");
        }

        let mut number = |property, most, step, expected| match node.value(property) {
            Value::Missing => None,
            Value::One(number) if number <= most && number.checked_rem(step) == Some(0) => {
                Some(number)
            }
            _ => {
                wrong(property, expected);
                None
            }
        };
        let rotation = number(c"rotation", 270, 90, "0, 90, 180 or 270");
        let mut delay = |property| {
            number(
                property,
                HPD_DELAY_LIMIT_MS,
                1,
                "one cell of at most 2000 ms",
            )
        };

        Self {
            rotation,
            no_hpd: node.has(no_hpd),
            hpd_reliable_ms: delay(c"hpd-reliable-delay-ms").unwrap_or(HPD_RELIABLE_MS),
            hpd_absent_ms: delay(c"hpd-absent-delay-ms"),
        }
    }
}
