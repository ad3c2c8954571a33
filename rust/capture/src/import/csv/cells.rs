// SPDX-License-Identifier: GPL-2.0

//! Cuts a line into cells.

use csv_core::{Reader, ReaderBuilder};

/// The most cells of a line that are looked at.
const MOST_CELLS: usize = 1024;

/// The cells of one line after another.
pub(super) struct Cells {
    /// A space stands for any run of white space.
    delimiter: u8,
    reader: Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    count: usize,
    comment: bool,
}

impl Cells {
    pub fn new(delimiter: u8) -> Self {
        Self {
            delimiter,
            reader: ReaderBuilder::new().delimiter(delimiter).build(),
            bytes: Vec::new(),
            ends: vec![0; MOST_CELLS],
            count: 0,
            comment: false,
        }
    }

    pub fn split(&mut self, line: &[u8]) {
        self.comment = matches!(line, [mark @ (b'#' | b';' | b'%'), ..] if *mark != self.delimiter);
        if self.delimiter != b' ' {
            return self.split_at_delimiter(line);
        }
        let words = line
            .split(u8::is_ascii_whitespace)
            .filter(|word| !word.is_empty());
        let mut joined = Vec::with_capacity(line.len());
        for word in words {
            // A unit in brackets belongs to the name before it.
            if !joined.is_empty() && !matches!(word[0], b'(' | b'[') {
                joined.push(b' ');
            }
            joined.extend(word);
        }
        self.split_at_delimiter(&joined);
    }

    fn split_at_delimiter(&mut self, line: &[u8]) {
        if self.bytes.len() <= line.len() {
            self.bytes.resize(line.len() + 1, 0);
        }
        self.reader.reset();
        let (_, _, written, cells) = self
            .reader
            .read_record(line, &mut self.bytes, &mut self.ends);
        // No further input ends the last cell.
        let (bytes, ends) = (&mut self.bytes[written..], &mut self.ends[cells..]);
        self.count = cells + self.reader.read_record(&[], bytes, ends).3;
    }

    /// A cell, without the spaces and quotes around it.
    #[inline]
    pub fn get(&self, column: usize) -> Option<&[u8]> {
        let end = *self.ends[..self.count].get(column)?;
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        Some(match self.bytes[start..end].trim_ascii() {
            [b'"', inside @ .., b'"'] => inside.trim_ascii(),
            cell => cell,
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.count).map(|column| self.get(column).unwrap_or_default())
    }

    pub fn is_blank(&self) -> bool {
        self.iter().flatten().all(|&byte| byte <= b' ')
    }

    pub fn is_comment(&self) -> bool {
        self.comment
    }
}
