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
        Lamp,
        Sequencer, //
    }, //
};

mod eeprom;
mod picture;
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

use picture::{
    Picture,
    Vitals, //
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
    let lamp = hw.lamp();
    let (picture, found) = Picture::of(found, lamp);
    sequencer.take_over(hw, found)?;

    if plan.link == Link::Edp && sequencer.is_powered() && plan.source.is_err() {
        // Reading does this otherwise. It cycles a silent panel, and leaves a dead one off.
        let _ = sequencer.power_up(hw);
    }
    let mut read = eeprom::read(sequencer, hw, eeprom, plan);
    let vitals = Vitals::of(plan, hw.fittings(), read);

    if sequencer.is_inherited() && is_worth_a_cycle(picture, vitals, plan) {
        sequencer.release(hw);
        read = eeprom::read(sequencer, hw, eeprom, plan);
    }

    let inherited = sequencer.is_inherited().then_some(picture);
    let (keeper, doubted) = match (inherited, plan.link) {
        _ if !sequencer.is_powered() => (Keeper::Nobody, false),
        // It may have been waiting for video for long.
        (Some(Picture::Possible), _) if lamp == Lamp::Blanked => {
            (Keeper::Firmware, !vitals.is_alive())
        }
        (Some(Picture::Shown | Picture::Possible), _) => {
            (Keeper::Firmware, vitals == Vitals::Silent)
        }
        (Some(Picture::Unlit), _) | (Some(Picture::None), Link::Edp) => {
            (Keeper::Hold, !vitals.is_alive())
        }
        (None, Link::Edp) => (Keeper::Hold, false),
        // An LVDS panel must not wait for video.
        (Some(Picture::None) | None, Link::Lvds) => {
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

/// Whether a panel that has firmware's power is cycled at once, for another try at its EDID.
fn is_worth_a_cycle(picture: Picture, vitals: Vitals, plan: Plan) -> bool {
    match (vitals, picture) {
        (Vitals::Alive | Vitals::Untold, _) | (Vitals::Mute, Picture::Shown) => false,
        // Many an LVDS board has no working EEPROM, so there the picture stays while it can.
        (Vitals::Silent, Picture::Shown) => plan.link == Link::Edp || plan.needed,
        (Vitals::Silent | Vitals::Mute, _) => true,
    }
}
