// SPDX-License-Identifier: GPL-2.0

//! Joins adjacent lines of hex into listings.

use crate::{
    image::{BLOCK, HEADER, LARGEST},
    run::{pack, runs, Run},
    Error, MAX_INPUT,
};

/// A run of this many digits is data wherever in a line it stands.
const CONVINCING: usize = 16;

/// What a text holds.
#[derive(Default)]
pub(crate) struct Scan {
    /// The bytes of each listing.
    pub listings: Vec<Vec<u8>>,
    /// Whether there are lines of something else.
    pub prose: bool,
}

pub(crate) fn scan(text: &str) -> Result<Scan, Error> {
    let mut scanner = Scanner::default();
    for line in text.split(['\n', '\r']) {
        scanner.line(line);
        if scanner.repeated > MAX_INPUT {
            return Err(Error::TooLarge);
        }
    }
    scanner.close();
    Ok(scanner.scan)
}

/// The last line of the open listing.
#[derive(Clone, Copy)]
struct Row<'a> {
    column: usize,
    offset: Option<&'a str>,
    digits: usize,
}

#[derive(Default)]
struct Scanner<'a> {
    scan: Scan,
    /// The digits of the open listing.
    nibbles: Vec<u8>,
    /// The digits in a group of its first line.
    width: usize,
    last: Option<Row<'a>>,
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
        let last_offset = self.last.and_then(|row| row.offset);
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
            self.close();
        } else if !self.data(line) {
            self.scan.prose = true;
            let comment = ["#", "//", "/*", ";"]
                .iter()
                .any(|c| trimmed.starts_with(c));
            if !comment || self.at_block_end() {
                self.close();
            }
        }
    }

    /// Takes the data in `line`, if it has any.
    fn data(&mut self, line: &'a str) -> bool {
        let mut runs = runs(line);
        runs.retain(|run| self.last.is_some() && run.offset.is_some() || !is_ruler(run));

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
            let aligned = self.last.is_some_and(|row| row.column == run.column);
            let continues = self.last.is_some() && run.leads;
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

        let last_offset = self.last.and_then(|row| row.offset);
        let restarts = run.offset.is_some_and(is_zero) && last_offset.is_some_and(|o| !is_zero(o));
        if restarts || has_header(&run.nibbles) && !self.at_block_end() && !self.starred {
            self.close();
        }

        if let Some(offset) = run.offset {
            self.advance_to(offset);
        }
        if self.last.is_none() {
            self.width = run.width;
        }
        self.starred = false;
        self.last = Some(Row {
            column: run.column,
            offset: run.offset,
            digits: run.nibbles.len(),
        });
        self.nibbles.append(&mut run.nibbles);
    }

    /// Finds an offset that is written like the data: one group more than a usual line has.
    fn split_off_offset(&self, run: &mut Run<'a>) {
        let data = run.nibbles.get(run.width..).unwrap_or_default();
        let one_more = run.width <= 8 && matches!(data.len(), 16 | 32 | 64);
        let expected = match self.last {
            Some(row) => row.offset.is_some() || is_zero(run.first) && has_header(data),
            None => is_zero(run.first),
        };
        if one_more && expected && run.offset.is_none() && !has_header(&run.nibbles) {
            run.offset = Some(run.first);
            run.nibbles.drain(..run.width);
        }
    }

    /// Fills in the lines that a `*` stands for, or else learns the radix from the step.
    fn advance_to(&mut self, offset: &str) {
        let Some((row, from)) = self.last.and_then(|row| Some((row, row.offset?))) else {
            return;
        };
        let step = |radix| {
            let parse = |text| usize::from_str_radix(text, radix).ok();
            parse(offset)?.checked_sub(parse(from)?)
        };

        if self.starred {
            let bytes = step(self.radix.unwrap_or(16)).unwrap_or(0);
            // More than an EDID's length of one line can only be padding.
            let bytes = bytes.min(LARGEST + bytes % BLOCK);
            let digits = (2 * bytes).saturating_sub(row.digits);
            let line = self.nibbles[self.nibbles.len() - row.digits..].to_vec();
            self.nibbles.extend(line.iter().cycle().take(digits));
            self.repeated += digits / 2;
        } else if self.radix.is_none() {
            let fits = |&radix: &u32| step(radix) == Some(row.digits / 2);
            self.radix = [16, 8, 10].into_iter().find(fits);
        }
    }

    fn at_block_end(&self) -> bool {
        self.nibbles.len() % (2 * BLOCK) == 0
    }

    fn close(&mut self) {
        if self.last.take().is_none() {
            return;
        }
        let mut bytes: Vec<u8> = pack(&self.nibbles).collect();
        // `hexdump`, `od -x` and `xxd -e` print little-endian words.
        let word = self.width / 2;
        let swapped = || bytes.chunks(word).flat_map(|word| word.iter().rev());
        if matches!(word, 2 | 4) && swapped().take(HEADER.len()).eq(&HEADER) {
            bytes = swapped().copied().collect();
        }
        self.scan.listings.push(bytes);
        self.nibbles.clear();
        (self.radix, self.starred) = (None, false);
    }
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
