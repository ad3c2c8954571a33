// SPDX-License-Identifier: GPL-2.0

//! Turns a PWM waveform into the spans in which it runs.

use crate::{
    wave::{Span, Wave, AFTER, BEFORE},
    Nanos, MS,
};

/// The period of the slowest PWM that any of the panels takes, 100 Hz, and 5 % for its clock.
const LONGEST_PERIOD: Nanos = 10 * MS + MS / 2;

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
}

/// Finds the runs in a trace from `start` to `end`. A wave that does not toggle stays as it is.
pub(crate) fn runs(wave: &Wave, start: Nanos, end: Nanos) -> Runs {
    let mut runs = Runs::default();
    for pulses in wave.chunk_by(|&a, &b| same_run(a, b)) {
        let (first, last) = (pulses[0], pulses[pulses.len() - 1]);
        let mut periods = pulses
            .windows(2)
            .map(|pair| pair[1].rise.saturating_sub(pair[0].rise))
            .filter(|&period| period <= LONGEST_PERIOD);
        let first_period = periods.next();
        let last_period = periods.next_back().or(first_period);

        let mut run = Span {
            rise: first.rise,
            fall: last.fall,
        };
        // A capture may begin or end in the low part of a period.
        let low_at_start = first_period.is_some_and(|period| first.fall <= start + period);
        if low_at_start && runs.shortest.is_empty() {
            run.rise = BEFORE;
        }
        let due = last_period.map_or(last.fall, |period| last.fall.max(last.rise + period));
        if last_period.is_some() && due >= end && wave.last() == Some(&last) {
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

/// Whether the gap between two pulses is part of a period. One of them may be long: full duty.
fn same_run(a: Span, b: Span) -> bool {
    let gap = b.rise - a.fall;
    gap.saturating_add(a.length().min(b.length())) <= LONGEST_PERIOD
}
