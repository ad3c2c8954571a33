// SPDX-License-Identifier: GPL-2.0

//! Judges an instrument's capture, which shows more than levels and proves less than it shows.

use auo_capture::{Crossing, Ramp};

use crate::{
    dimming,
    interval::{ms, Remark},
    limits::{Datasheet, Led, Link},
    line::Line,
    measure::Gauge,
    rules,
    wave::Span,
    Assessment, Error, Fault, Interval, Nanos, Signal, Trace, MS,
};

/// A ramp over so many samples is measured between them. A shorter one is only bounded by them.
const RESOLVED_RAMP: Nanos = 3;

/// Measures `trace` against the limits of `model`, as [`judge`](crate::judge) does, and also
/// against those for VDD's rise and the PWM's waveform. A violation is only what the capture and
/// the datasheet prove: the rest is advice, or is named as not judged.
pub fn assess(model: &str, trace: &Trace) -> Result<Assessment, Error> {
    let sheet = Datasheet::of(model)?.with_own_numbers();
    let pwm = trace.signals.get(&Signal::Pwm);
    let stretches = pwm.map_or(&[][..], |pwm| &pwm.digest.stretches);
    let step = trace.extent.step;
    let mut found = Assessment {
        report: rules::apply(&sheet, trace),
        pwm: dimming::judge(&sheet.pwm, stretches, step),
        glitches: Vec::new(),
        levels: Vec::new(),
        notes: Vec::new(),
        glitch: trace.glitch,
        undecided: None,
        sheet,
    };
    let intervals = &mut found.report.intervals;

    triggered(&sheet, trace, intervals);
    let unseen = rules::drop_unseen(trace, intervals);
    found.undecided = allow_for_sampling(intervals, step);
    if let Some(led) = sheet.led.filter(|led| led.inferred) {
        allow_for_readings(led, intervals);
    }
    let unresolved = rise_times(&sheet, trace, intervals);
    if intervals.is_empty() && found.pwm.is_empty() {
        last_off_time(&sheet, trace, intervals);
    }
    intervals.sort_by_key(|i| (i.start, i.end));

    for (&signal, recorded) in &trace.signals {
        let glitches = Some(recorded.digest.glitches).filter(|&count| count > 0);
        found.glitches.extend(glitches.map(|count| (signal, count)));
        found
            .levels
            .extend(recorded.analogue.as_ref().map(|a| (signal, a.levels)));
    }
    let mut note = |text: String| found.notes.push(text);
    if trace.extent.assumed_seconds {
        note("the times have no unit, and were taken for seconds".into());
    }
    if step > MS {
        note(format!(
            "the samples are {} ms apart, and no time is more exact",
            ms(step)
        ));
    }
    if !trace.extent.blind.is_empty() {
        let length = ms(trace.extent.blind.iter().map(|gap| gap.length()).sum());
        note(format!(
            "not judged: {length} ms of $dumpoff, which cut {unseen} of the intervals"
        ));
    }
    if unresolved {
        let name = sheet.vdd_rise.name;
        note(format!(
            "not judged, for lack of samples from 10 % to 90 % of a rise: {name}"
        ));
    }
    if !stretches
        .iter()
        .all(|stretch| dimming::is_resolved(stretch, step))
    {
        note("not judged: the PWM's waveform where its pulses or gaps last one sample".into());
    }
    if pwm.is_some_and(|pwm| pwm.digest.irregular) {
        note("not judged, as it is too brief or irregular: the PWM's waveform".into());
    }
    found.notes.extend(found.undecided.clone());
    Ok(found)
}

/// A capture that begins with VDD on does not show when it rose, but shows that it was no later.
fn triggered(sheet: &Datasheet, trace: &Trace, intervals: &mut Vec<Interval>) {
    let (timing, what, signal) = match sheet.link {
        Link::Lvds { vdd_to_video } => (vdd_to_video, rules::VDD_TO_VIDEO, Signal::Video),
        Link::Edp { vdd_to_hpd } => (vdd_to_hpd, rules::VDD_TO_HPD, Signal::Hpd),
    };
    let row = Line::Pin(signal);
    let power = trace.vdd().first().filter(|span| !span.rose());
    let awaited = trace
        .wave(row)
        .filter(|wave| wave.first().is_none_or(|span| span.rose()));
    let (Some(power), Some(awaited)) = (power, awaited) else {
        return;
    };
    let power = [Span {
        rise: trace.extent.start,
        ..*power
    }];

    let mut found = Vec::new();
    let mut gauge = Gauge {
        trace,
        timing,
        what,
        row,
        found: &mut found,
    };
    match sheet.link {
        Link::Lvds { .. } => gauge.way_in(&power, awaited),
        Link::Edp { .. } => gauge.hot_plug(&power, awaited),
    }
    let proven = found
        .into_iter()
        .filter(|i| i.fault == Some(Fault::TooLong));
    intervals.extend(proven.map(Interval::at_least));
}

