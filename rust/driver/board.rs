// SPDX-License-Identifier: GPL-2.0

//! The supplies and pins around a panel, as the sequencer sees them.

use super::{
    clock,
    config::optional,
    supply::Supply, //
};
use crate::{
    abstractions::{
        backlight::Backlight,
        dp_aux,
        gpio::{
            self,
            Setup, //
        },
        regulator::OffWatch, //
    },
    auo_core::{
        descriptor::Link,
        sequencer::{
            Failed,
            Hardware,
            Inherited,
            Line,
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

/// How often an HPD pin is read. It need not have an interrupt.
const HPD_POLL_NS: u64 = 250_000;

/// An output that may be missing from the device tree.
struct Output(Option<gpio::Line>);

impl Output {
    fn set(&mut self, active: bool) -> Result {
        self.0.as_mut().map_or(Ok(()), |line| line.drive(active))
    }

    /// Whether it is at this level. A missing one is wired to be.
    fn is(&self, active: bool) -> Result<bool> {
        self.0
            .as_ref()
            .map_or(Ok(true), |line| Ok(line.is_active()? == active))
    }
}

/// A pin that the user switches. It is inactive while VDD is off, as every input must be.
#[derive(Clone, Copy)]
pub(super) enum Feature {
    SelfTest,
    DynamicContrast,
}

struct FeaturePin {
    output: Output,
    wanted: bool,
}

pub(super) struct Board {
    dev: ARef<Device>,
    vdd: Supply,
    vdd_watch: Option<Pin<KBox<OffWatch>>>,
    enable: Output,
    powered: bool,
    /// When we last cut the panel's power. At first the start of the kernel, as firmware may have
    /// cut it just before.
    cut_at: Instant,
    hpd: Option<gpio::Line>,
    pub(super) aux: Option<Arc<dp_aux::Channel>>,
    pub(super) edid_supply: Supply,
    led_supply: Supply,
    pub(super) backlight: Option<Backlight>,
    touch_supply: Supply,
    touch_reset: Output,
    touch_enable: Output,
    features: [FeaturePin; 2],
}

impl Board {
    /// Acquires everything, and changes the level of nothing.
    pub(super) fn get(dev: &Device<Bound>, aux: Option<Arc<dp_aux::Channel>>) -> Result<Self> {
        let supply = |property, name| {
            optional(dev, property, || Supply::get(dev, name)).map(Option::unwrap_or_default)
        };
        let line = |property, name, setup| {
            optional(dev, property, || gpio::Line::get(dev, name, setup)).map(Option::flatten)
        };
        let output = |property, name| line(property, name, Setup::AsIs).map(Output);
        let feature = |property, name| {
            output(property, name).map(|output| FeaturePin {
                output,
                wanted: false,
            })
        };

        Ok(Self {
            dev: dev.into(),
            vdd: supply(c"power-supply", c"power")?,
            vdd_watch: optional(dev, c"power-supply", || OffWatch::new(dev, c"power"))?,
            enable: output(c"enable-gpios", c"enable")?,
            powered: false,
            cut_at: Instant::default(),
            hpd: line(c"hpd-gpios", c"hpd", Setup::Input)?,
            aux,
            edid_supply: supply(c"edid-supply", c"edid")?,
            led_supply: supply(c"backlight-supply", c"backlight")?,
            backlight: optional(dev, c"backlight", || Backlight::get(dev))?.flatten(),
            touch_supply: supply(c"touch-supply", c"touch")?,
            touch_reset: output(c"touch-reset-gpios", c"touch-reset")?,
            touch_enable: output(c"touch-enable-gpios", c"touch-enable")?,
            features: [
                feature(c"self-test-gpios", c"self-test")?,
                feature(c"dcr-gpios", c"dcr")?,
            ],
        })
    }

    pub(super) fn wiring(&self, link: Link, settings: &Settings) -> Wiring {
        let edp = link == Link::Edp;
        let sensed = self.hpd.is_some() || self.aux.as_ref().is_some_and(|aux| aux.senses_hpd());

        Wiring {
            hpd_reliable: (edp && sensed && !settings.no_hpd).then_some(settings.hpd_reliable_ms),
            hpd_absent: settings.hpd_absent_ms.filter(|_| edp),
            led_supply: self.led_supply.exists(),
            touch: self.touch_supply.exists()
                || self.touch_reset.0.is_some()
                || self.touch_enable.0.is_some(),
        }
    }

    /// Finds out whether the panel has power already, and makes inactive whatever is not in use.
    pub(super) fn survey(&mut self) -> Result<Option<Inherited>> {
        let powered = self.vdd.is_live() && self.enable.is(true)?;
        let found = Inherited {
            lit: powered && self.is_lit(),
            led_supply: self.led_supply.is_live(),
            touch: powered
                && self.touch_supply.is_live()
                && self.touch_reset.is(false)?
                && self.touch_enable.is(true)?,
        };

        if !found.lit {
            self.switch(Line::Backlight, false)?;
        }
        if !found.touch {
            self.switch(Line::TouchEnable, false)?;
            self.switch(Line::TouchRun, false)?;
        }
        self.drive_features(false)?;
        // Even with power, the panel is not known to be ready.
        self.switch(Line::Aux, false)?;
        if !powered {
            self.enable.set(false)?;
        }
        Ok(powered.then_some(found))
    }

    /// Whether the user wants `feature` on, if the board has its pin.
    pub(super) fn feature(&self, feature: Feature) -> Option<bool> {
        let pin = &self.features[feature as usize];
        pin.output.0.as_ref().map(|_| pin.wanted)
    }

    pub(super) fn set_feature(&mut self, feature: Feature, wanted: bool) -> Result {
        let pin = &mut self.features[feature as usize];
        pin.output.set(wanted && self.powered)?;
        pin.wanted = wanted;
        Ok(())
    }

    /// Whether the backlight is known to be on. One that the DPCD may control is not known.
    fn is_lit(&self) -> bool {
        match &self.backlight {
            Some(backlight) => backlight.is_lit(),
            None => self.aux.is_none() && self.led_supply.exists() && self.led_supply.is_live(),
        }
    }

    fn drive_features(&mut self, powered: bool) -> Result {
        let pins = self.features.iter_mut();
        pins.map(|pin| pin.output.set(pin.wanted && powered))
            .fold(Ok(()), Result::and)
    }

    fn vdd_on(&mut self) -> Result {
        self.vdd.set(true)?;
        self.enable.set(true)?;
        self.powered = true;
        self.drive_features(true)
    }

    /// Does every step, whichever fails.
    fn vdd_off(&mut self) -> Result {
        self.powered = false;
        let result = self
            .drive_features(false)
            .and(self.enable.set(false))
            .and(self.vdd.set(false));

        if self.enable.0.is_some() || !self.vdd.is_live() {
            self.cut_at = clock::now();
        }
        result
    }

    fn switch(&mut self, line: Line, on: bool) -> Result {
        match line {
            Line::Vdd if on => self.vdd_on(),
            Line::Vdd => self.vdd_off(),
            Line::Aux => self.aux.as_ref().map_or(Ok(()), |aux| aux.set_powered(on)),
            // Without a backlight device the LED supply is the light, and must not come early.
            Line::LedSupply if on && self.backlight.is_none() && !self.led_supply.is_live() => {
                Ok(())
            }
            Line::LedSupply => self.led_supply.set(on),
            Line::Backlight => match &self.backlight {
                Some(backlight) => backlight.set(on),
                None => self.led_supply.set(on),
            },
            Line::TouchSupply => self.touch_supply.set(on),
            Line::TouchRun => self.touch_reset.set(!on),
            Line::TouchEnable => self.touch_enable.set(on),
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
            dev_err!(
                self.dev,
                "cannot switch {} {state}: {error:?}\n",
                line.name()
            );
            Failed
        })
    }

    fn vdd_fell_at(&self) -> Instant {
        let rail = self.vdd_watch.as_ref().map_or(0, |watch| watch.off_at());
        self.cut_at.max(clock::from_ktime(rail))
    }

    fn wait_hpd(&mut self, deadline: Instant) -> bool {
        let Some(hpd) = &self.hpd else {
            let wait = |aux: &Arc<dp_aux::Channel>| aux.wait_hpd(clock::left_until(deadline));
            return self.aux.as_ref().map(wait) == Some(Ok(()));
        };

        loop {
            // The time first, so that the last look comes after the deadline.
            let now = clock::now();
            if hpd.is_active() == Ok(true) {
                return true;
            }
            if now >= deadline {
                return false;
            }
            clock::sleep_until(deadline.min(now.plus_ns(HPD_POLL_NS)));
        }
    }
}
