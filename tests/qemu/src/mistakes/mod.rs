// SPDX-License-Identifier: GPL-2.0

//! Every single mistake in a right board, against `auo-panel check` and `auo-panel doctor`.
//!
//! [`boards`] has the right boards, [`mistake`] makes the mistakes, [`trial`] finds out what comes of
//! one, and [`verdict`] says whether the commands have told the truth. [`counts`] pins how much
//! `check` finds.

mod boards;
mod counts;
mod mistake;
mod trial;
mod verdict;

pub(crate) use boards::BOARD;
pub(crate) use mistake::Mistake;

use crate::{in_parallel, top, Kernel, Machine};
use anyhow::{ensure, Context, Result};
use boards::Right;
use std::{
    collections::{BTreeMap, HashMap, HashSet},
    fmt::Write,
    fs,
    path::Path,
};
use trial::{Fault, Remark, Seen, Trial};
use verdict::Verdict;

/// How many trials share a boot.
const BATCH: usize = 40;

/// How many of all mistakes may do harm that neither command names, as the manual's list allows.
const MOST_UNSEEN: usize = 116;

const LIST: &str = "## What software cannot see";

/// Where each trial is told of.
const RECORD: &str = "build/mistakes.txt";

fn trials(right: &Right) -> impl Iterator<Item = Trial<'_>> {
    let mistakes = right.mistakes.iter().cloned().map(Fault::Tree);
    let wires = right.wires().into_iter().map(Fault::Wire);
    let none = right.hardware.as_ref().map(|_| Fault::None);
    let faults = none.into_iter().chain(mistakes).chain(wires);
    faults.map(move |fault| Trial { right, fault })
}

fn boot(batch: &[(usize, &Trial)]) -> Result<Vec<Result<Seen>>> {
    // Each case brings the command, as any of them may come to be the first of a boot.
    let command = trial::command()?;
    let cases = batch.iter().filter_map(|(_, trial)| trial.case());
    let cases = Vec::from_iter(cases.map(|it| it.file("/bin/auo-panel", command.clone())));

    let machine = Machine::new(&format!("mistakes-{}", batch[0].0), Kernel::Stock);
    let outcomes = machine.boot_for_each(&cases)?;
    println!("mistakes: up to {}", batch[batch.len() - 1].1);
    let pairs = batch.iter().zip(&outcomes);
    Ok(Vec::from_iter(
        pairs.map(|((_, trial), outcome)| trial.read(outcome)),
    ))
}

/// What `check` says of each of `trials`, by their numbers.
fn check(trials: &[(usize, &Trial)], work: &Path) -> Result<HashMap<usize, Vec<Remark>>> {
    let each = in_parallel(trials, |&(number, trial)| {
        let remarks = trial.check(&work.join(format!("{number}.dtb")));
        Ok((number, remarks.with_context(|| trial.to_string())?))
    });
    each.into_iter().collect()
}

fn tell(
    trial: &Trial,
    verdict: Verdict,
    checked: &[Remark],
    seen: Option<&Result<Seen>>,
) -> String {
    let mut lines = vec![format!("{trial}: {}", verdict.name())];
    lines.extend(checked.iter().map(|it| format!("check: {}", it.text)));
    match seen {
        None => (),
        Some(Err(error)) => lines.push(format!("error: {error:#}")),
        Some(Ok(seen)) => {
            let state = if seen.lit { "lit" } else { "dark" };
            let cause = seen.cause.as_ref().map_or("lit", |it| &it.text);
            lines.push(format!("panel: {state}, and breaks {:?}", seen.broken));
            lines.push(format!("doctor: {cause}"));
            lines.extend(
                seen.warnings
                    .iter()
                    .map(|it| format!("doctor: {}", it.text)),
            );
        }
    }
    lines.join("\n    ")
}

/// Runs the trials that are `wanted`, by their number and their name, and prints the counts.
pub fn test(wanted: impl Fn(usize, &str) -> bool) -> Result<()> {
    let manual = fs::read_to_string(top().join("Documentation/doctor.md"))?;
    let (_, list) = manual.split_once(LIST).context("the manual has no list")?;
    let list = Vec::from_iter(list.split_whitespace()).join(" ");

    let work = Machine::new("mistakes", Kernel::Stock).folder()?;
    let boards = boards::all(&work)?;
    let all = Vec::from_iter(boards.iter().flat_map(trials));
    let is_virtual = |(_, trial): &(usize, &Trial)| trial.right.hardware.is_some();
    let chosen = (all.iter().enumerate()).filter(|(number, it)| wanted(*number, &it.to_string()));
    let (booted, worked): (Vec<_>, Vec<_>) = chosen.partition(is_virtual);
    let chosen = [&booted[..], &worked].concat();
    ensure!(
        !chosen.is_empty(),
        "no mistake has such a name; {RECORD} has those of the last run"
    );
    println!(
        "==> Making {} mistakes, and booting {} of them",
        chosen.len(),
        booted.len()
    );
    // Checking is cheap, so all mistakes of the chosen boards are counted.
    let touched = HashSet::<_>::from_iter(chosen.iter().map(|(_, trial)| &trial.right.name));
    let counted = all.iter().enumerate();
    let counted = Vec::from_iter(counted.filter(|(_, it)| touched.contains(&it.right.name)));
    let checked = check(&counted, &work)?;
    counts::hold(
        counted
            .iter()
            .map(|(number, trial)| (*trial, &checked[number][..])),
    )?;

    let seen = in_parallel(&Vec::from_iter(booted.chunks(BATCH)), |batch| boot(batch));
    let mut seen = (seen.into_iter().collect::<Result<Vec<_>>>()?.into_iter()).flatten();
    let (mut record, mut counts) = (String::new(), BTreeMap::new());
    for (number, trial) in chosen {
        let (checked, seen) = (&checked[&number], seen.next());
        let verdict = match &seen {
            Some(Ok(seen)) => verdict::of_a_boot(trial, checked, seen, &list),
            Some(Err(_)) => Verdict::Untried,
            None => verdict::of_a_tree(trial, checked),
        };
        let told = tell(trial, verdict, checked, seen.as_ref());
        if verdict.is_failure() {
            println!("{told}");
        }
        writeln!(record, "{told}")?;
        *counts.entry((seen.is_none(), verdict)).or_insert(0) += 1;
    }
    fs::write(top().join(RECORD), record)?;

    for (&(worked, verdict), count) in &counts {
        let boards = if worked { "worked" } else { "virtual" };
        println!(
            "mistakes: {count:4} on {boards} boards are {}",
            verdict.name()
        );
    }
    ensure!(
        !counts.keys().any(|(_, verdict)| verdict.is_failure()),
        "to run one again: make test-mistakes ONLY='a part of its name'"
    );
    ensure!(
        counts.get(&(false, Verdict::Unseen)) <= Some(&MOST_UNSEEN),
        "the manual's list may excuse {MOST_UNSEEN} mistakes; {RECORD} has those that it did"
    );
    Ok(())
}
