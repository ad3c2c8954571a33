// SPDX-License-Identifier: GPL-2.0

//! Standard output, messages and the exit status.

use std::{
    fmt::Display,
    io::{self, BufWriter, ErrorKind, StdoutLock, Write},
};

use serde_json::{ser::Formatter, Serializer};

pub const NAME: &str = env!("CARGO_PKG_NAME");

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Good = 0,
    /// An EDID, a device tree or a trace is not what it should be.
    Bad = 1,
    /// A file could not be read, judged or written.
    Trouble = 2,
}

/// Standard output that falls silent when its reader has gone, as with `| head`. The work goes
/// on, so that the exit status still covers every file.
pub struct Output(Option<StdoutLock<'static>>);

impl Output {
    pub fn stdout() -> BufWriter<Self> {
        BufWriter::new(Self(Some(io::stdout().lock())))
    }

    fn attempt(
        &mut self,
        action: impl FnOnce(&mut StdoutLock) -> io::Result<()>,
    ) -> io::Result<()> {
        match self.0.as_mut().map_or(Ok(()), action) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                self.0 = None;
                Ok(())
            }
            result => result,
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|out| out.write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|out| out.flush())
    }
}

/// Says on standard error what is wrong with `subject`.
pub fn trouble(subject: impl Display, error: impl Display) -> Status {
    // If this fails too, the exit status is all that is left.
    let _ = writeln!(io::stderr(), "{NAME}: {subject}: {error}");
    Status::Trouble
}

/// Writes one labelled line of a description.
pub fn field(out: &mut impl Write, label: &str, value: impl Display) -> io::Result<()> {
    writeln!(out, "  {label:12}{value}")
}

/// Writes `value` as one line of JSON, with an escape for each character that could steer a terminal.
pub fn json(out: &mut impl Write, value: &impl serde::Serialize) -> io::Result<()> {
    value.serialize(&mut Serializer::with_formatter(&mut *out, Escaping))?;
    writeln!(out)
}

struct Escaping;

impl Formatter for Escaping {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        text.chars().try_for_each(|character| {
            if steers(character) {
                write!(out, "\\u{:04x}", u32::from(character))
            } else {
                write!(out, "{character}")
            }
        })
    }
}

/// Whether `character` controls a terminal, breaks a line, or turns the direction of what follows.
fn steers(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` as it is safe to print on a terminal.
pub fn safe(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        if steers(character) {
            safe.extend(character.escape_default())
        } else {
            safe.push(character)
        }
    }
    safe
}
