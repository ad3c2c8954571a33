// SPDX-License-Identifier: GPL-2.0

//! `trace`: the judge's report on a recorded power sequence.

use std::{
    borrow::Cow,
    error::Error,
    fs,
    io::{self, Write},
    path::Path,
};

use auo_judge::{Fault, Interval, Nanos, Report, Signal, Trace, MS};
use serde::Serialize;

use crate::{
    cli::TraceArgs,
    input,
    output::{self, Status},
};

/// Enough for a quarter of an hour of 20 kHz PWM; it keeps an endless stream from filling memory.
const MAX_INPUT: usize = 1 << 30;

#[derive(Serialize)]
struct JsonReport<'a> {
    file: Cow<'a, str>,
    panel: &'static str,
    violations: usize,
    intervals: Vec<JsonInterval>,
    unjudged: Vec<JsonUnjudged<'a>>,
}

#[derive(Serialize)]
struct JsonInterval {
    name: &'static str,
    what: &'static str,
    start_ms: f64,
    ms: f64,
    min_ms: Option<f64>,
    max_ms: Option<f64>,
    margin_ms: f64,
    fault: Option<&'static str>,
}

#[derive(Serialize)]
struct JsonUnjudged<'a> {
    name: &'static str,
    lacks: &'a str,
}

pub fn run(args: &TraceArgs, out: &mut impl Write) -> io::Result<Status> {
    let (trace, report) = match judge(args) {
        Ok(judged) => judged,
        Err(error) => return Ok(output::trouble(input::name(&args.file), error)),
    };

    if args.json {
        output::json(out, &to_json(&args.file, &report))?;
    } else {
        write!(out, "{report}")?;
    }
    out.flush()?;

    if let Some(path) = &args.svg {
        if let Err(error) = draw(path, &args.file, &auo_judge::svg(&trace, &report)) {
            return Ok(output::trouble(input::name(path), error));
        }
    }
    let clean = report.violations().next().is_none();
    Ok(if clean { Status::Good } else { Status::Bad })
}

fn judge(args: &TraceArgs) -> Result<(Trace, Report), Box<dyn Error>> {
    let bytes = input::read(&args.file, MAX_INPUT)?;
    let trace = match Trace::from_vcd(auo_dump::text(&bytes).as_bytes(), &args.signals) {
        Err(
            error @ auo_judge::Error::NoChannel {
                signal: Signal::Vdd,
                ..
            },
        ) => return Err(format!("{error}; choose one with --signal vdd=CHANNEL").into()),
        other => other?,
    };
    let report = auo_judge::judge(args.panel.model, &trace)?;
    Ok((trace, report))
}

fn draw(path: &Path, source: &Path, svg: &str) -> io::Result<()> {
    match (path.canonicalize(), source.canonicalize()) {
        (Ok(a), Ok(b)) if a == b => Err(io::Error::other("the diagram would overwrite the trace")),
        _ => fs::write(path, svg),
    }
}

fn to_json<'a>(file: &'a Path, report: &'a Report) -> JsonReport<'a> {
    let ms = |time: Nanos| time as f64 / MS as f64;
    let interval = |interval: &Interval| JsonInterval {
        name: interval.name,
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
    };
    let unjudged = report.unjudged.iter().map(|rule| JsonUnjudged {
        name: rule.name,
        lacks: &rule.lacks,
    });
    JsonReport {
        file: file.to_string_lossy(),
        panel: report.model,
        violations: report.violations().count(),
        intervals: report.intervals.iter().map(interval).collect(),
        unjudged: unjudged.collect(),
    }
}
