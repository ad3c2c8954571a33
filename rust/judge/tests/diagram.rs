// SPDX-License-Identifier: GPL-2.0

//! The SVG timing diagram.

mod common;

use auo_judge::{svg, MS};
use common::*;

const RED: &str = "#d1242f";

fn draw(recording: &Recording, model: &str) -> String {
    svg(&recording.trace(), &recording.report(model))
}

#[test]
fn every_interval_is_marked_and_none_is_red() {
    let recording = Cycle::legal().record(2);
    let diagram = draw(&recording, HAB01);
    for interval in recording.report(HAB01).intervals {
        let label = format!(">{}: {}</text>", interval.name, interval.length() / MS);
        assert!(diagram.contains(&label), "{label}");
    }
    assert!(!diagram.contains(RED));
}

#[test]
fn a_violation_deep_in_a_long_trace_is_shown_in_red() {
    let mut recording = Cycle::legal().record(1000);
    recording.signals[0].1[1401] += 40 * MS;
    let diagram = draw(&recording, EW01);
    let label = diagram
        .lines()
        .find(|line| line.contains("T3: 60, too long"));
    assert!(label.unwrap().contains(RED));
    assert!(diagram.contains("This is part of a trace"));
    assert!(diagram.len() < 50_000);
}

#[test]
fn a_trace_of_one_instant_can_be_drawn() {
    let diagram = draw(&Recording::new(0, &[("vdd", &[0])]), EW01);
    assert!(diagram.contains("nothing to judge") && !diagram.contains("NaN"));
}
