// SPDX-License-Identifier: GPL-2.0

//! A time axis on which 10 ms and 500 ms are both legible.

use crate::{Nanos, MS};

/// The most instants that one diagram shows.
const MOST_INSTANTS: usize = 48;
/// The width that an axis fills, unless it needs more.
const WIDTH: f64 = 860.0;

/// Instants, each placed after the last by the logarithm of the time between them.
pub(crate) struct Axis {
    points: Vec<(Nanos, f64)>,
}

impl Axis {
    /// Lays out `instants`, which must not be empty, from `left` on. If there are too many, it
    /// keeps those around `focus`.
    pub fn new(mut instants: Vec<Nanos>, focus: Nanos, left: f64) -> Self {
        instants.sort_unstable();
        instants.dedup();
        let first = instants
            .partition_point(|&time| time < focus)
            .saturating_sub(MOST_INSTANTS / 2)
            .min(instants.len().saturating_sub(MOST_INSTANTS));
        let shown = &instants[first..instants.len().min(first + MOST_INSTANTS)];

        let step = |gap: Nanos| 3.0 + 8.0 * (gap.min(1000 * MS) as f64 / MS as f64).ln_1p();
        let natural: f64 = shown.windows(2).map(|pair| step(pair[1] - pair[0])).sum();
        let stretch = (WIDTH / natural.max(1.0)).max(1.0);

        let mut points = vec![(shown[0], left)];
        let mut x = left;
        for pair in shown.windows(2) {
            x += stretch * step(pair[1] - pair[0]);
            points.push((pair[1], x));
        }
        Self { points }
    }

    /// The instants shown, with their positions.
    pub fn points(&self) -> &[(Nanos, f64)] {
        &self.points
    }

    pub fn start(&self) -> Nanos {
        self.points[0].0
    }

    pub fn end(&self) -> Nanos {
        self.points[self.points.len() - 1].0
    }

    /// The position of the axis's right end.
    pub fn right(&self) -> f64 {
        self.x(self.end()).max(self.points[0].1 + WIDTH)
    }

    /// The position of `time`, or of the nearer end if it is not shown.
    pub fn x(&self, time: Nanos) -> f64 {
        let time = time.clamp(self.start(), self.end());
        let next = self.points.partition_point(|point| point.0 < time);
        let (t1, x1) = self.points[next];
        if t1 == time {
            return x1;
        }
        let (t0, x0) = self.points[next - 1];
        x0 + (x1 - x0) * (time - t0) as f64 / (t1 - t0) as f64
    }
}
