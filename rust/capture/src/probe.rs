// SPDX-License-Identifier: GPL-2.0

//! Takes the values that a reader finds, and keeps of each signal only what the rules need.

mod carrier;
mod curve;
mod debounce;
mod dropouts;
mod levels;
mod runs;
mod slicer;

pub use carrier::Stretch;
pub use curve::Curve;
pub use runs::LONGEST_PERIOD;
pub use slicer::{Crossing, Ramp};

use crate::{
    time::BEFORE, Analogue, Digest, Error, Extent, Levels, Nanos, Options, Recorded, Setting,
    Signal, Source, Span,
};
use carrier::Carrier;
use debounce::Debouncer;
use dropouts::Dropouts;
use levels::{Finding, Histogram};
use slicer::{Slicer, Wiring};

/// How much is taken for noise, and how much is kept.
#[derive(Clone, Copy)]
struct Filter {
    glitch: Nanos,
    /// The most spans of all signals together, which bounds the intervals too.
    room: usize,
    /// Whether a regular waveform is a PWM even below 100 Hz.
    slow_pwm: bool,
}

/// The probes on one capture, over one pass or two.
pub(crate) struct Bench {
    filter: Filter,
    levels: Vec<(Signal, Levels, Source)>,
    scales: Vec<(Signal, f64)>,
    probes: Vec<Probe>,
}

impl Bench {
    pub fn new(options: &Options) -> Self {
        Self {
            filter: Filter {
                glitch: options.glitch,
                room: 200_000,
                slow_pwm: true,
            },
            levels: Vec::from_iter(
                options
                    .levels
                    .iter()
                    .map(|&(signal, levels)| (signal, levels, Source::Given)),
            ),
            scales: options.scales.clone(),
            probes: Vec::new(),
        }
    }

    /// A bench that keeps every pulse, however short and however many.
    pub fn exact(options: &Options) -> Self {
        let filter = Filter {
            glitch: 0,
            room: usize::MAX,
            slow_pwm: false,
        };
        Self {
            filter,
            ..Self::new(options)
        }
    }

    /// Begins a pass, with a probe for each signal and whether it is inverted. Numbers are `held`
    /// if each stands until the next, and are otherwise samples of a curve.
    pub fn attach(
        &mut self,
        wires: impl Iterator<Item = (Signal, bool)>,
        held: bool,
    ) -> &mut [Probe] {
        let probes = wires.map(|(signal, inverted)| {
            let given = self.levels.iter().rfind(|(own, ..)| *own == signal);
            let scale = self.scales.iter().rfind(|(own, _)| *own == signal);
            let gauge = match given {
                Some(&(_, levels, source)) => {
                    let supply = signal == Signal::Vdd && !inverted;
                    Gauge::Sliced(Box::new(Slicer::new(
                        levels,
                        source,
                        Wiring {
                            supply,
                            inverted,
                            held,
                        },
                    )))
                }
                None => Gauge::Surveyed(Histogram::default()),
            };
            Probe {
                signal,
                inverted,
                scale: scale.map(|&(_, scale)| scale),
                dropouts: Dropouts::default(),
                gauge,
                line: Line::new(signal, self.filter),
            }
        });
        self.probes = probes.collect();
        &mut self.probes
    }

    /// Finds the levels of the analogue signals, and tells whether that calls for another pass.
    pub fn calibrate(&mut self, extent: &Extent) -> Result<bool, Error> {
        let known = self.levels.len();
        for probe in &mut self.probes {
            let (signal, Gauge::Surveyed(histogram)) = (probe.signal, &mut probe.gauge) else {
                continue;
            };
            match histogram.finish(extent.end + extent.step, signal) {
                Finding::Logic => {}
                Finding::Levels(levels) => self.levels.push((signal, levels, Source::Found)),
                Finding::Faint(levels) => self.levels.push((signal, levels, Source::Faint)),
                Finding::Unclear(what) => {
                    return Err(Error::unsettled(
                        format!("{signal} {what}"),
                        Setting::Levels(signal),
                    ));
                }
                Finding::Clock(least, most) => {
                    let how = format!("swings between {least:.2} and {most:.2} V while it is high");
                    return Err(debounce::no_level(signal, &how));
                }
            }
        }
        Ok(self.levels.len() > known)
    }

