// SPDX-License-Identifier: GPL-2.0

//! The part of probe that touches the panel, and the reading of an EDID that probe had to postpone.

use super::{
    board::Board,
    panel::AuoPanel,
    policy::Policy,
    reading::{
        Reading,
        Stage, //
    }, //
};
use crate::{
    abstractions::{
        device::probe_error,
        i2c::Adapter,
        panel::Panel, //
    },
    auo_core::{
        custodian::Custodian,
        handover::{
            self,
            Plan, //
        },
        identify::Absence, //
    }, //
};
use kernel::{
    device::{
        Bound,
        Device, //
    },
    prelude::*, //
};

pub(super) fn run(
    dev: &Device<Bound>,
    panel: &AuoPanel,
    bus: Option<&Adapter>,
    drm: &mut Panel<AuoPanel>,
) -> Result {
    let _active = panel.activity.begin();

    panel.power.run(|custodian, board| {
        let reading = &mut *panel.reading.lock();
        let mut eeprom = reading.eeprom.over(bus);
        let plan = Plan {
            link: reading.link,
            source: match reading.policy {
                Policy::Ignore => Err(Absence::Ignored),
                _ => eeprom.source(reading.link),
            },
            needed: reading.policy == Policy::Strict || reading.expected.panel().is_none(),
        };

        let found = board.found();
        let outcome = handover::run(&mut custodian.sequencer, board, &mut eeprom, found, plan)
            .map_err(|_| probe_error(dev, EIO, fmt!("cannot set up the panel's pins")))?;
        custodian.inherit_from(board, &outcome);
        let postponed =
            plan.source.is_ok() && handover::is_postponed(&custodian.sequencer, &eeprom);
        drop(eeprom);

        if postponed {
            reading.stage = Stage::Postponed;
            dev_info!(
                dev,
                "no answer on AUX; the EDID is left for when the connector is probed\n"
            );
        } else {
            reading.conclude(dev, outcome.read, custodian)?;
        }

        match outcome.read {
            Err(Absence::NoHpd | Absence::NoPower) => Ok(()),
            _ => find_dpcd_backlight(dev, custodian, board, drm),
        }
    })
}

/// Reads an EDID that probe has postponed. One that the panel cannot do without gets further tries.
pub(super) fn catch_up(
    dev: &Device,
    reading: &mut Reading,
    custodian: &mut Custodian,
    board: &mut Board,
) {
    if !reading.wants_another_try() {
        return;
    }
    let read = handover::read_late(&custodian.sequencer, board, &mut reading.eeprom.over(None));

    // A second failure would only repeat the message of the first.
    if read.is_ok() || reading.stage == Stage::Postponed {
        let _ = reading.conclude(dev, read, custodian);
    }
}

/// Uses the panel's own backlight control, if it has one and the board names no other.
fn find_dpcd_backlight(
    dev: &Device<Bound>,
    custodian: &mut Custodian,
    board: &mut Board,
    drm: &mut Panel<AuoPanel>,
) -> Result {
    let (false, Some(aux)) = (board.light.device.exists(), board.aux().cloned()) else {
        return Ok(());
    };

    // Probe gets both power-ups, as there is no later chance. The DRM helper would try a dead
    // channel 32 times.
    let powered = custodian.sequencer.power_up(board);
    let found = match powered.and_then(|()| custodian.hold(board)) {
        Ok(()) if custodian.sequencer.aux_was_silent() => Err(ETIMEDOUT),
        Ok(()) => drm.dpcd_backlight(dev, &aux),
        Err(_) => Err(EIO),
    };
    match found {
        Ok(backlight) => board.light.device = backlight.map(Into::into).unwrap_or_default(),
        Err(ENOMEM) => return Err(ENOMEM),
        Err(error) => dev_warn!(dev, "cannot look for a DPCD backlight: {error:?}\n"),
    }
    Ok(())
}
