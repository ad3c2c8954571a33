// SPDX-License-Identifier: GPL-2.0

//! Hex in groups of one width, with or without offsets and other text on its lines.

use super::{
    layout::{self, Row},
    rows,
};
use crate::{
    dump::Doubt,
    error::Error,
    image::{self, BLOCK, HEADER, LARGEST, ROW},
    listing::{Listing, Trust},
    run::{pack, runs, Run, COMMENTS},
    MAX_INPUT,
};

/// A run of this many digits is data wherever in a line it stands.
const CONVINCING: usize = 16;

/// The bytes that an EEPROM shows at its address on the bus.
const SEGMENT: usize = 256;

/// A listing ends after this many rows, which are whole blocks if they are alike. It bounds the memory.
const MOST_ROWS: usize = 1 << 20;

pub(crate) fn read(text: &str) -> Result<Vec<Listing>, Error> {
    let mut scanner = Scanner {
        names_edid: text.contains("EDID") || text.contains("edid"),
        is_image: is_one_bare_row(text),
        ..Scanner::default()
    };
    for (number, line) in rows(text) {
        scanner.line_number = number;
        scanner.line(line);
        if scanner.repeated > MAX_INPUT {
            return Err(Error::TooLarge);
        }
    }
    scanner.close();

    // A file that is one listing and nothing else stands for a binary file.
    if let ([only], false) = (&mut scanner.listings[..], scanner.unread) {
        let (bytes, line) = (&only.bytes, only.line);
        let short = bytes.len() < BLOCK && image::starts_like_header(bytes);
        if only.trust == Trust::Regular && (short || image::ends_well(bytes)) {
            only.trust = Trust::Whole;
        } else if bytes.len() < BLOCK && !image::is_headed(bytes) {
            only.doubt = Some(Doubt::Headerless { line });
        }
    }
    Ok(scanner.listings)
}

#[derive(Default)]
struct Scanner<'a> {
    listings: Vec<Listing>,
    /// Whether the text says that it is about an EDID.
    names_edid: bool,
    /// Whether every number in the text is a byte of the EEPROM.
    is_image: bool,
    /// Whether the text so far has words that are not part of a listing.
    unread: bool,
    line_number: usize,
    /// Where the open listing begins.
    first_line: usize,
    rows: Vec<Row<'a>>,
    nibbles: Vec<u8>,
    /// The digits in a group of its first line.
    width: usize,
    /// The base of its offsets, once two lines have shown it: `od` counts in octal.
    radix: Option<u32>,
    /// A `*` line has asked for the last line to be repeated up to the next offset.
    starred: bool,
    /// The bytes that all `*` lines have added.
    repeated: usize,
}

impl<'a> Scanner<'a> {
    fn line(&mut self, line: &'a str) {
        let trimmed = line.trim();
        let last_offset = self.last().and_then(|row| row.offset);
        let is_offset = |last: &str| {
            last.len() > 2
                && last.len() == trimmed.len()
                && trimmed.bytes().all(|byte| byte.is_ascii_hexdigit())
        };

        if trimmed.is_empty() {
            // `edid-decode` leaves a blank line between blocks.
        } else if trimmed == "*" {
            self.starred = true;
        } else if last_offset.is_some_and(is_offset) {
            // `hexdump` and `od` end with the length.
            self.advance_to(trimmed);
            self.starred = false;
            self.close();
        } else if !self.data(line) {
            self.unread = true;
            let comment = COMMENTS.iter().any(|mark| trimmed.starts_with(mark));
            if !comment || self.at_block_end() {
                self.close();
            }
        }
    }

