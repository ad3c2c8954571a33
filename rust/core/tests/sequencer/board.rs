// SPDX-License-Identifier: GPL-2.0

//! A board that records its edges, and panics at one that breaks a rule.

use auo_core::{
    panels,
    sequencer::{Failed, Fittings, Hardware, Inherited, Line, Question, Sequencer, Wiring},
    time::{Clock, Instant},
};

pub const MS: u64 = 1_000_000;

/// How long each rail takes to rise and to fall: on the slowest legal board, and on an instant one.
pub const RAMPS: [u64; 2] = [10, 0];

pub const PLAIN: Wiring = Wiring {
    hpd_reliable: None,
    hpd_absent: None,
    led_supply: false,
    touch: false,
};
pub const LED: Wiring = Wiring {
    led_supply: true,
    ..PLAIN
};
pub const HPD: Wiring = Wiring {
    hpd_reliable: Some(20),
    ..PLAIN
};
pub const TOUCH: Wiring = Wiring { touch: true, ..HPD };
pub const FULL: Wiring = Wiring {
    led_supply: true,
    ..TOUCH
};

/// A sequencer for `model`, on a slow board.
pub fn rig(model: &str, wiring: Wiring) -> (Sequencer, Board) {
    (
        Sequencer::new(panels::find(model).unwrap().delays, wiring),
        Board::new(model, wiring),
    )
}

/// How a controller waits for HPD.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sensing {
    Honest,
    /// It sleeps until the deadline, and claims HPD without looking.
    Blind,
    /// It claims HPD at once.
    Hasty,
}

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
    pub fittings: Fittings,
    /// In milliseconds, as all times here.
    pub now: u64,
    /// One of [`RAMPS`]. A slow board's first frame is late too.
    pub ramp: u64,
    /// Whether anything switches the light.
    pub has_light: bool,
    /// The regulators that firmware left on, and that nobody has taken over.
    pub orphans: [bool; 7],
    /// For each line: whether it is on, and since when it has been as it is.
    lines: [(bool, u64); 7],
    /// Another consumer holds the rail up.
    neighbour: bool,
    /// The last edge of the rail itself.
    pub rail_edge: u64,
    /// What the driver knows of the rail's last fall.
    pub known_fall: u64,
    /// When the neighbour will make the rail pulse.
    pub pulse_at: Option<u64>,
    /// When the request to light came.
    pub video_at: u64,
    /// How long HPD takes, and for how many power-ups it does not come at all.
    pub hpd_ms: u64,
    pub hpd_skips: u32,
    /// The panel is dead until VDD has fallen.
    pub silent: bool,
    pub sensing: Sensing,
    /// AUX does not work before then.
    pub aux_from: u64,
    /// The panel's report on its link.
    pub lanes: u8,
    /// How long a transfer takes to fail.
    pub miss_ms: u64,
    /// When each transfer began, and whether it was answered.
    pub asked: Vec<(u64, bool)>,
    /// The controller does not see HPD before then.
    pub hpd_from: u64,
    /// It must be power-cycled between pictures.
    pub needs_cycle: bool,
    /// The user has darkened the backlight device, and no driver has switched it since.
    pub user: bool,
    /// The calls to fail: how many to let through first, and how many in a row.
    pub fail: Option<(u32, u32)>,
    /// A line, how long switching it on waits after the edge, and how long it is said to.
    pub startup: Option<(Line, u64, u32)>,
    /// VDD's rail is shared and only borrowed, so that it does not fall when it is switched off.
    pub lent: bool,
    /// Each call: when, for what, and what came of it.
    pub log: Vec<(u64, Line, bool, Effect)>,
}

