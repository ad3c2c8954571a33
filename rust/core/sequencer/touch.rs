// SPDX-License-Identifier: GPL-2.0

//! The touch sensor. A failure costs the sensor, but not the picture.

use super::{
    Hardware,
    Instant,
    Line,
    Sequencer, //
};

/// From the sensor's supply to the end of its reset: T_RST.
const RESET_MS: u32 = 1;

/// From the end of that reset to the sensor's enable: T_TPEN.
const ENABLE_MS: u32 = 20;

impl Sequencer {
    /// Switches the supply on if the sensor is to be started, and returns when it is valid.
    pub(super) fn touch_supply_on(&mut self, hw: &mut impl Hardware) -> Option<Instant> {
        if !self.wiring.touch || self.touch_is_up {
            return None;
        }
        self.raise(hw, Line::TouchSupply)
            .inspect_err(|_| self.touch_off(hw))
            .ok()
    }

    /// Starts the sensor, whose supply is valid from `since` on.
    pub(super) fn touch_start(&mut self, hw: &mut impl Hardware, mut since: Instant) {
        for (ms, line) in [(RESET_MS, Line::TouchRun), (ENABLE_MS, Line::TouchEnable)] {
            hw.sleep_until(since.plus_ms(ms));
            if self.switch_on(hw, line).is_err() {
                return self.touch_off(hw);
            }
            since = hw.now();
        }
        self.touch_is_up = true;
    }

    /// Disables the sensor and holds it in reset.
    pub(super) fn touch_stop(&mut self, hw: &mut impl Hardware) {
        self.touch_is_up = false;
        self.switch_off(hw, Line::TouchEnable);
        self.switch_off(hw, Line::TouchRun);
    }

    pub(super) fn touch_off(&mut self, hw: &mut impl Hardware) {
        self.touch_stop(hw);
        self.switch_off(hw, Line::TouchSupply);
    }
}
