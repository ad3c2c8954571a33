// SPDX-License-Identifier: GPL-2.0

//! The touch sensor. It starts only with a picture, and a failure costs the sensor alone.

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

/// How far the sensor is up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Touch {
    Down,
    /// It is held in reset, and its supply is valid from then on.
    Supplied(Instant),
    Up,
}

impl Sequencer {
    /// Switches the supply on, if there is a sensor and it is down.
    pub(super) fn touch_supply_on(&mut self, hw: &mut impl Hardware) {
        if self.wiring.touch && self.touch == Touch::Down {
            match self.raise(hw, Line::TouchSupply) {
                Ok(valid_at) => self.touch = Touch::Supplied(valid_at),
                Err(_) => self.touch_off(hw),
            }
        }
    }

    /// Starts the sensor, if it has been given its supply.
    pub(super) fn touch_start(&mut self, hw: &mut impl Hardware) {
        let Touch::Supplied(mut since) = self.touch else {
            return;
        };
        for (ms, line) in [(RESET_MS, Line::TouchRun), (ENABLE_MS, Line::TouchEnable)] {
            hw.sleep_until(since.plus_ms(ms));
            if self.switch_on(hw, line).is_err() {
                return self.touch_off(hw);
            }
            since = hw.now();
        }
        self.touch = Touch::Up;
    }

    /// Disables the sensor and holds it in reset.
    pub(super) fn touch_stop(&mut self, hw: &mut impl Hardware) {
        self.touch = Touch::Down;
        self.switch_off(hw, Line::TouchEnable);
        self.switch_off(hw, Line::TouchRun);
    }

    pub(super) fn touch_off(&mut self, hw: &mut impl Hardware) {
        self.touch_stop(hw);
        self.switch_off(hw, Line::TouchSupply);
    }
}
