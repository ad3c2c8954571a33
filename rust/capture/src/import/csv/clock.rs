// SPDX-License-Identifier: GPL-2.0

//! Gives each row of a table its time.

use super::{
    heading::{is_time, word, Heading},
    number::{Number, Numbers},
    shape::Shape,
    unusable,
};
use crate::{
    import::{channels::spelling, nanos},
    Error, Nanos, Options, Quantity, Setting, MS,
};

const COUNTS: [&str; 8] = [
    "sample",
    "samples",
    "samplenumber",
    "sequence",
    "index",
    "n",
    "no",
    "nr",
];
const INCREMENTS: [&str; 11] = [
    "increment",
    "xincrement",
    "xincr",
    "tinc",
    "dt",
    "deltat",
    "sampleinterval",
    "samplinginterval",
    "sampleperiod",
    "samplingperiod",
    "timeinterval",
];
const RATES: [&str; 4] = [
    "samplerate",
    "samplingrate",
    "samplefrequency",
    "samplingfrequency",
];
const STARTS: [&str; 5] = ["start", "starttime", "t0", "xorigin", "xzero"];
const UNITS: [&str; 4] = ["horizontalunits", "horizontalunit", "xunit", "xunits"];

/// Times with fractions and no unit are in seconds if the capture is then no longer than this:
/// in milliseconds it would be too short for a power sequence.
const LONGEST_UNSTATED: Nanos = 60_000 * MS;

pub(super) struct Clock {
    /// Without one, rows are counted.
    column: Option<usize>,
    /// The seconds of one unit of the count or the column, and those of its 0.
    unit: f64,
    origin: f64,
    assumed: bool,
    rows: u64,
}

impl Clock {
    pub fn find(
        shape: &Shape,
        heading: &Heading,
        numbers: &mut Numbers,
        options: &Options,
    ) -> Result<Self, Error> {
        let rate = || heading.quantity(Quantity::Rate, &RATES).map(f64::recip);
        let stated = heading.quantity(Quantity::Time, &INCREMENTS).or_else(rate);
        let increment = options.sample_rate.map(f64::recip).or(stated);
        let increment = increment.filter(|&seconds| seconds > 0.0 && seconds.is_finite());
        let counted = |column| match increment {
            Some(unit) => Ok(Self {
                origin: heading.quantity(Quantity::Time, &STARTS).unwrap_or(0.0),
                ..Self::new(column, unit)
            }),
            None => Err(Error::unsettled(
                "it has no column of times, and gives no sample rate",
                Setting::SampleRate,
            )),
        };

        let mut values = |column| -> Result<Vec<_>, Error> {
            let rows = shape.rows.iter();
            rows.map(|row| numbers.parse(row.cell(column).as_bytes(), row.line))
                .collect()
        };
        let first = shape.columns[0];
        let index = match named(shape, heading, options)? {
            Some(index) => index,
            None if shape.columns.len() > 1 && values(first).is_ok_and(|all| rises(&all)) => first,
            None => return counted(None),
        };
        let (column, values) = (&heading.columns[index], values(index)?);

        let said = |(_, unit)| Quantity::Time.unit(unit);
        let own = Quantity::Time.unit(&column.unit).or(values[0].unit);
        let is_count = own.is_none() && is_count(&column.base) || is_count(&column.unit);
        let whole = values.iter().all(|number| number.value.fract() == 0.0);
        let step = even_step(&values);
        let numbered =
            whole && (is_count || own.is_none() && step == Some(1.0) && increment.is_some());
        let own = own.or(heading.setting(&UNITS).find_map(said));

        match (options.time_unit, own) {
            (Some(unit), _) => Ok(Self::new(Some(index), unit)),
            _ if numbered => counted(Some(index)),
            (_, None) if whole && options.sample_rate.is_some() => counted(Some(index)),
            _ if options.sample_rate.is_some() => Err(unusable(
                "it has a column of times, so a sample rate does not apply",
            )),
            (_, Some(unit)) => Ok(Self::new(Some(index), unit)),
            (_, None) => match step
                .zip(increment)
                .and_then(|(step, seconds)| fitting(seconds / step))
            {
                Some(unit) => Ok(Self::new(Some(index), unit)),
                None if whole => Err(no_unit()),
                None => Ok(Self {
                    assumed: true,
                    ..Self::new(Some(index), 1.0)
                }),
            },
        }
    }

