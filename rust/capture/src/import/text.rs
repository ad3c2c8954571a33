// SPDX-License-Identifier: GPL-2.0

//! Text, read by the word or by the line in constant memory.

use std::io::{ErrorKind, Read};

pub(super) use auo_text::string;

use crate::Error;

/// The longest word or line.
const LONGEST: usize = 4 << 20;

/// The start of a text, quoted and escaped for a message.
pub(super) fn quoted(bytes: &[u8]) -> String {
    let text: String = string(bytes).chars().take(40).collect();
    format!("{text:?}")
}

/// A word or a line.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub bytes: &'a [u8],
    pub line: u64,
    /// No other word comes before it on its line.
    pub first: bool,
}

/// Cuts a text into pieces.
pub(super) struct Scanner<R> {
    source: R,
    buffer: Vec<u8>,
    /// The part of `buffer` that is still to be scanned.
    at: usize,
    end: usize,
    line: u64,
    /// The line of the last piece.
    last_line: u64,
    after_return: bool,
}

impl<R: Read> Scanner<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            buffer: vec![0; 1 << 16],
            at: 0,
            end: 0,
            line: 1,
            last_line: 0,
            after_return: false,
        }
    }

    /// The next word.
    #[inline]
    pub fn word(&mut self) -> Result<Option<Piece<'_>>, Error> {
        // Padding and DOS's end of file count as white space.
        self.piece(|byte| matches!(byte, 0 | b'\t'..=b'\r' | 0x1a | b' '))
    }

    /// The next line that is not empty, or the rest of the present one.
    pub fn line(&mut self) -> Result<Option<Piece<'_>>, Error> {
        self.piece(is_line_end)
    }

    /// Drops what is left of the present line.
    pub fn skip_line(&mut self) -> Result<(), Error> {
        self.at += self.length(is_line_end)?;
        Ok(())
    }

    #[inline]
    fn piece(&mut self, is_gap: impl Fn(u8) -> bool) -> Result<Option<Piece<'_>>, Error> {
        loop {
            if self.at == self.end && !self.refill()? {
                return Ok(None);
            }
            let byte = self.buffer[self.at];
            if !is_gap(byte) {
                break;
            }
            self.line += u64::from(byte == b'\r' || byte == b'\n' && !self.after_return);
            self.after_return = byte == b'\r';
            self.at += 1;
        }
        self.after_return = false;

        let length = self.length(is_gap)?;
        self.at += length;
        Ok(Some(Piece {
            bytes: &self.buffer[self.at - length..self.at],
            line: self.line,
            first: std::mem::replace(&mut self.last_line, self.line) != self.line,
        }))
    }

    /// The distance to the next gap, with all before it in the buffer.
    #[inline]
    fn length(&mut self, is_gap: impl Fn(u8) -> bool) -> Result<usize, Error> {
        let mut length = 0;
        loop {
            let rest = &self.buffer[self.at + length..self.end];
            if let Some(more) = rest.iter().position(|&byte| is_gap(byte)) {
                return Ok(length + more);
            }
            length += rest.len();
            if !self.refill()? {
                return Ok(length);
            }
        }
    }

    /// Reads more, and tells whether there was any.
    #[cold]
    fn refill(&mut self) -> Result<bool, Error> {
        self.buffer.copy_within(self.at..self.end, 0);
        (self.at, self.end) = (0, self.end - self.at);
        if self.end == LONGEST {
            let reason = format!("line {} is longer than {} MiB", self.line, LONGEST >> 20);
            return Err(Error::unusable("capture", reason));
        }
        if self.end == self.buffer.len() {
            self.buffer.resize(2 * self.end, 0);
        }
        loop {
            match self.source.read(&mut self.buffer[self.end..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                read => {
                    let count = read?;
                    self.end += count;
                    return Ok(count > 0);
                }
            }
        }
    }
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
