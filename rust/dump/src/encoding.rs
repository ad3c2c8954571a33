// SPDX-License-Identifier: GPL-2.0

//! Tells text from binary data, and decodes it.

use std::{borrow::Cow, io::Read};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Other bytes become U+FFFD.
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    let mut text = Vec::new();
    // Reading from memory cannot fail.
    let _ = auo_text::decoded(bytes, bytes).read_to_end(&mut text);
    String::from_utf8_lossy(&text).into_owned().into()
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
    bytes.is_empty() || !auo_text::is_utf16(bytes) && bytes.iter().any(never_in_text)
}
