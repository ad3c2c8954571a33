// SPDX-License-Identifier: GPL-2.0

//! Signals for a test to write as a file. The judge's tests use them too.

use auo_capture::{Nanos, Options, MS};

pub const US: Nanos = 1000;

/// Options with these pairs of a signal and its channel.
pub fn wired(signals: &[(&str, &str)]) -> Options {
    let mut options = Options::default();
    options.signals = signals.iter().map(|&(s, c)| (s.into(), c.into())).collect();
    options
}

/// Signals with the times at which they toggle. Each starts low, so a toggle at 0 starts it high.
#[derive(Clone, Default)]
pub struct Recording {
    pub signals: Vec<(&'static str, Vec<Nanos>)>,
    pub end: Nanos,
}

impl Recording {
    /// A recording from times in milliseconds.
    pub fn new(end_ms: Nanos, signals: &[(&'static str, &[Nanos])]) -> Self {
        let empty = Self {
            signals: Vec::new(),
            end: end_ms * MS,
        };
        signals.iter().fold(empty, |recording, (name, times)| {
            recording.with(name, times.iter().map(|time| time * MS))
        })
    }

    /// Adds or replaces a signal, with times in nanoseconds.
    pub fn with(mut self, name: &'static str, times: impl IntoIterator<Item = Nanos>) -> Self {
        self.signals.retain(|signal| signal.0 != name);
        self.signals.push((name, times.into_iter().collect()));
        self
    }

    pub fn vcd(&self) -> String {
        let mut text = String::from("$timescale 1 ns $end\n");
        let mut changes = Vec::new();
        for ((name, times), code) in self.signals.iter().zip('a'..) {
            text += &format!("$var wire 1 {code} {name} $end\n");
            changes.push((0, 0, code));
            let levels = [1, 0].into_iter().cycle();
            changes.extend(times.iter().zip(levels).map(|(&t, level)| (t, level, code)));
        }
        text += "$enddefinitions $end\n";
        changes.sort_by_key(|change| change.0);
        for (time, level, code) in changes {
            text += &format!("#{time}\n{level}{code}\n");
        }
        text + &format!("#{}\n", self.end)
    }
}
