// SPDX-License-Identifier: GPL-2.0

//! Reads a table of samples by its shape, whoever made it.

mod cells;
mod clock;
mod dates;
mod heading;
mod number;
mod shape;

use std::io::Read;

use super::{
    channels,
    text::{quoted, Scanner},
};
use crate::{
    probe::{Bench, Probe},
    Error, Extent, Nanos, Options, MS,
};
use cells::Cells;
use clock::Clock;
use dates::Dates;
use heading::Heading;
use number::Numbers;
use shape::{Line, Shape};

/// The shape is found from this many lines, or from fewer that have this many bytes.
const HEAD_LINES: usize = 1000;
const HEAD_BYTES: usize = 1 << 20;
/// The most lines of text that may follow the samples.
const LONGEST_FOOTER: u32 = 20;
/// So many rows that are no changes come from an instrument that samples.
const MANY_SAMPLES: u64 = 100;
/// The coarsest rounding of a time that several samples may share.
const ROUNDED: Nanos = MS;

pub(super) fn read(text: impl Read, options: &Options, bench: &mut Bench) -> Result<Extent, Error> {
    let mut lines = Scanner::new(text);
    let mut head = head(&mut lines)?;
    // A table may have both dates and seconds, and then the seconds are the more exact.
    let mut dates = None;
    let (shape, heading, numbers, clock) = layout(&head, options).or_else(|error| {
        let (dates, mut found) = (dates.insert(Dates::default()), false);
        for line in &mut head {
            if let Some(bytes) = dates.rewrite(&line.bytes, line.number)? {
                (line.bytes, found) = (bytes, true);
            }
        }
        if found {
            layout(&head, options)
        } else {
            Err(error)
        }
    })?;

    let channels = heading.channels(clock.column());
    let wires = channels::assign(&channels, options)?;
    let probes = bench.attach(wires.iter().map(|wire| (wire.signal, wire.inverted)), false);
    let taps = wires.iter().zip(probes).map(|(wire, probe)| {
        let column = wire.tap.source;
        Tap {
            column,
            volts: heading.volts(column),
            last: f64::NAN,
            probe,
        }
    });

    let mut body = Body {
        cells: Cells::new(shape.delimiter),
        key: shape.columns[0],
        width: heading.width().max(shape.rows[0].cells.len()),
        taps: taps.collect(),
        sampled: 0,
        numbers,
        clock,
        times: None,
        footer: None,
    };
    for line in head.iter().filter(|line| line.number >= shape.rows[0].line) {
        body.row(&line.bytes, line.number)?;
    }
    while let Some(line) = lines.line()? {
        let dated = match &mut dates {
            Some(dates) => dates.rewrite(line.bytes, line.line)?,
            None => None,
        };
        body.row(dated.as_deref().unwrap_or(line.bytes), line.line)?;
    }

    let Body {
        times,
        clock,
        sampled,
        ..
    } = body;
    let times = times.ok_or_else(|| unusable("it has no samples"))?;
    if let Some(signal) = bench.unfed() {
        return Err(unusable(format!(
            "the column for {signal} is empty, or out of range throughout"
        )));
    }
    // The times in a list of changes are exact, even if they happen to be evenly spaced.
    let even = sampled > 1 && times.longest_step / 3 <= times.shortest_step / 2;
    // Times that are rounded to few digits make the steps between samples uneven.
    let usual = (times.last - times.first) / times.rows;
    let even = even
        || sampled >= MANY_SAMPLES
            && 2 * sampled > times.rows as u64
            && times.longest_step <= ROUNDED.max(usual.saturating_mul(3));
    Ok(Extent {
        start: times.first,
        end: times.last,
        step: if even { times.longest_step } else { 0 },
        assumed_seconds: clock.confirm(times.last - times.first)?,
        ..Extent::default()
    })
}

/// What the first lines of a table show of all its rows.
fn layout(head: &[Line], options: &Options) -> Result<(Shape, Heading, Numbers, Clock), Error> {
    let shape = Shape::find(head, options)?;
    let heading = Heading::read(&shape)?;
    let cells = Vec::from_iter(shape.rows.iter().flat_map(|row| shape.samples(row)));
    let mut numbers = Numbers::learn(&cells, shape.delimiter, options);
    let clock = Clock::find(&shape, &heading, &mut numbers, options)?;
    Ok((shape, heading, numbers, clock))
}

