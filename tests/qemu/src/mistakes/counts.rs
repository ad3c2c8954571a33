// SPDX-License-Identifier: GPL-2.0

//! Pins what `check` finds, so that it cannot lose a rule unnoticed.
//!
//! `counts.txt` has a line for each board. That says how many findings of each rule name a mistake,
//! and how many other mistakes are `excusable` by the manual's list of what software cannot see.

use super::{
    trial::{Remark, Trial},
    verdict,
};
use anyhow::{ensure, Result};
use std::collections::BTreeMap;

const PINNED: &str = include_str!("counts.txt");

/// Takes all trials of some boards, each with what `check` says of it.
pub fn hold<'a>(trials: impl Iterator<Item = (&'a Trial<'a>, &'a [Remark])>) -> Result<()> {
    let mut boards: BTreeMap<&str, BTreeMap<&str, usize>> = BTreeMap::new();
    for (trial, remarks) in trials {
        let naming = remarks.iter().filter(|it| trial.is_named_by(it));
        let mut rules = Vec::from_iter(naming.filter_map(|it| it.rule));
        if rules.is_empty() && verdict::unseen_as(trial).is_some() {
            rules.push("excusable");
        }
        let counts = boards.entry(&trial.right.name).or_default();
        for rule in rules {
            *counts.entry(rule).or_default() += 1;
        }
    }

    let lines = boards.iter().map(|(board, counts)| {
        let counts = counts.iter().map(|(rule, count)| format!("{rule} {count}"));
        format!("{board}: {}", Vec::from_iter(counts).join(", "))
    });
    let changed = Vec::from_iter(lines.filter(|line| !PINNED.lines().any(|it| it == line)));
    ensure!(
        changed.is_empty(),
        "these boards have other counts than in tests/qemu/src/mistakes/counts.txt. Unless check \
         has lost a finding, put them there:\n{}",
        changed.join("\n")
    );
    Ok(())
}
