// SPDX-License-Identifier: GPL-2.0

//! An analogue waveform, thinned for drawing.

use crate::Nanos;

/// The most buckets. With half of them, a capture of 2 s is still drawn to 0.1 ms.
const MOST_BUCKETS: usize = 1 << 15;

/// A time, and a value from 0 at the inactive level to 1 at the active one.
type Point = (Nanos, f32);

/// The least and the greatest of some samples in a row.
#[derive(Clone, Copy, Debug)]
struct Bucket {
    least: Point,
    most: Point,
}

impl Bucket {
    fn merge(&mut self, other: Self) {
        if other.least.1 < self.least.1 {
            self.least = other.least;
        }
        // Of equal samples it keeps the first and the last, so that a step stays upright.
        if other.most.1 >= self.most.1 {
            self.most = other.most;
        }
    }
}

/// The outline of any number of samples, in bounded memory.
#[derive(Clone, Debug, Default)]
pub struct Curve {
    buckets: Vec<Bucket>,
    /// How often neighbours have been merged; a bucket takes 2 to this power of samples.
    merges: u32,
    /// The samples that the last bucket still takes.
    room: u64,
}

impl Curve {
    #[inline]
    pub(super) fn add(&mut self, time: Nanos, share: f64) {
        let point = (time, share as f32);
        let single = Bucket {
            least: point,
            most: point,
        };
        if let Some(last) = self.buckets.last_mut().filter(|_| self.room > 0) {
            self.room -= 1;
            return last.merge(single);
        }
        if self.buckets.len() == MOST_BUCKETS {
            let pairs = self.buckets.chunks_exact(2).map(|pair| {
                let mut both = pair[0];
                both.merge(pair[1]);
                both
            });
            self.buckets = pairs.collect();
            self.merges += 1;
        }
        self.buckets.push(single);
        self.room = (1 << self.merges) - 1;
    }

    /// The points in order of time, from 0 at the inactive level to 1 at the active one.
    pub fn points(&self) -> impl Iterator<Item = Point> + '_ {
        self.buckets.iter().flat_map(|&Bucket { least, most }| {
            if least.0 <= most.0 {
                [least, most]
            } else {
                [most, least]
            }
        })
    }
}
