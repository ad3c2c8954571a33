// SPDX-License-Identifier: GPL-2.0

//! The EDID's EEPROM: powering it, and reading it over DDC or AUX.

use super::{
    clock,
    config::optional,
    power::Power, //
};
use crate::{
    abstractions::i2c::{
        Adapter,
        AdapterRef,
        Message, //
    },
    auo_core::{
        ddc::{
            self,
            NoAnswer, //
        },
        descriptor::Link,
        edid::Block,
        identify::Absence,
        sequencer::{
            self,
            Sequencer, //
        },
        time::{
            Clock,
            Instant, //
        }, //
    }, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

const ADDRESS: u8 = 0x50;
const SEGMENT_POINTER: u8 = 0x30;

/// The time for reading while an LVDS panel has VDD and no video: 50 ms, less 10 for the ramp.
const PULSE_BUDGET_MS: u32 = 40;

/// The time for reading otherwise.
const BUDGET_MS: u32 = 250;

/// The way to the EEPROM. Only probe holds this, so the bus is free to go afterwards.
pub(super) struct Eeprom {
    bus: Option<AdapterRef>,
    link: Link,
}

impl Eeprom {
    pub(super) fn get(dev: &Device, link: Link) -> Result<Self> {
        let ddc = c"ddc-i2c-bus";

        Ok(Self {
            bus: optional(dev, ddc, || AdapterRef::get(dev, ddc))?,
            link,
        })
    }

    /// Whether it runs from the panel's VDD.
    pub(super) fn needs_vdd(&self, power: &Power) -> bool {
        self.link == Link::Edp || !power.board.edid_supply.exists()
    }

    /// Reads into `blocks`, and returns how many it filled. VDD stays on if it was needed.
    pub(super) fn read(&self, power: &mut Power, blocks: &mut [Block]) -> Result<usize, Absence> {
        if self.bus.is_none() && power.board.aux.is_none() {
            return Err(Absence::NoBus);
        }

        let mut budget = BUDGET_MS;
        if self.needs_vdd(power) {
            if self.link == Link::Lvds && !power.sequencer.is_powered() {
                budget = PULSE_BUDGET_MS;
            }
            power
                .run(Sequencer::power_up)
                .map_err(|error| match error {
                    sequencer::Error::NoHpd => Absence::NoHpd,
                    _ => Absence::NoPower,
                })?;
        }
        let deadline = clock::now().plus_ms(budget);
        power
            .board
            .edid_supply
            .set(true)
            .map_err(|_| Absence::NoPower)?;

        let mut read = |adapter: &Adapter| ddc::read(&mut Ddc(adapter), deadline, blocks);
        let result = match (&self.bus, &power.board.aux) {
            (Some(bus), _) => read(bus).ok(),
            (None, aux) => aux.as_ref().and_then(|aux| aux.with_ddc(read).ok()?.ok()),
        };

        // The regulator core logs a failure. If it lasts, unbinding tries once more.
        let supply = &mut power.board.edid_supply;
        let _ = supply.set(false).or_else(|_| supply.set(false));
        result.ok_or(Absence::NoAnswer)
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
