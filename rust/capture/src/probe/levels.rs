// SPDX-License-Identifier: GPL-2.0

//! Finds the low and the high level of an analogue signal from the time it spends at each value.

use crate::{Levels, Nanos, Signal};

/// No supply or logic signal swings by less, and none is high below it, in volts.
const LEAST_SWING: f64 = 1.0;
/// Two clear levels that are further apart than this are no noise: a probe's factor may be wrong.
const SUSPECT_SWING: f64 = 0.25;
/// A signal that dwells on two levels so far apart may be 1.2 V logic behind a probe of 10:1.
const SMALL_SWING: f64 = 0.11;
/// A supply has dropped if it dwells below this share of its high level.
const DROPPED: f64 = 0.75;
/// A level's noise keeps most samples within this share of it. A leg of LVDS swings by more.
const NOISE: f64 = 0.18;
/// A float's sign, exponent and first 7 bits make its bin, which is under 1 % wide at any scale.
const BINS: usize = 1 << 16;

pub(super) enum Finding {
    /// There was no number but 0 and 1.
    Logic,
    /// They are equal if the signal never switches.
    Levels(Levels),
    /// It stays at this level, too low to be high, and yet it is not plainly off.
    Faint(Levels),
    /// It has no levels that a signal could have; with what it does instead.
    Unclear(String),
    /// Its high level is no level, but swings between these.
    Clock(f64, f64),
}

#[derive(Clone, Copy, Default)]
struct Bin {
    time: f64,
    /// The sum of the values, each times how long it stood.
    sum: f64,
}

impl Bin {
    fn value(&self) -> f64 {
        self.sum / self.time
    }
}

#[derive(Default)]
pub(super) struct Histogram {
    /// The present value, and since when it stands.
    last: Option<(Nanos, f64)>,
    /// The time spent at 0 and at 1, until another value comes.
    logic: [Bin; 2],
    bins: Vec<Bin>,
    samples: u64,
    /// The sum of the squares of the steps from one sample to the next.
    roughness: f64,
}

impl Histogram {
    pub fn is_empty(&self) -> bool {
        self.last.is_none()
    }

    pub fn is_logic(&self) -> bool {
        self.bins.is_empty()
    }

    /// Takes a sample, and tells whether it differs from the last.
    #[inline]
    pub fn add(&mut self, time: Nanos, value: f64) -> bool {
        self.samples += 1;
        match self.last {
            Some((_, last)) if last == value => return false,
            Some((_, last)) => self.roughness += (value - last).powi(2),
            None => {}
        }
        self.close(time);
        self.last = Some((time, value));
        if self.is_logic() && value != 0.0 && value != 1.0 {
            self.bins = vec![Bin::default(); BINS];
            [self.bins[bin(0.0)], self.bins[bin(1.0)]] = self.logic;
        }
        true
    }

    fn close(&mut self, time: Nanos) {
        if let Some((since, value)) = self.last {
            let bin = match self.bins.get_mut(bin(value)) {
                Some(bin) => bin,
                None => &mut self.logic[usize::from(value == 1.0)],
            };
            let time = (time - since).max(1) as f64;
            bin.time += time;
            bin.sum += time * value;
        }
    }

    pub fn finish(&mut self, end: Nanos, signal: Signal) -> Finding {
        if self.is_logic() {
            return Finding::Logic;
        }
        self.close(end);
        let mut bins = std::mem::take(&mut self.bins);
        bins.retain(|bin| bin.time > 0.0);
        bins.sort_by(|a, b| a.value().total_cmp(&b.value()));
        let all = total(&bins);
        let squares = bins
            .iter()
            .map(|bin| bin.time * (bin.value() - all.value()).powi(2));
        // From sample to sample, noise changes by twice its variance, and a level hardly at all.
        let smooth = self.roughness / (self.samples as f64) < squares.sum::<f64>() / all.time / 2.0;
        match find(&bins, smooth, signal == Signal::Vdd) {
            Finding::Levels(levels) if signal == Signal::Video && is_high(levels.high) => {
                let high = &bins[bins.partition_point(|bin| bin.value() < levels.high / 2.0)..];
                let [least, most] = [0.1, 0.9].map(|share| quantile(high, share));
                if most - least > NOISE * levels.high {
                    Finding::Clock(least, most)
                } else {
                    Finding::Levels(levels)
                }
            }
            finding => finding,
        }
    }
}

fn bin(value: f64) -> usize {
    ((value as f32).to_bits() >> 16) as usize
}

