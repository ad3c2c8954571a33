// SPDX-License-Identifier: GPL-2.0

//! Text in any usual encoding, read by the word or by the line in constant memory.

use std::io::{self, BufRead, ErrorKind, Read};

use crate::Error;

/// The longest word or line.
const LONGEST: usize = 4 << 20;

/// The text of `source`, which begins with `head`, without a byte-order mark and not in UTF-16.
pub(super) fn decoded<'a>(head: &[u8], source: impl BufRead + 'a) -> Box<dyn Read + 'a> {
    let pairs = || head.chunks_exact(2).take(2048);
    let ascii = |at: usize| {
        let is_ascii = |pair: &&[u8]| matches!(pair[at], 9..=13 | 32..=126) && pair[1 - at] == 0;
        pairs().filter(is_ascii).count() > pairs().count() / 2
    };
    let (mark, order): (_, Option<ByteOrder>) = match head {
        [0xef, 0xbb, 0xbf, ..] => (3, None),
        [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
        [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
        _ if ascii(0) => (0, Some(u16::from_le_bytes)),
        _ if ascii(1) => (0, Some(u16::from_be_bytes)),
        _ => (0, None),
    };
    Box::new(Decoder {
        source,
        mark,
        order,
        ready: io::Cursor::default(),
    })
}

type ByteOrder = fn([u8; 2]) -> u16;

struct Decoder<R> {
    source: R,
    /// The bytes of a byte-order mark that are still to be skipped.
    mark: usize,
    /// That of UTF-16.
    order: Option<ByteOrder>,
    ready: io::Cursor<Vec<u8>>,
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mark = std::mem::take(&mut self.mark);
        self.source.read_exact(&mut [0; 3][..mark])?;
        let Some(order) = self.order else {
            return self.source.read(buffer);
        };
        if self.ready.fill_buf()?.is_empty() {
            let mut bytes = Vec::new();
            let mut more =
                |count, bytes: &mut _| self.source.by_ref().take(count).read_to_end(bytes);
            more(1 << 15, &mut bytes)?;
            // A surrogate pair stays together.
            if matches!(bytes[..], [.., a, b] if order([a, b]) & 0xfc00 == 0xd800) {
                more(2, &mut bytes)?;
            }
            let units = bytes.chunks_exact(2).map(|pair| order([pair[0], pair[1]]));
            let text = String::from_utf16_lossy(&Vec::from_iter(units));
            self.ready = io::Cursor::new(text.into_bytes());
        }
        self.ready.read(buffer)
    }
}

/// Bytes as UTF-8, or else as Latin-1, in which instruments write `µs`.
pub(super) fn string(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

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
