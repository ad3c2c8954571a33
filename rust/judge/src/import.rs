// SPDX-License-Identifier: GPL-2.0

//! Reads the waveforms out of a Value Change Dump.

mod channels;
mod sigrok;

use std::{collections::BTreeMap, io};

use vcd::{Command, Parser, Value};

use crate::{
    wave::{Span, AFTER, BEFORE},
    Error, Nanos, Signal,
};
use channels::Channel;

/// The latest time accepted, 146 years, which leaves room to add a limit to any time.
const LATEST: Nanos = Nanos::MAX / 2;

/// The signals as the file has them.
pub(crate) struct Capture {
    pub start: Nanos,
    pub end: Nanos,
    pub waves: BTreeMap<Signal, Vec<Span>>,
}

pub(crate) fn read(bytes: &[u8], names: &[(String, String)]) -> Result<Capture, Error> {
    if bytes.starts_with(b"PK\x03\x04") {
        return Err(malformed(
            "it is a zip archive; export a sigrok session with `sigrok-cli -i FILE.sr -O vcd`",
        ));
    }
    let text = sigrok::tidy(bytes);
    let mut parser = Parser::new(text.as_slice());
    let (tick, channels) = header(&mut parser)?;
    let mut waves: Vec<_> = channels::assign(&channels, names)?
        .into_iter()
        .map(|(signal, code)| (signal, code, Vec::new()))
        .collect();

    let mut start = None;
    let mut now = 0;
    while let Some(command) = parser.next().transpose().map_err(unreadable)? {
        let (code, value) = match command {
            Command::Timestamp(ticks) => {
                let line = parser.line();
                let time = tick
                    .nanos(ticks)
                    .ok_or_else(|| malformed(format!("the time at line {line} is too large")))?;
                if time < now {
                    return Err(malformed(format!("time runs backwards at line {line}")));
                }
                now = time;
                start.get_or_insert(now);
                continue;
            }
            Command::ChangeScalar(code, value) => (code, value),
            Command::ChangeVector(code, bits) => (code, bits.iter().last().unwrap_or(Value::X)),
            _ => continue,
        };
        let initial = *start.get_or_insert(now) == now;
        for (_, _, wave) in waves.iter_mut().filter(|(_, c, _)| *c == code) {
            set(wave, value == Value::V1, (!initial).then_some(now));
        }
    }

    Ok(Capture {
        start: start.ok_or_else(|| malformed("it has no samples"))?,
        end: now,
        waves: waves.into_iter().map(|(s, _, wave)| (s, wave)).collect(),
    })
}

/// Records a level at `time`, or as the initial one.
fn set(wave: &mut Vec<Span>, high: bool, time: Option<Nanos>) {
    let open = wave.last_mut().filter(|span| !span.fell());
    match (open, high, time) {
        (None, true, _) => wave.push(Span {
            rise: time.unwrap_or(BEFORE),
            fall: AFTER,
        }),
        (Some(span), false, Some(time)) => span.fall = time,
        (Some(_), false, None) => wave.clear(),
        _ => {}
    }
}

/// The file's unit of time, as a fraction of a second.
struct Tick {
    numerator: u32,
    denominator: u64,
}

impl Tick {
    fn nanos(&self, ticks: u64) -> Option<Nanos> {
        let scaled = u128::from(ticks) * u128::from(self.numerator) * 1_000_000_000;
        Nanos::try_from(scaled / u128::from(self.denominator))
            .ok()
            .filter(|&time| time <= LATEST)
    }
}

/// Reads the definitions. `Parser::parse_header` would recurse as deep as the file nests scopes.
fn header(parser: &mut Parser<&[u8]>) -> Result<(Tick, Vec<Channel>), Error> {
    let (mut tick, mut scopes, mut channels) = (None, Vec::new(), Vec::new());
    loop {
        match parser.next().transpose().map_err(unreadable)? {
            Some(Command::Timescale(numerator, unit)) if numerator > 0 => {
                tick = Some(Tick {
                    numerator,
                    denominator: unit.divisor(),
                });
            }
            Some(Command::ScopeDef(_, name)) => scopes.push(name),
            Some(Command::Upscope) => drop(scopes.pop()),
            Some(Command::VarDef(kind, width, code, name, index)) => {
                let name = index.map_or(name.clone(), |index| format!("{name}{index}"));
                channels.push(Channel {
                    scope: scopes.join("."),
                    name,
                    code,
                    one_bit: width == 1 && kind != vcd::VarType::Real,
                });
            }
            Some(Command::Enddefinitions) => break,
            Some(_) => {}
            None => return Err(malformed("it has no $enddefinitions")),
        }
    }
    let tick = tick.ok_or_else(|| malformed("it has no $timescale, so its times have no unit"))?;
    Ok((tick, channels))
}

fn malformed(reason: impl Into<String>) -> Error {
    Error::Malformed(reason.into())
}

fn unreadable(error: io::Error) -> Error {
    malformed(error.to_string())
}
