// SPDX-License-Identifier: GPL-2.0

//! Judges the frequency and the least duty of a PWM's waveform.

use std::fmt;

use auo_capture::Stretch;

use crate::{interval::ms, limits::PwmLimits, Nanos};

/// What the clocks of the board and the instrument may differ by.
const TOLERANCE: f64 = 0.001;
/// A limit that is given for one frequency holds this close to it.
const NEAR: f64 = 0.05;

/// A figure of the PWM's waveform.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PwmFigure {
    /// `pwm-frequency` or `pwm-duty`.
    pub name: &'static str,
    /// `Hz` or `%`.
    pub unit: &'static str,
    /// Where it was measured.
    pub start: Nanos,
    /// The value that is furthest outside the limits, or else the nearest to one.
    pub value: f64,
    /// The least that is allowed.
    pub min: f64,
    /// The most that is allowed.
    pub max: Option<f64>,
    /// How it breaks its limit, if it is proven to.
    pub fault: Option<PwmFault>,
    /// Why a value outside the limits is no violation.
    pub advice: Option<&'static str>,
}

/// How a [`PwmFigure`] breaks its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PwmFault {
    /// It is below its minimum.
    TooLow,
    /// It is above its maximum.
    TooHigh,
}

impl PwmFigure {
    /// The ratio to the nearer bound: below 1 outside the limits.
    fn headroom(&self) -> f64 {
        (self.value / self.min).min(self.max.map_or(f64::MAX, |max| max / self.value))
    }
}

impl fmt::Display for PwmFigure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            name, unit, min, ..
        } = self;
        let (start, value) = (ms(self.start), (self.value * 100.0).round() / 100.0);
        write!(f, "{name} at {start} ms: {value} {unit}, limit ")?;
        match self.max {
            Some(max) => write!(f, "{min}..{max}: ")?,
            None => write!(f, ">= {min}: ")?,
        }
        match (self.fault, self.advice) {
            (Some(PwmFault::TooLow), _) => f.write_str("TOO LOW"),
            (Some(PwmFault::TooHigh), _) => f.write_str("TOO HIGH"),
            (None, Some(advice)) => write!(f, "advice: {advice}"),
            (None, None) => f.write_str("ok"),
        }
    }
}

/// Whether samples `step` apart show each pulse and each gap. If they miss some, the waveform
/// looks slower than it is, and never faster.
pub(crate) fn is_resolved(stretch: &Stretch, step: Nanos) -> bool {
    let narrower = stretch.high.min(stretch.length - stretch.high);
    narrower as f64 >= 1.5 * step as f64 * f64::from(stretch.periods)
}

/// The worst frequency and the worst duty, as far as there are limits and a waveform.
pub(crate) fn judge(limits: &PwmLimits, stretches: &[Stretch], step: Nanos) -> Vec<PwmFigure> {
    let frequencies = stretches.iter().filter_map(|s| frequency(limits, s, step));
    let duties = stretches.iter().filter_map(|s| duty(limits, s, step));
    worst(frequencies)
        .into_iter()
        .chain(worst(duties))
        .collect()
}

fn worst(figures: impl Iterator<Item = PwmFigure>) -> Option<PwmFigure> {
    figures.min_by(|a, b| {
        let faults = a.fault.is_none().cmp(&b.fault.is_none());
        faults.then(a.headroom().total_cmp(&b.headroom()))
    })
}

/// The least and the greatest frequency that a stretch may have had.
fn hertz(stretch: &Stretch, step: Nanos) -> (f64, f64) {
    let doubt = TOLERANCE + step.max(stretch.jitter()) as f64 / stretch.length as f64;
    (
        stretch.hertz() / (1.0 + doubt),
        stretch.hertz() * (1.0 + doubt),
    )
}

fn frequency(limits: &PwmLimits, stretch: &Stretch, step: Nanos) -> Option<PwmFigure> {
    let ((min, max), (least, most)) = (limits.hertz?, hertz(stretch, step));
    let fault = match is_resolved(stretch, step) {
        _ if least > max => Some(PwmFault::TooHigh),
        true => (most < min).then_some(PwmFault::TooLow),
        false => return None,
    };
    Some(PwmFigure {
        name: "pwm-frequency",
        unit: "Hz",
        start: stretch.start,
        value: stretch.hertz(),
        min,
        max: Some(max),
        fault,
        advice: None,
    })
}

fn duty(limits: &PwmLimits, stretch: &Stretch, step: Nanos) -> Option<PwmFigure> {
    let duty = limits.duty.filter(|_| is_resolved(stretch, step))?;
    let min = match duty.below {
        // Measured at that very frequency, it is not below it.
        Some((hertz, percent)) if stretch.hertz() * (1.0 + TOLERANCE) < hertz => percent,
        _ => duty.percent,
    };
    let doubt = step.max(stretch.jitter()) as f64 * stretch.hertz() / 1e9;
    let low = 100.0 * (stretch.duty() * (1.0 + TOLERANCE) + doubt) < min;
    let applies = duty
        .at
        .is_none_or(|hertz| stretch.hertz() >= hertz * (1.0 - NEAR));
    Some(PwmFigure {
        name: "pwm-duty",
        unit: "%",
        start: stretch.start,
        value: 100.0 * stretch.duty(),
        min,
        max: None,
        fault: (low && applies).then_some(PwmFault::TooLow),
        advice: (low && !applies)
            .then_some("the datasheet gives this limit for a higher frequency"),
    })
}
