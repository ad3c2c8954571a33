// SPDX-License-Identifier: GPL-2.0

//! Tables with a row for each byte, as in a datasheet: its address, perhaps its meaning, and its
//! value in hex, binary or decimal.
//!
//! The addresses tell the rows from titles and page headers. The header tells the columns.

use super::rows;
use crate::{
    dump::Doubt,
    image::{self, BLOCK, HEADER},
    listing::{Listing, Trust},
    run::{marked, number, words},
};

/// How far from either end of a row a value is looked for, in words.
const REACH: usize = 3;

struct Row<'a> {
    line: usize,
    /// Without the address.
    words: Vec<&'a str>,
}

#[derive(Default)]
struct Table<'a> {
    rows: Vec<Row<'a>>,
    /// Whether a line after a row has a number that may have been wrapped out of it.
    strays: bool,
}

#[derive(Clone, Copy)]
enum Column {
    /// The last word of eight binary digits.
    Bits,
    /// Hex, this many words from that.
    BesideBits(isize),
    /// A word's place, and its radix.
    FromStart(usize, u32),
    FromEnd(usize, u32),
}

impl Column {
    /// The column's word in a row, and its radix.
    fn cell<'a>(self, words: &[&'a str]) -> Option<(&'a str, u32)> {
        let is_bits = |word: &&str| word.len() == 8 && number(word, 2).is_some();
        let bits = || words.iter().rposition(is_bits);
        let (index, radix) = match self {
            Self::Bits => (bits()?, 2),
            Self::BesideBits(step) => (bits()?.checked_add_signed(step)?, 16),
            Self::FromStart(index, radix) => (index, radix),
            Self::FromEnd(index, radix) => (words.len().checked_sub(index + 1)?, radix),
        };
        Some((words.get(index)?, radix))
    }

    /// Its values, down to the first row that has none. Hex is padded as in the first row.
    fn values(self, rows: &[Row<'_>]) -> Vec<u8> {
        let digits = |word: &str| marked(word).unwrap_or(word).len();
        let first = rows.first().and_then(|row| self.cell(&row.words));
        let least = first.map_or(0, |(word, _)| digits(word));
        let value = |row: &Row<'_>| {
            let (word, radix) = self.cell(&row.words)?;
            let fits = radix != 16 || (least..=2).contains(&digits(word));
            u8::try_from(number(word, radix).filter(|_| fits)?).ok()
        };
        rows.iter().map_while(value).collect()
    }
}

pub(crate) fn read(text: &str) -> Vec<Listing> {
    let read = |radix| Vec::from_iter(tables(text, radix).iter().filter_map(Table::listing));
    let size = |listings: &[Listing]| listings.iter().map(|l| l.bytes.len()).sum::<usize>();
    // Decimal addresses pass for hex up to the tenth row.
    let hex = read(16);
    if size(&hex) > 16 {
        return hex;
    }
    std::cmp::max_by_key(read(10), hex, |listings| size(listings))
}

fn tables(text: &str, radix: u32) -> Vec<Table<'_>> {
    let mut tables = Vec::new();
    let mut open = Table::default();
    let mut follows_row = false;

    for (line, row) in rows(text).filter(|(_, row)| !row.trim().is_empty()) {
        let words = || words(row).map(|(_, word)| word);
        // A word in the margin or another numbering may come first.
        let place = |address| {
            words()
                .take(2)
                .position(|w| number(w, radix) == Some(address))
        };
        let mut found = place(open.rows.len());

        // After a whole block, only a row like the first begins another table.
        let like_first = |place| {
            words()
                .skip(place + 1)
                .eq(open.rows[0].words.iter().copied())
        };
        let begins = |place| match open.rows.len() {
            length if length < HEADER.len() => true,
            length => length % BLOCK == 0 && like_first(place),
        };
        if found.is_none() && place(0).is_some_and(begins) {
            let closed = std::mem::take(&mut open);
            tables.extend((closed.rows.len() >= BLOCK).then_some(closed));
            found = place(0);
        }
        match found {
            Some(place) => {
                let mut words = Vec::from_iter(words());
                // The address may be the second column of two.
                let address_last = words.len() == place + 1;
                words.drain(if address_last { place } else { 0 }..=place);
                open.rows.push(Row { line, words });
            }
            None => open.strays |= follows_row && words().any(|word| number(word, 16).is_some()),
        }
        follows_row = found.is_some();
    }
    tables.push(open);
    tables
}

impl Table<'_> {
    /// The values of each column that has a header.
    fn values(&self, columns: impl IntoIterator<Item = Column>) -> Vec<Vec<u8>> {
        let read = |column: Column| column.values(&self.rows);
        let headed = |bytes: &Vec<u8>| bytes.len() >= HEADER.len() && image::is_headed(bytes);
        columns.into_iter().map(read).filter(headed).collect()
    }

    fn listing(&self) -> Option<Listing> {
        use Column::*;
        let mut columns = self.values([Bits, BesideBits(-1), BesideBits(1)]);
        let trust = if columns.is_empty() && self.strays {
            Trust::Loose
        } else {
            Trust::Regular
        };
        if columns.is_empty() {
            let places = (0..REACH).flat_map(|index| [(index, 16), (index, 10)]);
            columns = self.values(places.flat_map(|(i, r)| [FromStart(i, r), FromEnd(i, r)]));
        }

        let length = columns.iter().map(Vec::len).max()?;
        columns.retain(|column| column.len() == length);
        let bytes = columns.pop()?;
        let disputed = (0..length).find(|&at| columns.iter().any(|other| other[at] != bytes[at]));

        let mut listing = Listing::new(bytes, self.rows[0].line, trust);
        listing.doubt = disputed.map(|at| Doubt::Columns {
            line: self.rows[at].line,
        });
        Some(listing)
    }
}
