// SPDX-License-Identifier: GPL-2.0

//! Builds traces for the tests.

#![allow(dead_code)] // Each test file uses a part.

#[path = "../../../capture/tests/common/instrument.rs"]
pub mod instrument;
#[path = "../../../capture/tests/common/recording.rs"]
mod recording;

pub use recording::*;

use std::io::Cursor;

use auo_judge::{assess, judge, Assessment, Error, Fault, Nanos, Options, Report, Trace, MS};
use proptest::{prelude::ProptestConfig, test_runner::RngSeed};

pub const EW01: &str = "b133ew01-v9";
pub const EW04: &str = "b133ew04-v1";
pub const XW04: &str = "b133xw04-v2";
pub const HAN02: &str = "b133han02.3";
pub const HAB01: &str = "b133hab01.0";

/// So many cases, which are the same on every run unless `SEED` is set.
pub fn seeded(cases: u32) -> ProptestConfig {
    let seed = std::env::var("SEED").map_or(133, |seed| seed.parse().expect("SEED is a number"));
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 32,
        ..ProptestConfig::default()
    }
}

/// Judges a file as the command does.
pub fn capture(
    model: &str,
    file: impl AsRef<[u8]>,
    options: &Options,
) -> Result<Assessment, Error> {
    assess(model, &Trace::read(Cursor::new(file), options)?)
}

/// The names of the intervals and the figures that break a limit.
pub fn broken(found: &Assessment) -> Vec<&'static str> {
    let figures = found.pwm.iter().chain(&found.supply);
    let pwm = figures.filter(|figure| figure.fault.is_some());
    let intervals = found.report.violations().map(|i| i.name);
    intervals.chain(pwm.map(|figure| figure.name)).collect()
}

/// The lengths of the intervals called `name`.
pub fn lengths(report: &Report, name: &str) -> Vec<Nanos> {
    let named = report.intervals.iter().filter(|i| i.name == name);
    named.map(|i| i.length()).collect()
}

/// The edges of a PWM that runs from `from` to `to`, in milliseconds.
pub fn carrier(from: Nanos, to: Nanos, hertz: Nanos, percent: Nanos) -> Vec<Nanos> {
    let period = 1000 * MS / hertz;
    (from * MS..to * MS)
        .step_by(period as usize)
        .flat_map(|rise| [rise, (rise + period * percent / 100).min(to * MS)])
        .collect()
}

impl Recording {
    pub fn trace(&self) -> Trace {
        Trace::from_vcd(self.vcd().as_bytes(), &[]).unwrap()
    }

    pub fn report(&self, model: &str) -> Report {
        judge(model, &self.trace()).unwrap()
    }

    pub fn faults(&self, model: &str) -> Vec<(&'static str, Fault)> {
        let report = self.report(model);
        let faults = report.violations().map(|i| (i.name, i.fault.unwrap()));
        faults.collect()
    }

    /// The lengths of the intervals called `name`.
    pub fn lengths(&self, model: &str, name: &str) -> Vec<Nanos> {
        lengths(&self.report(model), name)
    }

    /// The judgement on it as an instrument's capture.
    pub fn assessed(&self, model: &str) -> Assessment {
        capture(model, self.vcd(), &Options::default()).unwrap()
    }
}

/// A gap between two edges of a [`Cycle`].
#[derive(Clone, Copy, Debug)]
pub enum Gap {
    VddToHpd,
    VddToVideo,
    VideoToLight,
    SupplyToPwm,
    PwmToEnable,
    DisableToPwmOff,
    PwmOffToSupplyOff,
    DarkToVideoOff,
    VideoOffToVddOff,
    OffTime,
    TouchSupplyToReset,
    ResetToTouchEnable,
}

/// The gaps of a power cycle, each of which can be changed without changing another.
#[derive(Clone, Copy)]
pub struct Cycle([Nanos; 12]);

impl Cycle {
    /// Well inside the limits of all five panels.
    pub fn legal() -> Self {
        Self([20, 30, 250, 15, 15, 15, 15, 250, 20, 600, 5, 30].map(|ms| ms * MS))
    }

    pub fn with(mut self, gap: Gap, length: Nanos) -> Self {
        self.0[gap as usize] = length;
        self
    }

    pub fn record(self, cycles: usize) -> Recording {
        use Gap::*;
        let gap = |gap: Gap| self.0[gap as usize];
        let mut recording = Recording::default();
        let mut vdd = 1000 * MS;
        for _ in 0..cycles {
            let video = vdd + gap(VddToVideo);
            let light = video + gap(VideoToLight);
            let pwm = light - gap(PwmToEnable);
            let dark = light + 1000 * MS;
            let pwm_off = dark + gap(DisableToPwmOff);
            let video_off = dark + gap(DarkToVideoOff);
            let off = video_off + gap(VideoOffToVddOff);
            let reset = vdd + gap(TouchSupplyToReset);
            let spans = [
                ("vdd", vdd, off),
                ("hpd", vdd + gap(VddToHpd), off),
                ("video", video, video_off),
                (
                    "vled",
                    pwm - gap(SupplyToPwm),
                    pwm_off + gap(PwmOffToSupplyOff),
                ),
                ("pwm", pwm, pwm_off),
                ("bl_en", light, dark),
                ("touch_vdd", vdd, off),
                ("touch_rst_n", reset, off),
                ("touch_en", reset + gap(ResetToTouchEnable), off),
            ];
            if recording.signals.is_empty() {
                recording.signals = spans.map(|span| (span.0, Vec::new())).into();
            }
            for (signal, (_, rise, fall)) in recording.signals.iter_mut().zip(spans) {
                signal.1.extend([rise, fall]);
            }
            vdd = off + gap(OffTime);
        }
        recording.end = vdd;
        recording
    }
}
