// SPDX-License-Identifier: GPL-2.0

//! Many cycles, with every one judged, and no growth in memory.
//!
//! They need `slab_debug`, with which SLUB counts its objects exactly.

use auo_qemu::*;
use std::collections::BTreeMap;

/// The cache that grew most, and by how many objects.
fn greatest_growth(outcome: &Outcome) -> (i64, String) {
    let mut growth: BTreeMap<String, i64> = BTreeMap::new();
    for (key, sign) in [("before", -1), ("after", 1)] {
        for line in outcome.text(key).lines() {
            let (cache, count) = line.split_once(' ').unwrap();
            *growth.entry(cache.into()).or_default() += sign * count.parse::<i64>().unwrap();
        }
    }
    assert!(growth.contains_key("kmalloc-256") && growth.contains_key("vmalloc"));
    growth
        .into_iter()
        .map(|(cache, objects)| (objects, cache))
        .max()
        .unwrap()
}

/// Runs `step` `count` times after a warm-up. No cache may grow by even one object in twenty times.
fn endure(model: &'static str, start: &str, step: &str, count: usize) -> Case {
    let script = format!("{start}\nrepeat 20 {step}\nbefore = memory\nmark counted\nrepeat {count} {step}\nafter = memory");
    let board = Board::new(model).knob("trace-entries", 128 * (count + 100));
    let pictures = step.split(", ").filter(|&word| word == "on").count();
    let name = format!("{count} times {step}");

    board.case(&name, script).check(move |outcome| {
        let (objects, cache) = greatest_growth(outcome);
        let counted = outcome.trace().first("@counted");
        println!("{model}, {name}: the greatest growth is {objects} objects, in {cache}");

        assert_eq!(
            outcome
                .trace()
                .rises("lit")
                .iter()
                .filter(|&&rise| rise > counted)
                .count(),
            count * pictures
        );
        assert!(objects * 20 < count as i64);
    })
}

fn on_and_off(count: usize) -> Vec<Case> {
    // On eDP, every other cycle finds VDD still lingering.
    vec![
        endure(XW04, "load", "on, off", count),
        endure(HAB01, "load", "on, off, on, off, sleep 270", count / 2),
    ]
}

pub fn a_thousand_cycles() -> Vec<Case> {
    on_and_off(1000)
}

pub fn soak() -> Vec<Case> {
    on_and_off(10_000)
}

pub fn two_hundred_loads() -> Vec<Case> {
    let step = "load, on, unbind display, unload, bind display";
    let case = |model| endure(model, "", step, 200).needs(Feature::CountedPanels);
    [XW04, HAB01].map(case).into()
}
