// SPDX-License-Identifier: GPL-2.0

//! What was read from the EEPROM, and what follows from it.

use super::{
    board::Board,
    config,
    eeprom::Eeprom, //
};
use crate::{
    abstractions::{
        device::probe_error,
        i2c::Adapter, //
    },
    auo_core::{
        custodian::Custodian,
        descriptor::Link,
        edid::Block,
        identify::{
            Absence,
            Expected,
            Finding, //
        },
        policy::{
            Policy,
            Severity, //
        },
        timing::{
            Modes,
            Timing, //
        }, //
    }, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

/// How far the EDID has got.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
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
    policy: Policy,
    eeprom: Eeprom,
    stage: Stage,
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

    /// Whether there can be no picture without the EDID, and it has not been read.
    pub(super) fn is_missing(&self) -> bool {
        self.read.is_err() && self.policy.needs_edid(self.modes().preferred().is_some())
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

    /// Has the `custodian` inherit the panel and read its EDID, over the DDC `bus` if there is one.
    ///
    /// Fails if the panel is not to be used.
    pub(super) fn probe(
        &mut self,
        dev: &Device,
        custodian: &mut Custodian,
        board: &mut Board,
        bus: Option<&Adapter>,
    ) -> Result {
        let has_modes = self.expected.panel().is_some() || config::has_timing(dev);
        let mut eeprom = self.eeprom.over(bus);
        let source = eeprom.source(self.link);
        let plan = self.policy.plan(self.link, source, has_modes);

        let found = board.found();
        let read = custodian
            .start(board, &mut eeprom, found, plan)
            .map_err(|_| probe_error(dev, EIO, fmt!("cannot set up the panel's pins")))?;
        let postponed = plan.source.is_ok() && custodian.has_postponed(&eeprom);
        drop(eeprom);

        if postponed {
            self.stage = Stage::Postponed;
            dev_info!(
                dev,
                "no answer on AUX; the EDID is left for when the connector is probed\n"
            );
        } else {
            self.conclude(dev, read, custodian);
        }
        self.permit()
    }

    /// Reads an EDID that probe has postponed. One that the panel cannot do without gets further
    /// tries.
    pub(super) fn catch_up(&mut self, dev: &Device, custodian: &mut Custodian, board: &mut Board) {
        let postponed = self.stage == Stage::Postponed;
        if !postponed && !self.is_missing() {
            return;
        }

        // A second failure would only repeat the message of the first.
        let read = custodian.read_late(board, &mut self.eeprom.over(None));
        if let Some(read) = read.filter(|read| read.is_ok() || postponed) {
            self.conclude(dev, read, custodian);
        }
    }

    /// Gives what was `read` its verdict, logs that in one line, and tells the `custodian`.
    fn conclude(&mut self, dev: &Device, read: Result<usize, Absence>, custodian: &mut Custodian) {
        self.read = read;
        let finding = self.finding();

        // Another product than the one named is still held to the limits that the board was made
        // for.
        let model = finding.panel.or(self.expected.panel());
        let timing = config::timing(dev, &finding, model.map(|model| &model.limits));
        let bound = self.stage != Stage::Unread;
        let ruling = self.policy.rule(&finding, timing.is_some(), bound);

        let log = match ruling.severity {
            Severity::Info => Device::pr_info,
            Severity::Notice => Device::pr_notice,
            Severity::Warning => Device::pr_warn,
            Severity::Error => Device::pr_err,
        };
        let (verdict, action) = (finding.verdict.name(), ruling.action);
        log(dev, format_args!("EDID {verdict}: {finding}; {action}\n"));

        self.timing = timing;
        self.stage = if ruling.refused {
            Stage::Refused
        } else {
            Stage::Admitted
        };
        custodian.identify(&self.finding(), &self.modes());
    }
}
