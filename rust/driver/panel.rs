// SPDX-License-Identifier: GPL-2.0

//! One panel's state, and its answers to the display driver.

use super::{
    modes,
    policy::EDP_LINGER,
    power::Power,
    reading::Reading, //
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
        custodian::Custodian,
        descriptor::Link,
        identify::Absence,
        sequencer, //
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

/// No code holds both locks but probe, which takes that of `power` first.
#[pin_data]
pub(super) struct AuoPanel {
    dev: ARef<Device>,
    pub(super) link: Link,
    orientation: Orientation,
    #[pin]
    pub(super) reading: Mutex<Reading>,
    pub(super) power: Power,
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
            power,
        });
        Arc::pin_init(panel, GFP_KERNEL)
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
        let result = self.power.run(Custodian::prepare);
        result.map_err(|error| self.report(error))
    }

    fn enable(&self) -> Result {
        let result = self.power.run(Custodian::enable);

        // Only now, as a slow console would add to it.
        let overrun = self.power.lock().custodian.take_overrun();
        if let Some(overrun) = overrun {
            self.dev.pr_warn(format_args!("{overrun}\n"));
        }
        result.map_err(|error| self.report(error))
    }

    fn disable(&self) {
        self.power.run(Custodian::disable);
    }

    fn unprepare(&self) {
        self.power
            .run(|custodian, board| custodian.unprepare(board, EDP_LINGER.value()));
    }

    fn get_modes(&self, connector: &mut Connector) -> Result {
        // Some display drivers read the DPCD before they prepare the panel. The modes do not depend
        // on it, and `prepare` reports a failure.
        let _ = self.power.run(Custodian::hold);

        let mut reading = self.reading.lock();
        let result = if connector.apply_override() == Ok(true) {
            Ok(())
        } else {
            modes::offer(connector, &mut reading)
        };
        result.and(modes::set_bus(connector, &reading, self.link))
    }

    fn timing(&self, index: usize) -> Option<TimingRange> {
        modes::timing_range(&self.reading.lock(), index)
    }

    fn orientation(&self) -> Orientation {
        self.orientation
    }
}
