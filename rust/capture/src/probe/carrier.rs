// SPDX-License-Identifier: GPL-2.0

//! Tells a PWM's waveform from glitches, and measures it where it is regular.

use std::collections::{BTreeMap, VecDeque};

use super::{
    runs::{Joiner, LONGEST_PERIOD},
    Digest, Extent, Filter,
};
use crate::{
    time::{Span, AFTER, BEFORE},
    Nanos, MS,
};

/// So many periods in a row, each like the last, are a waveform.
const STREAK: usize = 4;
/// The period of the slowest waveform that is recognised, 20 Hz.
const SLOWEST: Nanos = 50 * MS;
/// A stretch is measured once it has lasted this long.
const FULL_STRETCH: Nanos = 5 * MS;
/// One that ends before it has lasted this long may be bounce.
const SHORTEST_STRETCH: Nanos = MS / 2;

/// Periods of a waveform that follow each other.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    /// Its first rise.
    pub start: Nanos,
    /// The sum of the periods.
    pub length: Nanos,
    /// How many they are.
    pub periods: u32,
    /// The sum of the pulses.
    pub high: Nanos,
    shortest_period: Nanos,
    longest_period: Nanos,
}

impl Stretch {
    /// Its frequency.
    pub fn hertz(&self) -> f64 {
        f64::from(self.periods) * 1e9 / self.length as f64
    }

    /// The share of the time in which it is high.
    pub fn duty(&self) -> f64 {
        self.high as f64 / self.length as f64
    }

    /// How far its periods differ, which shows how exactly its edges were timed.
    pub fn jitter(&self) -> Nanos {
        self.longest_period - self.shortest_period
    }
}

pub(super) struct Carrier {
    filter: Filter,
    /// The rise of the pulse that is under way.
    rise: Option<Nanos>,
    /// The last pulse, and the period that led to it if that could be a waveform's.
    last: Option<(Span, Option<Nanos>)>,
    /// The pulses that may yet turn out to begin a waveform.
    waiting: VecDeque<Span>,
    /// The periods in a row that were alike.
    streak: usize,
    stretch: Option<Stretch>,
    /// Of each frequency, to 0.2 %, the stretches with the least duty: a full one and not.
    least: BTreeMap<(i32, bool), Stretch>,
    runs: Joiner,
}

impl Carrier {
    pub fn new(filter: Filter) -> Self {
        Self {
            filter,
            rise: None,
            last: None,
            waiting: VecDeque::new(),
            streak: 0,
            stretch: None,
            least: BTreeMap::new(),
            runs: Joiner::new(filter.glitch, filter.room),
        }
    }

    #[inline]
    pub fn edge(&mut self, time: Nanos, rising: bool) {
        match (rising, self.rise.take()) {
            (true, _) => self.rise = Some(time),
            (false, Some(rise)) if time != BEFORE => self.pulse(Span { rise, fall: time }),
            (false, _) => {}
        }
    }

    fn pulse(&mut self, pulse: Span) {
        let (previous, last_period) = self.last.unzip();
        let period = previous.and_then(|previous| self.period(previous, pulse));
        self.last = Some((pulse, period));

        let alike = |(a, b): (Nanos, Nanos)| 2 * a.max(b) <= 3 * a.min(b);
        if period.zip(last_period.flatten()).is_some_and(alike) {
            self.streak += 1;
        } else {
            self.end_stretch();
            self.streak = usize::from(period.is_some());
            // The pulse before this one is the first of the new streak.
            while self.waiting.len() > self.streak {
                self.release();
            }
        }
        if let Some((previous, period)) = previous.zip(period) {
            self.measure(previous, period);
        }

        if self.streak > STREAK {
            return self.runs.waveform(pulse, true);
        }
        self.waiting.push_back(pulse);
        if self.streak == STREAK {
            // The first pulse is not waiting if it also ended the streak before.
            let mut continued = self.waiting.len() == STREAK;
            for pulse in self.waiting.drain(..) {
                self.runs
                    .waveform(pulse, std::mem::replace(&mut continued, true));
            }
        }
    }

    /// The time from one pulse to the next, if it could be a waveform's period.
    fn period(&self, previous: Span, pulse: Span) -> Option<Nanos> {
        let period = pulse.rise.saturating_sub(previous.rise);
        // Crosstalk from a sequence with even gaps must not pass for a slow waveform.
        let slow = self.filter.slow_pwm && previous.length() >= self.filter.glitch;
        let longest = if slow { SLOWEST } else { LONGEST_PERIOD };
        (0 < period && period <= longest).then_some(period)
    }

    fn release(&mut self) {
        if let Some(pulse) = self.waiting.pop_front() {
            self.runs.single(pulse);
        }
    }

    fn measure(&mut self, pulse: Span, period: Nanos) {
        let stretch = self.stretch.get_or_insert(Stretch {
            start: pulse.rise,
            length: 0,
            periods: 0,
            high: 0,
            shortest_period: period,
            longest_period: period,
        });
        stretch.length += period;
        stretch.periods += 1;
        stretch.high += pulse.length();
        stretch.shortest_period = stretch.shortest_period.min(period);
        stretch.longest_period = stretch.longest_period.max(period);
        if stretch.length >= FULL_STRETCH && stretch.periods as usize >= STREAK {
            self.end_stretch();
        }
    }

    fn end_stretch(&mut self) {
        let counts = |s: &Stretch| s.length >= SHORTEST_STRETCH && s.periods as usize >= STREAK;
        if let Some(stretch) = self.stretch.take().filter(counts) {
            let frequency = (stretch.hertz().log10() * 1000.0).floor() as i32;
            let key = (frequency, stretch.length >= FULL_STRETCH);
            let least = self.least.entry(key).or_insert(stretch);
            if stretch.duty() < least.duty() {
                *least = stretch;
            }
        }
    }

    pub fn finish(mut self, extent: &Extent) -> Digest {
        self.edge(AFTER, false);
        self.end_stretch();
        while !self.waiting.is_empty() {
            self.release();
        }
        let runs = self.runs.finish(extent.start, extent.end);
        let mut stretches = Vec::from_iter(self.least.into_values());
        stretches.sort_by_key(|stretch| stretch.start);
        Digest {
            spans: runs.shortest,
            longest: runs.longest,
            glitches: runs.glitches,
            irregular: runs.has_waveform && stretches.is_empty(),
            stretches,
            ..Digest::default()
        }
    }
}
