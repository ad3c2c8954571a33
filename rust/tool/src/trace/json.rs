// SPDX-License-Identifier: GPL-2.0

//! The report as `--json` prints it.

use std::{borrow::Cow, collections::BTreeMap, path::Path};

use auo_judge::{Assessment, Fault, Interval, Nanos, PwmFault, PwmFigure, Signal, Verdict, MS};
use serde::{Serialize, Serializer};

#[derive(Serialize)]
pub struct Report<'a> {
    file: Cow<'a, str>,
    panel: &'static str,
    violations: usize,
    #[serde(serialize_with = "intervals")]
    intervals: &'a Assessment,
    unjudged: Vec<Unjudged<'a>>,
    verdict: &'static str,
    pwm: Vec<Figure>,
    glitches: BTreeMap<&'static str, u64>,
    levels: BTreeMap<&'static str, [f64; 2]>,
    notes: &'a [String],
    supply: Vec<Figure>,
    out_of_range: BTreeMap<&'static str, u64>,
}

#[derive(Serialize)]
struct Row {
    name: &'static str,
    what: &'static str,
    start_ms: f64,
    ms: f64,
    min_ms: Option<f64>,
    max_ms: Option<f64>,
    margin_ms: f64,
    fault: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    advice: Option<&'static str>,
}

#[derive(Serialize)]
struct Unjudged<'a> {
    name: &'static str,
    lacks: &'a str,
}

#[derive(Serialize)]
struct Figure {
    name: &'static str,
    start_ms: f64,
    value: f64,
    unit: &'static str,
    min: f64,
    max: Option<f64>,
    fault: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    advice: Option<&'static str>,
}

pub fn report<'a>(file: &'a Path, found: &'a Assessment) -> Report<'a> {
    let unjudged = found.report.unjudged.iter().map(|rule| Unjudged {
        name: found.stable_name(rule.name),
        lacks: &rule.lacks,
    });
    let levels = found.levels.iter();
    let counts = |counts: &[(Signal, u64)]| {
        BTreeMap::from_iter(counts.iter().map(|&(signal, count)| (signal.name(), count)))
    };
    Report {
        file: file.to_string_lossy(),
        panel: found.report.model,
        violations: found.violations(),
        intervals: found,
        unjudged: unjudged.collect(),
        verdict: match found.verdict() {
            Verdict::Legal => "legal",
            Verdict::Violated => "violated",
            Verdict::Unknown(_) => "unknown",
        },
        pwm: found.pwm.iter().map(figure).collect(),
        glitches: counts(&found.glitches),
        levels: levels
            .map(|(signal, volts)| (signal.name(), [volts.low, volts.high]))
            .collect(),
        notes: &found.notes,
        supply: found.supply.iter().map(figure).collect(),
        out_of_range: counts(&found.out_of_range),
    }
}

/// Writes one after the other, as there may be a million.
fn intervals<S: Serializer>(found: &Assessment, serializer: S) -> Result<S::Ok, S::Error> {
    let row = |interval: &Interval| Row {
        name: found.stable_name(interval.name),
        what: interval.what,
        start_ms: ms(interval.start),
        ms: ms(interval.length()),
        min_ms: interval.limit.map(|limit| ms(limit.min)),
        max_ms: interval.limit.and_then(|limit| limit.max).map(ms),
        margin_ms: ms(interval.margin()),
        fault: interval.fault.map(|fault| match fault {
            Fault::TooShort => "too-short",
            Fault::TooLong => "too-long",
            Fault::Order => "order",
        }),
        advice: interval.advice(),
    };
    serializer.collect_seq(found.report.intervals.iter().map(row))
}

fn figure(figure: &PwmFigure) -> Figure {
    Figure {
        name: figure.name,
        start_ms: ms(figure.start),
        value: figure.value,
        unit: figure.unit,
        min: figure.min,
        max: figure.max,
        fault: figure.fault.map(|fault| match fault {
            PwmFault::TooLow => "too-low",
            PwmFault::TooHigh => "too-high",
        }),
        advice: figure.advice,
    }
}

fn ms(time: Nanos) -> f64 {
    time as f64 / MS as f64
}
