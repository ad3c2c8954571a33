// SPDX-License-Identifier: GPL-2.0

//! Many cycles, with every one judged, and no growth in memory.

use auo_qemu::*;

/// Runs `step` `count` times after a warm-up. The least leak, 8 bytes a time, must show.
fn endure(model: &'static str, start: &str, step: &str, count: usize) -> Case {
    let script = format!("{start}\nrepeat 20 {step}\nmemory\nbefore = memory\nmark counted\nrepeat {count} {step}\nafter = memory");
    let board = Board::new(model).knob("trace-entries", 64 * (count + 100));
    let name = format!("{count} times {step}");

    board.case(&name, script).check(move |outcome| {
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
        assert!(after - before < 8 * count as i64);
    })
}

/// With this, SLUB counts its objects exactly.
fn machine(name: &str) -> Machine {
    Machine::new(name)
        .kernel(Kernel::Stock)
        .options("slab_debug=F")
}

fn on_and_off(name: &str, count: usize) {
    machine(name)
        .timeout(3600)
        .test([XW04, HAB01].map(|model| endure(model, "load", "on, off", count)));
}

#[test]
fn a_thousand_cycles() {
    on_and_off("cycles", 1000);
}

#[test]
#[ignore = "make soak runs it"]
fn soak() {
    on_and_off("soak", 10_000);
}

fn load_and_unload(model: &'static str) {
    let step = "load, on, unbind display, unload, bind display";
    machine(&format!("loads-{model}")).test([endure(model, "", step, 200)]);
}

#[test]
fn two_hundred_loads_lvds() {
    load_and_unload(XW04);
}

#[test]
fn two_hundred_loads_edp() {
    load_and_unload(HAB01);
}
