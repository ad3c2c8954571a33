// SPDX-License-Identifier: GPL-2.0

//! The part of probe that touches the panel: the hand-over, and what follows from the EDID.

use super::{
    board::Board,
    clock,
    config,
    eeprom::Eeprom,
    panel::AuoPanel,
    policy::{
        Policy,
        EDID_POLICY, //
    }, //
};
use crate::{
    abstractions::{
        device::probe_error,
        panel::Panel, //
    },
    auo_core::{
        custodian::Custodian,
        handover::{
            self,
            Plan, //
        },
        identify::Absence,
        margins, //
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
    mut eeprom: Eeprom<'_>,
    drm: &mut Panel<AuoPanel>,
) -> Result {
    let policy = EDID_POLICY.value();

    panel.power.run(|custodian, board| {
        let mut reading = panel.reading.lock();
        let plan = Plan {
            link: panel.link,
            source: match policy {
                Policy::Ignore => Err(Absence::Ignored),
                _ => eeprom.source(panel.link),
            },
            needed: policy == Policy::Strict || reading.expected.panel().is_none(),
        };

        let found = board.found();
        let outcome = handover::run(&mut custodian.sequencer, board, &mut eeprom, found, plan)
            .map_err(|_| probe_error(dev, EIO, fmt!("cannot set up the panel's pins")))?;
        custodian.inherit(clock::now(), &outcome);
        reading.blocks = eeprom.into_blocks(outcome.read.unwrap_or(0));
        reading.absence = outcome.read.err();

        let finding = reading.finding();
        custodian.sequencer.set_delays(finding.delays(panel.link));
        custodian.may_linger = finding.may_linger();

        // Another product than the one named is still held to the limits that the board was made
        // for.
        let model = finding.panel.or(reading.expected.panel());
        let timing = config::timing(dev, &finding, model.map(|model| &model.limits));
        policy.admit(dev, &finding, timing.is_some())?;
        reading.timing = timing;
        custodian
            .sequencer
            .set_frame_ms(margins::frame_ms(&reading.modes()));

        match outcome.read {
            Err(Absence::NoHpd | Absence::NoPower) => Ok(()),
            _ => find_dpcd_backlight(dev, custodian, board, drm),
        }
    })
}

/// Uses the panel's own backlight control, if it has one and the board names no other.
fn find_dpcd_backlight(
    dev: &Device<Bound>,
    custodian: &mut Custodian,
    board: &mut Board,
    drm: &mut Panel<AuoPanel>,
) -> Result {
    let (None, Some(aux)) = (&board.light.device, board.aux().cloned()) else {
        return Ok(());
    };

    let powered = custodian.hold(board).map_err(|_| EIO);
    match powered.and_then(|()| drm.dpcd_backlight(dev, &aux)) {
        Ok(backlight) => board.light.device = backlight,
        Err(ENOMEM) => return Err(ENOMEM),
        Err(error) => dev_warn!(dev, "cannot look for a DPCD backlight: {error:?}\n"),
    }
    Ok(())
}
