// SPDX-License-Identifier: GPL-2.0

//! Finds a table's delimiter, its columns of numbers, and where its samples begin.

use std::{cmp::Reverse, collections::BTreeMap};

use super::{cells::Cells, number::is_number, unusable};
use crate::{import::text::string, Decimal, Error, Options};

/// Of two that fit as well, the earlier is taken.
const DELIMITERS: [u8; 5] = *b",\t;| ";
/// The last lines of the head, which are taken for typical.
const TYPICAL: usize = 50;

pub(super) struct Line {
    pub number: u64,
    pub bytes: Vec<u8>,
}

/// A line that is not blank.
pub(super) struct Row {
    pub line: u64,
    pub text: String,
    pub cells: Vec<String>,
    pub comment: bool,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn has_number(&self, column: usize) -> bool {
        !self.comment && is_number(self.cell(column).as_bytes())
    }

    fn numbers(&self) -> Vec<usize> {
        (0..self.cells.len())
            .filter(|&column| self.has_number(column))
            .collect()
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

pub(super) struct Shape {
    pub delimiter: u8,
    /// The columns in which a typical row has numbers. There is one at least.
    pub columns: Vec<usize>,
    /// What comes before the samples.
    pub titles: Vec<Row>,
    /// The first rows of samples. There is one at least.
    pub rows: Vec<Row>,
}

impl Shape {
    pub fn find(head: &[Line], options: &Options) -> Result<Self, Error> {
        let typical = &head[head.len().saturating_sub(TYPICAL)..];
        let delimiter = delimiter(typical, options);
        let nothing = || {
            let reason = "it has neither definitions nor regular rows of numbers";
            Error::unusable("VCD file, sigrok session or CSV file", reason)
        };
        let columns = columns(&rows(typical, delimiter)).ok_or_else(nothing)?;

        let mut titles = rows(head, delimiter);
        let last = columns[columns.len() - 1];
        let is_samples = |row: &Row| row.has_number(columns[0]) && row.cells.len() > last;
        let mut rows = titles.split_off(titles.iter().position(is_samples).ok_or_else(nothing)?);
        let is_full = |row: &&Row| columns.iter().all(|&column| row.has_number(column));
        let is_filled =
            |row: &&Row| !row.comment && columns.iter().all(|&c| !row.cell(c).is_empty());
        let full = rows.iter().filter(is_full).count();
        if full < 2 || 2 * full < rows.iter().filter(is_filled).count() {
            return Err(nothing());
        }
        rows.retain(|row| row.has_number(columns[0]));

        let all_numbers = |row: &&Row| {
            row.cells.len() <= last && row.filled() > 1 && row.numbers().len() == row.filled()
        };
        if let Some(short) = titles.last().filter(all_numbers) {
            return Err(uneven(short, &rows[0]));
        }
        Ok(Self {
            delimiter,
            columns,
            titles,
            rows,
        })
    }

    /// The cells of `row` in the columns of numbers.
    pub fn samples<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = &'a str> {
        self.columns.iter().map(|&column| row.cell(column))
    }
}

/// The error for two rows that should be equally wide.
pub(super) fn uneven(short: &Row, long: &Row) -> Error {
    unusable(format!(
        "line {} has fewer cells than line {}; if commas are both delimiters and decimal marks, \
         export it with semicolons",
        short.line, long.line
    ))
}

fn rows(lines: &[Line], delimiter: u8) -> Vec<Row> {
    let mut cells = Cells::new(delimiter);
    let rows = lines.iter().filter_map(|line| {
        cells.split(&line.bytes);
        (!cells.is_blank()).then(|| Row {
            line: line.number,
            text: string(&line.bytes),
            cells: cells.iter().map(string).collect(),
            comment: cells.is_comment(),
        })
    });
    rows.collect()
}

/// The delimiter that makes the most rows of nothing but numbers, or else of some.
fn delimiter(typical: &[Line], options: &Options) -> u8 {
    let quotes = typical
        .last()
        .is_some_and(|line| line.bytes.contains(&b'"'));
    let commas = quotes || options.decimal != Some(Decimal::Comma);
    let candidates = DELIMITERS
        .into_iter()
        .filter(|&byte| commas || byte != b',');
    let best = candidates.min_by_key(|&delimiter| {
        let mut score = [0; 3];
        for row in rows(typical, delimiter) {
            let numbers = row.numbers().len();
            let merits = [
                numbers > 1 && numbers == row.filled(),
                numbers > 1,
                numbers > 0,
            ];
            for (sum, merit) in score.iter_mut().zip(merits) {
                *sum += usize::from(merit);
            }
        }
        Reverse(score)
    });
    best.unwrap_or(DELIMITERS[0])
}

/// The commonest set of columns with numbers. A single one counts only if no row has more, as it
/// may be a setting's value or a row with gaps.
fn columns(typical: &[Row]) -> Option<Vec<usize>> {
    let mut counts = BTreeMap::<_, usize>::new();
    for numbers in typical
        .iter()
        .map(Row::numbers)
        .filter(|set| !set.is_empty())
    {
        *counts.entry(numbers).or_default() += 1;
    }
    let sets = counts.into_iter();
    let commonest = sets.max_by_key(|(set, count)| (set.len() > 1, *count, set.len()));
    commonest.map(|(set, _)| set)
}
