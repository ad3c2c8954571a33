// SPDX-License-Identifier: GPL-2.0

//! Two processors on the host's clock.

use crate::SKIPPING;
use auo_qemu::*;

/// Takes the driver away by `how` at each of these moments of `work`.
fn during(model: &'static str, how: &str, work: &str, moments: &[&str]) -> Case {
    let back = if how == "unload" {
        "load"
    } else {
        "try bind panel"
    };
    let rounds = moments.iter().map(|moment| {
        format!("on, off, await !vdd\nrace {work} | {moment}, {how}\nexpect !vdd !vled !pwm\nunbind display, {back}, bind display")
    });
    let script = format!(
        "load\n{}\non, expect lit",
        rounds.collect::<Vec<_>>().join("\n")
    );

    // pwm-backlight's msleep() goes by ticks, and can end two of them early on the host's clock.
    Board::new(model)
        .node(
            "backlight",
            "post-pwm-on-delay-ms = <150>; pwm-off-delay-ms = <150>;",
        )
        .case(format!("{how} during {work}"), script)
        .may_log(&SKIPPING)
}

/// Once no driver has been loaded for 10 s, the kernel would warn of each device that is waiting for
/// another. It does so once in a boot, so this case comes first.
pub fn a_slow_case_causes_no_warning() -> Vec<Case> {
    let board = Board::new(HAN02).node("gpio", "late;");
    let script = "sleep 11000, set arrived 1, bind gpio, load, on, expect lit";
    vec![board.case("the backlight waits for its pin", script)]
}

pub fn removal_during_a_modeset() -> Vec<Case> {
    vec![
        during(XW04, "unload", "on", &["await video"]),
        during(XW04, "unbind panel", "on", &["await vdd", "await vled"]),
        during(
            HAB01,
            "unbind panel",
            "on",
            &["sleep 200", "await vdd", "await video"],
        ),
        during(HAN02, "unload", "on", &["await vdd"]),
    ]
}

pub fn removal_during_reads() -> Vec<Case> {
    let reads = "repeat 150 modes, try status";
    vec![
        during(EW01, "unload", reads, &["sleep 0", "sleep 30"]).needs(Feature::ShortDebugfs),
        // There the kernel refuses rmmod during a read.
        during(EW01, "unbind panel", reads, &["sleep 0", "sleep 30"])
            .for_want_of(Feature::ShortDebugfs),
        during(HAN02, "unbind panel", reads, &["sleep 5", "sleep 30"]),
    ]
}