    fn new(column: Option<usize>, unit: f64) -> Self {
        Self {
            column,
            unit,
            origin: 0.0,
            assumed: false,
            rows: 0,
        }
    }

    pub fn column(&self) -> Option<usize> {
        self.column
    }

    /// The time of the next row, from the number in its column of times if there is one.
    #[inline]
    pub fn tick(&mut self, cell: Option<Number>) -> Option<Nanos> {
        let seconds = match cell {
            Some(number) => number.value * number.unit.unwrap_or(self.unit),
            None => self.rows as f64 * self.unit,
        };
        self.rows += 1;
        nanos(self.origin + seconds)
    }

    /// Whether seconds were assumed. Fails if a capture of this `length` puts that in doubt.
    pub fn confirm(&self, length: Nanos) -> Result<bool, Error> {
        if self.assumed && length > LONGEST_UNSTATED {
            Err(no_unit())
        } else {
            Ok(self.assumed)
        }
    }
}

/// The column of times that the options or the heading name.
fn named(shape: &Shape, heading: &Heading, options: &Options) -> Result<Option<usize>, Error> {
    let all = || 0..heading.columns.len();
    let labels = |indices: &[usize]| Vec::from_iter(indices.iter().map(|&i| heading.label(i)));
    if let Some(name) = &options.time_column {
        let is_it = |&index: &usize| {
            let names = [
                spelling(&heading.label(index)),
                spelling(&heading.columns[index].base),
            ];
            names.contains(&spelling(name))
        };
        return all().find(is_it).map(Some).ok_or_else(|| {
            let labels = labels(&Vec::from_iter(all()));
            unusable(format!(
                "it has no column {name:?}; the columns are {labels:?}"
            ))
        });
    }

    let has_times = |&index: &usize| {
        let column = &heading.columns[index];
        let in_seconds = Quantity::Time.unit(&column.unit).is_some();
        is_time(&column.base) || in_seconds && shape.columns.contains(&index)
    };
    let (times, unread): (Vec<_>, _) = all()
        .filter(has_times)
        .partition(|i| shape.columns.contains(i));
    let agree = |&other: &usize| {
        shape
            .rows
            .iter()
            .all(|row| row.cell(other) == row.cell(times[0]))
    };
    if !times.iter().all(agree) {
        let reason = format!("its times could be any of {:?}", labels(&times));
        return Err(Error::unsettled(reason, Setting::TimeColumn));
    }
    if let (None, Some(&index), None) = (times.first(), unread.first(), options.sample_rate) {
        let (row, name) = (&shape.rows[0], heading.label(index));
        return Err(unusable(format!(
            "the column {name:?} has no number at line {}; export times in seconds, or as in \
             2026-12-21T06:00:00.25",
            row.line
        )));
    }
    let count = shape
        .columns
        .iter()
        .find(|&&index| is_count(&heading.columns[index].base));
    Ok(times.first().or(count).copied())
}

fn is_count(name: &str) -> bool {
    COUNTS.contains(&&*word(name))
}

fn rises(values: &[Number]) -> bool {
    let size = |number: Number| number.value * number.unit.unwrap_or(1.0);
    values.len() > 2 && values.windows(2).all(|pair| size(pair[0]) < size(pair[1]))
}

/// The step between all neighbours, if it is the same within their rounding.
fn even_step(values: &[Number]) -> Option<f64> {
    let step = values.get(1)?.value - values[0].value;
    let even = |pair: &[Number]| ((pair[1].value - pair[0].value) / step - 1.0).abs() < 0.1;
    values.windows(2).all(even).then_some(step)
}

/// The usual unit that is about this many seconds.
fn fitting(seconds: f64) -> Option<f64> {
    let mut units = [1.0, 1e-3, 1e-6, 1e-9, 1e-12].into_iter();
    units.find(|unit| (seconds / unit - 1.0).abs() < 0.1)
}

fn no_unit() -> Error {
    Error::unsettled("its times have no unit", Setting::TimeUnit)
}
