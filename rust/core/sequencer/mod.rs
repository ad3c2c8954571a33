// SPDX-License-Identifier: GPL-2.0

//! The power sequence.
//!
//! The sequencer keeps deadlines, not delays: it notes when each edge happened and sleeps only
//! for what is left. Edges that nothing else waits for (the touch sensor's, and the LED supply's
//! fall) are made during the waits that the picture needs anyway.

use super::{
    descriptor::Delays,
    time::Instant, //
};

mod hardware;

pub use hardware::{
    Failed,
    Hardware,
    Inherited,
    Line,
    Wiring, //
};

/// Power-ups before a panel without HPD is given up. With a third, probe could take over 2 s.
const POWER_UPS: u32 = 2;

/// Tries at switching a line off, as nobody is left to try again later.
const OFF_ATTEMPTS: u32 = 3;

/// How much earlier than needed the LED supply rises, so that its ramp costs no time.
const LED_LEAD_MS: u32 = 10;

/// From the touch sensor's supply to the end of its reset: T_RST.
const TOUCH_RESET_MS: u32 = 1;

/// From the end of that reset to the sensor's enable: T_TPEN.
const TOUCH_ENABLE_MS: u32 = 20;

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

/// How far the panel is up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Power {
    Off,
    /// VDD has been on since then, and the panel may not be ready yet.
    Rising(Instant),
    Ready,
}

/// Takes one panel up and down. Requests are safe in any order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequencer {
    delays: Delays,
    wiring: Wiring,
    power: Power,
    /// Between a successful `prepare` and `unprepare`.
    prepared: bool,
    lit: bool,
    /// The lines that may be on, a bit each.
    on: u8,
    /// The touch sensor's next line to switch on, and when.
    touch_due: Option<(Instant, Line)>,
    /// When the LED supply is to fall.
    led_off_due: Option<Instant>,
}

impl Sequencer {
    /// A sequencer for a panel that is off.
    pub const fn new(delays: Delays, wiring: Wiring) -> Self {
        Self {
            delays,
            wiring,
            power: Power::Off,
            prepared: false,
            lit: false,
            on: 0,
            touch_due: None,
            led_off_due: None,
        }
    }

    /// The delays in force.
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

    /// Whether VDD is on at the sequencer's request.
    pub fn is_powered(&self) -> bool {
        self.power != Power::Off
    }

