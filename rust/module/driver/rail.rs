// SPDX-License-Identifier: GPL-2.0

//! A supply that a panel's node names, together with the regulators that feed it.

use super::{
    clock,
    config::optional, //
};
use crate::{
    abstractions::{
        fwnode,
        regulator::Consumer, //
    },
    auo_core::{
        handover::Level,
        neighbours,
        time::Instant, //
    }, //
};
use core::iter;
use kernel::{
    device::{
        property::FwNode,
        Device, //
    },
    prelude::*,
    sync::aref::ARef, //
};

/// The properties by which a panel names a rail that its picture needs.
pub(super) const PROPERTIES: [&CStr; 3] = [c"power-supply", c"backlight-supply", c"touch-supply"];

/// The property by which a regulator names the one that feeds it.
const INPUT: &CStr = c"vin-supply";

/// How many regulators in a row are looked at. It also ends a loop in the device tree.
const LONGEST_CHAIN: usize = 4;

/// A rail that the board lacks has no regulator, and is wired to be on.
#[derive(Default)]
pub(super) struct Rail {
    /// The named regulator, and then its `vin-supply`, and so on.
    ///
    /// Each has a count of ours. The regulator core would hold one for us, but if the regulator then
    /// failed to go off, nobody could try again and it would stay on for good.
    chain: KVec<Consumer>,
    /// How long switching it on waits after the edge.
    pub(super) startup_us: u32,
}

impl Rail {
    /// Gets the supply `name`, which the node has as `property`.
    pub(super) fn get(dev: &Device, property: &CStr, name: &CStr) -> Result<Self> {
        let mut rail = Self::default();
        let Some(first) = optional(dev, property, || Consumer::get(dev, name))? else {
            return Ok(rail);
        };
        rail.push(first)?;

        let own = dev.fwnode().ok_or(ENODEV)?;
        let mut switched = false;
        for node in regulators(own, property) {
            // A regulator's start-up delay covers the panel's ramp only if no switch comes after it.
            if !switched {
                let startup_us = neighbours::startup_us(&*node);
                rail.startup_us = rail.startup_us.saturating_add(startup_us);
                switched = !neighbours::is_passive(&*node);
            }

            // The regulator core still switches an input that cannot be had.
            if node.property_present(INPUT) {
                match Consumer::get_of(dev, &node, c"vin") {
                    Err(ENOMEM) => return Err(ENOMEM),
                    input => input.map_or(Ok(()), |input| rail.push(input))?,
                }
            }
        }
        Ok(rail)
    }

    fn push(&mut self, consumer: Consumer) -> Result {
        Ok(self.chain.push(consumer, GFP_KERNEL)?)
    }

    pub(super) fn exists(&self) -> bool {
        !self.chain.is_empty()
    }

    /// Whether it is on, for us or anyone else. A regulator reads as enabled whether or not its
    /// input has power, so each of the chain is asked.
    pub(super) fn level(&self) -> Level {
        let levels = self.chain.iter().map(|it| it.is_enabled().into());
        levels.fold(Level::On, Level::and)
    }

    /// When it was last seen to go off, whichever of its consumers caused that.
    pub(super) fn fell_at(&self) -> Instant {
        clock::from_ktime(self.chain.iter().map(Consumer::off_at).fold(0, i64::max))
    }

    /// Takes the counts from the far end of the chain, or gives them all up from the near end.
    pub(super) fn set(&mut self, on: bool) -> Result {
        let chain = self.chain.iter_mut();
        if on {
            chain.rev().try_for_each(|consumer| consumer.set(true))
        } else {
            chain.map(|it| it.set(false)).fold(Ok(()), Result::and)
        }
    }
}

/// The node of the regulator that `panel` names as `property`, and then of those that feed it.
fn regulators(panel: &FwNode, property: &CStr) -> impl Iterator<Item = ARef<FwNode>> {
    let first = fwnode::follow(panel, property);
    iter::successors(first, |node| fwnode::follow(node, INPUT)).take(LONGEST_CHAIN)
}
