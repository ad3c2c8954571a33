// SPDX-License-Identifier: GPL-2.0

//! `trace`: the judge's report on a recorded power sequence.

mod args;
mod json;
mod progress;
mod spool;

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::Path,
};

use auo_judge::{Assessment, Error, Options, Setting, Signal, Trace, Verdict};

use crate::{
    input,
    output::{self, Status},
};
pub use args::TraceArgs;
use progress::Progress;
use spool::Spool;

pub fn run(args: &TraceArgs, out: &mut impl Write) -> io::Result<Status> {
    let (trace, found) = match judge(args) {
        Ok(judged) => judged,
        Err(error) => {
            let message = format!("{error}{}", way_out(&error).unwrap_or_default());
            return Ok(output::trouble(input::name(&args.file), message));
        }
    };

    if args.json {
        output::json(out, &json::report(&args.file, &found))?;
    } else {
        write!(out, "{found}")?;
    }
    out.flush()?;

    if let Some(path) = &args.svg {
        if let Err(error) = draw(path, &args.file, &found.svg(&trace)) {
            return Ok(output::trouble(input::name(path), error));
        }
    }
    Ok(match found.verdict() {
        Verdict::Legal => Status::Good,
        Verdict::Violated => Status::Bad,
        Verdict::Unknown(cause) => output::trouble(input::name(&args.file), cause),
    })
}

fn judge(args: &TraceArgs) -> Result<(Trace, Assessment), Error> {
    let mut options = Options::default();
    options.signals = args.signals.concat();
    options.ignored = auo_judge::unused_signals(args.panel.model)?;
    options.glitch = args.glitch;
    options.levels = args.levels.clone();
    options.scales = args.scales.clone();
    options.time_column = args.time_column.clone();
    options.time_unit = args.time_unit;
    options.sample_rate = args.sample_rate;
    options.decimal = args.decimal;

    let trace = read(&args.file, &options)?;
    let found = auo_judge::assess(args.panel.model, &trace)?;
    Ok((trace, found))
}

fn read(path: &Path, options: &Options) -> Result<Trace, Error> {
    let terminal = progress::terminal();
    let stream: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin().lock())
    } else {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() {
            return Trace::read(Progress::new(file, Some(metadata.len()), terminal), options);
        }
        Box::new(file)
    };
    Trace::read(Progress::new(Spool::new(stream), None, terminal), options)
}

/// The end of a message that names the option which helps.
fn way_out(error: &Error) -> Option<String> {
    let advice = match error {
        Error::NoChannel {
            signal: Signal::Vdd,
            ..
        } => "choose one with --signal vdd=CHANNEL",
        Error::AmbiguousChannel { .. } => "choose one with --signal SIGNAL=SCOPE.CHANNEL",
        Error::NotOneBit(_) => "choose a bit with --signal 'SIGNAL=BUS[0]'",
        Error::Unsettled { setting, .. } => match setting {
            Setting::Glitch => "--glitch 0 judges every pulse",
            Setting::Levels(signal) => {
                return Some(format!(
                    "; if a probe scales it, say so with --scale {signal}=FACTOR, \
                     or give its levels with --levels {signal}=LOW:HIGH"
                ))
            }
            Setting::TimeColumn => "choose one with --time-column NAME",
            Setting::TimeUnit => "give it with --time-unit, as in --time-unit ms",
            Setting::SampleRate => "give it with --sample-rate, as in --sample-rate 1MHz",
            Setting::Decimal => "say which with --decimal point or --decimal comma",
        },
        _ => return None,
    };
    Some(format!("; {advice}"))
}

fn draw(path: &Path, source: &Path, svg: &str) -> io::Result<()> {
    match (path.canonicalize(), source.canonicalize()) {
        (Ok(a), Ok(b)) if a == b => Err(io::Error::other("the diagram would overwrite the trace")),
        _ => fs::write(path, svg),
    }
}
