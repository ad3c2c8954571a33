// SPDX-License-Identifier: GPL-2.0

//! The power sequence.
//!
//! The sequencer keeps deadlines, not delays: it notes when each edge will have reached the panel,
//! by the [`margins`], and sleeps only for what is left. Edges that nothing else waits for are made
//! during the waits that the picture needs anyway.

use super::{
    descriptor::Delays,
    margins,
    time::Instant, //
};

#[cfg(not(CONFIG_RUST))]
#[path = "../deprecated/sequencer.rs"]
mod deprecated;
mod found;
mod hardware;
mod inherit;
mod light;
mod sink;
mod touch;

#[cfg(not(CONFIG_RUST))]
#[allow(deprecated)]
pub use deprecated::{
    Lamp,
    Start, //
};
pub use found::{
    Found,
    Level, //
};
pub use hardware::{
    Failed,
    Fittings,
    Hardware,
    Inherited,
    Line,
    Question,
    Wiring, //
};

use light::Light;
use sink::Channel;
use touch::Touch;

/// Power-ups before a panel without HPD is given up. With a third, probe could take over 2 s.
const POWER_UPS: u32 = 2;

/// The same for [`Sequencer::insist`]. `panel-edp` makes as many.
const INSISTENT_POWER_UPS: u32 = 5;

/// Tries at switching a line off, as nobody is left to try again later.
const OFF_ATTEMPTS: u32 = 3;

/// Why the panel did not come up. Whatever the request had switched on is off again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// This line did not switch on.
    Switch(Line),
    /// The panel never raised HPD.
    NoHpd,
    /// The backlight was asked for while the panel is not prepared.
    NotPrepared,
}

/// How far VDD is up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Vdd {
    Off,
    /// VDD is on, and the panel may not be ready yet.
    Rising,
    Ready,
}

/// What a power-up is for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// The EDID or the DPCD is to be read, which takes VDD alone.
    Reading,
    Picture,
}

/// Takes one panel up and down. Requests are safe in any order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequencer {
    delays: Delays,
    wiring: Wiring,
    frame_ms: u32,
    vdd: Vdd,
    /// From when on VDD is sure to be valid, while it is on.
    valid_at: Instant,
    /// When VDD may have fallen without the board's seeing it, as it was not ours then. `None` if
    /// the clock cannot be trusted with that, so that the next power-up waits the whole off time.
    unseen_fall: Option<Instant>,
    /// VDD was on before the sequencer came, and has been ever since.
    inherited: bool,
    channel: Channel,
    /// The controller has claimed HPD at once in a power-up.
    hasty: bool,
    /// The last power-up ended without HPD.
    unplugged: bool,
    /// Between a successful `prepare` and `unprepare`.
    prepared: bool,
    light: Light,
    touch: Touch,
    /// The lines that have been asked for or inherited, and not yet switched off. Each has a bit.
    to_switch_off: u8,
    /// When the LED supply may fall.
    led_off_due: Instant,
}

impl Sequencer {
    /// A sequencer for a panel that is off.
    pub const fn new(delays: Delays, wiring: Wiring) -> Self {
        Self {
            delays,
            wiring,
            frame_ms: margins::FRAME_MS,
            vdd: Vdd::Off,
            valid_at: Instant(0),
            unseen_fall: Some(Instant(0)),
            inherited: false,
            channel: Channel::Untried,
            hasty: false,
            unplugged: false,
            prepared: false,
            light: Light::Dark,
            touch: Touch::Down,
            to_switch_off: 0,
            led_off_due: Instant(0),
        }
    }

    /// The datasheet's delays in force, which the margins are added to.
    pub fn delays(&self) -> Delays {
        Delays {
            ready: self.wiring.hpd_absent.unwrap_or(self.delays.ready),
            ..self.delays
        }
    }

    /// Replaces the delays. An off time that is running gets the new length.
    pub fn set_delays(&mut self, delays: Delays) {
        self.delays = delays;
    }

    /// The milliseconds allowed for the first frame.
    pub fn frame_ms(&self) -> u32 {
        self.frame_ms
    }

    /// Replaces them.
    pub fn set_frame_ms(&mut self, ms: u32) {
        self.frame_ms = ms;
    }

    /// Whether VDD is on at the sequencer's request.
    pub fn is_powered(&self) -> bool {
        self.vdd != Vdd::Off
    }

    /// Whether a display driver has the panel prepared.
    pub fn is_prepared(&self) -> bool {
        self.prepared
    }

    /// From when on VDD is sure to be valid, while it is on.
    pub fn valid_at(&self) -> Instant {
        self.valid_at
    }