    /// Takes the data in `line`, if it has any.
    fn data(&mut self, line: &'a str) -> bool {
        let mut runs = runs(line);
        runs.retain(|run| self.last().is_some() && run.offset.is_some() || !is_ruler(run));

        if runs.first().is_some_and(|run| is_quotation(line, run)) {
            return false;
        }

        // Whole EDIDs side by side, as in JSON.
        let whole = |run: &Run<'_>| run.nibbles.len() >= 2 * BLOCK;
        if runs.iter().filter(|run| whole(run)).count() > 1 {
            for run in runs.into_iter().filter(whole) {
                self.close();
                self.push(run);
            }
            return true;
        }

        let rank = |run: &Run<'_>| {
            let aligned = self.last().is_some_and(|row| row.column == run.column);
            let continues = self.last().is_some() && run.leads;
            let opens = pack(&run.nibbles).take(2).eq([0x00, 0xff]);
            let convincing = run.nibbles.len() >= CONVINCING;
            (convincing || aligned || continues || opens || run.leads && run.ends).then_some((
                convincing,
                aligned && !convincing,
                run.nibbles.len(),
            ))
        };
        // Of equals, the first: a remark follows its data.
        let ranked = runs.into_iter().rev().filter_map(|r| Some((rank(&r)?, r)));
        let best = ranked.max_by_key(|(rank, _)| *rank);
        best.map(|(_, run)| self.push(run)).is_some()
    }

    fn push(&mut self, mut run: Run<'a>) {
        self.split_off_offset(&mut run);
        self.split_off_arguments(&mut run);

        let last_offset = self.last().and_then(|row| row.offset);
        let restarts = run.offset.is_some_and(is_zero) && last_offset.is_some_and(|o| !is_zero(o));
        // A header after data like it may be an EDID that is out of place in its EEPROM.
        let alike = self.width == run.width && self.nibbles.len() >= CONVINCING;
        let follows = alike && !has_header(&self.nibbles);
        let opens = has_header(&run.nibbles) && !self.at_block_end() && !self.starred && !follows;
        if restarts || opens || self.rows.len() == MOST_ROWS {
            self.close();
        }

        if let Some(offset) = run.offset {
            self.advance_to(offset);
        }
        if self.rows.is_empty() {
            (self.width, self.first_line) = (run.width, self.line_number);
        }
        self.unread |= !run.leads || !run.ends || self.starred && run.offset.is_none();
        self.starred = false;
        self.rows.push(Row {
            column: run.column,
            offset: run.offset,
            digits: run.nibbles.len(),
            repeats: 0,
            leads: run.leads,
            ends: run.ends || run.remarked,
        });
        self.nibbles.append(&mut run.nibbles);
    }

    /// Finds an offset that is written like the data: one group more than a usual line has.
    fn split_off_offset(&self, run: &mut Run<'a>) {
        let data = run.nibbles.get(run.width..).unwrap_or_default();
        let one_more = matches!(data.len(), 16 | 24 | 32 | 64);
        let expected = match self.last() {
            Some(row) => {
                let follows = |radix| row.step(Some(run.first), radix) == Some(row.digits / 2);
                let alike = row.offset.is_some_and(|last| last.len() == run.first.len());
                one_more && (alike || is_zero(run.first) && has_header(data))
                    || data.len() <= row.digits
                        && (follows(16) || follows(10))
                        && (alike || data.len() == row.digits)
            }
            None => one_more && is_zero(run.first),
        };
        let fits = run.width <= 8 && !data.is_empty();
        if fits && expected && run.offset.is_none() && !has_header(&run.nibbles) {
            run.offset = Some(run.first);
            run.nibbles.drain(..run.width);
        }
    }

    /// Drops the few numbers between a line's words and its data, such as the flags in Windows's
    /// `HKR,EDID_OVERRIDE,"0",0x01,`. What follows them must be whole blocks or a usual row.
    fn split_off_arguments(&self, run: &mut Run<'a>) {
        if self.is_image || has_header(&run.nibbles) {
            return;
        }
        let is_data = |data: &[u8]| {
            let intact = || image::sums_to_zero(&Vec::from_iter(pack(data)));
            match (data.len() % (2 * BLOCK), has_header(data)) {
                (0, headed) => headed || self.at_block_end() && intact(),
                (16 | 24 | 32 | 64, true) if !run.leads => true,
                (strays, headed) => headed && strays < 2 * ROW && intact(),
            }
        };
        // A usual row with a header in its midst shows an EDID that is out of place.
        let usual = run.nibbles.len().is_power_of_two() || run.nibbles.len() % (2 * BLOCK) == 0;
        let mut starts = (run.width..2 * ROW).step_by(run.width).filter(|_| !usual);
        if let Some(start) = starts.find(|&at| run.nibbles.get(at..).is_some_and(is_data)) {
            run.nibbles.drain(..start);
            run.offset = Some(run.first)
                .filter(|_| start == run.width)
                .or(run.offset);
        }
    }

    /// Fills in the lines that a `*` stands for, or else learns the radix from the step.
    fn advance_to(&mut self, offset: &str) {
        let Some(row) = self.rows.last_mut().filter(|row| row.offset.is_some()) else {
            return;
        };
        let step = |radix| row.step(Some(offset), radix);

        if self.starred {
            let bytes = step(self.radix.unwrap_or(16)).unwrap_or(0);
            // More than an EDID's length of one line can only be padding.
            let bytes = bytes.min(LARGEST + bytes % BLOCK);
            let digits = (2 * bytes).saturating_sub(row.digits);
            let line = self.nibbles[self.nibbles.len() - row.digits..].to_vec();
            self.nibbles.extend(line.iter().cycle().take(digits));
            self.repeated += digits / 2;
            row.repeats = digits;
        } else if self.radix.is_none() {
            let fits = |&radix: &u32| step(radix) == Some(row.digits / 2);
            self.radix = [16, 8, 10].into_iter().find(fits);
        }
    }

    fn at_block_end(&self) -> bool {
        self.nibbles.len() % (2 * BLOCK) == 0
    }

    fn last(&self) -> Option<&Row<'a>> {
        self.rows.last()
    }

    fn close(&mut self) {
        if self.rows.is_empty() {
            return;
        }
        self.unread |= self.starred;
        self.drop_what_follows();
        self.drop_stray_number();
        // A text may have millions of stray numbers. Two listings show that it is not a single one.
        let listing = self.listing();
        let is_stray = listing.bytes.len() < BLOCK && !listing.stands_alone();
        if !is_stray || self.listings.len() < 2 {
            self.listings.push(listing);
        }
        self.rows.clear();
        self.nibbles.clear();
        (self.radix, self.starred) = (None, false);
    }

    /// Takes back other numbers after an EDID whose rows show where it ends.
    fn drop_what_follows(&mut self) {
        let bytes = Vec::from_iter(pack(&self.nibbles));
        let length = image::announced(&bytes).min(bytes.len() / BLOCK * BLOCK);
        let rest = &bytes[length..];
        if length == 0 || rest.is_empty() || !has_header(&self.nibbles) || image::is_headed(rest) {
            return;
        }
        let (mut rows, mut left) = (Vec::new(), 2 * length);
        for row in &self.rows {
            if left > 0 {
                rows.push(Row {
                    digits: row.digits.min(left),
                    repeats: row.repeats.min(left.saturating_sub(row.digits)),
                    ..*row
                });
                left = left.saturating_sub(row.digits + row.repeats);
            }
        }
        let (last, first) = (rows.len() - 1, rows[0].digits);
        let at_row_end = rows[last].digits == self.rows[last].digits;
        let unlike = self
            .rows
            .get(last + 1)
            .is_some_and(|next| next.digits != first);
        let (even, few) = (layout::is_even(&rows), rest.len() < ROW);
        let ended = if !image::is_sound(&bytes) {
            at_row_end && even && unlike && few && first >= CONVINCING
        } else if at_row_end {
            even && unlike || few && layout::is_clean(&rows)
        } else {
            even && few
        };
        if ended {
            self.unread = true;
            self.rows = rows;
            self.nibbles.truncate(2 * length);
        }
    }

    /// Takes back a short line after the end of the data: a length, or the start of a sentence.
    fn drop_stray_number(&mut self) {
        let [first, .., last] = self.rows[..] else {
            return;
        };
        let before = self.nibbles.len() - last.digits - last.repeats;
        let after_short_row = self.rows[self.rows.len() - 2].digits < first.digits;
        let ended = before % (2 * BLOCK) == 0 || after_short_row && !self.at_block_end();
        let shifted = || image::misplaced(&Vec::from_iter(pack(&self.nibbles))).is_some();
        if ended && last.digits <= 4 && last.digits < first.digits && !shifted() {
            self.unread = true;
            self.rows.pop();
            self.nibbles.truncate(before);
        }
    }

    fn listing(&self) -> Listing {
        // `i2cdump` in word mode gives each address a word, whose low half is its byte.
        let by_byte = layout::addresses(&self.rows, 2);
        let overlapping = self.width == 4 && by_byte.is_none() && words_overlap(&self.nibbles);
        let by_word = layout::addresses(&self.rows, 4).filter(|_| overlapping);
        let low_halves = by_word.is_some();
        let addresses = by_byte.or(by_word);
        let gap = addresses.as_ref().and_then(|addresses| addresses.gap);

        let mut bytes: Vec<u8> = pack(&self.nibbles[..gap.unwrap_or(self.nibbles.len())]).collect();
        // `hexdump`, `od -x` and `xxd -e` print little-endian words.
        let word = self.width / 2;
        let swapped = || Vec::from_iter(bytes.chunks(word).flat_map(|w| w.iter().rev()).copied());
        if low_halves {
            bytes = bytes.into_iter().skip(1).step_by(2).collect();
        } else if matches!(word, 2 | 4) && !image::is_headed(&bytes) && image::is_headed(&swapped())
        {
            bytes = swapped();
        }

        let addressed = addresses.is_some();
        let wide = self.rows[0].digits >= CONVINCING;
        let even = layout::is_even(&self.rows);
        let meant = image::is_headed(&bytes)
            || image::is_wreck(&bytes)
            || wide && addressed
            || wide && !matches!(self.width, 4 | 8) && (self.names_edid || !self.unread);
        let trust = match meant {
            true if addressed && image::is_sound(&bytes) => Trust::Whole,
            true if even && (wide || addressed || layout::is_aligned(&self.rows)) => Trust::Regular,
            true if layout::is_clean(&self.rows) => Trust::Counted,
            _ => Trust::Loose,
        };

        let line = self.first_line;
        let doubt = match addresses.map(|addresses| addresses.start) {
            Some(address @ 1..SEGMENT) if image::is_sound(&bytes) => {
                Some(Doubt::Excerpt { line, address })
            }
            _ if gap.is_some() && bytes.len() < BLOCK && image::is_headed(&bytes) => {
                let bytes = bytes.len();
                Some(Doubt::Gap { line, bytes })
            }
            _ => None,
        };
        Listing {
            bytes,
            line,
            trust,
            doubt,
        }
    }
}

