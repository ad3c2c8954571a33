// SPDX-License-Identifier: GPL-2.0

//! The lines as firmware has left them.

/// A line as it is found. One that the board lacks is wired to be on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    /// It is off.
    Off,
    /// It cannot be read back.
    Unknown,
    /// It is on.
    On,
}

impl Level {
    /// The level behind two switches in a row.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Off, _) | (_, Self::Off) => Self::Off,
            (Self::On, Self::On) => Self::On,
            _ => Self::Unknown,
        }
    }
}

impl From<bool> for Level {
    fn from(on: bool) -> Self {
        if on {
            Self::On
        } else {
            Self::Off
        }
    }
}

impl<E> From<Result<bool, E>> for Level {
    fn from(reading: Result<bool, E>) -> Self {
        reading.map_or(Self::Unknown, Self::from)
    }
}

/// The lines at probe. Whether there is video, a panel driver cannot see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Found {
    /// The panel's supply, with its enable pin.
    pub vdd: Level,
    /// The supply of the LED driver.
    pub led_supply: Level,
    /// The backlight device, or the LED supply if that is the light.
    pub backlight: Level,
    /// The touch sensor's supply.
    pub touch_supply: Level,
    /// On if the touch sensor is out of reset.
    pub touch_run: Level,
    /// The touch sensor's enable pin.
    pub touch_enable: Level,
}

impl Found {
    /// Whether the panel has power. A VDD that cannot be read counts only if the light may be on.
    pub(in super::super) fn has_power(&self) -> bool {
        let light = self.backlight.and(self.led_supply);
        self.vdd == Level::On || self.vdd == Level::Unknown && light != Level::Off
    }
}
