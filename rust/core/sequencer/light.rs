// SPDX-License-Identifier: GPL-2.0

//! The backlight and its supply.

use super::{
    margins,
    Error,
    Hardware,
    Instant,
    Line,
    Sequencer, //
};

/// How much earlier than needed the LED supply is asked for, so that the call costs no time.
const LED_LEAD_MS: u32 = 2;

/// Whether the backlight is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Light {
    Dark,
    /// Firmware may have left it on, so both ways take their full time.
    Unknown,
    Lit,
}

impl Sequencer {
    /// Lights the backlight. Video must be valid within a frame from now.
    pub fn enable(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        if !self.prepared {
            return Err(Error::NotPrepared);
        }
        let start = hw.now();
        self.touch_start(hw);
        if self.light != Light::Lit {
            self.wait_for_light(hw, start)?;
            self.light = Light::Lit;
        }

        // Also if firmware lit it, as the user may have blanked it since.
        self.switch_on(hw, Line::Backlight)
            .inspect_err(|_| self.disable(hw))
    }

    /// Darkens the backlight, and returns when video may end.
    pub fn disable(&mut self, hw: &mut impl Hardware) {
        self.switch_off(hw, Line::Backlight);
        if self.light == Light::Dark {
            return;
        }
        self.light = Light::Dark;

        let mut dark = hw.now();
        if hw.fittings().supply_is_light {
            dark = dark.plus_ms(margins::FALL_MS);
        }
        self.led_off_due = hw.now().plus_ms(self.delays.led_gap);

        let video_may_end = dark.plus_ms(self.delays.dark_to_video_off);
        if self.led_off_due <= video_may_end {
            self.led_supply_off(hw);
        }
        hw.sleep_until(video_may_end);
    }

    /// Whether the backlight is known to be on.
    pub fn is_lit(&self) -> bool {
        self.light == Light::Lit
    }

    /// Whether the backlight is on, or firmware may have left it on.
    pub(in super::super) fn may_be_lit(&self) -> bool {
        self.light != Light::Dark
    }

    pub(super) fn led_supply_off(&mut self, hw: &mut impl Hardware) {
        if self.is_on(Line::LedSupply) {
            hw.sleep_until(self.led_off_due);
            self.switch_off(hw, Line::LedSupply);
        }
    }

    /// Waits until the backlight may be asked for over video that was started by `start`, and
    /// raises the LED supply on the way.
    fn wait_for_light(&mut self, hw: &mut impl Hardware, start: Instant) -> Result<(), Error> {
        let gap = self.delays.led_gap;
        // The backlight device waits between its PWM and its enable pin, which shortens our wait.
        // That wait goes by ticks and is not exact, so no more than `gap` of it is counted.
        let lag = hw.fittings().enable_lag.min(gap);
        let wait = (self.frame_ms + self.delays.video_to_light).saturating_sub(lag);
        let mut light = start.plus_ms(wait);

        if self.wiring.led_supply {
            // Not at once: the gap to the PWM has a maximum too.
            let rise = margins::RISE_MS.max(hw.startup_us(Line::LedSupply).div_ceil(1000));
            hw.sleep_until(start.plus_ms(wait.saturating_sub(LED_LEAD_MS + rise + gap)));

            let valid_at = self
                .raise(hw, Line::LedSupply)
                .inspect_err(|_| self.led_supply_off(hw))?;
            light = light.max(valid_at.plus_ms(gap));
        }

        hw.sleep_until(light);
        Ok(())
    }
}