fn head(lines: &mut Scanner<impl Read>) -> Result<Vec<Line>, Error> {
    let (mut head, mut bytes) = (Vec::<Line>::new(), 0);
    while head.len() < HEAD_LINES && bytes < HEAD_BYTES {
        let Some(line) = lines.line()? else {
            break;
        };
        bytes += line.bytes.len();
        // A spreadsheet's heading may have a line break between quotes.
        let is_open = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        match head.last_mut() {
            Some(last) if is_open(line.bytes) && is_open(&last.bytes) => {
                last.bytes.extend([b" ", line.bytes].concat())
            }
            _ => head.push(Line {
                number: line.line,
                bytes: line.bytes.to_vec(),
            }),
        }
    }
    Ok(head)
}

/// The rows of samples.
struct Body<'a> {
    cells: Cells,
    /// The column in which each row of samples has a number.
    key: usize,
    width: usize,
    taps: Vec<Tap<'a>>,
    /// The rows that a list of changes would not have: those that change nothing, or hold volts.
    sampled: u64,
    numbers: Numbers,
    clock: Clock,
    times: Option<Times>,
    /// The first line of text since the last samples, and how many there are.
    footer: Option<(u64, u32)>,
}

/// A column that is used.
struct Tap<'a> {
    column: usize,
    /// The volts of its unit.
    volts: f64,
    last: f64,
    probe: &'a mut Probe,
}

struct Times {
    first: Nanos,
    last: Nanos,
    shortest_step: Nanos,
    longest_step: Nanos,
    rows: Nanos,
}

impl Body<'_> {
    fn row(&mut self, bytes: &[u8], line: u64) -> Result<(), Error> {
        self.cells.split(bytes);
        let key = self.cells.get(self.key).unwrap_or_default();
        if !key.first().is_some_and(u8::is_ascii_digit) && !number::is_signed(key) {
            if self.cells.is_blank() || self.cells.is_comment() && !self.has_samples() {
                return Ok(());
            }
            if !number::is_number(key) {
                return self.text(line);
            }
        }
        if let Some((line, _)) = self.footer {
            return Err(no_samples(line));
        }
        if self
            .cells
            .iter()
            .skip(self.width)
            .any(|cell| !cell.is_empty())
        {
            let reason = format!("line {line} has more cells than the table has columns");
            return Err(unusable(reason));
        }

        let cell = |column| {
            let cell = self.cells.get(column);
            cell.ok_or_else(|| unusable(format!("line {line} has too few cells")))
        };
        let time = match self.clock.column() {
            Some(column) => Some(self.numbers.parse(cell(column)?, line)?),
            None => None,
        };
        let time = self.clock.tick(time);
        let time =
            time.ok_or_else(|| unusable(format!("the time at line {line} is out of range")))?;
        match &mut self.times {
            Some(times) if time < times.last => {
                return Err(unusable(format!("time runs backwards at line {line}")));
            }
            Some(times) => {
                times.shortest_step = times.shortest_step.min(time - times.last);
                times.longest_step = times.longest_step.max(time - times.last);
                (times.last, times.rows) = (time, times.rows + 1);
            }
            None => {
                self.times = Some(Times {
                    first: time,
                    last: time,
                    shortest_step: Nanos::MAX,
                    longest_step: 0,
                    rows: 1,
                });
            }
        }

        let mut is_change = false;
        for tap in &mut self.taps {
            // An empty cell is a sample that the instrument did not take.
            let cell = cell(tap.column)?;
            if !cell.is_empty() {
                let number = self.numbers.parse(cell, line)?;
                let value = number.value * number.unit.unwrap_or(tap.volts);
                tap.probe.number(time, value);
                is_change |= value != tap.last && (value == 0.0 || value == 1.0);
                tap.last = value;
            }
        }
        self.sampled += u64::from(!is_change);
        Ok(())
    }

    /// Takes a line that is no row of samples. It may only be a footer.
    fn text(&mut self, line: u64) -> Result<(), Error> {
        let damaged = self.has_samples();
        let (first, count) = self.footer.get_or_insert((line, 0));
        *count += 1;
        if damaged || *count > LONGEST_FOOTER {
            Err(no_samples(*first))
        } else {
            Ok(())
        }
    }

    /// Whether the line is as wide as the table, with a number in each column that is used.
    fn has_samples(&self) -> bool {
        let mut used = self.taps.iter().map(|tap| self.cells.get(tap.column));
        self.cells.iter().count() >= self.width
            && used.all(|cell| cell.is_some_and(number::is_number))
    }
}

fn no_samples(line: u64) -> Error {
    unusable(format!(
        "line {line} is among the samples, but is no row of numbers"
    ))
}

fn not_a_number(cell: &[u8], line: u64) -> Error {
    unusable(format!("{} at line {line} is not a number", quoted(cell)))
}

fn unusable(reason: impl Into<String>) -> Error {
    Error::unusable("CSV file", reason)
}
