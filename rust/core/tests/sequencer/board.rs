// SPDX-License-Identifier: GPL-2.0

//! A board that records its edges, and panics at one that breaks a rule.

use auo_core::{
    sequencer::{Failed, Hardware, Inherited, Line, Wiring},
    time::{Clock, Instant},
};

const MS: u64 = 1_000_000;

/// The minima in milliseconds, typed from the datasheets rather than taken from the descriptors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Minima {
    pub video_to_light: u64,
    pub dark_to_video_off: u64,
    pub off: u64,
    pub led_gap: u64,
    pub edp: bool,
}

pub fn minima(model: &str) -> Minima {
    let (video_to_light, dark_to_video_off, off, led_gap, edp) = match model {
        "b133ew01-v9" | "b133ew04-v1" => (200, 200, 400, 0, false),
        "b133xw04-v2" => (200, 200, 500, 10, false),
        "b133han02.3" | "b133hab01.0" => (50, 0, 500, 10, true),
        _ => panic!("there are no minima for {model}"),
    };
    Minima {
        video_to_light,
        dark_to_video_off,
        off,
        led_gap,
        edp,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    Edge,
    None,
    Failed,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Board {
    pub minima: Minima,
    pub wiring: Wiring,
    /// In milliseconds, as all times here.
    pub now: u64,
    /// For each line: whether it is on, and since when it has been as it is.
    lines: [(bool, u64); 7],
    /// Another consumer holds the rail up.
    neighbour: bool,
    /// The last edge of the rail itself.
    rail_edge: u64,
    /// What the driver knows of the rail's last fall.
    pub known_fall: u64,
    /// When the neighbour will make the rail pulse.
    pub pulse_at: Option<u64>,
    /// When the request to light came.
    pub video_at: u64,
    /// How long HPD takes, and for how many power-ups it does not come at all.
    pub hpd_ms: u64,
    pub hpd_skips: u32,
    silent: bool,
    /// The controller sleeps until the deadline, and claims HPD without looking.
    pub blind: bool,
    /// The calls to fail: how many to let through first, and how many in a row.
    pub fail: Option<(u32, u32)>,
    /// How long switching the LED supply on takes.
    pub led_ramp: u64,
    /// Each call: when, for what, and what came of it.
    pub log: Vec<(u64, Line, bool, Effect)>,
}

impl Board {
    pub fn new(model: &str, wiring: Wiring) -> Self {
        Self {
            minima: minima(model),
            wiring,
            now: 1000,
            lines: [(false, 0); 7],
            neighbour: false,
            rail_edge: 0,
            known_fall: 0,
            pulse_at: None,
            video_at: 0,
            hpd_ms: 80,
            hpd_skips: 0,
            silent: false,
            blind: false,
            fail: None,
            led_ramp: 0,
            log: Vec::new(),
        }
    }

    pub fn left_by_firmware(mut self, found: Inherited) -> Self {
        let Inherited {
            lit,
            led_supply,
            touch,
        } = found;
        self.lines = [true, false, led_supply, lit, touch, touch, touch].map(|on| (on, 0));
        self
    }

    pub fn is_on(&self, line: Line) -> bool {
        self.lines[line as usize].0
    }

    pub fn age(&self, line: Line) -> u64 {
        self.now - self.lines[line as usize].1
    }

    pub fn all_off(&self) -> bool {
        self.lines.iter().all(|&(on, _)| !on)
    }

    pub fn has_neighbour(&self) -> bool {
        self.neighbour
    }

    /// The neighbour joins a rail that is up, or leaves it.
    pub fn set_neighbour(&mut self, on: bool) {
        self.neighbour = on;
        if !self.rail_is_up() {
            self.rail_falls();
        }
    }

    fn rail_is_up(&self) -> bool {
        self.neighbour || self.is_on(Line::Vdd)
    }

    fn rail_falls(&mut self) {
        (self.rail_edge, self.known_fall) = (self.now, self.now);
    }

    fn hpd_at(&self) -> Option<u64> {
        (self.rail_is_up() && !self.silent).then_some(self.rail_edge + self.hpd_ms)
    }

    fn has_been(&self, line: Line, on: bool, ms: u64) -> bool {
        self.is_on(line) == on && self.age(line) >= ms
    }

    pub fn video_may_end(&self) -> bool {
        self.has_been(Line::Backlight, false, self.minima.dark_to_video_off)
    }

    fn allows(&self, line: Line, on: bool) -> bool {
        let Minima {
            video_to_light,
            off,
            led_gap,
            edp,
            ..
        } = self.minima;
        let ready = self.is_on(Line::Vdd)
            && match self.wiring.hpd_reliable {
                Some(_) => self.hpd_at().is_some_and(|at| at <= self.now),
                None => {
                    !edp || self.now - self.rail_edge
                        >= self.wiring.hpd_absent.unwrap_or(200).into()
                }
            };

        match (line, on) {
            (Line::Vdd, true) => self.rail_is_up() || self.now - self.rail_edge >= off,
            (Line::Vdd, false) => self.video_may_end() && !self.is_on(Line::Aux),
            (Line::Aux, true) => ready,
            (Line::LedSupply, true) => self.is_on(Line::Vdd),
            (Line::LedSupply, false) => self.has_been(Line::Backlight, false, led_gap),
            (Line::Backlight, true) => {
                ready
                    && self.now - self.video_at >= video_to_light
                    && (!self.wiring.led_supply || self.has_been(Line::LedSupply, true, led_gap))
                    && (edp || !self.wiring.led_supply || self.age(Line::LedSupply) <= 180)
            }
            (Line::TouchSupply, false) => !self.is_on(Line::TouchRun),
            (Line::TouchRun, true) => self.has_been(Line::TouchSupply, true, 1),
            (Line::TouchRun, false) => !self.is_on(Line::TouchEnable),
            (Line::TouchEnable, true) => self.has_been(Line::TouchRun, true, 20),
            _ => true,
        }
    }

    fn call_fails(&mut self) -> bool {
        match &mut self.fail {
            Some((0, 0)) | None => return false,
            Some((0, left)) => *left -= 1,
            Some((first, _)) => {
                *first -= 1;
                return false;
            }
        }
        true
    }
}

impl Clock for Board {
    fn now(&self) -> Instant {
        Instant(self.now * MS)
    }

    fn sleep_until(&mut self, deadline: Instant) {
        self.now = self.now.max(deadline.0.div_ceil(MS));
        if let Some(at) = self.pulse_at.take_if(|at| *at <= self.now) {
            (self.rail_edge, self.known_fall) = (at, at);
        }
    }
}

impl Hardware for Board {
    fn set(&mut self, line: Line, on: bool) -> Result<(), Failed> {
        if self.call_fails() {
            self.log.push((self.now, line, on, Effect::Failed));
            return Err(Failed);
        }
        if self.is_on(line) == on {
            self.log.push((self.now, line, on, Effect::None));
            return Ok(());
        }

        assert!(
            self.allows(line, on),
            "{line:?} going {on} breaks a rule: {self:#?}"
        );
        if (line, on) == (Line::LedSupply, true) {
            self.now += self.led_ramp;
        }

        let was_up = self.rail_is_up();
        self.lines[line as usize] = (on, self.now);
        self.log.push((self.now, line, on, Effect::Edge));

        match (was_up, self.rail_is_up()) {
            (true, false) => self.rail_falls(),
            (false, true) => {
                self.rail_edge = self.now;
                self.silent = self.hpd_skips > 0;
                self.hpd_skips = self.hpd_skips.saturating_sub(1);
            }
            _ => (),
        }
        Ok(())
    }

    fn vdd_fell_at(&self) -> Instant {
        Instant(self.known_fall * MS)
    }

    fn wait_hpd(&mut self, deadline: Instant) -> bool {
        if self.blind {
            self.sleep_until(deadline);
            return true;
        }
        let rise = self.hpd_at().map(|at| Instant(at * MS));
        self.sleep_until(rise.map_or(deadline, |rise| rise.min(deadline)));
        rise.is_some_and(|rise| rise <= self.now())
    }
}
