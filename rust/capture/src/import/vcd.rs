// SPDX-License-Identifier: GPL-2.0

//! Reads a Value Change Dump.
//!
//! No crate that builds with the oldest supported compiler both streams and takes what real tools
//! write, and none tells where `$dumpoff` begins and ends.

mod header;

use std::io::Read;

use super::{
    channels::{self, Tap},
    text::{quoted, Piece, Scanner},
};
use crate::{
    probe::{Bench, Probe},
    time::{Span, BEFORE},
    Error, Extent, Nanos, Options,
};
use header::Header;

/// The most times that a dump may be switched off.
const MOST_PAUSES: usize = 100_000;

/// Whether a text that begins with `head` is a dump.
pub(super) fn is_dump(head: &[u8]) -> bool {
    let keywords = [
        "$date",
        "$version",
        "$comment",
        "$timescale",
        "$scope",
        "$var",
    ];
    let is_keyword = |word: &[u8]| keywords.iter().any(|known| known.as_bytes() == word);
    let mut lines = head.split(|&byte| byte == b'\n' || byte == b'\r');
    head.trim_ascii_start().starts_with(b"$")
        || lines.any(|line| {
            let mut words = line.trim_ascii().split(u8::is_ascii_whitespace);
            words.next().is_some_and(is_keyword)
        })
}

pub(super) fn read(text: impl Read, options: &Options, bench: &mut Bench) -> Result<Extent, Error> {
    let mut words = Scanner::new(text);
    let header = Header::read(&mut words, options)?;
    let wires = channels::assign(&header.channels, options)?;
    let probes = bench.attach(wires.iter().map(|wire| (wire.signal, wire.inverted)), true);
    let taps = wires.iter().zip(probes).map(|(wire, probe)| {
        let code = header.code(wire.tap.source);
        (code, wire.tap, probe)
    });

    let mut body = Body {
        header: &header,
        taps: taps.collect(),
        start: None,
        now: 0,
        off_since: None,
        blind: Vec::new(),
    };
    body.read(&mut words)?;
    Ok(Extent {
        start: body.start.ok_or_else(|| malformed("it has no samples"))?,
        end: body.off_since.unwrap_or(body.now),
        blind: body.blind,
        ..Extent::default()
    })
}

/// What follows the definitions.
struct Body<'a> {
    header: &'a Header,
    taps: Vec<(&'a [u8], Tap, &'a mut Probe)>,
    start: Option<Nanos>,
    now: Nanos,
    /// When `$dumpoff` came, while it holds.
    off_since: Option<Nanos>,
    blind: Vec<Span>,
}

impl<'a> Body<'a> {
    fn read(&mut self, words: &mut Scanner<impl Read>) -> Result<(), Error> {
        let mut value = Vec::new();
        while let Some(word) = words.word()? {
            let (kind, rest, line) = (word.bytes[0], &word.bytes[1..], word.line);
            match kind.to_ascii_lowercase() {
                b'#' => self.advance(rest, line)?,
                b'0' | b'1' | b'x' | b'z' if !rest.is_empty() => self.bits(rest, &[kind]),
                // VHDL's further states are letters that could also begin a stray word.
                b'u' | b'w' | b'l' | b'h' | b'-' if self.header.declares(rest) => {
                    self.bits(rest, &[kind]);
                }
                b'$' => match word.bytes {
                    b"$dumpoff" => self.switch_off(),
                    b"$dumpon" => self.switch_on()?,
                    b"$dumpvars" | b"$dumpall" | b"$end" => {}
                    _ => drop(header::arguments(words, line)?),
                },
                _ if is_chatter(word) => words.skip_line()?,
                kind if matches!(kind, b'b' | b'r' | b's' | b'p') || is_state(word.bytes) => {
                    value.clear();
                    value.extend(if is_state(word.bytes) {
                        word.bytes
                    } else {
                        rest
                    });
                    self.spaced_change(words, kind, &value, line)?;
                }
                _ => return Err(unexpected(word)),
            }
        }
        Ok(())
    }

