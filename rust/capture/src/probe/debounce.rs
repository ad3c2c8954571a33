// SPDX-License-Identifier: GPL-2.0

//! Takes bounce and crosstalk off a level signal.

use super::{Digest, Filter, Ramp};
use crate::{
    ms,
    time::{Span, AFTER, BEFORE},
    Error, Nanos, Setting, Signal, MS,
};

/// Short pulses that go on for longer than this, and than 200 glitches, are data or a clock.
const LONGEST_BOUNCE: Nanos = 20 * MS;
/// AUX's own wire is low for no longer than this within a transfer, at 1 Mbit/s.
const LONGEST_AUX_BIT: Nanos = 5_000;

/// So many pulses in a row are a clock or its alias, if they follow each other fast enough.
const CLOCK_PULSES: usize = 8;
/// Fast enough is within so many samples.
const CLOCK_SAMPLES: Nanos = 8;
/// For `video`, it is also within this time. A frame takes less, and a modeset more.
const VIDEO_PERIOD: Nanos = 50 * MS;

/// The error for a signal that should be a level, and does something else.
pub(super) fn no_level(signal: Signal, how: &str) -> Error {
    let instead = match signal {
        Signal::Video => {
            "a pin that is high while video is valid, such as the transmitter's enable"
        }
        _ => "its own pin",
    };
    let reason = format!(
        "{signal} should be a level, but it {how}, as a clock or data does; probe {instead}"
    );
    Error::unusable("capture", reason)
}

/// Edges with less than a glitch between neighbours. An odd number of them is one edge, at the
/// time of the first, and an even number is none.
struct Burst {
    first: Nanos,
    last: Nanos,
    edges: u64,
    rising: bool,
    ramp: Option<Ramp>,
}

pub(super) struct Debouncer {
    /// High pulses shorter than this are ignored.
    shortest_high: Nanos,
    shortest_low: Nanos,
    signal: Signal,
    /// It keeps one span more than this, which shows that there were too many.
    room: usize,
    burst: Option<Burst>,
    /// When a burst began that was too long for bounce.
    restless: Option<Nanos>,
    digest: Digest,
}

impl Debouncer {
    pub fn new(signal: Signal, filter: Filter) -> Self {
        // An AUX transfer is itself a short pulse.
        let (shortest_high, shortest_low) = match signal {
            Signal::Aux => (0, filter.glitch.min(LONGEST_AUX_BIT)),
            _ => (filter.glitch, filter.glitch),
        };
        Self {
            shortest_high,
            shortest_low,
            signal,
            room: filter.room,
            burst: None,
            restless: None,
            digest: Digest::default(),
        }
    }

    pub fn edge(&mut self, time: Nanos, rising: bool, ramp: Option<Ramp>) {
        if time == BEFORE {
            self.digest.spans.clear();
            return self.keep(time, rising);
        }
        let shortest = if rising {
            self.shortest_low
        } else {
            self.shortest_high
        };
        match &mut self.burst {
            Some(burst) if time - burst.last < shortest => {
                (burst.last, burst.edges) = (time, burst.edges + 1);
            }
            _ => {
                self.settle();
                self.burst = Some(Burst {
                    first: time,
                    last: time,
                    edges: 1,
                    rising,
                    ramp,
                });
            }
        }
    }

    fn settle(&mut self) {
        let Some(burst) = self.burst.take() else {
            return;
        };
        if burst.last - burst.first > LONGEST_BOUNCE.max(self.shortest_high.saturating_mul(200)) {
            self.restless.get_or_insert(burst.first);
        }
        if self.signal != Signal::Aux {
            self.digest.glitches += burst.edges / 2;
        }
        if burst.edges % 2 == 1 && self.digest.spans.len() <= self.room {
            self.keep(burst.first, burst.rising);
            if self.signal == Signal::Vdd {
                self.digest.ramps.extend(burst.ramp);
            }
        }
    }

    fn keep(&mut self, time: Nanos, rising: bool) {
        match (rising, self.digest.spans.last_mut()) {
            (true, _) => self.digest.spans.push(Span {
                rise: time,
                fall: AFTER,
            }),
            (false, Some(span)) => span.fall = time,
            (false, None) => {}
        }
    }

    /// The edges of a signal whose samples are `step` apart.
    pub fn finish(mut self, step: Nanos) -> Result<Digest, Error> {
        self.settle();
        let signal = self.signal;
        if let Some(since) = self.restless {
            let reason = format!(
                "{signal} should be a level, but from {} ms on it toggles for longer than bounce \
                 does, so it may be on the wrong channel",
                ms(since)
            );
            return Err(Error::unsettled(reason, Setting::Glitch));
        }
        let period = match signal {
            Signal::Video => VIDEO_PERIOD.max(step.saturating_mul(CLOCK_SAMPLES)),
            _ => step.saturating_mul(CLOCK_SAMPLES),
        };
        let follows = |a: &Span, b: &Span| b.rise.saturating_sub(a.rise) < period;
        let mut trains = self.digest.spans.chunk_by(follows);
        // AUX has trains of transfers, and with no glitch every pulse is meant.
        match trains.find(|train| train.len() >= CLOCK_PULSES && self.shortest_high > 0) {
            Some(train) => {
                let how = format!(
                    "toggles {} times in a row from {} ms on",
                    train.len(),
                    ms(train[0].rise)
                );
                Err(no_level(signal, &how))
            }
            None => Ok(self.digest),
        }
    }
}
