// SPDX-License-Identifier: GPL-2.0

//! Judges an analogue VDD in volts: its on level, its off level and its rise.

use auo_capture::{Analogue, Crossing, Ramp, Source};

use crate::{
    line::Line, measure::Gauge, rate::rate, Assessment, Nanos, PwmFault, PwmFigure, Signal, Trace,
    MS,
};

/// A ramp over so many samples is measured between them. A shorter one is only bounded by them.
const RESOLVED_RAMP: Nanos = 3;
/// What an oscilloscope's volts may be off by.
const TOLERANCE: f64 = 0.03;
/// The factors of usual probes.
const FACTORS: [f64; 7] = [10.0, 100.0, 1000.0, 20.0, 50.0, 2.0, 5.0];
/// The share of its on level below which VDD is off.
const OFF: f64 = 0.1;
/// A capture that begins so long before VDD is on does not begin within the rise.
const BEFORE_RISE: Nanos = 20 * MS;

const ON_LEVEL: &str = "vdd-level";
const OFF_LEVEL: &str = "vdd-off-level";

pub(crate) fn judge(found: &mut Assessment, trace: &Trace) {
    let vdd = &trace.signals[&Signal::Vdd];
    let Some(analogue) = &vdd.analogue else {
        return;
    };
    // An inverted channel is a switch's pin, not the supply.
    if vdd.inverted {
        for name in [found.sheet.vdd_rise.name, ON_LEVEL] {
            found.skip(name, "a probe on the supply itself");
        }
        return;
    }
    rise_times(found, trace, &vdd.digest.ramps);
    off_level(found, trace, analogue, &vdd.digest.ramps);
    match vdd.digest.spans.first() {
        Some(_) if analogue.source == Source::Given => {
            found.skip(ON_LEVEL, "VDD's own levels, which --levels replaces")
        }
        Some(on) => on_level(found, analogue, on.rise.max(trace.extent.start)),
        None => {}
    }
}

fn on_level(found: &mut Assessment, analogue: &Analogue, start: Nanos) {
    let (min, max) = found.sheet.vdd_volts;
    let volts = analogue.levels.high - analogue.levels.low.min(0.0);
    let fits =
        |volts: f64, slack: f64| (min * (1.0 - slack)..=max * (1.0 + slack)).contains(&volts);
    if fits(volts, TOLERANCE) {
        if !fits(volts, -TOLERANCE) {
            found.skip(ON_LEVEL, "a voltmeter, so close to a limit");
        }
        return;
    }

    let is = format!("VDD is {volts:.2} V, and the datasheet allows {min:.1} to {max:.1} V");
    let mut factors = FACTORS
        .into_iter()
        .flat_map(|factor| [factor, 1.0 / factor]);
    if let Some(factor) = factors.find(|factor| !analogue.scaled && fits(volts * factor, TOLERANCE))
    {
        found.skip(ON_LEVEL, "the probe's factor");
        found.undecided = Some(format!(
            "{is}; if a probe's factor explains that, give --scale vdd={factor}, and if not, \
             --scale vdd=1"
        ));
        return;
    }
    found.notes.push(format!(
        "{is}; if a probe scales it, say so with --scale vdd=FACTOR"
    ));
    let fault = if volts < min {
        PwmFault::TooLow
    } else {
        PwmFault::TooHigh
    };
    found
        .supply
        .push(figure(ON_LEVEL, start, volts, (min, max), fault));
}

/// Between two power-ups, a VDD that is never off has an off time of 0. At either end of the
/// capture there is no such interval, so its level is the fault.
fn off_level(found: &mut Assessment, trace: &Trace, analogue: &Analogue, ramps: &[Ramp]) {
    let (extent, off) = (
        &trace.extent,
        (100.0 * OFF * analogue.levels.high).round() / 100.0,
    );
    let lingers = |ramp: &&Ramp| ramp.ten.is_none();
    let fault = |start, volts| figure(OFF_LEVEL, start, volts, (0.0, off), PwmFault::TooHigh);

    if let Some(fall) = ramps.iter().filter(lingers).find(|ramp| !ramp.rising) {
        found.notes.push(format!(
            "VDD falls to {:.2} V and no further, and is off only below {off} V; a signal may \
             feed it from behind",
            fall.least
        ));
    }
    let off_time = found.sheet.off_time;
    match ramps.first().filter(lingers) {
        Some(rise)
            if rise.rising
                && rise.time - extent.start
                    > BEFORE_RISE.max(extent.step.saturating_mul(RESOLVED_RAMP)) =>
        {
            found.supply.push(fault(extent.start, rise.least_before));
        }
        _ => {}
    }
    match ramps.last().filter(lingers) {
        Some(fall) if !fall.rising && extent.end - fall.time >= off_time.limit.min => {
            found.supply.push(fault(fall.time, fall.least));
        }
        Some(fall) if !fall.rising => found.skip(off_time.name, "the end of VDD's fall"),
        _ => {}
    }
}

fn figure(
    name: &'static str,
    start: Nanos,
    value: f64,
    (min, max): (f64, f64),
    fault: PwmFault,
) -> PwmFigure {
    PwmFigure {
        name,
        unit: "V",
        start,
        value,
        min,
        max: Some(max),
        fault: Some(fault),
        advice: None,
    }
}

fn rise_times(found: &mut Assessment, trace: &Trace, ramps: &[Ramp]) {
    let timing = found.sheet.vdd_rise;
    let (min, max) = (timing.limit.min, timing.limit.max.unwrap_or(Nanos::MAX));
    let decided = |(ten, ninety): &(Crossing, Crossing)| {
        let (least, most) = (ninety.before - ten.after, ninety.after - ten.before);
        let (step, length) = (ninety.after - ninety.before, ninety.at - ten.at);
        let clear = (length - min).abs().min((max - length).abs()) >= step / 2;
        let resolved = length >= step.saturating_mul(RESOLVED_RAMP).max(1)
            && (clear || trace.extent.step == 0);
        resolved || most < min && most > 0 || least > max || min <= least && most <= max
    };

    for &Ramp { ten, ninety, .. } in ramps.iter().filter(|ramp| ramp.rising) {
        match ten.zip(ninety) {
            Some((ten, ninety)) if decided(&(ten, ninety)) => {
                let (what, row) = ("VDD rise time", Line::Pin(Signal::Vdd));
                let found = &mut found.report.intervals;
                Gauge {
                    trace,
                    timing,
                    what,
                    row,
                    found,
                }
                .finished(ten.at, ninety.at);
            }
            Some(_) if trace.extent.step > 0 => {
                let enough = (min / RESOLVED_RAMP).min(trace.extent.step / 2);
                found.skip(
                    timing.name,
                    &format!("samples at {} or more, which show the rise", rate(enough)),
                );
            }
            _ => found.skip(timing.name, "samples from 10 % to 90 % of a rise"),
        }
    }
}