/// `bins` are in order, and there is one at least.
fn find(bins: &[Bin], smooth: bool, supply: bool) -> Finding {
    let (least, most) = (bins[0].value(), bins[bins.len() - 1].value());
    let switches = |&Levels { low, high }: &Levels| {
        high - low >= LEAST_SWING && low < high / 2.0
            || supply && smooth && is_high(high) && low < high * DROPPED
    };
    // The widest split is proof against spikes; the one half way finds a level that is rare.
    let widest = levels(bins, widest_split(bins));
    let middle = bins.partition_point(|bin| bin.value() < (least + most) / 2.0);
    if let Some(levels) = widest
        .filter(switches)
        .or(levels(bins, middle).filter(switches))
    {
        return Finding::Levels(levels);
    }

    let [low, usual, high] = [0.01, 0.5, 0.99].map(|share| quantile(bins, share));
    let flat = Levels {
        low: usual,
        high: usual,
    };
    if low >= LEAST_SWING.max(usual / 2.0) {
        return Finding::Levels(flat);
    }
    let swing = widest.map_or(0.0, |levels| levels.high - levels.low);
    let small =
        swing > SUSPECT_SWING && high - low > SUSPECT_SWING || smooth && swing > SMALL_SWING;
    let faint = smooth || usual > SUSPECT_SWING;
    match widest {
        _ if low <= -SUSPECT_SWING * 2.0 || high >= LEAST_SWING => Finding::Unclear(format!(
            "ranges from {least:.2} to {most:.2} V, with no clear low and high"
        )),
        Some(Levels { low, high }) if small || supply && smooth => Finding::Unclear(format!(
            "swings by only {swing:.2} V, from {low:.2} to {high:.2} V"
        )),
        _ if faint && supply => {
            Finding::Unclear(format!("stays at {usual:.2} V, neither off nor on"))
        }
        _ if faint => Finding::Faint(flat),
        _ => Finding::Levels(flat),
    }
}

/// Whether a signal that never leaves this level is high.
pub(super) fn is_high(volts: f64) -> bool {
    volts >= LEAST_SWING
}

/// The split with the greatest variance between its sides, after Otsu.
fn widest_split(bins: &[Bin]) -> usize {
    let all = total(bins);
    let (mut below, mut best) = (Bin::default(), (0.0, 0));
    for (index, bin) in bins[..bins.len() - 1].iter().enumerate() {
        below = total(&[below, *bin]);
        let above = Bin {
            time: all.time - below.time,
            sum: all.sum - below.sum,
        };
        let variance = below.time * above.time * (above.value() - below.value()).powi(2);
        if variance > best.0 {
            best = (variance, index + 1);
        }
    }
    best.1
}

/// The level on each side of a split: where the signal dwells, so that ramps do not count.
fn levels(bins: &[Bin], split: usize) -> Option<Levels> {
    let (below, above) = bins.split_at(split);
    if below.is_empty() || above.is_empty() {
        return None;
    }
    let reach = (total(above).value() - total(below).value()) / 10.0;
    let (low, high) = (plateau(below, reach), plateau(above, reach));

    // A supply that is fed from behind may dwell longer above its low level than on it.
    let lower = &below[..below.partition_point(|bin| bin.value() < low - reach)];
    let ground = plateau(lower, reach);
    let grounded = ground.abs() < reach && low - ground > 1.5 * reach;
    let dwells = total(lower).time > total(below).time / 100.0;
    let low = if grounded && dwells { ground } else { low };
    Some(Levels { low, high })
}

/// The median of the fullest window that is `reach` wide, and of what lies within `reach` of it.
fn plateau(bins: &[Bin], reach: f64) -> f64 {
    let (mut first, mut time, mut fullest) = (0, 0.0, (0.0, 0..0));
    for (last, bin) in bins.iter().enumerate() {
        time += bin.time;
        while first < last && bin.value() - bins[first].value() > reach {
            time -= bins[first].time;
            first += 1;
        }
        if time > fullest.0 {
            fullest = (time, first..last + 1);
        }
    }
    let rough = quantile(&bins[fullest.1], 0.5);
    let near = bins
        .iter()
        .filter(|bin| (bin.value() - rough).abs() <= reach.abs());
    quantile(&Vec::from_iter(near.copied()), 0.5)
}

fn total(bins: &[Bin]) -> Bin {
    Bin {
        time: bins.iter().map(|bin| bin.time).sum(),
        sum: bins.iter().map(|bin| bin.sum).sum(),
    }
}

fn quantile(bins: &[Bin], share: f64) -> f64 {
    let mut left = share * total(bins).time;
    let found = bins.iter().find(|bin| {
        left -= bin.time;
        left <= 0.0
    });
    found.or(bins.last()).map_or(0.0, Bin::value)
}
