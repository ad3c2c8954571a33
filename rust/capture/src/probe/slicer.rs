// SPDX-License-Identifier: GPL-2.0

//! Finds the edges of an analogue signal whose levels are known, with their 10 % and 90 % points.

use super::{levels::is_high, Analogue, Curve};
use crate::{time::BEFORE, Levels, Nanos, Source};

/// A signal has switched when it is this far on its way, which leaves 40 % for noise.
const SWITCHED: f64 = 0.7;
/// A supply that is fed from behind does not fall far, so it has switched off at this share of its
/// level, and on at that one.
const SUPPLY_SWITCHED: [f64; 2] = [0.55, 0.78];
/// It has arrived when it is this far.
const ARRIVED: f64 = 0.9;
/// The lead in samples after which an arrival is beyond doubt.
const SURE: u32 = 16;

/// When a signal passed a threshold.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Crossing {
    /// The best estimate.
    pub at: Nanos,
    /// The sample before it.
    pub before: Nanos,
    /// The sample after it.
    pub after: Nanos,
}

/// An edge, or at [`BEFORE`] the initial level.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ramp {
    /// Its direction.
    pub rising: bool,
    /// Its 90 % point, or when it switched if it has none.
    pub time: Nanos,
    /// Where it passes 10 %, if it does.
    pub ten: Option<Crossing>,
    /// Where it passes 90 %, if it does.
    pub ninety: Option<Crossing>,
    /// The least volts from here to the next edge.
    pub least: f64,
    /// The least volts from the edge before to here.
    pub least_before: f64,
}

impl Ramp {
    pub(super) fn middle(&self) -> Nanos {
        self.ten
            .map_or(self.time, |ten| ten.at + (self.time - ten.at) / 2)
    }
}

#[derive(Clone, Copy)]
struct Sample {
    time: Nanos,
    /// From 0 at the inactive level to 1 at the active one.
    share: f64,
}

/// The time from one switch to the next.
///
/// On a slow ramp, noise crosses a threshold many times: the first crossing is too early and the
/// last too late. So each sample that has arrived adds to a lead, and each other takes from it.
/// The arrival is where the lead began that grew greatest, and the departure where it last was so.
struct Plateau {
    high: bool,
    switched: Nanos,
    lead: u32,
    greatest: u32,
    /// Where the present lead began.
    began: Option<Crossing>,
    arrival: Option<Crossing>,
    departure: Option<Crossing>,
    least: f64,
}

impl Plateau {
    fn new(high: bool, switched: Nanos) -> Self {
        Self {
            high,
            switched,
            lead: 0,
            greatest: 0,
            began: None,
            arrival: None,
            departure: None,
            least: f64::MAX,
        }
    }

    /// How far a sample is on the way to this plateau.
    fn progress(&self, sample: Sample) -> f64 {
        if self.high {
            sample.share
        } else {
            1.0 - sample.share
        }
    }

    #[inline]
    fn take(&mut self, previous: Sample, sample: Sample, held: bool) {
        let (from, to) = (self.progress(previous), self.progress(sample));
        let crossing = || {
            // A step from one level to the other is timed as a logic analyser would time it.
            let step = held || from.min(to) < 1.0 - ARRIVED;
            let part = if step {
                1.0
            } else {
                (ARRIVED - from) / (to - from)
            };
            let gap = sample.time - previous.time;
            Some(Crossing {
                at: previous.time + ((gap as f64 * part) as Nanos).clamp(0, gap),
                before: previous.time,
                after: sample.time,
            })
        };
        if to < ARRIVED {
            if from >= ARRIVED && self.lead == self.greatest {
                self.departure = crossing();
            }
            self.lead = self.lead.saturating_sub(1);
        } else if self.lead < SURE {
            if self.lead == 0 {
                self.began = crossing();
            }
            self.lead += 1;
            if self.lead > self.greatest {
                (self.greatest, self.arrival) = (self.lead, self.began);
            }
        }
    }
}

