// SPDX-License-Identifier: GPL-2.0

//! The rows of a power sequence.

use crate::Signal;

/// The signals that must all be high for the backlight to shine.
pub(crate) const LIGHT: [Signal; 3] = [Signal::Vled, Signal::Pwm, Signal::BlEn];

/// What a limit can refer to: a signal, or the light that several of them make together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Line {
    Pin(Signal),
    Light,
}
