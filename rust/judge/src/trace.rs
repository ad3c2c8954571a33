// SPDX-License-Identifier: GPL-2.0

//! A recording of a panel's signals.

use std::{
    collections::BTreeMap,
    io::{Read, Seek},
};

use auo_capture::{Capture, Extent, Recorded};

use crate::{
    line::{self, Line},
    wave::{self, Span, Wave, AFTER},
    Error, Nanos, Options, Signal,
};

/// A recording of a panel's signals. It always has [`Signal::Vdd`].
#[derive(Clone, Debug)]
pub struct Trace {
    pub(crate) extent: Extent,
    pub(crate) signals: BTreeMap<Signal, Recorded>,
    /// The width below which pulses were ignored.
    pub(crate) glitch: Nanos,
    light: Option<Vec<Span>>,
}

impl Trace {
    /// Reads a Value Change Dump, and keeps every pulse of it, however short.
    ///
    /// `names` holds pairs of a signal and the channel that carries it. Any other signal is taken
    /// from the channel of its own name, if there is one. The levels at the first timestamp are
    /// initial levels, not edges; `x` and `z` are low.
    pub fn from_vcd(bytes: &[u8], names: &[(String, String)]) -> Result<Self, Error> {
        let mut options = Options::default();
        options.signals = names.to_vec();
        Ok(Self::new(auo_capture::read_exact_vcd(bytes, &options)?, 0))
    }

    /// Reads an instrument's capture: a Value Change Dump, a sigrok session or a table.
    ///
    /// It takes the same memory for a file of any size, and reads one with analogue channels twice.
    pub fn read(file: impl Read + Seek, options: &Options) -> Result<Self, Error> {
        Ok(Self::new(auo_capture::read(file, options)?, options.glitch))
    }

    /// The same without the signals for which `is_out` holds.
    pub(crate) fn without(&self, is_out: impl Fn(&Recorded) -> bool) -> Self {
        let kept = self.signals.values().filter(|recorded| !is_out(recorded));
        Self::of(self.extent.clone(), kept.cloned().collect(), self.glitch)
    }

    fn new(capture: Capture, glitch: Nanos) -> Self {
        Self::of(capture.extent, capture.signals, glitch)
    }

    fn of(extent: Extent, signals: Vec<Recorded>, glitch: Nanos) -> Self {
        let signals = BTreeMap::from_iter(signals.into_iter().map(|found| (found.signal, found)));
        let light = line::LIGHT
            .iter()
            .filter_map(|signal| Some(signals.get(signal)?.digest.spans.clone()))
            .reduce(|a, b| wave::both(&a, &b));
        Self {
            extent,
            signals,
            glitch,
            light,
        }
    }

    /// The waveform of `line`, if it was recorded.
    pub(crate) fn wave(&self, line: Line) -> Option<&Wave> {
        match line {
            Line::Pin(signal) => Some(&self.signals.get(&signal)?.digest.spans),
            Line::Light => self.light.as_deref(),
        }
    }

    pub(crate) fn vdd(&self) -> &Wave {
        &self.signals[&Signal::Vdd].digest.spans
    }

    /// When VDD is not off. An analogue VDD is off only below 10 %, and valid only above 90 %.
    pub(crate) fn vdd_not_off(&self) -> Vec<Span> {
        let mut spans = self.vdd().to_vec();
        let mut ramps = self.signals[&Signal::Vdd].digest.ramps.iter();
        let mut lingering = false;
        for index in 0..spans.len() {
            if let Some(rise) = spans[index].rose().then(|| ramps.next()).flatten() {
                match rise.ten {
                    Some(ten) => spans[index].rise = ten.at,
                    None if lingering => spans[index - 1].fall = spans[index].rise,
                    None => {}
                }
            }
            if let Some(fall) = ramps.next() {
                lingering = fall.ten.is_none();
                spans[index].fall = fall.ten.map_or(fall.time, |ten| ten.at);
            }
        }
        if let Some(last) = spans.last_mut().filter(|_| lingering) {
            last.fall = AFTER;
        }
        spans
    }

    /// When the PWM ran, with each run up to the end of its last period.
    pub(crate) fn longest_pwm(&self) -> &Wave {
        self.signals
            .get(&Signal::Pwm)
            .map_or(&[], |pwm| &pwm.digest.longest)
    }
}
