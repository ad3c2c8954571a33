// SPDX-License-Identifier: GPL-2.0

//! The released form of probe, which told its caller what the custodian now keeps to itself.

#![allow(deprecated)]

use super::*;
use crate::custodian::Custodian;

/// On whose behalf the panel has power after probe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[deprecated(note = "use `Custodian::start`")]
pub enum Keeper {
    /// It has none.
    Nobody,
    /// Firmware, whose picture stays until a display driver takes it down.
    Firmware,
    /// The display driver that is expected soon.
    Hold,
}

/// How probe leaves the panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[deprecated(note = "use `Custodian::start`")]
pub struct Outcome {
    /// How many blocks of the EDID were read.
    pub read: Result<usize, Absence>,
    /// Who keeps the power on.
    pub keeper: Keeper,
    /// The panel has firmware's power and may be hung, so the first modeset is to cycle it.
    pub doubted: bool,
}

/// Inherits a panel whose lines were `found` so, and reads its EDID.
#[deprecated(note = "use `Custodian::start`")]
pub fn run(
    sequencer: &mut Sequencer,
    hw: &mut impl Hardware,
    eeprom: &mut impl Eeprom,
    found: Found,
    plan: Plan,
) -> Result<Outcome, Error> {
    let mut custodian = Custodian::new(sequencer.clone(), plan.link);
    let outcome = custodian.probe(hw, eeprom, found, plan);
    *sequencer = custodian.sequencer;
    outcome
}
