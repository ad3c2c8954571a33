// SPDX-License-Identifier: GPL-2.0

//! What stands above a table's samples: names, units and the instrument's settings.

use super::{
    not_a_number,
    number::is_number,
    shape::{uneven, Row, Shape},
};
use crate::{import::channels::Channel, quantity, Error, Quantity};

const TIMES: [&str; 10] = [
    "t",
    "times",
    "x",
    "xaxis",
    "time",
    "timestamp",
    "elapsed",
    "zeit",
    "temps",
    "tiempo",
];
/// What a row of units may hold beside times and voltages.
const OTHER_UNITS: [&str; 8] = [
    "sequence", "logic", "value", "samples", "a", "ma", "amp", "-",
];
/// The first cells of a row that names the channels among other settings.
const SOURCES: [&str; 3] = ["source", "channel", "channelname"];
/// The rows of samples beside which settings may stand.
const ROWS_WITH_SETTINGS: usize = 40;

#[derive(Default)]
pub(super) struct Column {
    pub name: String,
    /// The name without its unit.
    pub base: String,
    /// From the name, or else from the row of units.
    pub unit: String,
    /// It has numbers, or a name under which some could come.
    listed: bool,
}

pub(super) struct Heading {
    pub columns: Vec<Column>,
    /// Keys and values, in every way in which they may have been paired.
    settings: Vec<(String, String)>,
}

impl Heading {
    pub fn read(shape: &Shape) -> Result<Self, Error> {
        refuse_damaged_first_row(shape)?;
        let (units, titles) = match shape.titles.split_last() {
            Some((last, before)) if is_units(shape, last) => (Some(last), before),
            _ => (None, &shape.titles[..]),
        };
        let mut heading = Self {
            columns: Vec::new(),
            settings: settings(shape),
        };
        let names = heading.names(shape, titles, units)?;

        let width = names.len().max(shape.columns[shape.columns.len() - 1] + 1);
        for index in 0..width {
            let name = names.get(index).map_or("", |name| name.trim());
            let below = units.map_or("", |units| units.cell(index));
            let has_numbers = shape.columns.contains(&index);
            // Some put the start and the increment beside the names, and their values below.
            let is_setting = !has_numbers && is_number(below.as_bytes());
            if is_setting {
                heading.settings.push((name.into(), below.into()));
            }
            let (base, unit) = split_unit(name);
            heading.columns.push(Column {
                name: name.into(),
                base: base.into(),
                unit: unit.unwrap_or(unbracketed(below)).into(),
                listed: has_numbers || !name.is_empty() && !is_setting,
            });
        }
        Ok(heading)
    }

    /// A name for each column, as far as there are any.
    fn names(
        &self,
        shape: &Shape,
        titles: &[Row],
        units: Option<&Row>,
    ) -> Result<Vec<String>, Error> {
        let (count, last) = (shape.columns.len(), shape.columns[shape.columns.len() - 1]);
        let fits = |row: &&Row| {
            let named = shape
                .samples(row)
                .filter(|cell| cell.contains(char::is_alphanumeric));
            row.cells.len() > last && named.count() >= (count - 1).max(1)
        };
        let nearest = titles.iter().rfind(fits);

        // A list of the channels is the better guide, unless a plain row of names ends the titles.
        if units.is_some() || nearest.is_none_or(|row| row.comment) {
            let lists = titles.iter().filter_map(|row| {
                let (key, list) = row.text.split_once(':')?;
                let list = Vec::from_iter(list.split(',').map(String::from));
                word(key).starts_with("channels").then_some(list)
            });
            let source = self.setting(&SOURCES).last();
            let source = source.map(|(_, name)| vec![name.to_owned()]);
            let mut lists = lists.chain(source);
            if let Some(list) = lists.find(|list| list.len() == count || list.len() + 1 == count) {
                let mut names = vec![String::new(); last + 1];
                for (&column, name) in shape.columns.iter().rev().zip(list.into_iter().rev()) {
                    names[column] = name;
                }
                return Ok(names);
            }
        }

        let is_sources = |row: &&Row| units.is_some() && SOURCES.contains(&&*word(row.cell(0)));
        let sources = titles.iter().filter(fits).rfind(is_sources);
        let Some(row) = sources.or(nearest).or(units) else {
            return match titles.last() {
                Some(row) if shape.delimiter == b',' && is_cut_by_commas(shape, row) => {
                    Err(uneven(row, &shape.rows[0]))
                }
                _ => Ok(Vec::new()),
            };
        };
        let mut names = row.cells.clone();
        if row.comment && names[0].len() > 1 {
            names[0].remove(0);
        } else if row.comment && shape.delimiter == b' ' {
            names.remove(0);
        }
        Ok(names)
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The name by which a column is chosen: its own, or else its place, counted from 1.
    pub fn label(&self, index: usize) -> String {
        let name = &self.columns[index].name;
        let twins = self.columns.iter().filter(|other| other.name == *name);
        // A signal's name on two columns is an ambiguity to report, not one to hide.
        if name.is_empty() || twins.count() > 1 && name.parse::<crate::Signal>().is_err() {
            format!("column{}", index + 1)
        } else {
            name.clone()
        }
    }

    /// The columns but that of the times.
    pub fn channels(&self, time: Option<usize>) -> Vec<Channel> {
        let columns = self.columns.iter().enumerate();
        let listed = columns.filter(|&(index, column)| column.listed && Some(index) != time);
        let channels = listed.map(|(index, column)| Channel {
            alias: Some(column.base.clone()),
            ..Channel::single(self.label(index), index)
        });
        channels.collect()
    }

    /// The volts of a column's unit.
    pub fn volts(&self, index: usize) -> f64 {
        Quantity::Voltage
            .unit(&self.columns[index].unit)
            .unwrap_or(1.0)
    }

    /// The values under any of `keys`, each with the unit that its key names.
    pub fn setting<'a>(&'a self, keys: &'a [&str]) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.settings.iter().filter_map(|(key, value)| {
            let (key, unit) = bracketed(key).unwrap_or((key, ""));
            keys.contains(&&*word(key)).then_some((unit, value.trim()))
        })
    }

    /// The first value under one of `keys` that is such a quantity. A bare time is in seconds.
    pub fn quantity(&self, quantity: Quantity, keys: &[&str]) -> Option<f64> {
        self.setting(keys).find_map(|(key_unit, value)| {
            // A value may be given for each channel, as in `CH1:0.1 CH2:0.1`.
            let (number, unit) = quantity::split(value.rsplit(':').next()?);
            let size = match if unit.is_empty() { key_unit } else { unit } {
                "" => 1.0,
                unit => quantity.unit(unit)?,
            };
            // Only a rate is large enough for thousands, and its comma could be either.
            let thousands = number
                .rsplit_once(',')
                .is_some_and(|(_, last)| last.len() == 3);
            if quantity == Quantity::Rate && thousands {
                return None;
            }
            let value = number.replace(',', ".").parse::<f64>().ok()? * size;
            value.is_finite().then_some(value)
        })
    }
}

