// SPDX-License-Identifier: GPL-2.0

//! What the judge found in an instrument's capture.

use std::fmt;

use auo_capture::Recorded;

use crate::{
    diagram, limits::Datasheet, report, Levels, Nanos, PwmFigure, Report, Signal, Trace, Unjudged,
};

/// What [`assess`](crate::assess) found. It displays as a table.
#[derive(Clone, Debug)]
pub struct Assessment {
    /// The intervals, under the numbers that the datasheet gives them.
    pub report: Report,
    /// The figures of the PWM's waveform.
    pub pwm: Vec<PwmFigure>,
    /// VDD's levels, where they are out of their range.
    pub supply: Vec<PwmFigure>,
    /// The signals that had samples out of the instrument's range, and how many.
    pub out_of_range: Vec<(Signal, u64)>,
    /// The signals on which short pulses were ignored, and how many.
    pub glitches: Vec<(Signal, u64)>,
    /// The levels of the analogue signals. One that never switches has one level twice.
    pub levels: Vec<(Signal, Levels)>,
    /// What was assumed or could not be judged, in words.
    pub notes: Vec<String>,
    pub(crate) glitch: Nanos,
    /// What looks wrong but is not proven so, and the way out.
    pub(crate) undecided: Option<String>,
    pub(crate) sheet: Datasheet,
}

/// The outcome of an [`Assessment`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Something was judged, and is right.
    Legal,
    /// The hardware breaks a limit.
    Violated,
    /// The capture does not tell; with the cause and the way out.
    Unknown(String),
}

impl Assessment {
    /// The intervals of `report`, and what `trace` says of itself.
    pub(crate) fn new(sheet: Datasheet, trace: &Trace, report: Report) -> Self {
        let counts = |count: fn(&Recorded) -> u64| {
            let all = trace.signals.values().map(|one| (one.signal, count(one)));
            Vec::from_iter(all.filter(|&(_, count)| count > 0))
        };
        let levels = trace
            .signals
            .values()
            .filter_map(|one| Some((one.signal, one.analogue.as_ref()?.levels)));
        let assumed = "the times have no unit, and were taken for seconds";
        Self {
            report,
            pwm: Vec::new(),
            supply: Vec::new(),
            out_of_range: counts(|one| one.out_of_range),
            glitches: counts(|one| one.digest.glitches),
            levels: levels.collect(),
            notes: Vec::from_iter(trace.extent.assumed_seconds.then(|| assumed.into())),
            glitch: trace.glitch,
            undecided: None,
            sheet,
        }
    }

    /// Lists a rule as not judged, or not everywhere, unless it is listed already.
    pub(crate) fn skip(&mut self, name: &'static str, lacks: &str) {
        let unjudged = &mut self.report.unjudged;
        if !unjudged.iter().any(|rule| rule.name == name) {
            unjudged.push(Unjudged {
                name,
                lacks: lacks.into(),
            });
        }
    }

    fn figures(&self) -> impl Iterator<Item = &PwmFigure> {
        self.pwm.iter().chain(&self.supply)
    }

    /// The number of intervals and figures that break a limit.
    pub fn violations(&self) -> usize {
        let figures = self.figures().filter(|figure| figure.fault.is_some());
        self.report.violations().count() + figures.count()
    }

    /// Whether the capture shows the hardware to be right or wrong.
    pub fn verdict(&self) -> Verdict {
        if self.violations() > 0 {
            Verdict::Violated
        } else if let Some(cause) = &self.undecided {
            Verdict::Unknown(cause.clone())
        } else if self.report.intervals.is_empty() && self.pwm.is_empty() {
            let cause = "nothing was judged, as no interval with a limit is complete";
            Verdict::Unknown(format!(
                "{cause}; capture a whole power-up or power-down, and name its channels"
            ))
        } else {
            Verdict::Legal
        }
    }

    /// The name that [`judge`](crate::judge) has for the rule that is called `name` here.
    pub fn stable_name(&self, name: &'static str) -> &'static str {
        let timing = self.sheet.video_to_light;
        if name == timing.name {
            timing.stable_name
        } else {
            name
        }
    }

    /// Draws the timing diagram, as [`svg`](crate::svg) does, with the figures below it.
    pub fn svg(&self, trace: &Trace) -> String {
        let figures = self
            .figures()
            .map(|figure| (figure.to_string(), figure.fault.is_some()));
        let title = (self.summary(), self.violations() > 0);
        diagram::draw(trace, &self.report, title, figures.collect())
    }

    fn summary(&self) -> String {
        match (self.verdict(), &self.undecided) {
            (Verdict::Unknown(_), Some(_)) => "no verdict".into(),
            (Verdict::Unknown(_), None) => self.report.summary(),
            _ => report::tally(self.report.intervals.len(), self.violations()),
        }
    }
}

impl fmt::Display for Assessment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.table(f)?;
        for figure in self.figures() {
            writeln!(f, "{figure}")?;
        }
        if !self.levels.is_empty() {
            let levels = self.levels.iter().map(|(signal, Levels { low, high })| {
                if low < high {
                    format!("{signal} {low:.2} to {high:.2}")
                } else {
                    format!("{signal} always {low:.2}")
                }
            });
            writeln!(f, "levels, V: {}", Vec::from_iter(levels).join(", "))?;
        }
        if !self.glitches.is_empty() {
            let total: u64 = self.glitches.iter().map(|(_, count)| count).sum();
            let noun = if total == 1 { "glitch" } else { "glitches" };
            let each = self
                .glitches
                .iter()
                .map(|(signal, count)| format!("{count} on {signal}"));
            let (width, each) = (self.glitch as f64 / 1e3, Vec::from_iter(each).join(", "));
            writeln!(f, "{total} {noun} ignored, under {width} us: {each}")?;
        }
        for (signal, count) in &self.out_of_range {
            writeln!(
                f,
                "{} of {signal} out of range",
                report::counted(*count as usize, "sample")
            )?;
        }
        for note in &self.notes {
            writeln!(f, "{note}")?;
        }
        self.report.gaps(f)?;
        writeln!(f, "{}: {}", self.report.model, self.summary())
    }
}
