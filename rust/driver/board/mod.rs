// SPDX-License-Identifier: GPL-2.0

//! The supplies and pins around a panel, as the sequencer sees them.

use super::{
    clock,
    config, //
};
use crate::{
    abstractions::dp_aux,
    auo_core::{
        descriptor::Link,
        handover::Found,
        sequencer::{
            Failed,
            Fittings,
            Hardware,
            Line,
            Question,
            Wiring, //
        },
        settings::Settings,
        time::{
            Clock,
            Instant, //
        }, //
    }, //
};
use kernel::{
    device::{
        Bound,
        Device, //
    },
    prelude::*,
    sync::{
        aref::ARef,
        Arc, //
    }, //
};

mod features;
mod host;
mod hpd;
mod light;
mod pin;
mod touch;
mod vdd;

pub(super) use features::Feature;

pub(super) struct Board {
    dev: ARef<Device>,
    vdd: vdd::Vdd,
    hpd: Option<hpd::HpdPin>,
    pub(super) light: light::Light,
    touch: touch::Touch,
    pub(super) features: features::Features,
    host: Option<host::Host>,
    video_first: bool,
}

impl Board {
    /// Acquires everything, and changes the level of nothing.
    pub(super) fn get(dev: &Device<Bound>, aux: Option<Arc<dp_aux::Channel>>) -> Result<Self> {
        Ok(Self {
            dev: dev.into(),
            vdd: vdd::Vdd::get(dev)?,
            hpd: hpd::HpdPin::get(dev)?,
            light: light::Light::get(dev)?,
            touch: touch::Touch::get(dev)?,
            features: features::Features::get(dev)?,
            host: aux.map(|aux| host::Host::new(dev, aux)).transpose()?,
            video_first: config::video_comes_first(dev),
        })
    }

    pub(super) fn aux(&self) -> Option<&Arc<dp_aux::Channel>> {
        self.host.as_ref().map(|host| &host.aux)
    }

    pub(super) fn wiring(&self, link: Link, settings: &Settings) -> Wiring {
        let edp = link == Link::Edp;
        let sensed = self.hpd.is_some() || self.aux().is_some_and(|aux| aux.senses_hpd());

        Wiring {
            hpd_reliable: (edp && sensed && !settings.no_hpd).then_some(settings.hpd_reliable_ms),
            hpd_absent: settings.hpd_absent_ms.filter(|_| edp),
            led_supply: self.light.supply.exists(),
            touch: self.touch.exists(),
        }
    }

    /// The lines as firmware left them.
    pub(super) fn found(&self) -> Found {
        Found {
            vdd: self.vdd.found(),
            led_supply: self.light.supply.found,
            backlight: self.light.found(self.host.is_some()),
            touch_supply: self.touch.supply.found,
            touch_run: self.touch.reset.is(false),
            touch_enable: self.touch.enable.is(true),
        }
    }

    fn keep_host_resumed(&mut self, keep: bool) {
        if let Some(host) = &mut self.host {
            host.keep_resumed(keep);
        }
    }

    fn switch(&mut self, line: Line, on: bool) -> Result {
        match line {
            Line::Vdd if on => {
                self.keep_host_resumed(true);
                self.vdd.switch_on()
            }
            Line::Vdd => {
                let result = self.vdd.switch_off();
                self.keep_host_resumed(false);
                result
            }
            Line::Aux => {
                let aux = self.aux().map_or(Ok(()), |aux| aux.set_powered(on));
                self.features.set_powered(on).and(aux)
            }
            Line::LedSupply => self.light.set_supply(on),
            Line::Backlight => self.light.set(on),
            Line::TouchSupply => self.touch.supply.set(on),
            Line::TouchRun => self.touch.reset.set(!on),
            Line::TouchEnable => self.touch.enable.set(on),
        }
    }
}

impl Clock for Board {
    fn now(&self) -> Instant {
        clock::now()
    }

    fn sleep_until(&mut self, deadline: Instant) {
        clock::sleep_until(deadline);
    }
}

impl Hardware for Board {
    fn set(&mut self, line: Line, on: bool) -> Result<(), Failed> {
        self.switch(line, on).map_err(|error| {
            let state = if on { "on" } else { "off" };
            let name = match line {
                Line::Aux => "the panel's inputs",
                _ => line.name(),
            };
            dev_err!(self.dev, "cannot switch {name} {state}: {error:?}\n");
            Failed
        })
    }

    fn vdd_fell_at(&self) -> Instant {
        self.vdd.fell_at()
    }

    fn wait_hpd(&mut self, deadline: Instant) -> bool {
        match (&self.hpd, self.aux()) {
            (Some(pin), _) => pin.wait(deadline),
            (None, aux) => aux.is_some_and(|aux| aux.wait_hpd(clock::left_until(deadline)).is_ok()),
        }
    }

    fn startup_us(&self, line: Line) -> u32 {
        match line {
            Line::Vdd => self.vdd.startup_us(),
            Line::LedSupply => self.light.supply.startup_us,
            Line::TouchSupply => self.touch.supply.startup_us,
            _ => 0,
        }
    }

    fn fittings(&self) -> Fittings {
        Fittings {
            aux: self.host.is_some(),
            hpd_pin: self.hpd.is_some(),
            supply_is_light: self.light.is_supply(),
            enable_lag: self.light.enable_lag_ms,
            video_first: self.video_first,
        }
    }

    fn ask(&mut self, question: Question) -> Option<u8> {
        let aux = self.aux()?;
        match question {
            Question::LaneStatus => aux.lane_status().ok(),
            Question::WakeUp => aux.wake_sink().ok(),
        }
    }
}
