// SPDX-License-Identifier: GPL-2.0

//! Tells how much of a PWM the samples show, and judges its frequency and its least duty.

use std::fmt;

use auo_capture::Stretch;

use crate::{
    interval::ms,
    limits::PwmLimits,
    line::Line,
    rate::{near_limit, rate},
    wave::exposed,
    Assessment, Nanos, Signal, Trace, MS,
};

/// What the clocks of the board and the instrument may differ by.
const TOLERANCE: f64 = 0.001;
/// A limit that is given for one frequency holds this close to it.
const NEAR: f64 = 0.05;
/// The fastest PWM that a board is expected to have, legal or not.
const FASTEST: f64 = 50e3;
/// The least duty that is expected where the datasheet gives none.
const LEAST_PERCENT: f64 = 5.0;
/// An alias starts and stops at any time. A PWM that misses the LED enable by less than this is
/// more likely to be what it seems.
const NEAR_MISS: Nanos = 25 * MS;

const FREQUENCY: &str = "pwm-frequency";
const DUTY: &str = "pwm-duty";

/// A figure of the PWM's waveform, or a level of VDD.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PwmFigure {
    /// `pwm-frequency`, `pwm-duty`, `vdd-level` or `vdd-off-level`.
    pub name: &'static str,
    /// `Hz`, `%` or `V`.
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
fn is_resolved(stretch: &Stretch, step: Nanos) -> bool {
    let narrower = stretch.high.min(stretch.length - stretch.high);
    narrower as f64 >= 1.5 * step as f64 * f64::from(stretch.periods)
}

/// How much the samples show of when a PWM runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sight {
    /// All, but that each start and stop may be off by so much more than a sample.
    Clear { doubt: Nanos },
    /// It looks like a level, as full brightness does, but so can an alias.
    Suspect,
    /// It may run wherever it seems not to.
    Blind,
}

fn fastest_legal(limits: &PwmLimits) -> f64 {
    limits.hertz.map_or(FASTEST, |(_, max)| max)
}

/// The narrowest pulse of a legal PWM.
fn narrowest(limits: &PwmLimits) -> Nanos {
    let percent = limits.duty.map_or(LEAST_PERCENT, |duty| duty.percent);
    (1e7 * percent / fastest_legal(limits)) as Nanos
}

/// What it takes to resolve every legal PWM, in words.
pub(crate) fn lack(limits: &PwmLimits) -> String {
    format!(
        "samples at {} or more, which resolve the PWM",
        rate(narrowest(limits) / 2)
    )
}

/// Whether a PWM of up to `fastest` hertz can look like `stretch` when it is sampled.
fn may_be_alias(stretch: &Stretch, step: Nanos, fastest: f64) -> bool {
    step as f64 * (fastest + stretch.hertz()) * (1.0 + NEAR) >= 1e9
}

pub(crate) fn sight(limits: &PwmLimits, trace: &Trace) -> Sight {
    let step = trace.extent.step;
    let Some(pwm) = trace
        .signals
        .get(&Signal::Pwm)
        .filter(|_| step > narrowest(limits))
    else {
        return Sight::Clear { doubt: 0 };
    };
    let (runs, stretches) = (&pwm.digest.longest, &pwm.digest.stretches);
    if runs.is_empty() || pwm.digest.irregular || !stretches.iter().all(|s| is_resolved(s, step)) {
        return Sight::Blind;
    }
    let aliases = stretches
        .iter()
        .filter(|s| may_be_alias(s, step, fastest_legal(limits)));
    let longest_gap = aliases
        .map(|s| (s.length - s.high) / Nanos::from(s.periods))
        .max();
    if !stretches.is_empty() && longest_gap.is_none() {
        return Sight::Clear { doubt: 0 };
    }

    let enable = trace.wave(Line::Pin(Signal::BlEn)).unwrap_or_default();
    let misses = exposed(enable, runs)
        .iter()
        .any(|miss| miss.span.length() > NEAR_MISS);
    match longest_gap {
        _ if misses || runs.len() > enable.len().max(trace.vdd().len()) => Sight::Blind,
        Some(doubt) => Sight::Clear { doubt },
        // A logic channel may well be a level that is high while the PWM runs.
        None if pwm.analogue.is_none() => Sight::Clear { doubt: 0 },
        None => Sight::Suspect,
    }
}

