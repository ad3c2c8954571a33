// SPDX-License-Identifier: GPL-2.0

//! Inheriting the lines from firmware.

use super::{
    margins,
    Error,
    Failed,
    Found,
    Hardware,
    Inherited,
    Level,
    Light,
    Line,
    Sequencer,
    Touch, //
    Vdd,
};

impl Sequencer {
    /// Inherits a panel that already has VDD, without an edge on any line.
    pub fn adopt(&mut self, hw: &mut impl Hardware, found: Inherited) -> Result<(), Error> {
        self.vdd = Vdd::Rising;
        self.inherited = true;
        self.touch = if found.touch { Touch::Up } else { Touch::Down };
        self.light = if found.lit { Light::Lit } else { Light::Dark };

        let lines = [
            (Line::Vdd, true),
            (Line::LedSupply, found.led_supply),
            (Line::Backlight, found.lit),
            (Line::TouchSupply, found.touch),
            (Line::TouchRun, found.touch),
            (Line::TouchEnable, found.touch),
        ];
        let result = self.inherit_lines(hw, &lines);
        // The rail may have only just been switched on.
        self.valid_at = hw.now().plus_ms(margins::RISE_MS);
        result.inspect_err(|_| self.unprepare(hw))
    }

    /// Whether VDD has been on since before [`Self::adopt`].
    pub fn is_inherited(&self) -> bool {
        self.inherited
    }

    /// Inherits every line, and brings those to rest that are of no use as they were `found`.
    pub(in super::super) fn inherit(
        &mut self,
        hw: &mut impl Hardware,
        found: Found,
    ) -> Result<(), Error> {
        let lit = found.backlight == Level::On;
        let led_supply = found.led_supply == Level::On && self.wiring.led_supply;
        let touch_supply = found.touch_supply == Level::On && self.wiring.touch;

        // A pin may be floating, or not tell its level, so each is driven at least once.
        for line in [
            Line::Vdd,
            Line::Aux,
            Line::Backlight,
            Line::TouchRun,
            Line::TouchEnable,
        ] {
            self.may_be_on(line);
        }
        self.switch_off(hw, Line::Aux);
        // The backlight device may have stopped firmware's PWM a moment ago.
        self.led_off_due = hw.now().plus_ms(self.delays.led_gap);

        if !found.has_power() {
            // A regulator can only be switched off by one who holds it.
            let lines = [
                (Line::LedSupply, led_supply),
                (Line::Backlight, lit),
                (Line::TouchSupply, touch_supply),
            ];
            let result = self.inherit_lines(hw, &lines);
            if lit {
                self.light = Light::Lit;
            }
            self.unprepare(hw);
            // It may have had power until now, as after the kernel's clean-up of unused regulators.
            if lit || found.vdd == Level::Unknown {
                self.unseen_fall = Some(hw.now());
            }
            return result;
        }

        if found.vdd == Level::Unknown {
            // Inheriting it may be an edge after all.
            self.wait_off_time(hw);
        }
        let touch = touch_supply && [found.touch_run, found.touch_enable] == [Level::On; 2];
        let inherited = Inherited {
            lit: lit || found.backlight == Level::Unknown && found.led_supply == Level::On,
            led_supply,
            touch,
        };
        self.adopt(hw, inherited)?;

        if !touch {
            // Its supply stays on, as it would only dip. A failure here costs the sensor alone.
            self.touch_stop(hw);
            let _ = self.inherit_lines(hw, &[(Line::TouchSupply, touch_supply)]);
        }
        if found.led_supply == Level::Off {
            self.disable(hw);
        } else if !lit {
            // The user can still light it, over video that a panel driver cannot see.
            self.light = Light::Unknown;
        }
        Ok(())
    }

    /// Inherits those of `lines` that are marked, whichever fails.
    fn inherit_lines(
        &mut self,
        hw: &mut impl Hardware,
        lines: &[(Line, bool)],
    ) -> Result<(), Error> {
        let marked = lines.iter().filter(|&&(_, on)| on);
        let results = marked.map(|&(line, _)| {
            self.may_be_on(line);
            hw.inherit(line).map_err(|Failed| Error::Switch(line))
        });
        results.fold(Ok(()), Result::and)
    }
}
