// SPDX-License-Identifier: GPL-2.0

//! Finding the other panel nodes that name the same part.

use crate::{
    abstractions::fwnode,
    auo_core::sharing::Seat, //
};
use core::ptr;
use kernel::{
    device::property::FwNode,
    prelude::*, //
};

/// The provider's phandle and, for a pin, the cells that choose it. Flags are left out.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Key([u32; 3]);

impl Key {
    fn of(node: &FwNode, property: &CStr) -> Option<Self> {
        Some(Self(
            match node.property_count_elem::<u32>(property).ok()? {
                4 => node
                    .property_read(property)
                    .optional()
                    .map(|[a, b, c, _]: [u32; 4]| [a, b, c])?,
                3 => node
                    .property_read(property)
                    .optional()
                    .map(|[a, b, _]: [u32; 3]| [a, b, 0])?,
                2 => node
                    .property_read(property)
                    .optional()
                    .map(|[a, b]: [u32; 2]| [a, b, 0])?,
                _ => [node.property_read(property).optional()?, 0, 0],
            },
        ))
    }
}

/// The namings of one part.
pub(super) struct Namings {
    pub(super) key: Key,
    pub(super) seats: u32,
    /// That of the panel which asked.
    pub(super) seat: Seat,
}

impl Namings {
    /// Those of the part that `own` names as `property`, if another panel names it too, by any of
    /// `properties`. Seats go by the order of those, and then of the device tree.
    pub(super) fn find(own: &FwNode, property: &CStr, properties: &[&CStr]) -> Option<Self> {
        let key = Key::of(own, property)?;
        let (mut seats, mut seat, mut shared) = (0, None, false);

        for &name in properties {
            for node in fwnode::all_with(name) {
                let is_own = ptr::eq(&*node, own);
                if (is_own || fwnode::is_available(&node)) && Key::of(&node, name) == Some(key) {
                    if is_own && name == property {
                        seat = Seat::new(seats as usize);
                    }
                    shared |= !is_own;
                    seats += 1;
                }
            }
        }
        seat.filter(|_| shared)
            .map(|seat| Self { key, seats, seat })
    }
}