    /// Takes a change whose code is a word of its own.
    fn spaced_change(
        &mut self,
        words: &mut Scanner<impl Read>,
        kind: u8,
        value: &[u8],
        line: u64,
    ) -> Result<(), Error> {
        let invalid = || malformed(format!("{} at line {line} is no value", quoted(value)));
        // A port's value is followed by two strengths.
        for _ in 0..if kind == b'p' { 2 } else { 0 } {
            words.word()?;
        }
        let Some(code) = words.word()?.map(|word| word.bytes) else {
            return Err(malformed(format!("it ends within a change at line {line}")));
        };
        match kind {
            b's' | b'p' if self.header.declares(code) => {}
            b's' | b'p' => return Err(invalid()),
            b'r' => {
                let number = std::str::from_utf8(value).ok().and_then(|v| v.parse().ok());
                self.real(code, number.ok_or_else(invalid)?);
            }
            _ if value.chunks(1).all(is_state) => self.bits(code, value),
            _ => return Err(invalid()),
        }
        Ok(())
    }

    fn advance(&mut self, ticks: &[u8], line: u64) -> Result<(), Error> {
        let time = self.header.tick.nanos(ticks);
        let time =
            time.map_err(|fault| malformed(format!("the time at line {line} is {fault}")))?;
        if time < self.now {
            return Err(malformed(format!("time runs backwards at line {line}")));
        }
        self.now = time;
        self.start.get_or_insert(time);
        Ok(())
    }

    #[inline]
    fn bits(&mut self, code: &[u8], bits: &[u8]) {
        let initial = *self.start.get_or_insert(self.now) == self.now;
        let time = if initial { BEFORE } else { self.now };
        for (tap, probe) in self.listeners(code) {
            // A vector's leading zeros are left out, and so are repeats of a leading x or z.
            let written = bits
                .iter()
                .rev()
                .nth(tap.bit.try_into().unwrap_or(usize::MAX));
            let level = match (written, bits.first()) {
                (Some(&state), _) => level(state),
                (None, first) => first.and_then(|&state| level(state)).map(|_| false),
            };
            probe.logic(time, level);
        }
    }

    fn real(&mut self, code: &[u8], value: f64) {
        let now = self.now;
        self.start.get_or_insert(now);
        if value.is_finite() {
            for (_, probe) in self.listeners(code) {
                probe.number(now, value.clamp(f32::MIN.into(), f32::MAX.into()));
            }
        }
    }

    /// The probes on a code. There are none while the dump is off, as its values mean nothing.
    #[inline]
    fn listeners<'s>(
        &'s mut self,
        code: &'s [u8],
    ) -> impl Iterator<Item = (Tap, &'s mut Probe)> + use<'s, 'a> {
        let on = self.off_since.is_none();
        let taps = self.taps.iter_mut();
        taps.filter(move |(own, ..)| on && own.iter().eq(code))
            .map(|(_, tap, probe)| (*tap, &mut **probe))
    }

    fn switch_off(&mut self) {
        self.start.get_or_insert(self.now);
        self.off_since.get_or_insert(self.now);
    }

    fn switch_on(&mut self) -> Result<(), Error> {
        let fall = self.now;
        if let Some(rise) = self.off_since.take().filter(|&since| since < fall) {
            self.blind.push(Span { rise, fall });
        }
        if self.blind.len() > MOST_PAUSES {
            return Err(malformed(format!("it has over {MOST_PAUSES} $dumpoff")));
        }
        Ok(())
    }
}

/// The level of a state of Verilog or VHDL, if it has one.
fn level(state: u8) -> Option<bool> {
    match state {
        b'1' | b'H' | b'h' => Some(true),
        b'0' | b'L' | b'l' => Some(false),
        _ => None,
    }
}

fn is_state(word: &[u8]) -> bool {
    matches!(word, [state] if b"01xzuwlh-".contains(&state.to_ascii_lowercase()))
}

/// Whether sigrok-cli printed the line that `word` begins for a packet that VCD cannot express,
/// such as the analogue sample `A1: 3.0902 V DC`.
fn is_chatter(word: Piece) -> bool {
    let notice = matches!(word.bytes, b"META" | b"FRAME-BEGIN" | b"FRAME-END");
    word.first && (notice || word.bytes.ends_with(b":"))
}

fn unexpected(word: Piece) -> Error {
    let (line, word) = (word.line, quoted(word.bytes));
    malformed(format!(
        "unexpected character at start of command at line {line}: {word}"
    ))
}

fn malformed(reason: impl Into<String>) -> Error {
    Error::Malformed(reason.into())
}
