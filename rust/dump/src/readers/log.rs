// SPDX-License-Identifier: GPL-2.0

//! Logs whose rows were wrapped anywhere, or have other messages between them.
//!
//! All spaces and line breaks are dropped. A row is then 16 bytes of hex behind a mark: one of the
//! kernel's, or the character that stands before the header.

use super::rows;
use crate::{
    image::{BLOCK, HEADER},
    listing::{Listing, Trust},
    run::pack,
};

const HEADER_DIGITS: &[u8] = b"00ffffffffffff00";

/// The digits in a row of the kernel's and of X's.
const ROW: usize = 32;

/// A text without its spaces.
struct Squeezed {
    text: Vec<u8>,
    /// Where each of its rows begins, and on which line.
    starts: Vec<(usize, usize)>,
}

impl Squeezed {
    fn new(text: &str) -> Self {
        // The first row has a mark too.
        let (mut squeezed, mut starts) = (vec![b'\n'], Vec::new());
        for (line, row) in rows(text) {
            let start = squeezed.len();
            squeezed.extend(row.split_whitespace().flat_map(str::bytes));
            // An empty row begins where the next one does.
            if starts.last().is_some_and(|&(last, _)| last == start) {
                starts.pop();
            }
            starts.push((start, line));
        }
        Self {
            text: squeezed,
            starts,
        }
    }

    fn line(&self, at: usize) -> usize {
        self.starts[self.starts.partition_point(|&(start, _)| start <= at) - 1].1
    }

    fn breaks_at(&self, at: usize) -> bool {
        self.starts.binary_search_by_key(&at, |row| row.0).is_ok()
    }

    /// Which characters stand before a row that begins with a header.
    fn marks(&self) -> [bool; 256] {
        let mut marks = [false; 256];
        for (at, window) in self.text.windows(1 + HEADER_DIGITS.len()).enumerate() {
            if !window[0].is_ascii_hexdigit() && window[1..].eq_ignore_ascii_case(HEADER_DIGITS) {
                marks[usize::from(window[0])] |= self.row(at + 1).is_some();
            }
        }
        marks
    }

    /// The bytes of the row at `at`. Further digits may be the next line's date or a column of
    /// characters, but behind the header they show that the rows are of another length.
    fn row(&self, at: usize) -> Option<Vec<u8>> {
        let digits = self.text[at..].iter();
        let digits = digits.map_while(|&digit| Some(char::from(digit).to_digit(16)? as u8));
        let nibbles: Vec<u8> = digits.collect();
        let bytes: Vec<u8> = pack(&nibbles).collect();
        let headed = bytes.starts_with(&HEADER);

        match nibbles.len() {
            length if headed && length % (2 * BLOCK) == 0 => Some(bytes),
            length if !(ROW..2 * ROW).contains(&length) => None,
            length if headed && length > ROW && !self.breaks_at(at + ROW) => None,
            _ => Some(bytes[..ROW / 2].to_vec()),
        }
    }
}

/// The length of the kernel's mark that `text` begins with: a block's number and state, or the
/// level of an error.
fn kernel_mark(text: &[u8]) -> Option<usize> {
    match text {
        [b'[', _, _, b']', b'B', b'A', b'D', ..] => Some(7),
        [b'[', _, _, b']', b'G', b'O', b'O', b'D', ..] => Some(8),
        [b'[', _, _, b']', b'Z', b'E', b'R', b'O', ..] => Some(8),
        [b'<', b'3', b'>', ..] => Some(3),
        // At the start of a line, the bracket is taken for a mail's quote.
        [b'<', b'3', ..] => Some(2),
        _ => None,
    }
}

pub(crate) fn read(text: &str) -> Vec<Listing> {
    let squeezed = Squeezed::new(text);
    let marks = squeezed.marks();
    let mut listings: Vec<Listing> = Vec::new();
    let mut announced = false;

    let mut at = 0;
    while let rest @ [first, ..] = &squeezed.text[at..] {
        announced |= rest.starts_with(b"EDID");
        let mark = kernel_mark(rest).or(marks[usize::from(*first)].then_some(1));
        at += mark.unwrap_or(1);
        let Some(row) = mark.and_then(|_| squeezed.row(at)) else {
            continue;
        };

        // A heading counts between blocks only, and a header within one means that it was cut.
        let continues = |open: &&mut Listing| {
            if open.is_blocks() {
                !announced
            } else {
                !(row.starts_with(&HEADER) && open.bytes.starts_with(&HEADER))
            }
        };
        let end = at + 2 * row.len();
        match listings.last_mut().filter(continues) {
            Some(open) => open.bytes.extend(row),
            None => listings.push(Listing::new(row, squeezed.line(at), Trust::Counted)),
        }
        (at, announced) = (end, false);
    }
    listings
}