/// A text's letters and digits, in lower case.
pub(super) fn word(text: &str) -> String {
    let kept = text.chars().filter(|c| c.is_alphanumeric());
    kept.flat_map(char::to_lowercase).collect()
}

pub(super) fn is_time(name: &str) -> bool {
    TIMES.contains(&&*word(name))
}

fn is_unit(text: &str) -> bool {
    Quantity::Time
        .unit(text)
        .or(Quantity::Voltage.unit(text))
        .is_some()
}

fn is_units(shape: &Shape, row: &Row) -> bool {
    if shape.samples(row).all(|cell| unbracketed(cell) != cell) {
        return true;
    }
    // Over a count of samples may stand any word, but that for time makes it a row of names.
    let free = shape.columns.len() > 1 && !is_time(split_unit(row.cell(shape.columns[0])).0);
    let cells = shape.samples(row).skip(free.into()).map(unbracketed);
    let cells = Vec::from_iter(cells.filter(|cell| !cell.is_empty()));
    let is_other = |cell: &str| OTHER_UNITS.contains(&&*cell.to_lowercase());
    !cells.is_empty() && cells.iter().all(|cell| is_unit(cell) || is_other(cell))
}

/// A first row of samples with a bad time would otherwise pass for a row of names.
fn refuse_damaged_first_row(shape: &Shape) -> Result<(), Error> {
    let ([.., above, row], [key, others @ ..]) = (&shape.titles[..], &shape.columns[..]) else {
        return Ok(());
    };
    let is_heading = is_time(split_unit(above.cell(*key)).0) || is_units(shape, above);
    let has_samples = others
        .iter()
        .all(|&column| is_number(row.cell(column).as_bytes()));
    if is_heading && has_samples && !others.is_empty() {
        Err(not_a_number(row.cell(*key).as_bytes(), row.line))
    } else {
        Ok(())
    }
}

/// Whether `row` could name the columns, if the commas between digits were decimal marks.
fn is_cut_by_commas(shape: &Shape, row: &Row) -> bool {
    let points = shape.rows.iter().any(|row| row.text.contains('.'));
    !points && !row.comment && 2 * row.cells.len() >= shape.columns.len()
}

fn unbracketed(text: &str) -> &str {
    match bracketed(text) {
        Some(("", inside)) => inside,
        _ => text,
    }
}

/// What stands before a final pair of brackets, and what stands in them.
fn bracketed(text: &str) -> Option<(&str, &str)> {
    let (before, inside) = text
        .trim()
        .strip_suffix([')', ']', '\u{ff09}'])?
        .rsplit_once(['(', '[', '\u{ff08}'])?;
    Some((before.trim_end(), inside.trim()))
}

/// Takes the unit off a name such as `Time (ms)`, `t_us`, `C1 in V` or `CH1V`.
fn split_unit(name: &str) -> (&str, Option<&str>) {
    let ways = [
        bracketed(name),
        name.rsplit_once(" in "),
        name.rsplit_once([' ', '_', '/']),
        Some(quantity::split(name)).filter(|(_, unit)| *unit == "V"),
    ];
    let found = ways.into_iter().flatten().find(|(_, unit)| is_unit(unit));
    match found {
        Some((base, unit)) if !base.is_empty() => (base.trim_end_matches([' ', '/']), Some(unit)),
        Some((_, unit)) => (name, Some(unit)),
        None => (name, Some(name).filter(|name| is_unit(name))),
    }
}

/// Pairs each cell above or left of the samples with the next, and its own halves.
fn settings(shape: &Shape) -> Vec<(String, String)> {
    let titles = shape.titles.iter().map(|row| {
        if row.cells.len() != 1 && shape.delimiter != b' ' {
            return row.cells.clone();
        }
        let cells = row.text.split([',', ';', '\t']);
        cells.take(100).map(String::from).collect()
    });
    let rows = shape.rows.iter().take(ROWS_WITH_SETTINGS);
    let beside = rows.map(|row| row.cells[..shape.columns[0]].to_vec());

    let mut pairs = Vec::new();
    for cells in titles.chain(beside) {
        let halves = cells.iter().filter_map(|cell| cell.split_once([':', '=']));
        let neighbours = cells.windows(2).map(|pair| (&*pair[0], &*pair[1]));
        let filled = halves
            .chain(neighbours)
            .filter(|(key, value)| key.len() > 1 && !value.is_empty());
        pairs.extend(filled.map(|(key, value)| (key.into(), value.into())));
    }
    pairs
}
