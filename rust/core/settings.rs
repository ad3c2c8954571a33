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

/// Some panels pulse HPD for up to 8 ms as VDD rises.
const HPD_RELIABLE_MS: u32 = 20;

/// The longest HPD delay accepted: ten times the datasheets' T3, and so surely a wrong unit.
const HPD_DELAY_LIMIT_MS: u32 = 2000;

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
        let (mapping, no_hpd) = (c"data-mapping", c"no-hpd");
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
            if node.has(mapping) && !node.is(mapping, c"jeida-18") {
                wrong(
                    mapping,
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
