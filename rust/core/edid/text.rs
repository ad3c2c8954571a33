// SPDX-License-Identifier: GPL-2.0

//! Text descriptors, and the model names in them.

use core::fmt::{
    self,
    Write, //
};

const PRODUCT_NAME: u8 = 0xfc;
const FREE_TEXT: u8 = 0xfe;

/// Bytes from an EDID that are meant as text. Displays with all but printable ASCII escaped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text<'a>(pub &'a [u8]);

impl<'a> Text<'a> {
    pub(super) fn from_descriptor(descriptor: &'a [u8; 18]) -> Option<Self> {
        let [0, 0, _, PRODUCT_NAME | FREE_TEXT, _, text @ ..] = descriptor else {
            return None;
        };

        // A newline ends the text, but can also be the byte after a part number.
        Some(Self(text.trim_ascii_end()))
    }

    /// Finds a panel maker's model name: a letter, three digits for the diagonal, a letter, and
    /// more, as in `B133HAB01.0`. A customer's part number of five characters may precede it.
    pub(super) fn model_name(self) -> Option<Self> {
        let starts_name = |rest: &[u8]| {
            matches!(
                rest,
                [b'A'..=b'Z', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'A'..=b'Z', b'A'..=b'Z' | b'0'..=b'9', ..]
            )
        };
        let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b" .-".contains(byte);

        // Other makers put more letters first, as in `LP133WF2` and `LTN133AT17`.
        let last = (0..self.0.len()).rfind(|&at| self.0.get(at..).is_some_and(starts_name))?;
        let start = match (last, self.0) {
            (1, [b'A'..=b'Z', ..]) | (2, [b'A'..=b'Z', b'A'..=b'Z', ..]) => 0,
            (start, _) => start,
        };
        let name = self.0.get(start..)?.split(|byte| !in_name(byte)).next()?;
        Some(Self(name.trim_ascii_end()))
    }

    /// Whether this is `name` or the start of it, spaces and punctuation aside. To save room,
    /// a series number may lose its leading zero: `B133EW1` is the B133EW01.
    pub fn abbreviates(&self, name: &str) -> bool {
        let mut full = name.bytes().filter(u8::is_ascii_alphanumeric);
        let mut own = self.0.iter().filter(|byte| byte.is_ascii_alphanumeric());
        let mut after_letter = false;

        own.all(|&byte| {
            let mut next = full.next();
            if after_letter && next == Some(b'0') && byte != b'0' {
                next = full.next();
            }
            after_letter = byte.is_ascii_alphabetic();
            next == Some(byte)
        })
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|&byte| match byte {
            b' '..=b'~' if !matches!(byte, b'"' | b'\\') => f.write_char(byte.into()),
            _ => write!(f, "\\x{byte:02x}"),
        })
    }
}
