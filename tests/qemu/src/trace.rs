// SPDX-License-Identifier: GPL-2.0

//! The edges and marks that a virtual board recorded.

use anyhow::{bail, Result};
use auo_judge::{Fault, Interval};
use std::collections::{BTreeMap, BTreeSet};

/// The signals at the panel's connector that make up its power sequence.
const PANEL_SIGNALS: [&str; 6] = ["vdd", "video", "hpd", "vled", "pwm", "bl_en"];

/// The further ones that the judge knows.
const EXTRA_SIGNALS: [&str; 4] = ["aux", "touch_vdd", "touch_rst_n", "touch_en"];

/// How a rail that takes time to rise and to fall becomes one bit.
#[derive(Clone, Copy, PartialEq)]
enum View {
    /// High from the end of its rise to the end of its fall, as a logic analyser has it.
    Logic,
    /// High while its level is valid.
    Valid,
    /// High while it has any level.
    Live,
}

#[derive(Clone)]
struct Event {
    view: View,
    ns: u64,
    name: String,
    high: bool,
}

/// Times are milliseconds since the board was plugged in. A mark is a signal that only ever
/// rises, with `@` before its name.
#[derive(Default)]
pub struct Trace {
    origin_ns: u64,
    initial: BTreeMap<String, bool>,
    events: Vec<Event>,
    /// The same with the edges of the other views.
    all: Vec<Event>,
}

