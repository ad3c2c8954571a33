// SPDX-License-Identifier: GPL-2.0

//! An oscilloscope's captures of boards and probes that mislead. A verdict must be one that the
//! instrument could see, whatever the noise.

mod common;

use std::{f64::consts::TAU, iter, ops::Range};

use common::*;

const EW01: &str = "b133ew01-v9";

/// A channel's name, the volts of one step of its converter, and its volts at a time in ms.
type Channel = (&'static str, f64, Box<dyn Fn(f64) -> f64>);

/// A supply that is switched at `edges`, and follows with a time constant of 1 ms.
fn vdd(first: f64, second: f64, edges: [f64; 2]) -> Channel {
    let volts = move |ms: f64| {
        let [there, back] = edges.map(|edge| 1.0 - (edge - ms).min(0.0).exp());
        first + (second - first) * (there - back)
    };
    ("vdd", 0.04, Box::new(volts))
}

fn logic(name: &'static str, is_high: impl Fn(f64) -> bool + 'static) -> Channel {
    (name, 0.04, Box::new(move |ms| 3.3 * f64::from(is_high(ms))))
}

fn pulse(name: &'static str, high: Range<f64>) -> Channel {
    logic(name, move |ms| high.contains(&ms))
}

/// A sequence that the EW01's datasheet allows.
fn legal() -> [Channel; 3] {
    [
        vdd(0.0, 3.3, [50.0, 700.0]),
        pulse("video", 75.0..680.0),
        pulse("bl_en", 300.0..460.0),
    ]
}

/// 2,000 samples, `step_ms` apart. The noise is near to normal, with a deviation of half a step.
fn table(channels: &[Channel], step_ms: f64, mut seed: u64) -> String {
    let mut uniform = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 32) as f64 / f64::from(u32::MAX) - 0.5
    };
    let mut text = String::from("Time (s)");
    text.extend(channels.iter().map(|(name, ..)| format!(",{name} (V)")));
    for ms in (0..2000).map(|row| f64::from(row) * step_ms) {
        text += &format!("\n{:.4}", ms / 1e3);
        for (_, step, volts) in channels {
            let noise = iter::repeat_with(&mut uniform).take(12).sum::<f64>() / 2.0;
            text += &format!(",{:.2}", (volts(ms) / step + noise).round() * step);
        }
    }
    text + "\n"
}

/// Captures the channels 20 times, and expects the same of each capture.
#[track_caller]
fn expect(channels: &[Channel], step_ms: f64, args: &[&str], status: i32, said: &[&str]) {
    for seed in 0..20 {
        let capture = table(channels, step_ms, seed);
        let args = [&["trace", "-", "--panel"], args].concat();
        let outcome = run_on(&args, capture.as_bytes());
        let all = outcome.stdout + &outcome.stderr;
        assert!(
            outcome.status == status && said.iter().all(|text| all.contains(text)),
            "seed {seed}: {}\n{all}",
            outcome.status
        );
    }
}

#[test]
fn a_legal_sequence_passes() {
    expect(&legal(), 0.8, &[EW01], 0, &["no violation"]);
}

#[test]
fn a_pwm_that_each_sample_misses_is_not_called_off() {
    let channels = [
        vdd(0.0, 3.3, [50.0, 1500.0]),
        pulse("hpd", 150.0..1501.0),
        logic("pwm", |ms| (400.0..1300.0).contains(&ms) && ms % 1.0 >= 0.5),
        pulse("bl_en", 420.0..1280.0),
    ];
    let said = ["alias", "500 kS/s or more, which resolve the PWM: "];
    expect(&channels, 2.0, &["b133han02.3"], 0, &said);
}

#[test]
fn a_supply_that_is_fed_from_behind_is_not_off() {
    let channels = [
        vdd(3.3, 0.8, [300.0, 900.0]),
        logic("video", |ms| !(280.0..925.0).contains(&ms)),
        logic("bl_en", |ms| !(60.0..1150.0).contains(&ms)),
    ];
    let said = ["VDD falls to 0.7", "TOO SHORT"];
    expect(&channels, 0.8, &[EW01], 1, &said);
}

#[test]
fn a_supply_of_5_v_is_too_high() {
    let mut channels = legal();
    channels[0] = vdd(0.0, 5.0, [50.0, 700.0]);
    let said = [
        "VDD is 5.00 V, and the datasheet allows 3.0 to 3.6 V",
        "--scale vdd=",
    ];
    expect(&channels, 0.8, &[EW01], 1, &said);
}

#[test]
fn a_probe_that_divides_by_ten_is_judged_only_with_its_scale() {
    let mut channels = legal();
    let volts = |ms| 0.18 * f64::from((100.0..670.0).contains(&ms));
    channels[2] = ("bl_en", 0.004, Box::new(volts));
    let said = ["bl_en swings by only 0.18 V", "--scale bl_en="];
    expect(&channels, 0.8, &[EW01], 2, &said);
    let scaled = [EW01, "--scale", "bl_en=10", "--json"];
    expect(&channels, 0.8, &scaled, 1, &["\"violations\":2,"]);
}

#[test]
fn the_lvds_clock_is_no_level() {
    let mut channels = legal();
    let clock = |ms: f64| 1.2 + 0.19 * (TAU * 68_901.7 * ms).sin();
    let volts = move |ms| clock(ms) * f64::from((75.0..680.0).contains(&ms));
    channels[1] = ("video", 0.02, Box::new(volts));
    let said = ["video should be a level", "as a clock"];
    expect(&channels, 0.8, &[EW01], 2, &said);
}
