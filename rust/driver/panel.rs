// SPDX-License-Identifier: GPL-2.0

//! One panel's state, and its answers to the display driver.

use super::{
    modes,
    power::Power, //
};
use crate::{
    abstractions::{
        connector::{
            Connector,
            Orientation, //
        },
        mode::TimingRange,
        panel::Operations, //
    },
    auo_core::{
        descriptor::Link,
        edid::Block,
        identify::{
            Absence,
            Expected,
            Finding, //
        },
        sequencer::{
            self,
            Sequencer, //
        },
        timing::{
            Modes,
            Timing, //
        }, //
    }, //
};
use kernel::{
    device::Device,
    new_mutex,
    prelude::*,
    sync::{
        aref::ARef,
        Arc,
        Mutex, //
    }, //
};

/// What probe read from the EEPROM, which is never read again.
pub(super) struct Reading {
    pub(super) expected: Expected,
    /// The base block as it was read, and the intact extension blocks.
    pub(super) blocks: KVec<Block>,
    pub(super) absence: Option<Absence>,
    /// The device tree's `panel-timing`, if it was accepted.
    pub(super) timing: Option<Timing>,
}

impl Reading {
    pub(super) fn finding(&self) -> Finding<'_> {
        Finding::new(
            self.expected,
            self.absence.map_or(Ok(self.blocks.as_flattened()), Err),
        )
    }

    /// The modes to offer. A controller that needs a timing of its own gets no other.
    pub(super) fn modes(&self) -> Modes {
        self.timing
            .map_or_else(|| self.finding().modes(), Modes::from)
    }
}

/// No code holds both locks but probe, which takes `power` first.
#[pin_data]
pub(super) struct AuoPanel {
    dev: ARef<Device>,
    pub(super) link: Link,
    orientation: Orientation,
    #[pin]
    pub(super) reading: Mutex<Reading>,
    #[pin]
    pub(super) power: Mutex<Power>,
}

impl AuoPanel {
    pub(super) fn new(
        dev: &Device,
        link: Link,
        orientation: Orientation,
        reading: Reading,
        power: Power,
    ) -> Result<Arc<Self>> {
        let panel = pin_init!(Self {
            dev: dev.into(),
            link,
            orientation,
            reading <- new_mutex!(reading),
            power <- new_mutex!(power),
        });
        Arc::pin_init(panel, GFP_KERNEL)
    }

    /// Switches the panel off, unless a display driver is using it.
    pub(super) fn release(&self) {
        self.power.lock().run(Sequencer::release);
    }

    fn report(&self, error: sequencer::Error) -> Error {
        match error {
            sequencer::Error::NoHpd => {
                self.dev.pr_err(format_args!("{}\n", Absence::NoHpd));
                ETIMEDOUT
            }
            // The board has logged the first, and the second follows a failure that was logged.
            sequencer::Error::Switch(_) | sequencer::Error::NotPrepared => EIO,
        }
    }
}

impl Operations for AuoPanel {
    fn prepare(&self) -> Result {
        self.power
            .lock()
            .run(Sequencer::prepare)
            .map_err(|error| self.report(error))
    }

    fn enable(&self) -> Result {
        self.power
            .lock()
            .run(Sequencer::enable)
            .map_err(|error| self.report(error))
    }

    fn disable(&self) {
        self.power.lock().run(Sequencer::disable);
    }

    fn unprepare(&self) {
        self.power.lock().run(Sequencer::unprepare);
    }

    fn get_modes(&self, connector: &mut Connector) -> Result {
        let result = if connector.apply_override() == Ok(true) {
            Ok(())
        } else {
            modes::offer(connector, &self.reading.lock())
        };
        result.and(modes::set_bus(connector, self.link))
    }

    fn timing(&self, index: usize) -> Option<TimingRange> {
        modes::timing_range(&self.reading.lock(), index)
    }

    fn orientation(&self) -> Orientation {
        self.orientation
    }
}