impl Board {
    pub fn new(model: &str, wiring: Wiring) -> Self {
        Self {
            minima: minima(model),
            wiring,
            fittings: Fittings::default(),
            now: 1000,
            ramp: RAMPS[0],
            has_light: true,
            orphans: [false; 7],
            lines: [(false, 0); 7],
            neighbour: false,
            rail_edge: 0,
            known_fall: 0,
            pulse_at: None,
            video_at: 0,
            hpd_ms: 80,
            hpd_skips: 0,
            silent: false,
            sensing: Sensing::Honest,
            aux_from: 0,
            lanes: 0x77,
            miss_ms: 0,
            asked: Vec::new(),
            hpd_from: 0,
            needs_cycle: false,
            user: false,
            fail: None,
            startup: None,
            lent: false,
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

    /// Sets a line as somebody else would, whatever the rules.
    pub fn force(&mut self, line: Line, on: bool, since: u64) {
        self.lines[line as usize] = (on, since);
    }

    /// The user raises the brightness and `bl_power`, which a driver's blanking overrides.
    pub fn brighten(&mut self) {
        if std::mem::take(&mut self.user) {
            self.force(Line::Backlight, true, self.now);
        }
    }

    /// The calls since the last time. One without an edge is in brackets.
    pub fn calls(&mut self) -> String {
        let calls = self.log.drain(..).map(|(ms, line, on, effect)| {
            let edge = format!("{}{line:?}", if on { '+' } else { '-' });
            match effect {
                Effect::Edge => format!("{ms} {edge}"),
                Effect::None => format!("{ms} ({edge})"),
                Effect::Failed => format!("{ms} {edge} fails"),
            }
        });
        calls.collect::<Vec<_>>().join(", ")
    }

    /// Those of them that made an edge.
    pub fn edges(&mut self) -> String {
        self.log.retain(|call| call.3 == Effect::Edge);
        self.calls()
    }

    /// When each transfer since the last time began. One that failed has a mark.
    pub fn questions(&mut self) -> String {
        let label = |(ms, answered)| format!("{ms}{}", if answered { "" } else { "!" });
        Vec::from_iter(self.asked.drain(..).map(label)).join(" ")
    }

    /// Whether the panel could take video.
    pub fn is_ready(&self) -> bool {
        let ready_at = match (self.minima.edp, self.hpd_at()) {
            (_, None) => return false,
            (true, Some(at)) => at,
            (false, _) => self.rail_edge + self.ramp,
        };
        self.is_on(Line::Vdd) && ready_at <= self.now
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
        self.neighbour || self.lent || self.is_on(Line::Vdd)
    }

    fn rail_falls(&mut self) {
        (self.rail_edge, self.known_fall) = (self.now, self.now);
    }

    fn hpd_at(&self) -> Option<u64> {
        (self.rail_is_up() && !self.silent).then_some(self.rail_edge + self.ramp + self.hpd_ms)
    }

    fn has_been(&self, line: Line, on: bool, ms: u64) -> bool {
        self.is_on(line) == on && self.age(line) >= ms
    }

    pub fn video_may_end(&self) -> bool {
        let fall = self.ramp * u64::from(self.fittings.supply_is_light);
        self.has_been(Line::Backlight, false, fall + self.minima.dark_to_video_off)
    }

    fn allows(&self, line: Line, on: bool) -> bool {
        let Minima {
            video_to_light,
            off,
            led_gap,
            edp,
            ..
        } = self.minima;
        let (ramp, frame) = (self.ramp, if self.ramp == 0 { 0 } else { 17 });
        let lag = u64::from(self.fittings.enable_lag);
        let led_supply = self.wiring.led_supply && !self.fittings.supply_is_light;
        let inherited = self.age(Line::LedSupply) == self.now;

        match (line, on) {
            (Line::Vdd, true) => self.rail_is_up() || self.now - self.rail_edge >= ramp + off,
            (Line::Vdd, false) => self.video_may_end() && !self.is_on(Line::Aux),
            (Line::Aux, true) => self.is_on(Line::Vdd) && self.now - self.rail_edge >= ramp,
            (Line::LedSupply, true) => self.is_on(Line::Vdd),
            (Line::LedSupply, false) => self.has_been(Line::Backlight, false, led_gap),
            (Line::Backlight, true) => {
                (self.is_ready() || self.silent)
                    && self.now + lag - self.video_at >= frame + video_to_light
                    && (!led_supply || self.has_been(Line::LedSupply, true, ramp + led_gap))
                    && (edp || !led_supply || inherited || self.age(Line::LedSupply) <= 180)
            }
            (Line::TouchSupply, false) => !self.is_on(Line::TouchRun),
            (Line::TouchRun, true) => self.has_been(Line::TouchSupply, true, ramp + 1),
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
        self.user &= line != Line::Backlight;
        // The supply that is the light has one line here, and a regulator obeys only its holders.
        let merged = line == Line::LedSupply && self.fittings.supply_is_light;
        let missing = line == Line::Backlight && !self.has_light;
        let orphan = self.orphans[line as usize] && !on;
        self.orphans[line as usize] = orphan;
        if self.is_on(line) == on || merged || missing || orphan {
            self.log.push((self.now, line, on, Effect::None));
            return Ok(());
        }

        assert!(
            self.allows(line, on),
            "{line:?} going {on} breaks a rule: {self:#?}"
        );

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
        if let Some((_, ms, _)) = self
            .startup
            .filter(|startup| (startup.0, true) == (line, on))
        {
            self.now += ms;
        }
        Ok(())
    }

    fn inherit(&mut self, line: Line) -> Result<(), Failed> {
        match (line, self.user) {
            (Line::Backlight, true) => Ok(()),
            _ => self.set(line, true),
        }
    }

    fn end_loan(&mut self, line: Line) {
        self.lent &= line != Line::Vdd;
    }

    fn vdd_fell_at(&self) -> Instant {
        Instant(self.known_fall * MS)
    }

    fn wait_hpd(&mut self, deadline: Instant) -> bool {
        if self.sensing == Sensing::Blind {
            self.sleep_until(deadline);
        }
        if self.sensing != Sensing::Honest {
            return true;
        }
        let rise = self.hpd_at().map(|at| Instant(at.max(self.hpd_from) * MS));
        self.sleep_until(rise.map_or(deadline, |rise| rise.min(deadline)));
        rise.is_some_and(|rise| rise <= self.now())
    }

    fn startup_us(&self, line: Line) -> u32 {
        let startup = self.startup.filter(|startup| startup.0 == line);
        startup.map_or(0, |(.., ms)| ms * 1000)
    }

    fn fittings(&self) -> Fittings {
        self.fittings
    }

    fn host_needs_cycle(&self) -> bool {
        self.needs_cycle
    }

    fn ask(&mut self, question: Question) -> Option<u8> {
        assert!(self.fittings.aux, "there is no AUX channel");
        assert_eq!(question, Question::LaneStatus);

        let answered = self.is_on(Line::Aux) && self.is_ready() && self.now >= self.aux_from;
        self.asked.push((self.now, answered));
        if !answered {
            self.now += self.miss_ms;
        }
        answered.then_some(self.lanes)
    }
}
