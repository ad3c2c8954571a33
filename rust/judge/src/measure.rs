// SPDX-License-Identifier: GPL-2.0

//! Measures the intervals between the edges of two waves.
//!
//! A power sequence nests: video lies within VDD, light within video, PWM within the LED supply.
//! So nearly every rule is about an outer and an inner wave, on the way in or on the way out.

use crate::{
    limits::Timing,
    line::Line,
    wave::{during, Span, Wave},
    Fault, Interval, Nanos, Trace, MS,
};

/// An HPD pulse that ends under power before it has lasted this long is a spike.
const LONGEST_SPIKE: Nanos = 50 * MS;

/// One limit, and the intervals found for it.
pub(crate) struct Gauge<'a> {
    pub trace: &'a Trace,
    pub timing: Timing,
    pub what: &'static str,
    pub row: Line,
    pub found: &'a mut Vec<Interval>,
}

impl Gauge<'_> {
    /// From each rise of `outer` to the first rise of `inner`.
    pub fn way_in(&mut self, outer: &Wave, inner: &Wave) {
        for &span in outer.iter().filter(|span| span.rose()) {
            match during(inner, span).first() {
                Some(first) if first.rise < span.rise => {} // An order rule reports this.
                Some(first) => self.finished(span.rise, first.rise),
                None if span.fell() && self.timing.limit.max.is_some() => {
                    let interval = self.unfinished(span.rise, span.fall);
                    self.found.push(interval);
                }
                None => self.overdue(span.rise, span.fall),
            }
        }
    }

    /// From the last fall of `inner` to each fall of `outer`.
    pub fn way_out(&mut self, outer: &Wave, inner: &Wave) {
        for &span in outer {
            match during(inner, span).last() {
                Some(last) if !last.fell() || last.fall > span.fall => {}
                Some(last) if span.fell() => self.finished(last.fall, span.fall),
                Some(last) => self.overdue(last.fall, span.fall),
                None => {}
            }
        }
    }

    /// Where `inner` comes back with `outer` still high, but after the maximum has run out.
    pub fn pauses(&mut self, outer: &Wave, inner: &Wave) {
        for &span in outer {
            for pair in during(inner, span).windows(2) {
                self.overdue(pair[0].fall, pair[1].rise);
            }
        }
    }

    /// From each fall of `wave` to its next rise.
    pub fn gaps(&mut self, wave: &Wave) {
        for pair in wave.windows(2) {
            self.finished(pair[0].fall, pair[1].rise);
        }
    }

    /// From each rise of `vdd` to the rise of `hpd` that lasts.
    pub fn hot_plug(&mut self, vdd: &Wave, hpd: &Wave) {
        for &power in vdd.iter().filter(|span| span.rose()) {
            let deadline = power.rise + self.timing.limit.max.unwrap_or(0);
            // HPD may fall later for other reasons: an interrupt, or a cable pulled out.
            let lasts = |pulse: &&Span| {
                pulse.fall >= power.fall || pulse.fall > deadline && pulse.length() >= LONGEST_SPIKE
            };
            match during(hpd, power).iter().find(lasts) {
                Some(pulse) => self.finished(power.rise, pulse.rise.max(power.rise)),
                None => self.overdue(power.rise, power.fall),
            }
        }
    }

    /// Records an interval whose two edges were seen.
    pub fn finished(&mut self, start: Nanos, end: Nanos) {
        let mut interval = self.unfinished(start, end);
        interval.unfinished = false;
        if interval.length() < self.timing.limit.min {
            interval.fault = Some(Fault::TooShort);
        }
        self.found.push(interval);
    }

    /// Records a wait for an edge that did not come, if it outlasted the maximum.
    fn overdue(&mut self, start: Nanos, end: Nanos) {
        let interval = self.unfinished(start, end);
        if interval.fault.is_some() {
            self.found.push(interval);
        }
    }

    fn unfinished(&self, start: Nanos, end: Nanos) -> Interval {
        let Timing { name, limit, .. } = self.timing;
        let end = end.min(self.trace.extent.end);
        let too_long = limit.max.is_some_and(|max| end - start > max);
        Interval {
            name,
            what: self.what,
            start,
            end,
            limit: Some(limit),
            fault: too_long.then_some(Fault::TooLong),
            unfinished: true,
            row: self.row,
            remark: None,
        }
    }
}
