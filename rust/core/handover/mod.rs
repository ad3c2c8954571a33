// SPDX-License-Identifier: GPL-2.0

//! Probe's work on the panel: taking it over from firmware, and reading its EDID.
//!
//! Whatever firmware left, the first modeset gives a picture. A panel that may be showing one keeps
//! its power, unless it is found silent: a warm reboot can leave it so until VDD has fallen.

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
mod start;

pub use eeprom::{
    is_postponed,
    read_late,
    Eeprom,
    Source, //
};
pub use start::{
    Found,
    Level,
    Start, //
};

/// What probe is to do about the EDID.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    /// The panel's link.
    pub link: Link,
    /// What powers the EEPROM, or why it is not read.
    pub source: Result<Source, Absence>,
    /// The driver does not bind without an EDID.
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
    /// The panel has firmware's power and may be silent, so the first modeset is to cycle it.
    pub doubted: bool,
}

/// Takes over a panel whose lines were `found` so, and reads its EDID.
pub fn run(
    sequencer: &mut Sequencer,
    hw: &mut impl Hardware,
    eeprom: &mut impl Eeprom,
    found: Found,
    plan: Plan,
) -> Result<Outcome, Error> {
    let (start, edp) = (Start::of(found), plan.link == Link::Edp);
    sequencer.take_over(hw, found)?;

    if edp && sequencer.is_powered() && plan.source.is_err() {
        // Reading does this otherwise. It cycles a silent panel, and leaves a dead one off.
        let _ = sequencer.power_up(hw);
    }
    let mut read = eeprom::read(sequencer, hw, eeprom, plan);

    // An eDP panel has shown by now that it is alive, if the board has the means to tell.
    let fittings = hw.fittings();
    let alive = edp && (fittings.aux || fittings.hpd_pin || read.is_ok());
    let silent = read == Err(Absence::NoAnswer) && plan.source == Ok(Source::Vdd);
    // Many an LVDS board has no working EEPROM, so there the picture stays while it can.
    let spared = start == Start::Showing && (alive || !edp && !plan.needed);
    if sequencer.is_inherited() && silent && !spared {
        sequencer.release(hw);
        read = eeprom::read(sequencer, hw, eeprom, plan);
    }

    let (keeper, doubted) = match start {
        _ if !sequencer.is_powered() => (Keeper::Nobody, false),
        Start::Showing | Start::MayShow if sequencer.is_inherited() => {
            (Keeper::Firmware, silent && !alive)
        }
        // Firmware's video is likely to run until a display driver comes, and needs VDD.
        Start::HalfLit if sequencer.is_inherited() => (Keeper::Hold, !alive),
        _ if edp => (Keeper::Hold, sequencer.is_inherited() && !alive),
        // An LVDS panel must not wait for video.
        _ => {
            sequencer.release(hw);
            (Keeper::Nobody, false)
        }
    };
    Ok(Outcome {
        read,
        keeper,
        doubted,
    })
}
