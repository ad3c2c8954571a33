// SPDX-License-Identifier: GPL-2.0

//! The EDID's EEPROM, over DDC or AUX.

use super::{
    clock,
    config::optional,
    supply::Supply, //
};
use crate::{
    abstractions::{
        dp_aux,
        i2c::{
            Adapter,
            AdapterRef,
            Message, //
        }, //
    },
    auo_core::{
        ddc::{
            self,
            NoAnswer,
            MAX_BLOCKS, //
        },
        descriptor::Link,
        edid::{
            Block,
            BLOCK, //
        },
        handover::{
            self,
            Source, //
        },
        identify::Absence,
        sequencer::Failed,
        time::{
            Clock,
            Instant, //
        }, //
    }, //
};
use kernel::{
    device::Device,
    prelude::*,
    sync::Arc, //
};

const ADDRESS: u8 = 0x50;
const SEGMENT_POINTER: u8 = 0x30;

/// The way to the EEPROM. Only probe holds this, so the bus is free to go afterwards.
pub(super) struct Eeprom<'a> {
    bus: Option<AdapterRef>,
    aux: Option<Arc<dp_aux::Channel>>,
    supply: &'a mut Supply,
    blocks: KVec<Block>,
}

impl<'a> Eeprom<'a> {
    pub(super) fn get(
        dev: &Device,
        aux: Option<Arc<dp_aux::Channel>>,
        supply: &'a mut Supply,
    ) -> Result<Self> {
        let ddc = c"ddc-i2c-bus";

        Ok(Self {
            supply,
            bus: optional(dev, ddc, || AdapterRef::get(dev, ddc))?,
            aux,
            blocks: KVec::from_elem([0; BLOCK], MAX_BLOCKS, GFP_KERNEL)?,
        })
    }

    pub(super) fn source(&self, link: Link) -> Result<Source, Absence> {
        if self.bus.is_none() && self.aux.is_none() {
            Err(Absence::NoBus)
        } else if link == Link::Lvds && self.supply.exists() {
            Ok(Source::Own(self.supply.startup_us))
        } else {
            Ok(Source::Vdd)
        }
    }

    /// Leaves it unpowered, and returns the first `count` blocks that were read.
    pub(super) fn into_blocks(mut self, count: usize) -> KVec<Block> {
        // The regulator core logs a failure. If it lasts, unbinding tries once more.
        let _ = self.supply.set(false);
        self.blocks.truncate(count);
        self.blocks
    }
}

impl handover::Eeprom for Eeprom<'_> {
    fn set_supply(&mut self, on: bool) -> Result<(), Failed> {
        self.supply.set(on).map_err(|_| Failed)
    }

    fn answers(&mut self) -> bool {
        self.bus
            .as_ref()
            .is_some_and(|bus| ddc::answers(&mut Ddc(bus)))
    }

    fn read(&mut self, deadline: Instant) -> Result<usize, NoAnswer> {
        // An eDP board may have one beside VDD.
        self.supply.set(true).map_err(|_| NoAnswer)?;

        let mut read = |adapter: &Adapter| ddc::read(&mut Ddc(adapter), deadline, &mut self.blocks);

        match (&self.bus, &self.aux) {
            (Some(bus), _) => read(bus),
            (None, Some(aux)) => aux.with_ddc(read).unwrap_or(Err(NoAnswer)),
            (None, None) => Err(NoAnswer),
        }
    }
}

struct Ddc<'a>(&'a Adapter);

impl Ddc<'_> {
    fn transfer(&self, segment: u8, offset: u8, buffer: &mut [u8]) -> Result {
        let (segment_byte, offset_byte) = ([segment], [offset]);
        let mut all = [
            Message::write(SEGMENT_POINTER, &segment_byte)?,
            Message::write(ADDRESS, &offset_byte)?,
            Message::read(ADDRESS, buffer)?,
        ];

        // Small EEPROMs have no segment pointer, and a stop condition resets it in the others.
        if segment != 0 {
            return self.0.transfer(&mut all);
        }
        let [_, messages @ ..] = &mut all;
        let together = if self.0.can_combine() { 2 } else { 1 };
        messages
            .chunks_mut(together)
            .try_for_each(|messages| self.0.transfer(messages))
    }
}

impl Clock for Ddc<'_> {
    fn now(&self) -> Instant {
        clock::now()
    }

    fn sleep_until(&mut self, deadline: Instant) {
        clock::sleep_until(deadline);
    }
}

impl ddc::Bus for Ddc<'_> {
    fn max_read(&self) -> usize {
        self.0.max_read_len()
    }

    fn read(&mut self, segment: u8, offset: u8, buffer: &mut [u8]) -> Result<(), NoAnswer> {
        self.transfer(segment, offset, buffer).map_err(|_| NoAnswer)
    }
}
