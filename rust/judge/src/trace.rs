// SPDX-License-Identifier: GPL-2.0

//! A recording of a panel's signals.

use std::collections::BTreeMap;

use crate::{
    import, pwm,
    signal::Line,
    wave::{self, Span, Wave},
    Error, Nanos, Signal,
};

/// A recording of a panel's signals. It always has [`Signal::Vdd`].
#[derive(Clone, Debug)]
pub struct Trace {
    pub(crate) start: Nanos,
    pub(crate) end: Nanos,
    waves: BTreeMap<Signal, Vec<Span>>,
    /// See [`pwm::Runs::longest`]; `waves` has the shortest.
    pub(crate) longest_pwm: Vec<Span>,
    light: Option<Vec<Span>>,
}

impl Trace {
    /// Reads a Value Change Dump.
    ///
    /// `names` holds pairs of a signal and the channel that carries it. Any other signal is taken
    /// from the channel of its own name, if there is one. The levels at the first timestamp are
    /// initial levels, not edges; `x` and `z` are low.
    pub fn from_vcd(bytes: &[u8], names: &[(String, String)]) -> Result<Self, Error> {
        let import::Capture {
            start,
            end,
            mut waves,
        } = import::read(bytes, names)?;

        let mut longest_pwm = Vec::new();
        if let Some(wave) = waves.get_mut(&Signal::Pwm) {
            let runs = pwm::runs(wave, start, end);
            (*wave, longest_pwm) = (runs.shortest, runs.longest);
        }
        let light = Signal::LIGHT
            .iter()
            .filter_map(|signal| waves.get(signal).cloned())
            .reduce(|a, b| wave::both(&a, &b));

        Ok(Self {
            start,
            end,
            waves,
            longest_pwm,
            light,
        })
    }

    /// The waveform of `line`, if it was recorded.
    pub(crate) fn wave(&self, line: Line) -> Option<&Wave> {
        match line {
            Line::Pin(signal) => self.waves.get(&signal),
            Line::Light => self.light.as_ref(),
        }
        .map(Vec::as_slice)
    }

    pub(crate) fn vdd(&self) -> &Wave {
        &self.waves[&Signal::Vdd]
    }
}
