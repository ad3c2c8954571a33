// SPDX-License-Identifier: GPL-2.0

//! The part of probe that touches the panel: taking over from firmware, and identifying it.

use super::{
    config,
    eeprom::Eeprom,
    panel::AuoPanel,
    policy::{
        Policy,
        EDID_POLICY, //
    },
    power::Power, //
};
use crate::{
    abstractions::{
        device::probe_error,
        panel::Panel, //
    },
    auo_core::{
        descriptor::Link,
        identify::Absence,
        sequencer::{
            Hardware,
            Sequencer, //
        }, //
    }, //
};
use kernel::{
    device::{
        Bound,
        Device, //
    },
    prelude::*, //
};

#[derive(PartialEq)]
pub(super) enum Afterwards {
    /// The panel is off, or shows firmware's picture.
    Leave,
    /// The panel has power for a display driver to use, and is to be released if none does.
    Hold,
}

pub(super) fn run(
    dev: &Device<Bound>,
    panel: &AuoPanel,
    eeprom: Eeprom,
    drm: &mut Panel<AuoPanel>,
) -> Result<Afterwards> {
    let policy = EDID_POLICY.value();
    let mut power = panel.power.lock();
    let mut reading = panel.reading.lock();

    let inherited = power
        .board
        .survey()
        .map_err(|error| probe_error(dev, error, fmt!("cannot set up the panel's pins")))?;
    if let Some(found) = inherited {
        power
            .run(|sequencer, board| sequencer.adopt(board, found))
            .map_err(|_| EIO)?;
    }
    let fell_at = power.board.vdd_fell_at();
    let lit = inherited.is_some_and(|found| found.lit);
    // Without a backlight device there is no telling whether firmware shows a picture.
    let may_be_lit = lit || (inherited.is_some() && power.board.backlight.is_none());

    let mut read = Err(Absence::Ignored);
    if policy != Policy::Ignore {
        read = eeprom.read(&mut power, &mut reading.blocks);
    }

    // A warm reboot can leave a panel powered but silent until its power is cycled.
    let uncycled = |power: &Power| inherited.is_some() && power.board.vdd_fell_at() == fell_at;
    if read == Err(Absence::NoAnswer) && eeprom.needs_vdd(&power) && uncycled(&power) && !lit {
        power.run(Sequencer::release);
        read = eeprom.read(&mut power, &mut reading.blocks);
    }
    reading.blocks.truncate(read.unwrap_or(0));
    reading.absence = read.err();

    let finding = reading.finding();
    power.sequencer.set_delays(finding.delays(panel.link));

    // An LVDS panel must not wait for video, so its power goes before anything else is done.
    let keep = may_be_lit && uncycled(&power);
    if panel.link == Link::Lvds && !keep {
        power.run(Sequencer::release);
    }

    // Another product than the one named is still held to the limits that the board was made for.
    let model = finding.panel.or(reading.expected.panel());
    let timing = config::timing(dev, &finding, model.map(|model| &model.limits));
    policy.admit(dev, &finding, timing.is_some())?;
    reading.timing = timing;

    if !matches!(read, Err(Absence::NoHpd | Absence::NoPower)) {
        find_dpcd_backlight(dev, &mut power, drm)?;
    }

    Ok(
        if power.sequencer.is_powered() && !(keep && uncycled(&power)) {
            Afterwards::Hold
        } else {
            Afterwards::Leave
        },
    )
}

/// Uses the panel's own backlight control, if it has one and the board names no other.
fn find_dpcd_backlight(
    dev: &Device<Bound>,
    power: &mut Power,
    drm: &mut Panel<AuoPanel>,
) -> Result {
    let (None, Some(aux)) = (&power.board.backlight, power.board.aux.clone()) else {
        return Ok(());
    };

    let powered = power.run(Sequencer::power_up).map_err(|_| EIO);
    match powered.and_then(|()| drm.dpcd_backlight(dev, &aux)) {
        Ok(backlight) => power.board.backlight = backlight,
        Err(ENOMEM) => return Err(ENOMEM),
        Err(error) => dev_warn!(dev, "cannot look for a DPCD backlight: {error:?}\n"),
    }
    Ok(())
}