    /// The state in a word: `off`, `held` (powered for no display driver), `prepared` or `lit`.
    pub fn state(&self) -> &'static str {
        match (self.vdd, self.light, self.prepared) {
            (Vdd::Off, ..) => "off",
            (_, Light::Lit, _) => "lit",
            (_, _, true) => "prepared",
            _ => "held",
        }
    }

    /// Powers the panel until it is ready, for no display driver. [`Self::release`] ends that.
    ///
    /// All waiting for the off time comes before VDD rises, so video can follow its ramp at once.
    pub fn power_up(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        self.bring_up(hw, Purpose::Reading, POWER_UPS)
    }

    /// Like [`Self::power_up`] with a single try, and with none if the last one ended without HPD.
    ///
    /// It is for requests that come often, and that can do without the panel.
    pub fn try_power_up(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        if self.unplugged {
            return Err(Error::NoHpd);
        }
        self.bring_up(hw, Purpose::Reading, 1)
    }

    /// Lets [`Self::try_power_up`] try a panel that gave no HPD.
    pub(super) fn forget_unplugged(&mut self) {
        self.unplugged = false;
    }

    /// Has the next power-up wait for the whole off time.
    pub(super) fn restart_off_time(&mut self) {
        self.unseen_fall = None;
    }

    /// Makes the panel ready for video and its touch sensor for use, reusing a power-up that is
    /// being held.
    pub fn prepare(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        self.bring_up(hw, Purpose::Picture, POWER_UPS)
    }

    /// Like [`Self::prepare`], with more tries at a panel that had HPD the last time.
    pub(super) fn insist(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        if self.unplugged {
            return self.prepare(hw);
        }
        self.bring_up(hw, Purpose::Picture, INSISTENT_POWER_UPS)
    }

    /// Darkens the panel and takes it from the display driver, but leaves it its supplies.
    pub fn park(&mut self, hw: &mut impl Hardware) {
        self.disable(hw);
        self.prepared = false;
    }

    /// Switches everything off: VDD as soon as the panel is dark, and then the rest.
    pub fn unprepare(&mut self, hw: &mut impl Hardware) {
        self.park(hw);
        self.switch_off(hw, Line::Aux);
        self.switch_off(hw, Line::Vdd);
        self.vdd = Vdd::Off;
        // The silence of an inherited panel may have been its own, and not its controller's.
        if core::mem::take(&mut self.inherited) && self.channel == Channel::Silent {
            self.channel = Channel::Untried;
        }

        self.touch_off(hw);
        self.led_supply_off(hw);
    }

    /// Switches the panel off unless a display driver has it prepared.
    pub fn release(&mut self, hw: &mut impl Hardware) {
        if !self.prepared {
            self.unprepare(hw);
        }
    }

    /// Switches the panel off and waits out the off time, which the next owner cannot know of.
    pub fn finish(&mut self, hw: &mut impl Hardware) {
        self.unprepare(hw);
        self.wait_off_time(hw);
    }

    fn bring_up(
        &mut self,
        hw: &mut impl Hardware,
        purpose: Purpose,
        tries: u32,
    ) -> Result<(), Error> {
        let mut result = Ok(());

        for _ in 0..tries {
            result = self.bring_up_once(hw, purpose);
            self.unplugged = result == Err(Error::NoHpd);
            if result.is_err() {
                self.unprepare(hw);
            }
            if !self.unplugged {
                break;
            }
        }
        self.prepared |= purpose == Purpose::Picture && result.is_ok();
        result
    }

    fn bring_up_once(&mut self, hw: &mut impl Hardware, purpose: Purpose) -> Result<(), Error> {
        if self.vdd == Vdd::Off {
            self.wait_off_time(hw);
            self.valid_at = self.raise(hw, Line::Vdd)?;
            self.vdd = Vdd::Rising;
        }
        if purpose == Purpose::Picture || self.may_be_lit() {
            self.touch_supply_on(hw);
        }

        if self.vdd == Vdd::Rising {
            hw.sleep_until(self.valid_at);
            // Before HPD, as some controllers read the DPCD while they wait for it.
            self.switch_on(hw, Line::Aux)?;
            self.touch_start(hw);
            self.wait_ready(hw)?;
            self.vdd = Vdd::Ready;
        } else if !hw.fittings().touch_may_lag {
            self.touch_start(hw);
        }
        Ok(())
    }

    pub(super) fn wait_off_time(&mut self, hw: &mut impl Hardware) {
        let unseen_fall = *self.unseen_fall.get_or_insert(hw.now());

        // Twice, because another consumer of the rail may drop it during the first wait.
        for _ in 0..2 {
            let fell_at = hw.vdd_fell_at().max(unseen_fall);
            hw.sleep_until(fell_at.plus_ms(margins::FALL_MS + self.delays.off));
        }
    }

    /// Switches the rail `line` on, and returns from when on it is valid.
    fn raise(&mut self, hw: &mut impl Hardware, line: Line) -> Result<Instant, Error> {
        let asked = hw.now();
        self.switch_on(hw, line)?;
        Ok(margins::valid_at(asked, hw.now(), hw.startup_us(line)))
    }

    fn is_on(&self, line: Line) -> bool {
        self.to_switch_off & (1 << line as u8) != 0
    }

    fn may_be_on(&mut self, line: Line) {
        self.to_switch_off |= 1 << line as u8;
    }

    fn switch_on(&mut self, hw: &mut impl Hardware, line: Line) -> Result<(), Error> {
        // Noted first: a failed request may have got halfway.
        self.may_be_on(line);
        hw.set(line, true).map_err(|Failed| Error::Switch(line))
    }

    fn switch_off(&mut self, hw: &mut impl Hardware, line: Line) {
        if self.is_on(line) && (0..OFF_ATTEMPTS).any(|_| hw.set(line, false).is_ok()) {
            self.to_switch_off &= !(1 << line as u8);
        }
    }
}