/// What a channel's numbers stand for.
#[derive(Clone, Copy)]
pub(super) struct Wiring {
    /// They are a supply's volts, which count from 0.
    pub supply: bool,
    pub inverted: bool,
    /// Each stands until the next.
    pub held: bool,
}

pub(super) struct Slicer {
    levels: Levels,
    source: Source,
    /// The volts of 0 %.
    zero: f64,
    /// The shares at which it has switched to low, and to high.
    switched: [f64; 2],
    inverted: bool,
    held: bool,
    /// The least volts of the plateau before the present one.
    least: f64,
    state: Option<(Sample, Plateau)>,
    /// Where the plateau before the present one was left.
    departure: Option<Crossing>,
    curve: Curve,
}

impl Slicer {
    pub fn new(levels: Levels, source: Source, wiring: Wiring) -> Self {
        let Wiring {
            supply,
            inverted,
            held,
        } = wiring;
        let (mut zero, mut switched) = (levels.low, [1.0 - SWITCHED, SWITCHED]);
        if supply && source == Source::Found && levels.low < levels.high {
            // A level below 0 V can only be the instrument's offset.
            zero = levels.low.min(0.0);
            let rest = levels.low / levels.high;
            let [down, up] = [1.0 / 3.0, 7.0 / 9.0].map(|part| rest + part * (ARRIVED - rest));
            switched = [down.max(SUPPLY_SWITCHED[0]), up.max(SUPPLY_SWITCHED[1])];
        }
        Self {
            levels,
            source,
            zero,
            switched,
            least: f64::MAX,
            inverted,
            held,
            state: None,
            departure: None,
            curve: Curve::default(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.state.is_none()
    }

    /// Takes a sample. If it ends a plateau, returns the edge that led to that plateau.
    #[inline]
    pub fn sample(&mut self, time: Nanos, volts: f64) -> Option<Ramp> {
        let (low, high, [down, up]) = (self.zero, self.levels.high, self.switched);
        let share = if high > low {
            ((volts - low) / (high - low)).clamp(-10.0, 10.0)
        } else {
            f64::from(is_high(high))
        };
        let share = if self.inverted { 1.0 - share } else { share };
        let sample = Sample { time, share };

        let (last, plateau) = self
            .state
            .get_or_insert_with(|| (sample, Plateau::new(share >= up, BEFORE)));
        let previous = std::mem::replace(last, sample);
        if self.held {
            self.curve.add(time, previous.share);
        }
        self.curve.add(time, share);

        plateau.take(previous, sample, self.held);
        plateau.least = plateau.least.min(volts);
        let stays = if plateau.high {
            share > down
        } else {
            share < up
        };
        if stays {
            return None;
        }
        let ended = std::mem::replace(plateau, Plateau::new(!plateau.high, time));
        plateau.take(previous, sample, self.held);
        plateau.least = volts;
        Some(self.leave(&ended))
    }

    /// The edge that led to `plateau`, which has ended.
    fn leave(&mut self, plateau: &Plateau) -> Ramp {
        let departure = std::mem::replace(&mut self.departure, plateau.departure);
        let initial = plateau.switched == BEFORE;
        let arrival = plateau.arrival.filter(|_| !initial);
        let (ten, ninety) = if plateau.high {
            (departure, arrival)
        } else {
            (arrival, departure)
        };
        Ramp {
            rising: plateau.high,
            time: ninety.map_or(plateau.switched, |crossing| crossing.at),
            ten,
            ninety,
            least: plateau.least,
            least_before: std::mem::replace(&mut self.least, plateau.least),
        }
    }

    /// The last edge, if there was any sample, and the curve up to `end`.
    pub fn finish(mut self, end: Nanos, scaled: bool) -> (Option<Ramp>, Analogue) {
        let last = self.state.take().map(|(sample, plateau)| {
            self.curve.add(end, sample.share);
            self.leave(&plateau)
        });
        let analogue = Analogue {
            levels: self.levels,
            source: self.source,
            scaled,
            curve: self.curve,
        };
        (last, analogue)
    }
}
