// SPDX-License-Identifier: GPL-2.0

//! Many cycles, with every one judged, and no growth in memory.
//!
//! They need `slab_debug`, with which SLUB counts its objects exactly.

use auo_qemu::*;

/// Runs `step` `count` times after a warm-up. The least leak, 8 bytes a time, must show.
fn endure(model: &'static str, start: &str, step: &str, count: usize) -> Case {
    let script = format!("{start}\nrepeat 20 {step}\nbefore = memory\nmark counted\nrepeat {count} {step}\nafter = memory");
    let board = Board::new(model).knob("trace-entries", 64 * (count + 100));
    let name = format!("{count} times {step}");

    board
        .case(&name, script)
        .may_log(&["display: deferred probe pending"])
        .check(move |outcome| {
            let [before, after] =
                ["before", "after"].map(|key| outcome.text(key).parse::<i64>().unwrap());
            let counted = outcome.trace().first("@counted");
            println!(
                "{model}, {name}: memory changed by {} bytes",
                after - before
            );

            assert_eq!(
                outcome
                    .trace()
                    .rises("lit")
                    .iter()
                    .filter(|&&rise| rise > counted)
                    .count(),
                count
            );
            // A fall would hide a leak of its size, so that is bounded too.
            assert!((after - before).abs() < 8 * count as i64);
        })
}

fn on_and_off(count: usize) -> Vec<Case> {
    [XW04, HAB01]
        .map(|model| endure(model, "load", "on, off", count))
        .into()
}

pub fn a_thousand_cycles() -> Vec<Case> {
    on_and_off(1000)
}

pub fn soak() -> Vec<Case> {
    on_and_off(10_000)
}

pub fn two_hundred_loads() -> Vec<Case> {
    let step = "load, on, unbind display, unload, bind display";
    [XW04, HAB01]
        .map(|model| endure(model, "", step, 200))
        .into()
}
