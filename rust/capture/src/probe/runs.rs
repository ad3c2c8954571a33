// SPDX-License-Identifier: GPL-2.0

//! Turns a PWM's pulses into the spans in which it runs.

use crate::{
    time::{Span, AFTER, BEFORE},
    Nanos, MS,
};

/// The period of the slowest PWM that any of the panels takes, 100 Hz, and 5 % for its clock.
pub const LONGEST_PERIOD: Nanos = 10 * MS + MS / 2;
/// The most short pulses in a row that are taken for glitches.
const LONGEST_TRAIN: u64 = 24;

/// When a PWM ran.
///
/// A waveform does not show when it was stopped: that may be at any time from its last falling
/// edge to the moment when the next pulse was due. Both bounds are kept, so that each rule can
/// use the one that gives the board the benefit of the doubt.
#[derive(Clone, Debug, Default)]
pub(crate) struct Runs {
    /// Each run up to its last falling edge.
    pub shortest: Vec<Span>,
    /// Each run up to the end of its last period.
    pub longest: Vec<Span>,
    /// The short pulses that were no part of a waveform.
    pub glitches: u64,
    /// Some run is a waveform, not a level.
    pub has_waveform: bool,
}

struct Run {
    first: Span,
    last: Span,
    first_period: Option<Nanos>,
    last_period: Option<Nanos>,
    pulses: u64,
    has_waveform: bool,
}

/// Short pulses at irregular times. They are glitches, unless they go on for too long: then they
/// are a waveform with pulses so narrow that the samples miss some.
struct Train {
    first: Span,
    last: Span,
    pulses: u64,
}

impl Train {
    fn length(&self) -> Nanos {
        self.last.fall - self.first.rise
    }
}

/// Joins pulses into runs as they come.
pub(crate) struct Joiner {
    glitch: Nanos,
    room: usize,
    runs: Vec<Run>,
    train: Option<Train>,
    glitches: u64,
}

impl Joiner {
    /// A joiner that keeps one run more than `room`, which shows that there were too many.
    pub fn new(glitch: Nanos, room: usize) -> Self {
        Self {
            glitch,
            room,
            runs: Vec::new(),
            train: None,
            glitches: 0,
        }
    }

    /// Takes a pulse of a regular waveform, which has `continued` from the last pulse or not.
    #[inline]
    pub fn waveform(&mut self, pulse: Span, continued: bool) {
        let leads_in = |train: &Train| pulse.rise - train.last.fall <= train.length();
        self.end_train(self.train.as_ref().is_some_and(leads_in));
        self.join(pulse, continued, true);
    }

    /// Takes any other pulse.
    pub fn single(&mut self, pulse: Span) {
        let (run, glitch) = (self.runs.last(), self.glitch);
        if pulse.length() >= glitch {
            let dip =
                run.is_some_and(|run| !run.has_waveform && pulse.rise - run.last.fall < glitch);
            self.glitches += u64::from(dip);
            self.end_train(false);
            return self.join(pulse, false, false);
        }
        let alike = |last: Span| last.length() / 2 <= pulse.length() && same_run(last, pulse);
        if run.is_some_and(|run| run.has_waveform && alike(run.last)) {
            self.end_train(false);
            return self.join(pulse, false, true);
        }

        match self
            .train
            .as_mut()
            .filter(|train| same_run(train.last, pulse))
        {
            Some(train) => {
                (train.last, train.pulses) = (pulse, train.pulses + 1);
                if train.pulses >= LONGEST_TRAIN && train.length() > LONGEST_PERIOD {
                    self.end_train(true);
                }
            }
            None => {
                self.end_train(false);
                self.train = Some(Train {
                    first: pulse,
                    last: pulse,
                    pulses: 1,
                });
            }
        }
    }

    #[inline]
    fn end_train(&mut self, is_waveform: bool) {
        match self.train.take() {
            Some(train) if is_waveform && train.pulses > 1 => {
                self.join(train.first, false, true);
                if let Some(run) = self.runs.last_mut() {
                    let period = train.length() / (train.pulses - 1) as Nanos;
                    run.first_period.get_or_insert(period);
                    (run.last, run.last_period) = (train.last, Some(period));
                }
            }
            Some(train) => self.glitches += train.pulses,
            None => {}
        }
    }

    #[inline]
    fn join(&mut self, pulse: Span, continued: bool, has_waveform: bool) {
        if let Some(run) = self.runs.last_mut() {
            if continued || same_run(run.last, pulse) || pulse.rise - run.last.fall < self.glitch {
                let period = pulse.rise.saturating_sub(run.last.rise);
                if continued || period <= LONGEST_PERIOD {
                    run.first_period.get_or_insert(period);
                    run.last_period = Some(period);
                }
                (run.last, run.pulses) = (pulse, run.pulses + 1);
                run.has_waveform |= has_waveform;
                return;
            }
        }
        self.drop_burst();
        if self.runs.len() <= self.room {
            self.runs.push(Run {
                first: pulse,
                last: pulse,
                first_period: None,
                last_period: None,
                pulses: 1,
                has_waveform,
            });
        }
    }

    /// Drops the last run if all of it is shorter than a glitch, as ringing is.
    fn drop_burst(&mut self) {
        let is_short = |run: &Run| run.last.fall.saturating_sub(run.first.rise) < self.glitch;
        if self.runs.len() <= self.room && self.runs.last().is_some_and(is_short) {
            self.runs.pop();
            self.glitches += 1;
        }
    }

    /// The runs in a trace from `start` to `end`.
    pub fn finish(mut self, start: Nanos, end: Nanos) -> Runs {
        self.end_train(false);
        self.drop_burst();
        let mut runs = Runs {
            glitches: self.glitches,
            has_waveform: self
                .runs
                .iter()
                .any(|run| run.has_waveform || run.pulses > LONGEST_TRAIN),
            ..Runs::default()
        };
        for (index, found) in self.runs.iter().enumerate() {
            let (first, last) = (found.first, found.last);
            let mut run = Span {
                rise: first.rise,
                fall: last.fall,
            };
            // A capture may begin or end in the low part of a period.
            let low_at_start = found
                .first_period
                .is_some_and(|period| first.fall <= start + period);
            if low_at_start && index == 0 {
                run.rise = BEFORE;
            }
            let due = found
                .last_period
                .map_or(last.fall, |period| last.fall.max(last.rise + period));
            if found.last_period.is_some() && due >= end && index + 1 == self.runs.len() {
                run.fall = AFTER;
            }

            if let Some(previous) = runs.longest.last_mut() {
                previous.fall = previous.fall.min(run.rise);
            }
            runs.shortest.push(run);
            runs.longest.push(Span {
                fall: run.fall.max(due),
                ..run
            });
        }
        runs
    }
}

/// Whether the gap between two pulses is part of a period. One of them may be long: full duty.
fn same_run(a: Span, b: Span) -> bool {
    let gap = b.rise - a.fall;
    gap.saturating_add(a.length().min(b.length())) <= LONGEST_PERIOD
}
