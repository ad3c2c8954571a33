// SPDX-License-Identifier: GPL-2.0

//! What the judge found in a trace.

use std::{collections::BTreeMap, fmt};

use crate::{interval::ms, Interval};

/// A rule that could not be applied, or not everywhere, because the trace lacks something.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unjudged {
    /// The T number, or the name of an order rule.
    pub name: &'static str,
    /// The signals or the samples that it lacks, in words.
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
        match self.intervals.len() {
            0 => "nothing to judge: the trace holds no complete interval".into(),
            intervals => tally(intervals, self.violations().count()),
        }
    }

    /// Writes the intervals, if there are any.
    pub(crate) fn table(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.intervals.is_empty() {
            return Ok(());
        }
        let heading = [
            "at, ms", "rule", "interval", "ms", "limit", "margin", "result",
        ];
        // The rows are made twice rather than kept, as there may be a million.
        let rows = || {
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
            [heading.map(String::from)].into_iter().chain(rows)
        };
        let [a, b, c, d, e, g] = rows().fold([0; 6], |widths, row| {
            std::array::from_fn(|column| row[column].len().max(widths[column]))
        });
        for [at, name, what, length, limit, margin, result] in rows() {
            write!(f, "{at:>a$}  {name:b$}  {what:c$}  ")?;
            writeln!(f, "{length:>d$}  {limit:>e$}  {margin:>g$}  {result}")?;
        }
        Ok(())
    }

    /// Writes the rules that went unjudged.
    pub(crate) fn gaps(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut by_lack = BTreeMap::<_, Vec<_>>::new();
        for rule in &self.unjudged {
            by_lack.entry(&rule.lacks).or_default().push(rule.name);
        }
        for (lacks, names) in by_lack {
            writeln!(f, "not judged, for lack of {lacks}: {}", names.join(", "))?;
        }
        Ok(())
    }
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

pub(crate) fn tally(intervals: usize, violations: usize) -> String {
    format!(
        "{}, {}",
        counted(intervals, "interval"),
        counted(violations, "violation")
    )
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.table(f)?;
        self.gaps(f)?;
        writeln!(f, "{}: {}", self.model, self.summary())
    }
}
