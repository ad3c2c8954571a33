// SPDX-License-Identifier: GPL-2.0

//! What is kept of a capture.

use crate::{Curve, Levels, Nanos, Ramp, Signal, Span, Stretch};

/// The signals as a file has them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capture {
    /// When it was recorded, and how finely.
    pub extent: Extent,
    /// Each signal that has a channel, [`Signal::Vdd`] among them.
    pub signals: Vec<Recorded>,
}

/// What a reader knows of a capture's time.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Extent {
    /// The time of the first sample.
    pub start: Nanos,
    /// The time of the last.
    pub end: Nanos,
    /// The time between samples; 0 if changes are given with their own times.
    pub step: Nanos,
    /// When nothing was recorded, in order.
    pub blind: Vec<Span>,
    /// The file gave its times no unit.
    pub assumed_seconds: bool,
}

/// What is kept of a signal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recorded {
    /// Which it is.
    pub signal: Signal,
    /// Its channel is low while it is active.
    pub inverted: bool,
    /// Its edges.
    pub digest: Digest,
    /// How many of its samples were out of the instrument's range.
    pub out_of_range: u64,
    /// Its volts, if the channel has any.
    pub analogue: Option<Analogue>,
}

/// What is kept of a signal's edges.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Digest {
    /// When it is high. Of a PWM, each run up to its last falling edge.
    pub spans: Vec<Span>,
    /// Of a PWM, each run up to the end of its last period.
    pub longest: Vec<Span>,
    /// Of a PWM, its waveform.
    pub stretches: Vec<Stretch>,
    /// Of a PWM, that it has a waveform of which no stretch is regular.
    pub irregular: bool,
    /// Of an analogue VDD, its edges.
    pub ramps: Vec<Ramp>,
    /// The pulses that were ignored.
    pub glitches: u64,
}

/// What is kept of a signal's volts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analogue {
    /// A signal that never switches has one level twice.
    pub levels: Levels,
    /// Where the levels come from.
    pub source: Source,
    /// The options give the factor of its probe.
    pub scaled: bool,
    /// Its outline.
    pub curve: Curve,
}

/// How the levels of an analogue signal are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The options give them.
    Given,
    /// The waveform shows them.
    Found,
    /// The signal counts as low, but it may be one that a probe has made too small.
    Faint,
}
