// SPDX-License-Identifier: GPL-2.0

//! What the custodian does for probe, and for an EDID that probe could not read.

use super::{
    super::{
        handover::{
            self,
            Eeprom,
            Found,
            Keeper,
            Outcome,
            Plan, //
        },
        identify::{
            Absence,
            Finding, //
        },
        margins,
        sequencer::{
            Error,
            Hardware, //
        },
        time::Instant,
        timing::Modes, //
    },
    Claim,
    Custodian,
    HOLD_MS,
    INHERITED_MS, //
};

impl Custodian {
    /// Inherits a panel whose lines were `found` so, and reads its EDID.
    pub fn probe(
        &mut self,
        hw: &mut impl Hardware,
        eeprom: &mut impl Eeprom,
        found: Found,
        plan: Plan,
    ) -> Result<Outcome, Error> {
        let outcome = handover::run(&mut self.sequencer, hw, eeprom, found, plan)?;
        self.inherit(hw.now(), &outcome);
        Ok(outcome)
    }

    /// Makes the claim that the `outcome` of the hand-over calls for.
    pub fn inherit(&mut self, now: Instant, outcome: &Outcome) {
        self.doubted = outcome.doubted;
        self.claim = match outcome.keeper {
            Keeper::Nobody => Claim::None,
            Keeper::Firmware => Claim::Firmware {
                until: (!self.sequencer.may_be_lit()).then(|| now.plus_ms(INHERITED_MS)),
            },
            Keeper::Hold => Claim::Held {
                until: now.plus_ms(HOLD_MS),
            },
        };
    }

    /// From now on, keeps the delays of the panel in `finding`, which is offered these `modes`.
    pub fn identify(&mut self, finding: &Finding<'_>, modes: &Modes) {
        self.may_linger = finding.may_linger();
        self.sequencer.set_delays(finding.delays(self.link));
        self.sequencer.set_frame_ms(margins::frame_ms(modes));
    }

    /// Whether the panel has power.
    pub fn is_powered(&self) -> bool {
        self.sequencer.is_powered()
    }

    /// Whether it may be showing firmware's picture.
    pub fn shows_firmware(&self) -> bool {
        matches!(self.claim, Claim::Firmware { .. }) && self.sequencer.may_be_lit()
    }

    /// Whether the AUX channel gave no answer when the panel was powered up.
    pub fn aux_was_silent(&self) -> bool {
        self.sequencer.aux_was_silent()
    }

    /// Whether probe could not try the EEPROM, which is then left for [`Self::read_late`].
    pub fn has_postponed(&self, eeprom: &impl Eeprom) -> bool {
        handover::is_postponed(&self.sequencer, eeprom)
    }

    /// Reads the EDID over AUX, after the panel has been given power by another request.
    ///
    /// Returns `None` if the panel may be hung, as the power cycle that it is due may mend that.
    pub fn read_late(
        &self,
        hw: &mut impl Hardware,
        eeprom: &mut impl Eeprom,
    ) -> Option<Result<usize, Absence>> {
        (!self.doubted).then(|| handover::read_late(&self.sequencer, hw, eeprom))
    }
}
