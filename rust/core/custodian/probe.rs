// SPDX-License-Identifier: GPL-2.0

//! What the custodian does for probe, and for an EDID that probe could not read.
//!
//! A warm reboot can leave an eDP panel *hung*, so that it shows nothing until VDD has fallen. A panel
//! without HPD is taken for that at once. A silent AUX channel or EEPROM may be no fault of the
//! panel's, so one that may be showing a picture is then only *doubted*, and keeps its power.

use super::{
    super::{
        descriptor::Link,
        handover::{
            self,
            Eeprom,
            Found,
            Level,
            Plan,
            Source, //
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
    INHERITED_MS, //
};

impl Custodian {
    /// Inherits a panel whose lines were `found` so, and reads its EDID.
    ///
    /// Returns how many blocks were read, or why none were. It fails if a line cannot be inherited.
    pub fn start(
        &mut self,
        hw: &mut impl Hardware,
        eeprom: &mut impl Eeprom,
        found: Found,
        plan: Plan,
    ) -> Result<Result<usize, Absence>, Error> {
        let edp = plan.link == Link::Edp;
        let fittings = hw.fittings();

        // What a node without a display finds on serves another panel. An eDP panel inherits it all
        // the same, as it is about to be switched for its EDID.
        let in_use = found.has_power() || found.backlight == Level::On;
        if edp || !(fittings.unlinked && in_use) {
            self.sequencer.inherit(hw, found)?;
        }
        let mut read = handover::read(&mut self.sequencer, hw, eeprom, plan);

        // A panel whose HPD stayed low has been through its power cycle by now.
        let alive = read.is_ok() || fittings.hpd_pin || fittings.aux && !self.aux_was_silent();
        let no_eeprom = plan.source == Ok(Source::Vdd)
            && read == Err(Absence::NoAnswer)
            && !self.has_postponed(eeprom);
        self.doubted =
            edp && self.sequencer.is_inherited() && !alive && (fittings.aux || no_eeprom);

        // The cycle comes now if there is no picture to lose, or none to be had without the EDID.
        if self.doubted && (!self.sequencer.may_be_lit() || no_eeprom && plan.needed) {
            self.cut(hw);
            read = handover::read(&mut self.sequencer, hw, eeprom, plan);
        }

        if self.sequencer.is_inherited() {
            self.leave_to_firmware(hw.now());
        } else if edp && self.is_powered() {
            self.claim = Claim::held(hw.now());
        } else {
            // An LVDS panel must not wait for video.
            self.cut(hw);
        }
        Ok(read)
    }

    pub(super) fn leave_to_firmware(&mut self, now: Instant) {
        let dark = !self.sequencer.may_be_lit();
        self.claim = Claim::Firmware {
            until: dark.then(|| now.plus_ms(INHERITED_MS)),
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
