// SPDX-License-Identifier: GPL-2.0

//! The compatibles, and what a bound panel consists of.

use super::{
    board::Board,
    bring_up,
    config,
    debugfs,
    eeprom::{
        self,
        Eeprom, //
    },
    panel::AuoPanel,
    parameters::EDID_POLICY,
    power::Power,
    reading::Reading, //
};
use crate::{
    abstractions::{
        bus,
        connector::{
            self,
            Orientation, //
        },
        debugfs::Dir,
        dp_aux,
        panel::{
            Panel,
            Registration, //
        }, //
    },
    auo_core::{
        custodian::Custodian,
        descriptor::{
            Descriptor,
            Link, //
        },
        identify::Expected,
        panels,
        sequencer::Sequencer, //
    }, //
};
use kernel::{
    device::{
        Bound,
        Device, //
    },
    of,
    prelude::*,
    sync::Arc, //
};

/// What a compatible stands for.
pub(crate) struct Compatible {
    link: Link,
    expected: Expected,
}

const fn named(panel: &'static Descriptor) -> Compatible {
    Compatible {
        link: panel.link,
        expected: Expected::Panel(panel),
    }
}

const fn any(link: Link) -> Compatible {
    Compatible {
        link,
        expected: Expected::Link(link),
    }
}

macro_rules! compatibles {
    ($($file:ident::$panel:ident,)*) => {
        crate::of_table!(
            OF_TABLE,
            Compatible,
            [
                $((of::DeviceId::new(panels::$panel.compatible), named(&panels::$panel)),)*
                (of::DeviceId::new(panels::GENERIC[0].0), any(panels::GENERIC[0].1)),
                (of::DeviceId::new(panels::GENERIC[1].0), any(panels::GENERIC[1].1)),
            ]
        );
    };
}

panels::with_panels!(compatibles);

/// A bound panel. The fields are dropped in this order, and the last switches the panel off.
pub(crate) struct AuoDriver {
    registration: Registration<AuoPanel>,
    _debugfs: Dir<AuoPanel>,
    panel: Arc<AuoPanel>,
}

impl bus::Driver for AuoDriver {
    type IdInfo = Compatible;

    const OF_ID_TABLE: of::IdTable<Compatible> = &OF_TABLE;

    const FALLBACK: &'static CStr = c"panel-lvds";

    fn probe(
        dev: &Device<Bound>,
        &Compatible { link, expected }: &Compatible,
        aux: Option<Arc<dp_aux::Channel>>,
    ) -> Result<Self> {
        let settings = config::settings(dev, link, aux.is_some())?;
        let board = Board::get(dev, aux, link, &settings)?;
        let eeprom = Eeprom::get(dev, board.aux().cloned())?;
        let bus = eeprom::bus(dev)?;

        let reading = Reading::new(expected, link, EDID_POLICY.value(), eeprom);
        let sequencer = Sequencer::new(
            reading.finding().delays(link),
            board.wiring(link, &settings),
        );
        let power = Power::new(Custodian::new(sequencer, link), board)?;
        let panel = AuoPanel::new(dev, reading, power)?;

        let connector = match link {
            Link::Lvds => connector::Type::Lvds,
            Link::Edp => connector::Type::Edp,
        };
        let orientation = settings.rotation.and_then(Orientation::from_rotation);
        let orientation = orientation.unwrap_or(Orientation::Unknown);
        let mut drm = Panel::new(dev, connector, orientation, panel.clone())?;
        let debugfs = debugfs::create(dev, &panel)?;

        // Nothing has been switched so far, and nothing can defer from here on.
        bring_up::run(dev, &panel, bus.as_deref(), &mut drm)?;

        Ok(Self {
            registration: drm.register(),
            _debugfs: debugfs,
            panel,
        })
    }

    fn suspend(&self) {
        self.panel.power.run(Custodian::suspend);
    }

    fn restore(&self) {
        self.panel.power.lock().custodian.restore();
    }

    fn resume(&self) {
        self.panel.power.run(|custodian, _| custodian.resume());
    }

    fn shutdown(&self, shutdown: &bus::Shutdown<'_>) {
        self.registration.shut_down(shutdown);
    }
}
