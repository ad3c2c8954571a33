// SPDX-License-Identifier: GPL-2.0

//! Two processors on the host's clock.

use crate::SKIPPING;
use auo_qemu::*;

/// Takes the driver away by `how` at each of these moments of `work`.
fn during(model: &'static str, how: &str, work: &str, delays: &[u32]) -> Case {
    let back = if how == "unload" {
        "load"
    } else {
        "try bind panel"
    };
    let rounds = delays.iter().map(|ms| {
        format!("modes\nrace {work} | sleep {ms}, {how}\nexpect !vdd !vled !pwm\nunbind display, {back}, bind display")
    });
    let script = format!(
        "load\n{}\non, expect lit",
        rounds.collect::<Vec<_>>().join("\n")
    );

    Board::new(model)
        .case(format!("{how} during {work}"), script)
        .may_log(&SKIPPING)
}

pub fn removal_during_a_modeset() -> Vec<Case> {
    vec![
        during(XW04, "unload", "on", &[100]),
        during(XW04, "unbind panel", "on", &[60, 150]),
        during(HAB01, "unbind panel", "on", &[10, 40]),
        during(HAN02, "unload", "on", &[20]),
    ]
}

pub fn removal_during_reads() -> Vec<Case> {
    let reads = "repeat 150 modes, try status";
    vec![
        during(EW01, "unload", reads, &[0, 30]),
        during(HAN02, "unbind panel", reads, &[5, 30]),
    ]
}
