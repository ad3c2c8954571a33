// SPDX-License-Identifier: GPL-2.0

//! The numbers in cells, with either decimal mark.

use super::{not_a_number, unusable};
use crate::{
    import::text::{quoted, string},
    quantity, Decimal, Error, Options, Quantity, Setting,
};

/// Oscilloscopes write 9.9e37 for a sample that is out of range.
const GREATEST: f64 = 1e30;
/// Others write a word.
const OUT_OF_RANGE: [&str; 6] = ["\u{221e}", "inf", "infinity", "nan", "over", "overflow"];
/// What may stand between groups of digits, beside a point or a comma.
const SPACERS: [char; 5] = [' ', '\'', '\u{a0}', '\u{2009}', '\u{202f}'];

#[derive(Clone, Copy)]
pub(super) struct Number {
    /// It is not finite for a sample that is out of range.
    pub value: f64,
    /// The seconds or volts of a unit in the cell itself.
    pub unit: Option<f64>,
}

/// Reads numbers, and holds them all to one decimal mark.
pub(super) struct Numbers {
    mark: Option<Decimal>,
}

impl Numbers {
    /// Takes the mark from the options, or from the first number that fits only one.
    pub fn learn(cells: &[&str], delimiter: u8, options: &Options) -> Self {
        let proven = cells
            .iter()
            .find_map(|cell| Readings::of(cell.as_bytes())?.only());
        // Only where commas have been given up as delimiters may a point group thousands.
        let usual = delimiter != b';' && !cells.iter().any(|cell| cell.contains(','));
        let mark = options
            .decimal
            .or(proven)
            .or(usual.then_some(Decimal::Point));
        Self { mark }
    }

    #[inline]
    pub fn parse(&mut self, cell: &[u8], line: u64) -> Result<Number, Error> {
        match self.plain(cell) {
            Some(value) if value.abs() < GREATEST => Ok(Number { value, unit: None }),
            _ => self.unusual(cell, line),
        }
    }

    #[inline]
    fn plain(&self, cell: &[u8]) -> Option<f64> {
        let parse = |bytes: &[u8]| std::str::from_utf8(bytes).ok()?.parse().ok();
        match (cell, self.mark) {
            (&[digit @ b'0'..=b'9'], _) => Some(f64::from(digit - b'0')),
            (_, Some(Decimal::Point)) => parse(cell),
            _ if cell.contains(&b'.') => None,
            (_, None) => parse(cell),
            (_, Some(Decimal::Comma)) => {
                let mut room = [0; 32];
                let copy = room.get_mut(..cell.len())?;
                for (to, &from) in copy.iter_mut().zip(cell) {
                    *to = if from == b',' { b'.' } else { from };
                }
                parse(copy)
            }
        }
    }

    #[cold]
    fn unusual(&mut self, cell: &[u8], line: u64) -> Result<Number, Error> {
        let readings = Readings::of(cell).ok_or_else(|| not_a_number(cell, line))?;
        self.mark = self.mark.or(readings.only());
        let cell = || format!("{} at line {line}", quoted(cell));
        let value = match self.mark {
            Some(Decimal::Point) => readings.point,
            Some(Decimal::Comma) => readings.comma,
            None if readings.point == readings.comma => readings.point,
            None => {
                let reason = format!("{} may have a fraction or thousands", cell());
                return Err(Error::unsettled(reason, Setting::Decimal));
            }
        };
        match value {
            None => Err(unusable(format!(
                "{} has another decimal mark than the rest",
                cell()
            ))),
            Some(value) => Ok(Number {
                value: if value.abs() < GREATEST {
                    value
                } else {
                    f64::NAN
                },
                unit: readings.unit,
            }),
        }
    }
}

pub(super) fn is_number(cell: &[u8]) -> bool {
    Readings::of(cell).is_some()
}

/// Whether a cell begins as a number with a sign does.
pub(super) fn is_signed(cell: &[u8]) -> bool {
    matches!(cell, [b'-' | b'+', b'0'..=b'9', ..])
}

/// What a cell means with each decimal mark. It fits one at least.
struct Readings {
    point: Option<f64>,
    comma: Option<f64>,
    unit: Option<f64>,
}

impl Readings {
    fn of(cell: &[u8]) -> Option<Self> {
        let text = string(cell).to_lowercase().replace('\u{2212}', "-");
        let (digits, unit) = match text.as_str() {
            "true" | "high" => ("1", ""),
            "false" | "low" => ("0", ""),
            text if OUT_OF_RANGE.contains(&text.trim_start_matches(['-', '+'])) => ("inf", ""),
            text => quantity::split(text),
        };
        let unit = match unit {
            "" => None,
            unit => Some(Quantity::Time.unit(unit).or(Quantity::Voltage.unit(unit))?),
        };
        let (point, comma) = (value(digits, '.', ','), value(digits, ',', '.'));
        point.or(comma).map(|_| Self { point, comma, unit })
    }

    fn only(&self) -> Option<Decimal> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(Decimal::Point),
            (None, Some(_)) => Some(Decimal::Comma),
            _ => None,
        }
    }
}

/// A number with this decimal `mark`. Its thousands may be grouped by the `other` or by a space,
/// but by only one of them, and its decimals by a space.
fn value(text: &str, mark: char, other: char) -> Option<f64> {
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let three = |group: &&str| group.len() == 3 && digits(group);

    let spacer = whole.chars().find(|c| SPACERS.contains(c)).unwrap_or(other);
    let thousands = Vec::from_iter(whole.split(spacer));
    if let [first, rest @ ..] = &thousands[..] {
        let first = first.trim_start_matches(['-', '+']);
        let leads = matches!(first.len(), 1..=3) && !first.starts_with('0') && digits(first);
        if !(rest.is_empty() || leads && rest.iter().all(three)) {
            return None;
        }
    }
    let decimals = Vec::from_iter(fraction.split(SPACERS));
    if let [full @ .., last] = &decimals[..] {
        if !(full.is_empty() || full.iter().all(three) && last.len() <= 3 && digits(last)) {
            return None;
        }
    }
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{}{point}{}", thousands.concat(), decimals.concat())
        .parse()
        .ok()
}
