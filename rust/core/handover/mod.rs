// SPDX-License-Identifier: GPL-2.0

//! Reading the EDID at probe, from a panel in whatever state firmware has handed it over.

use super::{
    descriptor::Link,
    identify::Absence,
    sequencer::{
        Error,
        Hardware,
        Sequencer, //
    }, //
};

#[cfg(not(CONFIG_RUST))]
#[path = "../deprecated/handover.rs"]
mod deprecated;
mod eeprom;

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
#[cfg(not(CONFIG_RUST))]
#[allow(deprecated)]
pub use {
    super::sequencer::Start,
    deprecated::*, //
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

/// Reads the EDID. An eDP panel gets the same power-up if the user has the EDID ignored, as some
/// display drivers expect a panel with power when its probe ends.
pub(super) fn read(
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
