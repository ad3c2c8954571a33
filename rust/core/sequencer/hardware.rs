// SPDX-License-Identifier: GPL-2.0

//! What the sequencer needs from a board.

use super::{
    super::time::{
        Clock,
        Instant, //
    },
    found::Level, //
};

/// Something that the sequencer switches. A board that lacks one accepts every request for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Line {
    /// The panel's supply, with its enable pin.
    Vdd,
    /// Permission to use the AUX channel, and to drive the panel's other inputs.
    Aux,
    /// The supply of the LED driver.
    LedSupply,
    /// The backlight device: PWM, then enable.
    Backlight,
    /// The touch sensor's supply.
    TouchSupply,
    /// On when the touch sensor is out of reset.
    TouchRun,
    /// The touch sensor's enable pin.
    TouchEnable,
}

impl Line {
    /// What messages call it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Vdd => "VDD",
            Self::Aux => "the AUX channel",
            Self::LedSupply => "the LED supply",
            Self::Backlight => "the backlight",
            Self::TouchSupply => "the touch supply",
            Self::TouchRun => "the touch sensor",
            Self::TouchEnable => "the touch enable",
        }
    }
}

/// A line did not switch. The board reports the cause itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failed;

/// The board around a panel.
pub trait Hardware: Clock {
    /// Switches `line`. Asking for the state that it already has changes nothing.
    fn set(&mut self, line: Line, on: bool) -> Result<(), Failed>;

    /// Inherits a `line` that was found on.
    fn inherit(&mut self, line: Line) -> Result<(), Failed> {
        self.set(line, true)
    }

    /// Ends the inheritance of every line that other panels share.
    #[cfg(not(CONFIG_RUST))]
    #[deprecated(note = "nothing calls it; count a shared part's users")]
    fn end_inheritance(&mut self) {}

    /// Takes a count on a rail that was only borrowed.
    #[cfg(not(CONFIG_RUST))]
    #[deprecated(note = "take a count on a rail whenever it is switched on")]
    fn end_loan(&mut self, _line: Line) {}

    /// What the backlight device is doing, which the user can change at any moment.
    #[cfg(not(CONFIG_RUST))]
    #[deprecated(note = "nothing calls it; use `Found::backlight`")]
    #[allow(deprecated)]
    fn lamp(&self) -> super::Lamp {
        super::Lamp::Locked
    }

    /// When VDD last really fell, whoever caused it. A shared rail falls with its last consumer.
    fn vdd_fell_at(&self) -> Instant;

    /// Waits for HPD until `deadline`, and says whether it is high. Looks at least once.
    fn wait_hpd(&mut self, deadline: Instant) -> bool;

    /// For how many microseconds switching `line` on is meant to wait after its edge.
    fn startup_us(&self, _line: Line) -> u32 {
        0
    }

    /// What else there is to know of the board.
    fn fittings(&self) -> Fittings {
        Default::default()
    }

    /// Whether the controller powers itself down between pictures, whatever its panel does.
    ///
    /// Its driver does that because the chip must be power-cycled, and with it the link.
    fn host_needs_cycle(&self) -> bool {
        false
    }

    /// Puts `question` to the panel, and repeats it only if the panel defers. `None` if it does not
    /// answer.
    ///
    /// Only called if [`Fittings::aux`] is set.
    fn ask(&mut self, _question: Question) -> Option<u8> {
        None
    }
}

/// A request to an eDP panel's DPCD.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Read the status of lanes 0 and 1.
    LaneStatus,
    /// Leave the sleep that a display driver may have put it into. The sequencer never asks this,
    /// as that driver wakes the sink itself.
    WakeUp,
}

/// What the board tells the sequencer when it is asked. Probe can still change some of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Fittings {
    /// The panel driver has the AUX channel.
    pub aux: bool,
    /// HPD is read from a pin, and not taken on a controller's word.
    pub hpd_pin: bool,
    /// There is no backlight device, so [`Line::Backlight`] switches the LED supply.
    pub supply_is_light: bool,
    /// For how many milliseconds the backlight device stays dark after it has started the PWM.
    pub enable_lag: u32,
    /// The display driver starts the video before it prepares the panel.
    pub video_first: bool,
    /// No other driver waits for the touch sensor. If VDD is on already, `prepare` then leaves the
    /// sensor to start during the wait for the light.
    pub touch_may_lag: bool,
    /// Another panel's node names one of the same parts.
    #[cfg(not(CONFIG_RUST))]
    #[deprecated(note = "nothing reads it")]
    pub shared: bool,
    /// The device tree links no enabled display to the panel's node.
    pub unlinked: bool,
}

impl Fittings {
    /// The line whose part a request for `line` switches, if any.
    ///
    /// An LED supply that is the light comes on as the backlight, and not ahead of it.
    pub fn part_for(&self, line: Line, on: bool) -> Option<Line> {
        match line {
            Line::LedSupply if self.supply_is_light && on => None,
            Line::Backlight if self.supply_is_light => Some(Line::LedSupply),
            _ => Some(line),
        }
    }

    /// Whether the light is on, on a board without a backlight device whose LED supply is found at
    /// `supply`. On an AUX bus the panel's DPCD may have a switch of its own behind that supply.
    pub fn light_without_device(&self, supply: Level) -> Level {
        if self.supply_is_light && !self.aux {
            supply
        } else {
            Level::Unknown
        }
    }
}

/// What the sequencer is told of the board once, when it is made. [`Fittings`] has the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wiring {
    /// If HPD can be read: for how many milliseconds after VDD it is not to be believed.
    pub hpd_reliable: Option<u32>,
    /// The board's own figure for [`Delays::ready`](super::Delays::ready), in milliseconds.
    pub hpd_absent: Option<u32>,
    /// Whether the panel driver switches the LED supply.
    pub led_supply: bool,
    /// Whether the panel driver powers a touch sensor.
    pub touch: bool,
}

/// What firmware left on besides VDD.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inherited {
    /// The backlight is on.
    pub lit: bool,
    /// The LED supply is on.
    pub led_supply: bool,
    /// The touch sensor is powered, out of reset and enabled.
    pub touch: bool,
}
