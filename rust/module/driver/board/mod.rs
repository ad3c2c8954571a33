// SPDX-License-Identifier: GPL-2.0

//! The supplies and pins around a panel, as the sequencer sees them.

use super::{
    clock,
    config,
    part::Part, //
};
use crate::{
    abstractions::{
        dp_aux,
        fwnode,
        pm, //
    },
    auo_core::{
        descriptor::Link,
        handover::Found,
        sequencer::{
            Failed,
            Fittings,
            Hardware,
            Lamp,
            Line,
            Question,
            Wiring, //
        },
        settings::Settings,
        sharing::Want,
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
mod order;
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
    orders: order::Orders,
    video_first: bool,
    /// The controller is asked for HPD, and not a pin.
    asks_host: bool,
    /// Other drivers follow the panel.
    pub(super) followed: bool,
}

impl Board {
    /// Acquires everything, and changes the level of nothing.
    pub(super) fn get(
        dev: &Device<Bound>,
        aux: Option<Arc<dp_aux::Channel>>,
        link: Link,
        settings: &Settings,
    ) -> Result<Self> {
        let vdd = vdd::Vdd::get(dev)?;
        let has_hpd = link == Link::Edp && !settings.no_hpd;
        let hpd = has_hpd
            .then(|| hpd::HpdPin::get(dev))
            .transpose()?
            .flatten();
        let senses_hpd = aux.as_ref().is_some_and(|aux| aux.senses_hpd());

        let mut board = Self {
            dev: dev.into(),
            light: light::Light::get(dev)?,
            touch: touch::Touch::get(dev)?,
            features: features::Features::get(dev)?,
            host: aux
                .map(|aux| host::Host::new(dev, aux, vdd.is_gated()))
                .transpose()?,
            video_first: config::video_comes_first(dev),
            asks_host: has_hpd && senses_hpd && hpd.is_none(),
            followed: false,
            vdd,
            hpd,
            orders: Default::default(),
        };
        if let Some(host) = &board.host {
            board.orders.add(&host.dev, dev)?;
        }
        Ok(board)
    }

    /// Has `controller` suspend before the panel's suppliers.
    pub(super) fn suspend_after(&mut self, controller: &Device) -> Result {
        self.orders.add(controller, &self.dev)
    }

    fn parts(&self) -> impl Iterator<Item = &Part> {
        let Self { vdd, light, .. } = self;
        let [touch_supply, touch_run, touch_enable] = self.touch.parts();
        let [self_test, dcr] = &self.features.pins;

        [
            &vdd.supply,
            &vdd.enable,
            &light.supply,
            &light.device,
            touch_supply,
            touch_run,
            touch_enable,
            self_test,
            dcr,
        ]
        .into_iter()
    }

    pub(super) fn aux(&self) -> Option<&Arc<dp_aux::Channel>> {
        self.host.as_ref().map(|host| &host.aux)
    }

    pub(super) fn wiring(&self, link: Link, settings: &Settings) -> Wiring {
        let edp = link == Link::Edp;
        let sensed = self.hpd.is_some() || self.asks_host;

        Wiring {
            hpd_reliable: sensed.then_some(settings.hpd_reliable_ms),
            hpd_absent: settings.hpd_absent_ms.filter(|_| edp),
            led_supply: self.light.supply.exists(),
            touch: self.touch.usable,
        }
    }

    /// The lines as firmware left them.
    pub(super) fn found(&self) -> Found {
        Found {
            vdd: self.vdd.found(),
            led_supply: self.light.supply.found(),
            backlight: self.light.found(self.host.is_some()),
            touch_supply: self.touch.supply.found(),
            touch_run: self.touch.run.found(),
            touch_enable: self.touch.enable.found(),
        }
    }

    fn with_host(&self, action: fn(&host::Host) -> Result) -> Result {
        self.host.as_ref().map_or(Ok(()), action)
    }

    fn switch(&mut self, line: Line, want: Want) -> Result {
        let on = want != Want::Off;

        match line {
            Line::Vdd if on => self.vdd.switch_on(want),
            Line::Vdd => self.vdd.switch_off().and(self.with_host(host::Host::close)),
            Line::Aux if on => {
                // A chip that sleeps starts up beside the panel, and not only when it is asked.
                if let Some(host) = self.host.as_ref().filter(|_| self.asks_host) {
                    pm::request_resume(&host.dev);
                }
                let aux = self.with_host(host::Host::open);
                self.features.set_powered(true).and(aux)
            }
            Line::Aux => {
                let aux = self.with_host(host::Host::close_in_time);
                self.features.set_powered(false).and(aux)
            }
            Line::LedSupply => self.light.want_supply(want),
            Line::Backlight => self.light.want(want),
            Line::TouchSupply => self.touch.supply.want(want),
            Line::TouchRun => self.touch.run.want(want),
            Line::TouchEnable => self.touch.enable.want(want),
        }
    }

    /// Switches `line`, and logs a failure.
    fn request(&mut self, line: Line, want: Want) -> Result<(), Failed> {
        self.switch(line, want).map_err(|error| {
            let state = if want == Want::Off { "off" } else { "on" };
            let name = match line {
                Line::Aux => "the panel's inputs",
                _ => line.name(),
            };
            dev_err!(self.dev, "cannot switch {name} {state}: {error:?}\n");
            Failed
        })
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
        self.request(line, on.into())
    }

    fn inherit(&mut self, line: Line) -> Result<(), Failed> {
        self.request(line, Want::Inherit)
    }

    fn end_inheritance(&mut self) {
        self.parts().for_each(Part::end_inheritance);
    }

    fn lamp(&self) -> Lamp {
        self.light.device.lamp()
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
            Line::LedSupply => self.light.supply.startup_us(),
            Line::TouchSupply => self.touch.supply.startup_us(),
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
            touch_may_lag: !self.followed,
            shared: self.parts().any(Part::is_shared),
        }
    }

    fn host_needs_cycle(&self) -> bool {
        // Off the AUX bus, the controller may have come after the panel.
        let source = || fwnode::device(fwnode::remote(self.dev.fwnode()?)?);
        let host = self.host.as_ref().map(|host| host.dev.clone());
        host.or_else(source)
            .is_some_and(|dev| pm::ignores_children(&dev))
    }

    fn ask(&mut self, question: Question) -> Option<u8> {
        match question {
            Question::LaneStatus => self.aux()?.lane_status().ok(),
            Question::WakeUp => None,
        }
    }
}