impl Trace {
    pub(crate) fn parse<'a>(lines: impl Iterator<Item = &'a str>) -> Result<Self> {
        let mut trace = Self::default();
        let mut start = None;

        for line in lines {
            let [ns, name, value] = line.split(' ').collect::<Vec<_>>()[..] else {
                bail!("a bad line: {line:?}");
            };
            let (view, name) = match name.split_at_checked(1) {
                Some(("<", name)) => (View::Valid, name),
                Some((">", name)) => (View::Live, name),
                _ => (View::Logic, name),
            };
            let (ns, name, high): (u64, String, bool) = (ns.parse()?, name.into(), value == "1");

            match start {
                Some(start) => trace.all.push(Event {
                    view,
                    ns: ns - start,
                    name,
                    high,
                }),
                None if name == "@start" => start = Some(ns),
                None => drop(trace.initial.insert(name, high)),
            }
        }
        let logic = trace.all.iter().filter(|event| event.view == View::Logic);
        trace.events = logic.cloned().collect();
        trace.origin_ns = start.unwrap_or_default();
        Ok(trace)
    }

    fn edges(&self, name: &str, high: bool) -> Vec<f64> {
        let edges = self
            .events
            .iter()
            .filter(|event| event.name == name && event.high == high);
        edges.map(|event| event.ns as f64 / 1e6).collect()
    }

    pub fn rises(&self, name: &str) -> Vec<f64> {
        self.edges(name, true)
    }

    pub fn falls(&self, name: &str) -> Vec<f64> {
        self.edges(name, false)
    }

    /// The first rise of `name`, which must have one.
    pub fn first(&self, name: &str) -> f64 {
        self.rise_after(name, 0.0)
    }

    /// The same on the guest's clock, to compare boards.
    pub fn since_boot(&self, name: &str) -> f64 {
        self.origin_ns as f64 / 1e6 + self.first(name)
    }

    /// The first rise of `name` from `time` on, which must exist.
    pub fn rise_after(&self, name: &str, time: f64) -> f64 {
        let rise = self.rises(name).into_iter().find(|&rise| rise >= time);
        rise.unwrap_or_else(|| panic!("{name} does not rise after {time} ms"))
    }

    /// The edges and marks between the first of each of two marks, such as `+vdd` and `-pwm`.
    pub fn between(&self, from: &str, to: &str) -> Vec<String> {
        let (from, to) = (self.first(from), self.first(to));
        let inside = self.events.iter().filter(|event| {
            let time = event.ns as f64 / 1e6;
            from < time && time < to
        });
        inside.map(Event::label).collect()
    }

    /// The order of all edges and marks of these signals.
    pub fn order(&self, names: &[&str]) -> Vec<String> {
        self.events
            .iter()
            .filter(|event| names.contains(&&*event.name))
            .map(Event::label)
            .collect()
    }

    /// Whether the board has the line `name`.
    pub fn has(&self, name: &str) -> bool {
        self.initial.contains_key(name)
    }

    /// Whether the line `name` is high at `time`.
    pub fn is_high_at(&self, name: &str, time: f64) -> bool {
        let mut edges = self.events.iter().rev();
        let last = edges.find(|event| event.name == name && event.ns as f64 / 1e6 <= time);
        last.map_or(self.initial.get(name) == Some(&true), |event| event.high)
    }

    /// The lines that are high at the end.
    pub fn high_at_end(&self) -> Vec<&str> {
        let mut levels: BTreeMap<&str, bool> = self
            .initial
            .iter()
            .map(|(name, &high)| (&**name, high))
            .collect();
        for event in &self.events {
            levels
                .entry(&event.name)
                .and_modify(|level| *level = event.high);
        }
        levels
            .into_iter()
            .filter_map(|(name, high)| high.then_some(name))
            .collect()
    }

    /// The power sequence as a value change dump, with the signals that the panel has.
    pub fn vcd(&self) -> Result<Vec<u8>> {
        self.dump(&PANEL_SIGNALS, View::Logic)
    }

    /// Everything that the judge can use, as it takes it.
    pub fn for_judge(&self) -> Result<auo_judge::Trace> {
        self.seen(View::Logic)
    }

    fn seen(&self, view: View) -> Result<auo_judge::Trace> {
        let all = self.dump(&[&PANEL_SIGNALS[..], &EXTRA_SIGNALS].concat(), view)?;
        Ok(auo_judge::Trace::from_vcd(&all, &[])?)
    }

    /// What the judge finds for `model`, with each ramp counted against the driver.
    ///
    /// Order and most intervals go by the valid levels. An off time runs only while there is no
    /// level at all, and a rail that is to be off in time must have fallen by then.
    pub fn violations(&self, model: &str) -> Result<Vec<Interval>> {
        let mut found: Vec<Interval> = Vec::new();

        for view in [View::Valid, View::Live, View::Logic] {
            let counts = |violation: &&Interval| match view {
                View::Valid => true,
                View::Live => violation.fault == Some(Fault::TooShort),
                // HPD goes with the valid level, and so falls before this VDD does.
                View::Logic => violation.what != "VDD on to HPD",
            };
            let report = auo_judge::judge(model, &self.seen(view)?)?;
            let is_new = |new: &&Interval| {
                let overlaps = |old: &Interval| old.start <= new.end && new.start <= old.end;
                !found
                    .iter()
                    .any(|old| old.name == new.name && overlaps(old))
            };
            let new: Vec<Interval> = report
                .violations()
                .filter(counts)
                .filter(is_new)
                .cloned()
                .collect();
            found.extend(new);
        }
        Ok(found)
    }

    fn dump(&self, signals: &[&str], view: View) -> Result<Vec<u8>> {
        let ramped = self.all.iter().filter(|event| event.view != View::Logic);
        let ramped: BTreeSet<&str> = ramped.map(|event| &*event.name).collect();
        let shown = |event: &&Event| {
            if ramped.contains(&*event.name) {
                event.view == view
            } else {
                true
            }
        };

        let mut bytes = Vec::new();
        let mut writer = vcd::Writer::new(&mut bytes);
        let mut codes = BTreeMap::new();

        writer.timescale(1, vcd::TimescaleUnit::NS)?;
        writer.add_module("panel")?;
        for &name in signals.iter().filter(|&&name| self.has(name)) {
            codes.insert(name, writer.add_wire(1, name)?);
        }
        writer.upscope()?;
        writer.enddefinitions()?;

        writer.timestamp(0)?;
        for (&name, &code) in &codes {
            writer.change_scalar(code, self.initial[name])?;
        }

        let mut now = 0;
        for event in self.all.iter().filter(shown) {
            if let Some(&code) = codes.get(&*event.name) {
                if event.ns > now {
                    now = event.ns;
                    writer.timestamp(now)?;
                }
                writer.change_scalar(code, event.high)?;
            }
        }
        if let Some(last) = self.all.last().filter(|last| last.ns > now) {
            writer.timestamp(last.ns)?;
        }
        Ok(bytes)
    }
}

impl Event {
    fn label(&self) -> String {
        match (self.name.starts_with('@'), self.high) {
            (true, _) => self.name.clone(),
            (_, true) => format!("+{}", self.name),
            (_, false) => format!("-{}", self.name),
        }
    }
}
