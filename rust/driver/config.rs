// SPDX-License-Identifier: GPL-2.0

//! The device tree's plain properties, checked before anything is requested.

use crate::{
    abstractions::{
        connector::Orientation,
        device::probe_error, //
    },
    auo_core::descriptor::Link, //
};
use kernel::{
    device::{
        property::FwNode,
        Device, //
    },
    prelude::*, //
};

/// Some panels pulse HPD for up to 8 ms as VDD rises.
const HPD_RELIABLE_MS: u32 = 20;

/// The longest HPD delay accepted: ten times the datasheets' T3, and so surely a wrong unit.
const HPD_DELAY_LIMIT_MS: u32 = 2000;

pub(super) struct Config {
    pub(super) orientation: Orientation,
    /// HPD is not wired to anything that can read it.
    pub(super) no_hpd: bool,
    pub(super) hpd_reliable_ms: u32,
    pub(super) hpd_absent_ms: Option<u32>,
}

/// Whether the node of `dev` has `property`.
pub(super) fn has(dev: &Device, property: &CStr) -> bool {
    dev.fwnode()
        .is_some_and(|node| node.property_present(property))
}

impl Config {
    pub(super) fn read(dev: &Device, link: Link, on_aux_bus: bool) -> Result<Self> {
        Self::parse(dev.fwnode().ok_or(ENODEV)?, link, on_aux_bus).map_err(
            |(property, expected)| {
                probe_error(dev, EINVAL, fmt!("{property}: expected {expected}"))
            },
        )
    }

    /// Fails with a property and what was expected of it.
    fn parse(
        node: &FwNode,
        link: Link,
        on_aux_bus: bool,
    ) -> Result<Self, (&'static CStr, &'static str)> {
        let present = |property| node.property_present(property);
        let number = |property, expected| match node.property_count_elem::<u8>(property) {
            _ if !present(property) => Ok(None),
            Ok(4) => Ok(node.property_read::<u32>(property).optional()),
            _ => Err((property, expected)),
        };
        let delay = |property| {
            let expected = "one cell of at most 2000 ms";
            match number(property, expected)? {
                Some(ms) if ms > HPD_DELAY_LIMIT_MS => Err((property, expected)),
                ms => Ok(ms),
            }
        };

        if link == Link::Lvds {
            if on_aux_bus {
                return Err((
                    c"compatible",
                    "an eDP panel under aux-bus, but this one is LVDS",
                ));
            }
            let mapping = c"data-mapping";
            if present(mapping) && node.property_match_string(mapping, c"jeida-18") != Ok(0) {
                return Err((
                    mapping,
                    "\"jeida-18\", as the panel takes 18 bits on three lanes",
                ));
            }
            if present(c"hpd-gpios") {
                return Err((c"hpd-gpios", "only on an eDP panel, but this one is LVDS"));
            }
        }

        let no_hpd = present(c"no-hpd");
        if no_hpd && present(c"hpd-gpios") {
            return Err((c"no-hpd", "either it or hpd-gpios, but both are given"));
        }

        let (rotation, angles) = (c"rotation", "0, 90, 180 or 270");
        let orientation = match number(rotation, angles)? {
            Some(degrees) => Orientation::from_rotation(degrees).ok_or((rotation, angles))?,
            None => Orientation::Unknown,
        };

        Ok(Self {
            orientation,
            no_hpd,
            hpd_reliable_ms: delay(c"hpd-reliable-delay-ms")?.unwrap_or(HPD_RELIABLE_MS),
            hpd_absent_ms: delay(c"hpd-absent-delay-ms")?,
        })
    }
}

/// Gets the resource that `property` names, if it is there, and reports a failure or deferral.
pub(super) fn optional<T>(
    dev: &Device,
    property: &CStr,
    get: impl FnOnce() -> Result<T>,
) -> Result<Option<T>> {
    has(dev, property)
        .then(get)
        .transpose()
        .map_err(|error| probe_error(dev, error, fmt!("cannot get {property}")))
}
