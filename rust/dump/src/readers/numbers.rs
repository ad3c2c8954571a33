// SPDX-License-Identifier: GPL-2.0

//! Lists of numbers without leading zeros: bytes in hex or decimal, and cells of 32 bits.

use super::rows;
use crate::{
    dump::Doubt,
    image::{self, HEADER},
    listing::{Listing, Trust},
    run::{marked, number, words},
};

/// What ends a list, or stands between it and its name.
const BOUNDS: [char; 10] = [':', '=', '(', ')', '[', ']', '{', '}', '<', '>'];

#[derive(Clone, Copy)]
enum Notation {
    Hex,
    Decimal,
    BigEndian,
    LittleEndian,
}

impl Notation {
    /// Adds what `word` stands for to `bytes`, if it is in this notation.
    fn take(self, word: &str, bytes: &mut Vec<u8>) -> Option<()> {
        let byte = |radix, digits| {
            let value = number(word, radix).and_then(|value| u8::try_from(value).ok());
            value.filter(|_| marked(word).unwrap_or(word).len() <= digits)
        };
        let cell = || u32::from_str_radix(word.strip_prefix("0x")?, 16).ok();
        match self {
            Self::Hex => bytes.push(byte(16, 2)?),
            Self::Decimal => bytes.push(byte(10, 3)?),
            Self::BigEndian => bytes.extend(cell()?.to_be_bytes()),
            Self::LittleEndian => bytes.extend(cell()?.to_le_bytes()),
        }
        Some(())
    }
}

pub(crate) fn read(text: &str) -> Vec<Listing> {
    use Notation::*;
    let mut lists = [Hex, Decimal, BigEndian, LittleEndian].map(|n| (n, 0, Vec::new()));
    let mut listings = Vec::new();
    let mut close = |line: usize, bytes: &mut Vec<u8>, next: &str| {
        if bytes.len() > HEADER.len() && image::is_headed(bytes) {
            // Digits after the list may be the rest of its last number.
            let cut = number(next, 16).is_some() || next == "0x";
            let intact = image::is_sound(bytes) && image::missing(bytes) == 0;
            let mut listing = Listing::new(bytes.clone(), line, Trust::Counted);
            let bytes = bytes.len();
            listing.doubt = (cut && !intact).then_some(Doubt::Partial { line, bytes });
            listings.push(listing);
        }
        bytes.clear();
    };

    for (line, row) in rows(text) {
        for (index, part) in row.split(BOUNDS).enumerate() {
            let bound = (index > 0).then_some("");
            for word in bound.into_iter().chain(words(part).map(|(_, word)| word)) {
                for (notation, first_line, bytes) in &mut lists {
                    if bytes.is_empty() {
                        *first_line = line;
                    }
                    if notation.take(word, bytes).is_none() {
                        close(*first_line, bytes, word);
                    }
                }
            }
        }
    }
    for (_, first_line, bytes) in &mut lists {
        close(*first_line, bytes, "");
    }
    listings
}
