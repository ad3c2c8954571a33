// SPDX-License-Identifier: GPL-2.0

//! What was read from the EEPROM, and what follows from it.

use super::{
    config,
    eeprom::Eeprom,
    policy::Policy, //
};
use crate::auo_core::{
    custodian::Custodian,
    descriptor::Link,
    edid::Block,
    identify::{
        Absence,
        Expected,
        Finding, //
    },
    margins,
    timing::{
        Modes,
        Timing, //
    }, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

/// How far the EDID has got.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// Probe is still to read it.
    Unread,
    /// Probe found AUX dead, and left it for when the connector is probed.
    Postponed,
    /// Its verdict lets the panel be used.
    Admitted,
    /// The strict policy forbids its use.
    Refused,
}

pub(super) struct Reading {
    pub(super) expected: Expected,
    pub(super) link: Link,
    /// The policy at the time of probe.
    pub(super) policy: Policy,
    pub(super) eeprom: Eeprom,
    pub(super) stage: Stage,
    /// How many blocks were kept.
    read: Result<usize, Absence>,
    /// The device tree's `panel-timing`, if it was accepted.
    timing: Option<Timing>,
}

impl Reading {
    pub(super) fn new(expected: Expected, link: Link, policy: Policy, eeprom: Eeprom) -> Self {
        Self {
            expected,
            link,
            policy,
            eeprom,
            stage: Stage::Unread,
            read: Err(Absence::NoAnswer),
            timing: None,
        }
    }

    /// The base block as it was read, and the intact extension blocks.
    pub(super) fn blocks(&mut self) -> &mut [Block] {
        let kept = ..self.read.unwrap_or(0);
        self.eeprom.blocks.get_mut(kept).unwrap_or_default()
    }

    pub(super) fn finding(&self) -> Finding<'_> {
        let bytes = |count| {
            self.eeprom
                .blocks
                .get(..count)
                .unwrap_or_default()
                .as_flattened()
        };
        Finding::new(self.expected, self.read.map(bytes))
    }

    /// Whether the EDID is yet to be read, or is missing and leaves the panel without modes.
    pub(super) fn wants_another_try(&self) -> bool {
        let missing = self.read.is_err_and(|absence| absence != Absence::Ignored);
        self.stage == Stage::Postponed || missing && self.modes().preferred().is_none()
    }

    /// Fails if the verdict forbids the use of the panel.
    ///
    /// It is not enough to offer no modes, as the DRM core then makes some up.
    pub(super) fn permit(&self) -> Result {
        (self.stage != Stage::Refused).then_some(()).ok_or(ENODEV)
    }

    /// The modes to offer. A controller that needs a timing of its own gets no other.
    pub(super) fn modes(&self) -> Modes {
        match self.timing {
            _ if self.stage == Stage::Refused => Modes::default(),
            Some(timing) => timing.into(),
            None => self.finding().modes(),
        }
    }

    /// Gives what was `read` its verdict, logs that, and sets the `custodian` up for the panel.
    ///
    /// Fails if the panel is not to be used.
    pub(super) fn conclude(
        &mut self,
        dev: &Device,
        read: Result<usize, Absence>,
        custodian: &mut Custodian,
    ) -> Result {
        self.read = read;
        let finding = self.finding();
        custodian.sequencer.set_delays(finding.delays(self.link));
        custodian.may_linger = finding.may_linger();

        // Another product than the one named is still held to the limits that the board was made
        // for.
        let model = finding.panel.or(self.expected.panel());
        let timing = config::timing(dev, &finding, model.map(|model| &model.limits));
        let bound = self.stage != Stage::Unread;
        let admitted = self.policy.admit(dev, &finding, timing.is_some(), bound);

        self.timing = timing;
        self.stage = admitted.map_or(Stage::Refused, |()| Stage::Admitted);
        let frame_ms = margins::frame_ms(&self.modes());
        custodian.sequencer.set_frame_ms(frame_ms);
        admitted
    }
}
