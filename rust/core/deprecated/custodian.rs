// SPDX-License-Identifier: GPL-2.0

//! Released methods of the custodian that the driver does not use.

use super::*;
use crate::{
    handover::{
        Eeprom,
        Found,
        Keeper,
        Outcome,
        Plan, //
    },
    sequencer::Line, //
};

impl Custodian {
    /// Like [`Self::start`], and says how it leaves the panel.
    #[deprecated(note = "use `start`")]
    pub fn probe(
        &mut self,
        hw: &mut impl Hardware,
        eeprom: &mut impl Eeprom,
        found: Found,
        plan: Plan,
    ) -> Result<Outcome, Error> {
        Ok(Outcome {
            read: self.start(hw, eeprom, found, plan)?,
            keeper: match self.claim {
                Claim::Firmware { .. } => Keeper::Firmware,
                Claim::Held { .. } => Keeper::Hold,
                _ => Keeper::Nobody,
            },
            doubted: self.doubted,
        })
    }

    /// Makes the claim that the `outcome` of [`handover::run`](crate::handover::run) calls for.
    #[deprecated(note = "use `start`")]
    pub fn inherit(&mut self, now: Instant, outcome: &Outcome) {
        self.doubted = outcome.doubted;
        match outcome.keeper {
            Keeper::Nobody => self.claim = Claim::None,
            Keeper::Firmware => self.leave_to_firmware(now),
            Keeper::Hold => self.claim = Claim::held(now),
        }
    }

    /// Like [`Self::inherit`], at the present time.
    #[deprecated(note = "use `start`")]
    pub fn inherit_from(&mut self, hw: &impl Hardware, outcome: &Outcome) {
        self.inherit(hw.now(), outcome);
    }

    /// Has a board that borrows its rails take a count on each of them.
    #[deprecated(note = "take a count on a rail whenever it is switched on")]
    pub fn stay(&mut self, hw: &mut impl Hardware) {
        for line in [Line::Vdd, Line::LedSupply, Line::TouchSupply] {
            hw.end_loan(line);
        }
    }

    /// Says that the driver is about to go, which makes no difference to what follows.
    #[deprecated(note = "call `finish` alone")]
    pub fn leave(&mut self) {}
}
