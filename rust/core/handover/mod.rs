// SPDX-License-Identifier: GPL-2.0

//! Probe's work on the panel: inheriting it from firmware, and reading its EDID.
//!
//! A warm reboot can leave an eDP panel *hung*, so that it shows nothing until VDD has fallen. A panel
//! without HPD is taken for that at once. A silent AUX channel or EEPROM may be no fault of the
//! panel's, so one that may be showing a picture is then only *doubted*, and keeps its power.

use super::{
    descriptor::Link,
    identify::Absence,
    sequencer::{
        Error,
        Hardware,
        Sequencer, //
    }, //
};

mod eeprom;

#[cfg(not(CONFIG_RUST))]
#[allow(deprecated)]
pub use super::sequencer::Start;
pub use super::sequencer::{
    Found,
    Level, //
};
pub use eeprom::{
    is_postponed,
    read_late,
    Eeprom,
    Source, //
};

/// What probe is to do about the EDID.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    /// The panel's link.
    pub link: Link,
    /// What powers the EEPROM, or why it is not read.
    pub source: Result<Source, Absence>,
    /// The panel may stay dark without an EDID.
    pub needed: bool,
}

/// On whose behalf the panel has power after probe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
pub struct Outcome {
    /// How many blocks of the EDID were read.
    pub read: Result<usize, Absence>,
    /// Who keeps the power on.
    pub keeper: Keeper,
    /// The panel has firmware's power and may be hung, so the first modeset is to cycle it.
    pub doubted: bool,
}

/// Inherits a panel whose lines were `found` so, and reads its EDID.
pub fn run(
    sequencer: &mut Sequencer,
    hw: &mut impl Hardware,
    eeprom: &mut impl Eeprom,
    found: Found,
    plan: Plan,
) -> Result<Outcome, Error> {
    // Firmware cannot have lit a panel that no display is linked to, so what its node finds on serves
    // another. An eDP panel is switched for its EDID in any case.
    let unused = plan.link == Link::Lvds && hw.fittings().unlinked;
    if !unused || !found.has_power() && found.backlight != Level::On {
        sequencer.inherit(hw, found)?;
    }
    let mut read = power_and_read(sequencer, hw, eeprom, plan);

    // An eDP panel whose HPD stayed low has been through its power cycle by now.
    let fittings = hw.fittings();
    let alive = fittings.hpd_pin || fittings.aux && !sequencer.aux_was_silent() || read.is_ok();
    let no_eeprom = plan.source == Ok(Source::Vdd)
        && read == Err(Absence::NoAnswer)
        && !is_postponed(sequencer, eeprom);
    let doubted = plan.link == Link::Edp && !alive && (fittings.aux || no_eeprom);

    let cannot_wait = !sequencer.may_be_lit() || no_eeprom && plan.needed;
    if doubted && cannot_wait && sequencer.is_inherited() {
        sequencer.release(hw);
        read = power_and_read(sequencer, hw, eeprom, plan);
    }

    let keeper = if sequencer.is_inherited() {
        Keeper::Firmware
    } else if plan.link == Link::Edp && sequencer.is_powered() {
        Keeper::Hold
    } else {
        // An LVDS panel must not wait for video.
        sequencer.release(hw);
        Keeper::Nobody
    };
    Ok(Outcome {
        read,
        keeper,
        doubted: doubted && sequencer.is_inherited(),
    })
}

/// Reads the EDID. An eDP panel gets the same power-up if the user has the EDID ignored, as some
/// display drivers expect a panel with power when its probe ends.
fn power_and_read(
    sequencer: &mut Sequencer,
    hw: &mut impl Hardware,
    eeprom: &mut impl Eeprom,
    plan: Plan,
) -> Result<usize, Absence> {
    let Err(absence) = plan.source else {
        return eeprom::read(sequencer, hw, eeprom, plan);
    };
    if plan.link == Link::Edp && (absence == Absence::Ignored || sequencer.is_powered()) {
        // `prepare` reports a failure.
        let _ = sequencer.power_up(hw);
    }
    Err(absence)
}
