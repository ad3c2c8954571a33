// SPDX-License-Identifier: GPL-2.0

//! The supplies and pins around a panel, as the sequencer sees them.

use super::{
    clock,
    config::{
        self,
        extra, //
    },
    part::{
        Part,
        PinNames,
        Role,
        Switch,
        BACKLIGHT, //
    },
    rail::Rail, //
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
        neighbours,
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
mod order;
mod touch;

pub(super) use features::Feature;

const ENABLE: PinNames = [c"enable", c"enable-gpios", c"enable-gpio"];

pub(super) struct Board {
    dev: ARef<Device>,
    supply: Rail,
    /// The switch between that supply and VDD.
    enable: Part,
    hpd: Option<hpd::HpdPin>,
    led_supply: Rail,
    pub(super) backlight: Part,
    enable_lag_ms: u32,
    touch: touch::Touch,
    pub(super) features: features::Features,
    host: Option<host::Host>,
    orders: order::Orders,
    video_first: bool,
    unlinked: bool,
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
        let own = dev.fwnode().ok_or(ENODEV)?;
        let supply = Rail::get(dev, c"power-supply", c"power")?;
        let enable = Part::pin(dev, ENABLE, Role::Enable)?;
        let has_hpd = link == Link::Edp && !settings.no_hpd;
        let hpd = has_hpd
            .then(|| hpd::HpdPin::get(dev))
            .transpose()?
            .flatten();
        let senses_hpd = aux.as_ref().is_some_and(|aux| aux.senses_hpd());
        let led = c"backlight-supply";
        let backlight = fwnode::follow(own, BACKLIGHT);

        let mut board = Self {
            dev: dev.into(),
            led_supply: extra(dev, led, || Rail::get(dev, led, c"backlight"))?,
            backlight: Part::backlight(dev)?,
            enable_lag_ms: backlight.map_or(0, |node| neighbours::enable_lag_ms(&*node)),
            unlinked: !fwnode::remote(own).is_some_and(|source| fwnode::is_available(&source)),
            touch: touch::Touch::get(dev)?,
            features: features::Features::get(dev)?,
            host: aux
                .map(|aux| host::Host::new(dev, aux, enable.exists()))
                .transpose()?,
            video_first: config::video_comes_first(dev),
            asks_host: has_hpd && senses_hpd && hpd.is_none(),
            followed: false,
            supply,
            enable,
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

    pub(super) fn aux(&self) -> Option<&Arc<dp_aux::Channel>> {
        self.host.as_ref().map(|host| &host.aux)
    }

    pub(super) fn wiring(&self, link: Link, settings: &Settings) -> Wiring {
        let edp = link == Link::Edp;
        let sensed = self.hpd.is_some() || self.asks_host;

        Wiring {
            hpd_reliable: sensed.then_some(settings.hpd_reliable_ms),
            hpd_absent: settings.hpd_absent_ms.filter(|_| edp),
            led_supply: self.led_supply.exists(),
            touch: self.touch.usable,
        }
    }

    /// The lines as firmware left them.
    pub(super) fn found(&self) -> Found {
        let led_supply = self.led_supply.level();

        Found {
            vdd: self.supply.level().and(self.enable.level()),
            led_supply,
            backlight: if self.backlight.exists() {
                self.backlight.level()
            } else {
                self.fittings().light_without_device(led_supply)
            },
            touch_supply: self.touch.supply.level(),
            touch_run: self.touch.run.level(),
            touch_enable: self.touch.enable.level(),
        }
    }

    fn with_host(&self, action: fn(&host::Host) -> Result) -> Result {
        self.host.as_ref().map_or(Ok(()), action)
    }

    fn switch(&mut self, line: Line, on: bool) -> Result {
        let Some(line) = self.fittings().part_for(line, on) else {
            return Ok(());
        };

        match line {
            Line::Vdd if on => self.supply.set(on).and_then(|()| self.enable.set(on)),
            // Each step is done, whichever fails.
            Line::Vdd => (self.enable.set(on))
                .and(self.supply.set(on))
                .and(self.with_host(host::Host::close)),
            Line::Aux if on => {
                // A chip that sleeps starts up beside the panel, and not only when it is asked.
                if let Some(host) = self.host.as_ref().filter(|_| self.asks_host) {
                    pm::request_resume(&host.dev);
                }
                // The picture can do without these pins.
                if let Err(error) = self.features.set_powered(true) {
                    dev_err!(self.dev, "cannot switch the panel's inputs on: {error:?}\n");
                }
                self.with_host(host::Host::open)
            }
            Line::Aux => {
                let aux = self.with_host(host::Host::close_in_time);
                self.features.set_powered(false).and(aux)
            }
            Line::LedSupply => self.led_supply.set(on),
            Line::Backlight => self.backlight.set(on),
            Line::TouchSupply => self.touch.supply.set(on),
            Line::TouchRun => self.touch.run.set(on),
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

    fn inherit(&mut self, line: Line) -> Result<(), Failed> {
        // The backlight stays as the user has it. It takes no count, so that it goes off with the
        // first of its panels to lose its power.
        if line == Line::Backlight && self.backlight.exists() {
            self.backlight.with(Switch::inherit);
            return Ok(());
        }
        self.set(line, true)
    }

    fn vdd_fell_at(&self) -> Instant {
        self.supply.fell_at().max(self.enable.fell_at())
    }

    fn wait_hpd(&mut self, deadline: Instant) -> bool {
        match (&self.hpd, self.aux()) {
            (Some(pin), _) => pin.wait(deadline),
            (None, aux) => aux.is_some_and(|aux| aux.wait_hpd(clock::left_until(deadline)).is_ok()),
        }
    }

    fn startup_us(&self, line: Line) -> u32 {
        match line {
            // A switch behind the regulator starts a ramp of its own.
            Line::Vdd if !self.enable.exists() => self.supply.startup_us,
            Line::LedSupply => self.led_supply.startup_us,
            Line::TouchSupply => self.touch.supply.startup_us,
            _ => 0,
        }
    }

    fn fittings(&self) -> Fittings {
        Fittings {
            aux: self.host.is_some(),
            hpd_pin: self.hpd.is_some(),
            supply_is_light: !self.backlight.exists() && self.led_supply.exists(),
            enable_lag: self.enable_lag_ms,
            video_first: self.video_first,
            touch_may_lag: !self.followed,
            unlinked: self.unlinked,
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
