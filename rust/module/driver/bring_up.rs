// SPDX-License-Identifier: GPL-2.0

//! The part of probe that touches the panel.

use super::{
    board::Board,
    panel::AuoPanel,
    part::Part, //
};
use crate::{
    abstractions::{
        i2c::Adapter,
        panel::Panel, //
    },
    auo_core::custodian::Custodian, //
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
        panel.reading.lock().probe(dev, custodian, board, bus)?;
        find_dpcd_backlight(dev, custodian, board, drm)
    })
}

/// Uses the panel's own backlight control, if it has one and the board names no other.
fn find_dpcd_backlight(
    dev: &Device<Bound>,
    custodian: &Custodian,
    board: &mut Board,
    drm: &mut Panel<AuoPanel>,
) -> Result {
    let wanted = !board.backlight.exists() && custodian.is_powered();
    let Some(aux) = board.aux().filter(|_| wanted) else {
        return Ok(());
    };

    // The DRM helper would try a dead channel 32 times.
    let found = if custodian.aux_was_silent() {
        Err(ETIMEDOUT)
    } else {
        drm.dpcd_backlight(dev, aux)
    };
    match found {
        Ok(Some(device)) => {
            board.backlight = Part::dpcd_backlight(device, custodian.shows_firmware())
        }
        Ok(None) => (),
        Err(ENOMEM) => return Err(ENOMEM),
        Err(error) => dev_warn!(dev, "cannot look for a DPCD backlight: {error:?}\n"),
    }
    Ok(())
}