/// Takes back the faults of less than a sample. Tells of one that so leaves its rule wide open.
fn allow_for_sampling(intervals: &mut Vec<Interval>, step: Nanos) -> Option<String> {
    let mut undecided = None;
    intervals.retain_mut(|interval| {
        let Some(fault) = interval.fault.filter(|_| -interval.margin() < step) else {
            return true;
        };
        let bound = match (fault, interval.limit) {
            (Fault::TooShort, Some(limit)) => limit.min,
            (Fault::TooLong, Some(limit)) => limit.max.unwrap_or(0),
            _ => return false,
        };
        if step > bound / 10 {
            let (name, start) = (interval.name, ms(interval.start));
            undecided.get_or_insert(format!(
                "the samples are too far apart to judge {name} at {start} ms"
            ));
            return false;
        }
        (interval.fault, interval.remark) = (None, Some(Remark::WithinSample));
        true
    });
    undecided
}

/// Of the four LED gaps, two have only the minimum and two only the maximum, but which is unknown.
/// If some choice fits the whole trace, its faults become advice.
fn allow_for_readings(led: Led, intervals: &mut [Interval]) {
    let gaps = [
        led.supply_to_pwm,
        led.pwm_to_enable,
        led.disable_to_pwm_off,
        led.pwm_off_to_supply_off,
    ];
    let gaps = gaps.map(|timing| timing.name);
    let [short, long] = [Fault::TooShort, Fault::TooLong].map(|fault| {
        let has = |name: &&str| {
            intervals
                .iter()
                .any(|i| i.name == *name && i.fault == Some(fault))
        };
        Vec::from_iter(gaps.into_iter().filter(has))
    });
    if short.len() > 2 || long.len() > 2 || short.iter().any(|name| long.contains(name)) {
        return;
    }
    for interval in intervals {
        if gaps.contains(&interval.name)
            && interval.fault.is_some_and(|fault| fault != Fault::Order)
        {
            (interval.fault, interval.remark) = (None, Some(Remark::OtherReading));
        }
    }
}

/// Judges each rise of an analogue VDD. Tells whether one had too few samples for that.
fn rise_times(sheet: &Datasheet, trace: &Trace, intervals: &mut Vec<Interval>) -> bool {
    let vdd = &trace.signals[&Signal::Vdd];
    let limit = sheet.vdd_rise.limit;
    let max = limit.max.unwrap_or(Nanos::MAX);
    let decided = |(ten, ninety): &(Crossing, Crossing)| {
        let (least, most) = (ninety.before - ten.after, ninety.after - ten.before);
        let step = ninety.after - ninety.before;
        let resolved = ninety.at - ten.at >= step.saturating_mul(RESOLVED_RAMP).max(1);
        resolved || most < limit.min && most > 0 || least > max || limit.min <= least && most <= max
    };
    let mut gauge = Gauge {
        trace,
        timing: sheet.vdd_rise,
        what: "VDD rise time",
        row: Line::Pin(Signal::Vdd),
        found: intervals,
    };

    let mut unresolved = false;
    // An inverted channel is a switch's pin, not the supply.
    for &Ramp { ten, ninety, .. } in vdd
        .digest
        .ramps
        .iter()
        .filter(|r| r.rising && !vdd.inverted)
    {
        match ten.zip(ninety).filter(decided) {
            Some((ten, ninety)) => gauge.finished(ten.at, ninety.at),
            None => unresolved = true,
        }
    }
    unresolved
}

/// An off time that the capture's end cuts short is legal once it has reached its minimum.
fn last_off_time(sheet: &Datasheet, trace: &Trace, intervals: &mut Vec<Interval>) {
    let Some(&last) = trace.vdd_not_off().last().filter(|span| span.fell()) else {
        return;
    };
    let mut gauge = Gauge {
        trace,
        timing: sheet.off_time,
        what: rules::OFF_TIME,
        row: Line::Pin(Signal::Vdd),
        found: intervals,
    };
    gauge.finished(last.fall, trace.extent.end);
    *intervals = intervals
        .drain(..)
        .filter(|i| i.fault.is_none())
        .map(Interval::at_least)
        .collect();
    rules::drop_unseen(trace, intervals);
}