    /// The state in a word: `off`, `held` (powered for no display driver), `prepared` or `lit`.
    pub fn state(&self) -> &'static str {
        match (self.power, self.lit, self.prepared) {
            (Power::Off, ..) => "off",
            (_, true, _) => "lit",
            (_, _, true) => "prepared",
            _ => "held",
        }
    }

    /// Takes over a panel that already has VDD, without an edge on any line.
    pub fn adopt(&mut self, hw: &mut impl Hardware, found: Inherited) -> Result<(), Error> {
        self.power = Power::Rising(hw.now());
        self.lit = found.lit;

        let lines = [
            (Line::Vdd, true),
            (Line::LedSupply, found.led_supply),
            (Line::Backlight, found.lit),
            (Line::TouchSupply, found.touch),
            (Line::TouchRun, found.touch),
            (Line::TouchEnable, found.touch),
        ];
        let mut result = Ok(());
        for (line, _) in lines.into_iter().filter(|&(_, on)| on) {
            result = result.and(self.switch_on(hw, line));
        }
        if result.is_err() {
            self.unprepare(hw);
        }
        result
    }

    /// Powers the panel until it is ready, for no display driver. [`Self::release`] ends that.
    ///
    /// All waiting for the off time comes before VDD rises, so video can follow at once.
    pub fn power_up(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        let mut result = Ok(());

        for _ in 0..POWER_UPS {
            result = self.power_up_once(hw);
            if result.is_err() {
                self.unprepare(hw);
            }
            if result != Err(Error::NoHpd) {
                break;
            }
        }
        result
    }

    /// Makes the panel ready for video, reusing a power-up that is being held.
    pub fn prepare(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        self.power_up(hw)?;
        self.prepared = true;
        Ok(())
    }

    /// Lights the backlight. Video must be valid by now.
    pub fn enable(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        if !self.prepared {
            return Err(Error::NotPrepared);
        }
        if !self.lit {
            self.wait_for_light(hw)?;
            self.lit = true;
        }

        // Also if firmware lit it, as the user may have blanked it since.
        self.switch_on(hw, Line::Backlight)
            .inspect_err(|_| self.disable(hw))
    }

    /// Darkens the backlight, and returns when video may end.
    pub fn disable(&mut self, hw: &mut impl Hardware) {
        self.switch_off(hw, Line::Backlight);
        if !self.lit {
            return;
        }
        self.lit = false;

        let dark = hw.now();
        if self.wiring.led_supply {
            self.led_off_due = Some(dark.plus_ms(self.delays.led_gap));
        }
        self.wait(hw, dark.plus_ms(self.delays.dark_to_video_off));
    }

    /// Switches everything off: VDD as soon as the panel is dark, and then the rest.
    pub fn unprepare(&mut self, hw: &mut impl Hardware) {
        self.disable(hw);
        self.switch_off(hw, Line::Aux);
        self.switch_off(hw, Line::Vdd);
        self.power = Power::Off;
        self.prepared = false;

        self.touch_off(hw);
        if let Some(due) = self.led_off_due.take() {
            hw.sleep_until(due);
        }
        self.switch_off(hw, Line::LedSupply);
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

    fn power_up_once(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        let rose = match self.power {
            Power::Ready => return Ok(()),
            Power::Rising(rose) => rose,
            Power::Off => {
                self.wait_off_time(hw);
                self.switch_on(hw, Line::Vdd)?;
                hw.now()
            }
        };
        self.power = Power::Rising(rose);

        if self.wiring.touch && !self.is_on(Line::TouchSupply) {
            self.touch_on(hw, Line::TouchSupply);
        }
        self.wait_ready(hw, rose)?;
        self.switch_on(hw, Line::Aux)?;
        self.power = Power::Ready;
        Ok(())
    }

    fn wait_off_time(&mut self, hw: &mut impl Hardware) {
        // Twice, because another consumer of the rail may drop it during the first wait.
        for _ in 0..2 {
            hw.sleep_until(hw.vdd_fell_at().plus_ms(self.delays.off));
        }
    }

    fn wait_ready(&mut self, hw: &mut impl Hardware, rose: Instant) -> Result<(), Error> {
        let promised = rose.plus_ms(self.delays().ready);
        let Some(reliable) = self.wiring.hpd_reliable else {
            self.wait(hw, promised);
            return Ok(());
        };

        self.wait(hw, rose.plus_ms(reliable));
        while let Some((due, _)) = self.touch_due.filter(|&(due, _)| due < promised) {
            // Some controllers never look, and claim HPD when the time is up. That holds for T3 only.
            if hw.wait_hpd(due) && hw.now() < due {
                return Ok(());
            }
            self.wait(hw, due);
        }
        hw.wait_hpd(promised).then_some(()).ok_or(Error::NoHpd)
    }

    /// Waits from the start of video until the backlight may come on, and raises the LED supply.
    fn wait_for_light(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        let video = hw.now();
        let mut light = video.plus_ms(self.delays.video_to_light);

        if self.wiring.led_supply {
            // Not at once: the gap to the PWM has a maximum too.
            let lead = self.delays.led_gap + LED_LEAD_MS;
            self.led_off_due = None;
            self.wait(
                hw,
                video.plus_ms(self.delays.video_to_light.saturating_sub(lead)),
            );
            if let Err(error) = self.switch_on(hw, Line::LedSupply) {
                self.switch_off(hw, Line::LedSupply);
                return Err(error);
            }
            light = light.max(hw.now().plus_ms(self.delays.led_gap));
        }

        self.wait(hw, light);
        Ok(())
    }

    /// Sleeps until `deadline`, making the edges that fall due on the way.
    fn wait(&mut self, hw: &mut impl Hardware, deadline: Instant) {
        if let Some(due) = self.led_off_due.take_if(|due| *due <= deadline) {
            hw.sleep_until(due);
            self.switch_off(hw, Line::LedSupply);
        }
        while let Some((due, line)) = self.touch_due.take_if(|(due, _)| *due <= deadline) {
            hw.sleep_until(due);
            self.touch_on(hw, line);
        }
        hw.sleep_until(deadline);
    }

    /// Takes the touch sensor one step up. A failure costs the sensor, but not the picture.
    fn touch_on(&mut self, hw: &mut impl Hardware, line: Line) {
        if self.switch_on(hw, line).is_err() {
            return self.touch_off(hw);
        }
        self.touch_due = match line {
            Line::TouchSupply => Some((hw.now().plus_ms(TOUCH_RESET_MS), Line::TouchRun)),
            Line::TouchRun => Some((hw.now().plus_ms(TOUCH_ENABLE_MS), Line::TouchEnable)),
            _ => None,
        };
    }

    fn touch_off(&mut self, hw: &mut impl Hardware) {
        self.touch_due = None;
        for line in [Line::TouchEnable, Line::TouchRun, Line::TouchSupply] {
            self.switch_off(hw, line);
        }
    }

    fn is_on(&self, line: Line) -> bool {
        self.on & (1 << line as u8) != 0
    }

    fn switch_on(&mut self, hw: &mut impl Hardware, line: Line) -> Result<(), Error> {
        // Noted first: a failed request may have got halfway.
        self.on |= 1 << line as u8;
        hw.set(line, true).map_err(|Failed| Error::Switch(line))
    }

    fn switch_off(&mut self, hw: &mut impl Hardware, line: Line) {
        if self.is_on(line) && (0..OFF_ATTEMPTS).any(|_| hw.set(line, false).is_ok()) {
            self.on &= !(1 << line as u8);
        }
    }
}
