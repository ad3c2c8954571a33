// SPDX-License-Identifier: GPL-2.0

//! Rewrites a row's date and time of day as the nanoseconds since the first row's.

use std::ops::Range;

use chrono::{FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};

use super::unusable;
use crate::{import::text::string, Error};

#[derive(Default)]
pub(super) struct Dates {
    origin: Option<NaiveDateTime>,
    /// The first date, if its day cannot be told from its month.
    unclear: Option<String>,
}

impl Dates {
    /// The line with a number in place of its time, if it is a row of samples that has one.
    pub fn rewrite(&mut self, bytes: &[u8], line: u64) -> Result<Option<Vec<u8>>, Error> {
        let text = string(bytes);
        let Some((time, mut place)) = time_of_day(&text) else {
            return Ok(None);
        };
        // The date stands just before the time, in its cell or in the one before.
        let gap = text[..place.start].strip_suffix(['T', ' ', ',', ';', '\t']);
        let before = gap.unwrap_or("");
        let start = before.trim_end_matches(|c: char| c.is_ascii_digit() || "-/.".contains(c));
        let date = &before[start.len()..];
        let date = Some(date).filter(|date| {
            date.trim_start_matches('-')
                .matches(['-', '/', '.'])
                .count()
                == 2
                && date.len() <= 10
        });
        if date.is_some() && text[before.len()..].starts_with(['T', ' ']) {
            place.start = start.len();
        }
        let (left, right) = (&text[..place.start], &text[place.end..]);
        let is_alone = left.is_empty() && !right.contains(char::is_alphanumeric);
        let is_title = left.contains(char::is_alphabetic) || is_alone && self.origin.is_none();
        if is_title {
            return Ok(None);
        }

        let instant = self.day(date.unwrap_or(""), line)?.and_time(NaiveTime::MIN) + time;
        let since = instant - *self.origin.get_or_insert(instant);
        let nanos = since.num_nanoseconds().unwrap_or(i64::MAX);
        Ok(Some(format!("{left}{nanos}ns{right}").into()))
    }

    fn day(&mut self, date: &str, line: u64) -> Result<NaiveDate, Error> {
        let forms = match date.find(['-', '/', '.']) {
            Some(4) => &["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d"][..],
            _ => &["%d.%m.%Y"],
        };
        if let Some(day) = forms
            .iter()
            .find_map(|form| NaiveDate::parse_from_str(date, form).ok())
        {
            return Ok(day);
        }
        if self.unclear.get_or_insert_with(|| date.into()) == date {
            return Ok(NaiveDate::default());
        }
        Err(unusable(format!(
            "the date changes at line {line}, and its day cannot be told from its month; \
             export dates as in 2026-12-21"
        )))
    }
}

/// The first time of day in `text`, as the time since midnight in UTC, and where it stands.
fn time_of_day(text: &str) -> Option<(TimeDelta, Range<usize>)> {
    let start = text[..text.find(':')?]
        .trim_end_matches(|c: char| c.is_ascii_digit())
        .len();
    // A comma can only be the decimal mark where it is not the delimiter.
    let marks = if text.contains([';', '\t']) {
        ":.,"
    } else {
        ":."
    };
    let rest = text[start..].trim_start_matches(|c: char| c.is_ascii_digit() || marks.contains(c));
    let clock = text[start..text.len() - rest.len()].replace(',', ".");
    let (time, rest) = match rest.get(..3).filter(|half| matches!(*half, " AM" | " PM")) {
        Some(half) => (
            NaiveTime::parse_from_str(&(clock + half), "%I:%M:%S%.f %p"),
            &rest[3..],
        ),
        None => (NaiveTime::parse_from_str(&clock, "%H:%M:%S%.f"), rest),
    };

    let zone = rest
        .strip_prefix(['+', '-'])
        .map(|zone| zone.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':'));
    let (east, rest) = match zone {
        Some(after) => (
            rest[..rest.len() - after.len()]
                .parse::<FixedOffset>()
                .ok()?
                .local_minus_utc(),
            after,
        ),
        None => (0, rest.strip_prefix('Z').unwrap_or(rest)),
    };
    let since_midnight = time.ok()? - NaiveTime::MIN - TimeDelta::seconds(east.into());
    Some((since_midnight, start..text.len() - rest.len()))
}