/// Finds the worst frequency and the worst duty, as far as there are limits and a waveform.
pub(crate) fn judge(found: &mut Assessment, trace: &Trace) {
    let (limits, step) = (found.sheet.pwm, trace.extent.step);
    let names = [limits.hertz.map(|_| FREQUENCY), limits.duty.map(|_| DUTY)];
    // A list of changes gives no reason to expect a waveform.
    let names = names.into_iter().flatten().filter(|_| step > 0);
    let Some(pwm) = trace.signals.get(&Signal::Pwm) else {
        return names.for_each(|name| found.skip(name, "pwm"));
    };
    let stretches = &pwm.digest.stretches;
    let frequencies = stretches.iter().filter_map(|s| frequency(&limits, s, step));
    let duties = stretches.iter().filter_map(|s| duty(&limits, s, step));
    found.pwm = worst(frequencies)
        .into_iter()
        .chain(worst(duties))
        .collect();
    if pwm.digest.irregular {
        found
            .notes
            .push("not judged, as it is too brief or irregular: the PWM's waveform".into());
    }

    // Without a waveform, only samples that cannot miss one show that there is none.
    let hidden = pwm.digest.irregular
        || stretches.is_empty()
            && step > narrowest(&limits)
            && (pwm.analogue.is_some() || pwm.digest.spans.is_empty())
        || !stretches.iter().all(|s| is_resolved(s, step));
    let alias = stretches.iter().any(|s| may_be_alias(s, step, FASTEST));
    let close = |figure: &PwmFigure| {
        let errors = stretches.iter().map(|s| match figure.name {
            DUTY => duty_error(s, step) / s.duty(),
            _ => step as f64 / s.length as f64,
        });
        let error = errors.fold(0.0, f64::max);
        (1.0 - error..1.0 + error).contains(&figure.headroom())
    };
    let blurred = sight(&limits, trace) != Sight::Clear { doubt: 0 };
    for name in names {
        let open = hidden || if name == FREQUENCY { alias } else { blurred };
        let figure = found.pwm.iter().find(|figure| figure.name == name);
        if figure.is_some_and(|figure| figure.fault.is_some()) {
            continue;
        }
        match (open, figure.is_some_and(close)) {
            (true, _) if step > narrowest(&limits) / 2 => found.skip(name, &lack(&limits)),
            (true, _) | (_, true) => found.skip(name, &near_limit(step / 10)),
            _ => {}
        }
    }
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
    let fault = if least > max {
        Some(PwmFault::TooHigh)
    } else if is_resolved(stretch, step) && !may_be_alias(stretch, step, max) {
        (most < min).then_some(PwmFault::TooLow)
    } else {
        return None;
    };
    Some(PwmFigure {
        name: FREQUENCY,
        unit: "Hz",
        start: stretch.start,
        value: stretch.hertz(),
        min,
        max: Some(max),
        fault,
        advice: None,
    })
}

/// How far the share of the time that is high may be off.
fn duty_error(stretch: &Stretch, step: Nanos) -> f64 {
    step.max(stretch.jitter()) as f64 * stretch.hertz() / 1e9
}

fn duty(limits: &PwmLimits, stretch: &Stretch, step: Nanos) -> Option<PwmFigure> {
    let duty = limits.duty.filter(|_| is_resolved(stretch, step))?;
    let min = match duty.below {
        // Measured at that very frequency, it is not below it.
        Some((hertz, percent)) if stretch.hertz() * (1.0 + TOLERANCE) < hertz => percent,
        _ => duty.percent,
    };
    let doubt = duty_error(stretch, step);
    let low = 100.0 * (stretch.duty() * (1.0 + TOLERANCE) + doubt) < min;
    let applies = duty
        .at
        .is_none_or(|hertz| stretch.hertz() >= hertz * (1.0 - NEAR));
    Some(PwmFigure {
        name: DUTY,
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