/// Whether `text` is one line of words that all have the same length.
fn is_one_bare_row(text: &str) -> bool {
    let mut lengths = text
        .split_whitespace()
        .map(|word| word.trim_end_matches(',').len());
    let first = lengths.next();
    let alike = lengths.all(|length| Some(length) == first);
    alike && !text.trim().contains('\n') && runs(text).first().is_some_and(|run| run.leads)
}

/// Whether the high half of most words is the low half of the next.
fn words_overlap(nibbles: &[u8]) -> bool {
    let words = || nibbles.chunks_exact(4);
    let pairs = words().zip(words().skip(1));
    let overlaps = pairs.filter(|(word, next)| word[..2] == next[2..]);
    8 * overlaps.count() >= 7 * words().len()
}

fn is_zero(offset: &str) -> bool {
    offset.bytes().all(|digit| digit == b'0')
}

fn has_header(nibbles: &[u8]) -> bool {
    pack(nibbles).take(HEADER.len()).eq(HEADER)
}

/// Whether this is `edid-decode` quoting a block that it cannot decode, after its dump of all
/// blocks: 16 bytes, and then their characters in single quotes.
fn is_quotation(line: &str, run: &Run<'_>) -> bool {
    let characters = line.trim_end().as_bytes().get(run.column + 16 * 3..);
    run.nibbles.len() >= 32 && matches!(characters, Some([b'\'', .., b'\'']))
}

/// Whether `run` numbers the columns above a dump: `00 01 02 ...` or `0123456789abcdef`.
fn is_ruler(run: &Run<'_>) -> bool {
    run.nibbles.iter().copied().eq(0..16) || pack(&run.nibbles).eq(0..16)
}
