// SPDX-License-Identifier: GPL-2.0

//! Tells the encoding of a text, and decodes it.
//!
//! Users' files come in UTF-8 and UTF-16, with or without a byte-order mark, and in Latin-1.
//! [`decoded`] turns a stream of any length into one without a mark or UTF-16, and [`string`] makes
//! text of a piece of that. [`is_utf16`] tells such a file from binary data, which also has zeros.
//!
//! ```
//! use std::io::Read;
//!
//! let file = b"\xff\xfe5\0 \0\xb5\0s\0";
//! let mut bytes = Vec::new();
//! auo_text::decoded(file, &file[..]).read_to_end(&mut bytes)?;
//! assert_eq!(auo_text::string(&bytes), "5 \u{b5}s");
//! assert_eq!(auo_text::string(b"5 \xb5s"), "5 \u{b5}s");
//! # Ok::<(), std::io::Error>(())
//! ```

use std::io::{self, BufRead, Read};

/// The text of `source`, which begins with `head`, without a byte-order mark and not in UTF-16.
pub fn decoded<'a>(head: &[u8], source: impl BufRead + 'a) -> Box<dyn Read + 'a> {
    let order = utf16_order(head);
    let mark = match (head, order) {
        ([0xef, 0xbb, 0xbf, ..], None) => 3,
        ([0xff, 0xfe, ..] | [0xfe, 0xff, ..], Some(_)) => 2,
        _ => 0,
    };
    Box::new(Decoder {
        source,
        mark,
        order,
        ready: io::Cursor::default(),
    })
}

/// Whether a file that begins with `head` is text in UTF-16.
pub fn is_utf16(head: &[u8]) -> bool {
    utf16_order(head).is_some()
}

/// Bytes as UTF-8, or else as Latin-1, in which instruments write `µs`.
pub fn string(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

type ByteOrder = fn([u8; 2]) -> u16;

/// The byte order in which a file begins with a mark and some ASCII, or with mostly ASCII.
fn utf16_order(head: &[u8]) -> Option<ByteOrder> {
    let start = &head[..head.len().min(4096)];
    let orders: [ByteOrder; 2] = [u16::from_le_bytes, u16::from_be_bytes];
    orders.into_iter().find(|&order| {
        let units = || start.chunks_exact(2).map(|pair| order([pair[0], pair[1]]));
        let ascii = units()
            .filter(|unit| matches!(unit, 0x09..=0x0d | 0x20..=0x7e))
            .count();
        let marked = units().next() == Some(0xfeff);
        ascii > if marked { 0 } else { start.len() / 4 }
    })
}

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
