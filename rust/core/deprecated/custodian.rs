// SPDX-License-Identifier: GPL-2.0

//! Released methods of the custodian that the driver does not use.

use super::Custodian;
use crate::sequencer::{
    Hardware,
    Line, //
};

impl Custodian {
    /// Makes the claim that the `outcome` of the hand-over calls for.
    #[deprecated(note = "use `Custodian::probe`")]
    pub fn inherit_from(&mut self, hw: &impl Hardware, outcome: &crate::handover::Outcome) {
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
