// SPDX-License-Identifier: GPL-2.0

//! What the targets for `trace`'s readers share.

use std::io::Cursor;

use auo_judge::{assess, Options, Trace, Verdict};

const MODELS: [&str; 4] = ["b133ew04-v1", "b133xw04-v2", "b133han02.3", "b133hab01.0"];

/// Reads, judges and draws `file`, with options that `choice` picks. Nothing panics, no message
/// holds a control character, and a verdict rests on something that was measured.
pub fn judge(file: &[u8], choice: usize) {
    let mut options = Options::default();
    let channel = ["vdd", "!vdd", "CH1", "bus[2]"][choice % 4];
    options.signals = vec![("vdd".into(), channel.into())];
    match choice / 4 % 8 {
        0 => options.glitch = 0,
        1 => options.time_unit = Some(1e-3),
        2 => options.sample_rate = Some(1e4),
        3 => options.scales = vec![(auo_judge::Signal::Vdd, 10.0)],
        _ => {}
    }

    let trace = match Trace::read(Cursor::new(file), &options) {
        Ok(trace) => trace,
        Err(error) => return assert!(!error.to_string().contains(char::is_control)),
    };
    let found = assess(MODELS[choice / 32 % 4], &trace).unwrap();
    let intervals = &found.report.intervals;
    assert!(intervals.iter().all(|interval| interval.length() >= 0));
    if intervals.is_empty() && found.pwm.is_empty() && found.supply.is_empty() {
        assert!(matches!(found.verdict(), Verdict::Unknown(_)));
    }
    assert!(!(found.svg(&trace) + &found.to_string()).contains("NaN"));
}
