// SPDX-License-Identifier: GPL-2.0

//! One run of a trial, divided into its steps.

use crate::{Message, Outcome, Trace};
use auo_judge::Interval;
use std::ops::RangeInclusive;

/// What the script writes to the kernel's log as each step ends.
pub const STEP_ENDS: &str = "<6>step-ends";

/// Tearing the board down counts as one more step.
pub struct Run<'a> {
    pub trace: &'a Trace,
    pub log: &'a [Message],
    pub error: Option<String>,
    /// When each step of the script ended, as far as it got.
    pub ends: Vec<f64>,
}

impl<'a> Run<'a> {
    pub fn new(trace: &'a Trace, log: &'a [Message], error: Option<String>) -> Self {
        let end = |index| trace.rises(&format!("@{index}")).first().copied();
        Self {
            ends: (0..).map_while(end).collect(),
            trace,
            log,
            error,
        }
    }

    pub fn of(outcome: &'a Outcome) -> Self {
        Self::new(outcome.trace(), &outcome.log, outcome.error())
    }

    pub fn start(&self, step: usize) -> f64 {
        step.checked_sub(1).map_or(0.0, |before| self.end(before))
    }

    pub fn end(&self, step: usize) -> f64 {
        self.ends.get(step).copied().unwrap_or(f64::MAX)
    }

    pub fn step_at(&self, ms: f64) -> usize {
        self.ends.iter().take_while(|&&end| end < ms).count()
    }

    /// The steps through which `interval` lasted.
    pub fn steps_of(&self, interval: &Interval) -> RangeInclusive<usize> {
        let at = |ns| self.step_at(ns as f64 / 1e6);
        at(interval.start)..=at(interval.end)
    }

    pub fn is_high_after(&self, line: &str, step: usize) -> bool {
        self.trace.is_high_at(line, self.end(step))
    }

    /// Whether `line` fell in one of `steps`.
    pub fn falls_in(&self, line: &str, steps: RangeInclusive<usize>) -> bool {
        let mut falls = self.trace.falls(line).into_iter();
        falls.any(|at| steps.contains(&self.step_at(at)))
    }

    /// Whether the board made the mark `name` in one of `steps`.
    pub fn marks_in(&self, name: &str, steps: RangeInclusive<usize>) -> bool {
        let mut marks = self.trace.rises(name).into_iter();
        marks.any(|at| steps.contains(&self.step_at(at)))
    }

    /// Whether the backlight shines after `step`, with a picture or without.
    pub fn shines_after(&self, step: usize) -> bool {
        let lines = ["vled", "pwm", "bl_en"].into_iter();
        let mut wired = lines.filter(|line| self.trace.has(line));
        wired.all(|line| self.is_high_after(line, step))
    }

    /// The messages in the log, each with its step.
    pub fn messages(&self) -> impl Iterator<Item = (usize, &'a Message)> {
        let steps = self.log.split(|it| it.line.ends_with(&STEP_ENDS[3..]));
        let steps = steps.enumerate();
        steps.flat_map(|(step, messages)| messages.iter().map(move |it| (step, it)))
    }
}
