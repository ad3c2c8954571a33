// SPDX-License-Identifier: GPL-2.0

//! The PWM as a logic analyser sees it.

mod common;

use auo_judge::{Fault, Nanos, MS};
use common::*;

fn lit(pwm: Vec<Nanos>) -> Recording {
    let signals: [(_, &[_]); 4] = [
        ("vdd", &[0]),
        ("video", &[0]),
        ("vled", &[90, 420]),
        ("bl_en", &[110, 400]),
    ];
    Recording::new(600, &signals).with("pwm", pwm)
}

#[test]
fn a_carrier_is_one_run() {
    for hertz in [100, 200, 1000, 20_000] {
        for percent in [1, 5, 50, 99] {
            let recording = lit(carrier(100, 410, hertz, percent));
            assert_eq!(recording.faults(HAN02), [], "{hertz} Hz, {percent} %");
            assert_eq!(recording.lengths(HAN02, "T14"), [10 * MS]);
            assert_eq!(recording.lengths(HAN02, "T16"), [10 * MS]);
        }
    }
}

#[test]
fn a_carrier_at_the_wrong_time_is_caught() {
    for (from, to, name) in [
        (99, 410, "T14"),
        (101, 411, "T15"),
        (100, 409, "T16"),
        (100, 412, "T17"),
    ] {
        let faults = lit(carrier(from, to, 1000, 5)).faults(HAN02);
        assert_eq!(faults.first(), Some(&(name, Fault::TooShort)));
    }
}

#[test]
fn full_duty_within_a_run_does_not_split_it() {
    let pwm = [
        carrier(100, 200, 200, 5),
        vec![200 * MS, 300 * MS],
        carrier(304, 410, 200, 5),
    ];
    assert_eq!(lit(pwm.concat()).faults(HAN02), []);
}

#[test]
fn a_stop_longer_than_any_period_splits_the_run() {
    let pwm = [carrier(100, 200, 1000, 50), carrier(212, 410, 1000, 50)];
    assert_eq!(lit(pwm.concat()).faults(HAN02), [("T16", Fault::Order)]);
}

#[test]
fn a_short_stop_of_a_running_level_is_not_taken_for_a_period() {
    let pwm = [100, 200, 202, 410].map(|ms| ms * MS);
    assert_eq!(lit(pwm.into()).faults(HAN02), [("T16", Fault::Order)]);
}

#[test]
fn a_capture_may_begin_and_end_between_two_pulses() {
    let high = ["vdd", "video", "vled", "bl_en"].map(|name| (name, &[0][..]));
    let report = Recording::new(100, &high)
        .with("pwm", carrier(3, 100, 200, 5))
        .report(XW04);
    assert_eq!(report.intervals, []);
}
