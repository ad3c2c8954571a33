// SPDX-License-Identifier: GPL-2.0

//! What a file does not say about itself.

use crate::{Nanos, Signal};

/// How to read a capture. The default suits a file whose channels have the signals' names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Pairs of a signal and the channel that carries it; `!` before the channel inverts it. Any
    /// other signal is taken from the channel of its own name, if there is one.
    pub signals: Vec<(String, String)>,
    /// Signals whose channels are not read, such as those that the panel does not have.
    pub ignored: Vec<Signal>,
    /// Pulses shorter than this are bounce or crosstalk, unless they are a PWM's or AUX's.
    pub glitch: Nanos,
    /// The levels of analogue signals, in place of those that their waveforms show.
    pub levels: Vec<(Signal, Levels)>,
    /// What the numbers of analogue signals are multiplied by to give volts, as a probe's factor.
    pub scales: Vec<(Signal, f64)>,
    /// The name of a table's column of times.
    pub time_column: Option<String>,
    /// The unit of a file's times, in seconds.
    pub time_unit: Option<f64>,
    /// The samples a second of a file that has no times.
    pub sample_rate: Option<f64>,
    /// A table's decimal mark.
    pub decimal: Option<Decimal>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            signals: Vec::new(),
            ignored: Vec::new(),
            glitch: 100_000,
            levels: Vec::new(),
            scales: Vec::new(),
            time_column: None,
            time_unit: None,
            sample_rate: None,
            decimal: None,
        }
    }
}

/// The two levels of an analogue signal, in volts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Levels {
    /// Its 0 %.
    pub low: f64,
    /// Its 100 %.
    pub high: f64,
}

/// What stands before a number's fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// As in `3.3`.
    Point,
    /// As in `3,3`.
    Comma,
}

/// The field of [`Options`] that settles an [`Error::Unsettled`](crate::Error::Unsettled).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// [`Options::glitch`].
    Glitch,
    /// [`Options::levels`], for this signal.
    Levels(Signal),
    /// [`Options::time_column`].
    TimeColumn,
    /// [`Options::time_unit`].
    TimeUnit,
    /// [`Options::sample_rate`].
    SampleRate,
    /// [`Options::decimal`].
    Decimal,
}
