// SPDX-License-Identifier: GPL-2.0

//! The definitions of a Value Change Dump.

use std::{collections::HashMap, io::Read, rc::Rc};

use super::{is_chatter, malformed, unexpected};
use crate::{
    import::{
        channels::{Channel, Kind},
        text::{quoted, string, Scanner},
        LATEST,
    },
    Error, Nanos, Options, Quantity, Setting,
};

/// The most memory that the definitions may take: enough for half a million variables.
const ROOM: usize = 128 << 20;
/// What a definition takes beside its names.
const OVERHEAD: usize = 200;
/// The most words of a command that are kept.
const MOST_ARGUMENTS: usize = 32;
const FEMTOS: u128 = 1_000_000;

pub(super) struct Header {
    pub tick: Tick,
    pub channels: Vec<Channel>,
    /// The number of each identifier code.
    sources: HashMap<Vec<u8>, usize>,
}

impl Header {
    pub fn read(words: &mut Scanner<impl Read>, options: &Options) -> Result<Self, Error> {
        let (mut unit, mut channels, mut sources) = (None, Vec::new(), HashMap::new());
        let mut scopes: Vec<Rc<str>> = Vec::new();
        let mut used = 0;
        loop {
            let word = words.word()?;
            let word = word.ok_or_else(|| malformed("it has no $enddefinitions"))?;
            let (keyword, line) = (word.bytes.to_vec(), word.line);
            match &keyword[..] {
                b"$enddefinitions" | b"$dumpvars" => break,
                b"$end" => continue,
                [b'$', ..] => {}
                _ if is_chatter(word) => {
                    words.skip_line()?;
                    continue;
                }
                _ => return Err(unexpected(word)),
            }

            let arguments = arguments(words, line)?;
            let scope = scopes.last().cloned().unwrap_or_default();
            match (&keyword[..], &arguments[..]) {
                (b"$timescale", scale) => {
                    let scale = scale.concat();
                    unit = Quantity::Time.parse(&string(&scale));
                    if unit.is_none() && options.time_unit.is_none() {
                        let reason = format!("its $timescale {} is no time", quoted(&scale));
                        return Err(Error::unsettled(reason, Setting::TimeUnit));
                    }
                }
                (b"$scope", arguments) => {
                    let name = string(&arguments.get(1..).unwrap_or_default().join(&b' '));
                    let path = format!("{scope}.{name}");
                    used += OVERHEAD + path.len();
                    scopes.push(path.trim_matches('.').into());
                }
                (b"$upscope", _) => drop(scopes.pop()),
                (b"$var", [kind, width, code, name @ ..]) => {
                    let next = sources.len();
                    let source = *sources.entry(code.clone()).or_insert(next);
                    let channel = variable(kind, width, string(&name.join(&b' ')), source);
                    used += OVERHEAD + code.len() + 2 * channel.name.len();
                    channels.push(Channel { scope, ..channel });
                }
                (b"$var", _) => {
                    return Err(malformed(format!("the $var at line {line} is cut short")))
                }
                _ => {}
            }
            if used > ROOM {
                return Err(malformed("it defines too much; dump fewer variables"));
            }
        }

        let Some(unit) = options.time_unit.or(unit) else {
            let reason = "it has no $timescale, so its times have no unit";
            return Err(Error::unsettled(reason, Setting::TimeUnit));
        };
        Ok(Self {
            tick: Tick::new(unit).ok_or_else(|| malformed("its unit of time is out of range"))?,
            channels,
            sources,
        })
    }

    pub fn declares(&self, code: &[u8]) -> bool {
        self.sources.contains_key(code)
    }

    /// The identifier code that has the number `source`.
    pub fn code(&self, source: usize) -> &[u8] {
        let found = self.sources.iter().find(|(_, &number)| number == source);
        found.map_or(&[], |(code, _)| code)
    }
}

/// The words up to the `$end` of the command at `line`.
pub(super) fn arguments(words: &mut Scanner<impl Read>, line: u64) -> Result<Vec<Vec<u8>>, Error> {
    let mut arguments = Vec::new();
    while let Some(word) = words.word()? {
        let last = word.bytes.strip_suffix(b"$end");
        let argument = last.unwrap_or(word.bytes);
        if !argument.is_empty() && arguments.len() < MOST_ARGUMENTS {
            arguments.push(argument[..argument.len().min(1 << 16)].to_vec());
        }
        if last.is_some() {
            return Ok(arguments);
        }
    }
    Err(malformed(format!("the command at line {line} has no $end")))
}

fn variable(kind: &[u8], width: &[u8], name: String, source: usize) -> Channel {
    let range = || {
        let (bus, range) = name.strip_suffix(']')?.rsplit_once('[')?;
        let (first, last) = range.split_once(':')?;
        let [first, last] = [first, last].map(|bit| bit.trim().parse().ok());
        Some((bus.trim_end().to_owned(), (first?, last?)))
    };
    let (alias, range) = range().unzip();
    let kind = match (kind, string(width).parse::<u32>()) {
        (b"real" | b"realtime" | b"shortreal" | b"real_parameter", _) => Kind::Single,
        (b"string" | b"port", _) | (_, Ok(0) | Err(_)) => Kind::Text,
        (_, Ok(1)) => Kind::Single,
        (_, Ok(width)) => {
            let (first, last) = range.unwrap_or((i64::from(width) - 1, 0));
            Kind::Bus(first, last)
        }
    };
    Channel {
        alias,
        kind,
        ..Channel::single(name, source)
    }
}

/// The file's unit of time.
pub(super) struct Tick {
    femtos: u128,
    /// The same in nanoseconds, if it is a whole number of them.
    nanos: Option<u128>,
}

impl Tick {
    fn new(seconds: f64) -> Option<Self> {
        // Whole nanoseconds are counted apart, as femtoseconds would outgrow a float's precision.
        let nanos = seconds * 1e9;
        let femtos = if (nanos / nanos.round() - 1.0).abs() < 1e-12 {
            (nanos.round() as u128).checked_mul(FEMTOS)?
        } else {
            (seconds * 1e15).round() as u128
        };
        (femtos > 0).then_some(Self {
            femtos,
            nanos: (femtos % FEMTOS == 0).then_some(femtos / FEMTOS),
        })
    }

    /// The time of a timestamp, or what is wrong with it.
    #[inline]
    pub fn nanos(&self, ticks: &[u8]) -> Result<Nanos, &'static str> {
        let whole = ticks.iter().try_fold(0_u64, |sum, &digit| {
            let digit = char::from(digit).to_digit(10)?;
            sum.checked_mul(10)?.checked_add(digit.into())
        });
        let nanos = match (whole.filter(|_| !ticks.is_empty()), self.nanos) {
            (Some(ticks), Some(nanos)) => nanos.checked_mul(ticks.into()),
            (Some(ticks), None) => self
                .femtos
                .checked_mul(ticks.into())
                .map(|all| all / FEMTOS),
            (None, _) => match string(ticks).parse::<f64>() {
                Ok(ticks) if ticks >= 0.0 => {
                    Some((ticks * self.femtos as f64 / 1e6).round() as u128)
                }
                _ => return Err("not a number of 0 or more"),
            },
        };
        let nanos = nanos.and_then(|nanos| Nanos::try_from(nanos).ok());
        nanos.filter(|&time| time <= LATEST).ok_or("too large")
    }
}