    /// What was kept of each signal. The times in which one was out of range are added to `extent`.
    pub fn finish(mut self, extent: &mut Extent) -> Result<Vec<Recorded>, Error> {
        for probe in &mut self.probes {
            probe.dropouts.end(extent.end);
            extent.blind.append(&mut probe.dropouts.blind);
        }
        extent.blind.sort_by_key(|span| span.rise);
        extent.blind.dedup_by(|next: &mut Span, last| {
            let overlaps = next.rise <= last.fall;
            if overlaps {
                last.fall = last.fall.max(next.fall);
            }
            overlaps
        });

        let signals = self.probes.into_iter().map(|probe| probe.finish(extent));
        let signals = signals.collect::<Result<Vec<_>, _>>()?;
        let spans = |recorded: &&Recorded| recorded.digest.spans.len();
        let room = self.filter.room;
        match signals.iter().max_by_key(spans) {
            Some(busiest) if signals.iter().map(|one| spans(&one)).sum::<usize>() > room => {
                let signal = busiest.signal;
                let reason = format!(
                    "its signals go high over {room} times, {signal} most often; check that \
                     channel, or judge a part"
                );
                Err(Error::unusable("capture", reason))
            }
            _ => Ok(signals),
        }
    }

    /// A signal whose probe was given no number.
    pub fn unfed(&self) -> Option<Signal> {
        let unfed = self.probes.iter().find(|probe| match &probe.gauge {
            Gauge::Surveyed(histogram) => histogram.is_empty(),
            Gauge::Sliced(slicer) => slicer.is_empty(),
        });
        unfed.map(|probe| probe.signal)
    }
}

/// Takes the values of one signal, in order of time.
pub(crate) struct Probe {
    signal: Signal,
    inverted: bool,
    scale: Option<f64>,
    dropouts: Dropouts,
    gauge: Gauge,
    line: Line,
}

/// What becomes of numbers.
enum Gauge {
    /// The levels are not known. Until another number comes, 0 and 1 are taken for them.
    Surveyed(Histogram),
    Sliced(Box<Slicer>),
}

impl Probe {
    /// Takes a level, which is the initial one at [`BEFORE`]. An unknown one is never active.
    #[inline]
    pub fn logic(&mut self, time: Nanos, level: Option<bool>) {
        self.line.set(time, level == Some(!self.inverted), None);
    }

    /// Takes a number, which is out of range unless it is finite. The first is the initial level.
    #[inline]
    pub fn number(&mut self, time: Nanos, value: f64) {
        let value = value * self.scale.unwrap_or(1.0);
        if !(value as f32).is_finite() {
            return self.dropouts.add(time);
        }
        self.dropouts.end(time);
        match &mut self.gauge {
            Gauge::Sliced(slicer) => {
                if let Some(ramp) = slicer.sample(time, value) {
                    self.line.ramp(ramp);
                }
            }
            Gauge::Surveyed(histogram) => {
                let initial = histogram.is_empty();
                if histogram.add(time, value) && histogram.is_logic() {
                    self.logic(if initial { BEFORE } else { time }, Some(value == 1.0));
                }
            }
        }
    }

    fn finish(mut self, extent: &Extent) -> Result<Recorded, Error> {
        let mut analogue = None;
        if let Gauge::Sliced(slicer) = self.gauge {
            let (last, found) = slicer.finish(extent.end, self.scale.is_some());
            if let Some(ramp) = last {
                self.line.ramp(ramp);
                analogue = Some(found);
            }
        }
        let digest = match self.line.sink {
            Sink::Level(level) => level.finish(extent.step)?,
            Sink::Pwm(carrier) => carrier.finish(extent),
        };
        Ok(Recorded {
            signal: self.signal,
            inverted: self.inverted,
            digest,
            out_of_range: self.dropouts.count,
            analogue,
        })
    }
}

/// A signal as one bit.
struct Line {
    high: bool,
    sink: Sink,
}

enum Sink {
    Level(Box<Debouncer>),
    Pwm(Box<Carrier>),
}

impl Line {
    fn new(signal: Signal, filter: Filter) -> Self {
        let sink = match signal {
            Signal::Pwm => Sink::Pwm(Box::new(Carrier::new(filter))),
            _ => Sink::Level(Box::new(Debouncer::new(signal, filter))),
        };
        Self { high: false, sink }
    }

    #[inline]
    fn set(&mut self, time: Nanos, high: bool, ramp: Option<Ramp>) {
        if std::mem::replace(&mut self.high, high) != high {
            match &mut self.sink {
                Sink::Level(level) => level.edge(time, high, ramp),
                Sink::Pwm(carrier) => carrier.edge(time, high),
            }
        }
    }

    /// A level is valid above 90 %, and a PWM's duty is measured half way.
    fn ramp(&mut self, ramp: Ramp) {
        let time = match self.sink {
            Sink::Level(_) => ramp.time,
            Sink::Pwm(_) => ramp.middle(),
        };
        self.set(time, ramp.rising, Some(ramp));
    }
}
