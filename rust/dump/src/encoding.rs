// SPDX-License-Identifier: GPL-2.0

//! Tells text from binary data, and decodes it.

use std::borrow::Cow;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Other bytes become U+FFFD.
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    match utf16_order(bytes) {
        Some(order) => char::decode_utf16(units(bytes, order))
            .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
            .skip_while(|&character| character == '\u{feff}')
            .collect(),
        None => String::from_utf8_lossy(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)),
    }
}

/// The text with one kind of line end, and no colours.
pub(crate) fn plain(bytes: &[u8]) -> String {
    let text = without_colours(&text(bytes));
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Removes a terminal's colour codes, which `xxd` and `grep` may leave in a file.
fn without_colours(text: &str) -> String {
    let is_parameter = |c: char| c.is_ascii_digit() || c == ';';
    let mut pieces = text.split("\x1b[");
    let first = pieces.next();
    let others = pieces.map(|piece| {
        let command = piece.trim_start_matches(is_parameter);
        command.strip_prefix(['m', 'K']).unwrap_or(piece)
    });
    first.into_iter().chain(others).collect()
}

/// Whether `bytes` are not text. An empty file counts: sysfs gives one for a silent panel.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    let never_in_text = |&byte: &u8| matches!(byte, 0..=6 | 0xff);
    bytes.is_empty() || utf16_order(bytes).is_none() && bytes.iter().any(never_in_text)
}

type ByteOrder = fn([u8; 2]) -> u16;

fn units(bytes: &[u8], order: ByteOrder) -> impl Iterator<Item = u16> + '_ {
    let pairs = bytes.chunks_exact(2);
    pairs.map(move |pair| order([pair[0], pair[1]]))
}

/// The byte order in which the file begins with a mark and some ASCII, or with mostly ASCII.
fn utf16_order(bytes: &[u8]) -> Option<ByteOrder> {
    let start = &bytes[..bytes.len().min(4096)];
    let orders: [ByteOrder; 2] = [u16::from_le_bytes, u16::from_be_bytes];
    orders.into_iter().find(|&order| {
        let is_ascii = |unit: &u16| matches!(unit, 0x09..=0x0d | 0x20..=0x7e);
        let ascii = units(start, order).filter(is_ascii).count();
        let marked = units(start, order).next() == Some(0xfeff);
        ascii > if marked { 0 } else { start.len() / 4 }
    })
}
