// SPDX-License-Identifier: GPL-2.0

//! The signals that a trace can hold.

use std::{fmt, str::FromStr};

use crate::Error;

/// A one-bit signal between a board and its panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Signal {
    /// The panel's logic supply.
    Vdd,
    /// Hot-plug detect, from an eDP panel.
    Hpd,
    /// High during an AUX transfer.
    Aux,
    /// High while the link carries valid video.
    Video,
    /// The LED supply.
    Vled,
    /// The backlight's PWM: the waveform itself, or high while it runs.
    Pwm,
    /// The backlight's enable pin.
    BlEn,
    /// The touch sensor's supply.
    TouchVdd,
    /// The touch sensor's active-low reset.
    TouchRstN,
    /// The touch sensor's enable pin.
    TouchEn,
}

impl Signal {
    /// Every signal, in the order of a diagram's rows.
    pub const ALL: [Self; 10] = [
        Self::Vdd,
        Self::Hpd,
        Self::Aux,
        Self::Video,
        Self::Vled,
        Self::Pwm,
        Self::BlEn,
        Self::TouchVdd,
        Self::TouchRstN,
        Self::TouchEn,
    ];

    /// The signal's name in a VCD file and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Vdd => "vdd",
            Self::Hpd => "hpd",
            Self::Aux => "aux",
            Self::Video => "video",
            Self::Vled => "vled",
            Self::Pwm => "pwm",
            Self::BlEn => "bl_en",
            Self::TouchVdd => "touch_vdd",
            Self::TouchRstN => "touch_rst_n",
            Self::TouchEn => "touch_en",
        }
    }
}

impl FromStr for Signal {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL
            .into_iter()
            .find(|signal| signal.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| Error::UnknownSignal(name.into()))
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
