// SPDX-License-Identifier: GPL-2.0

//! What the judge found in a trace.

use std::{collections::BTreeMap, fmt};

use crate::{interval::ms, Interval};

/// A rule that could not be applied, because the trace lacks a channel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unjudged {
    /// The T number, or the name of an order rule.
    pub name: &'static str,
    /// The signals that it lacks, in words.
    pub lacks: String,
}

/// What the judge found in a trace. It displays as a table.
#[derive(Clone, Debug)]
pub struct Report {
    /// The panel whose limits were applied.
    pub model: &'static str,
    /// Every interval, legal or not, in order of time.
    pub intervals: Vec<Interval>,
    /// The rules that could not be applied.
    pub unjudged: Vec<Unjudged>,
}

impl Report {
    /// The intervals that break a rule.
    pub fn violations(&self) -> impl Iterator<Item = &Interval> {
        self.intervals.iter().filter(|i| i.fault.is_some())
    }

    /// The outcome in a few words.
    pub(crate) fn summary(&self) -> String {
        let count = |n: usize, noun: &str| match n {
            0 => format!("no {noun}"),
            1 => format!("1 {noun}"),
            _ => format!("{n} {noun}s"),
        };
        if self.intervals.is_empty() {
            return "nothing to judge: the trace holds no complete interval".into();
        }
        let intervals = count(self.intervals.len(), "interval");
        let violations = count(self.violations().count(), "violation");
        format!("{intervals}, {violations}")
    }

    fn table(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heading = [
            "at, ms", "rule", "interval", "ms", "limit", "margin", "result",
        ];
        let rows = self.intervals.iter().map(|i| {
            [
                ms(i.start),
                i.name.into(),
                i.what.into(),
                ms(i.length()),
                i.limit_text(),
                ms(i.margin()),
                i.result_text(),
            ]
        });
        let rows: Vec<_> = [heading.map(String::from)]
            .into_iter()
            .chain(rows)
            .collect();
        let [a, b, c, d, e, g] = std::array::from_fn(|column| {
            rows.iter().map(|row| row[column].len()).max().unwrap_or(0)
        });
        for [at, name, what, length, limit, margin, result] in &rows {
            write!(f, "{at:>a$}  {name:b$}  {what:c$}  ")?;
            writeln!(f, "{length:>d$}  {limit:>e$}  {margin:>g$}  {result}")?;
        }
        Ok(())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.intervals.is_empty() {
            self.table(f)?;
        }
        let mut by_lack = BTreeMap::<_, Vec<_>>::new();
        for rule in &self.unjudged {
            by_lack.entry(&rule.lacks).or_default().push(rule.name);
        }
        for (lacks, names) in by_lack {
            writeln!(f, "not judged, for lack of {lacks}: {}", names.join(", "))?;
        }
        writeln!(f, "{}: {}", self.model, self.summary())
    }
}
