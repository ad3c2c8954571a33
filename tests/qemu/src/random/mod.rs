// SPDX-License-Identifier: GPL-2.0

//! Random scripts on random boards, with the kernel's own panel drivers as the oracle.
//!
//! A *trial* is a [`rig::Rig`] and a list of [`script::Step`]s, and follows from one seed. It runs
//! under both drivers, and [`oracle`] compares the two runs. [`excuses`] has all that it lets pass.

mod excuses;
mod oracle;
mod rig;
mod run;
mod script;
pub mod spoiled;
mod wish;

use crate::{in_parallel, Case, Feature, Kernel, Machine, Outcome};
use anyhow::{ensure, Result};
use oracle::{Failure, Tally};
use rig::{Rig, Trait};
use run::{Run, STEP_ENDS};
use script::Step;
use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

/// How many trials share a boot.
const BATCH: usize = 75;

/// How many failures are shrunk. Each takes a minute or two.
const MOST_SHRUNK: usize = 3;

#[derive(Clone, Debug)]
struct Trial {
    seed: u64,
    rig: Rig,
    steps: Vec<Step>,
}

impl Trial {
    fn new(seed: u64, rig: Rig, steps: &[Step]) -> Self {
        let steps = script::possible(&rig, steps);
        Self { seed, rig, steps }
    }

    fn from_seed(seed: u64) -> Result<Self> {
        let mut rng = fastrand::Rng::with_seed(seed);
        let rig = Rig::random(&mut rng, Kernel::Stock.is_debians());
        let mut steps = script::random(&mut rng);

        // No panel driver can answer for a failure that the kernel keeps from it.
        if rig.has(Trait::LoadSwitch) && !Feature::RegulatorPinErrors.is_in(Kernel::Stock)? {
            steps.retain(|step| !matches!(step, Step::Fail(..)));
        }
        Ok(Self::new(seed, rig, &steps))
    }

    /// Each step ends with a mark of its number, once the rails and the video have settled.
    fn case(&self, ours: bool) -> Case {
        let lines = script::lines(&self.rig, &self.steps, ours).into_iter();
        let mark = |(index, line)| {
            format!("{line}, read $HARDWARE/high, mark {index}, write /dev/kmsg {STEP_ENDS}\n")
        };
        let script: String = lines.enumerate().map(mark).collect();

        let board = self.rig.board().0;
        let board = if ours { board } else { board.for_peer() };
        board.case(format!("seed {}", self.seed), script)
    }

    /// It without the traits and the steps that have these numbers. The traits come first.
    fn without(&self, gone: &[usize]) -> Self {
        let (mut rig, mut steps) = (self.rig.clone(), self.steps.clone());
        let mut stays = (0..).map(|number| !gone.contains(&number));
        rig.traits.retain(|_| stays.next() == Some(true));
        steps.retain(|&step| stays.next() == Some(true) || step == Step::Load);
        Self::new(self.seed, rig, &steps)
    }

    fn size(&self) -> usize {
        self.rig.traits.len() + self.steps.len()
    }

    /// The trial as a scenario that can be pasted into `tests/qemu/tests/scenarios`.
    fn scenario(&self, failure: &Failure) -> String {
        let mut lines = script::lines(&self.rig, &self.steps, true);
        if let Some(step) = failure.dark_after {
            lines[step] += ", expect lit";
        }
        format!(
            "// {}\n{}\n    .case(\"seed {}\", \"\n        {}\n    \")",
            failure.what,
            self.rig.board().1,
            self.seed,
            lines.join("\n        ")
        )
    }
}

/// Runs `trials` under one driver.
fn run(trials: &[Trial], ours: bool) -> Result<Vec<Outcome>> {
    static BOOTS: AtomicUsize = AtomicUsize::new(0);
    let seed = trials.first().map_or(0, |trial| trial.seed);
    let name = format!("random-{seed}-{}", BOOTS.fetch_add(1, Relaxed));
    let cases = Vec::from_iter(trials.iter().map(|trial| trial.case(ours)));
    Machine::new(&name, Kernel::Stock).boot_for_each(&cases)
}

/// Runs each trial under both drivers, and says how it failed, if it did.
fn judge(trials: &[Trial], tally: &mut Tally) -> Result<Vec<Option<Failure>>> {
    let runs = in_parallel(&[true, false], |&ours| run(trials, ours));
    let runs = runs.into_iter().collect::<Result<Vec<_>>>()?;
    let pairs = trials.iter().zip(runs[0].iter().zip(&runs[1]));
    pairs
        .map(|(trial, (ours, theirs))| {
            oracle::judge(trial, &Run::of(ours), &Run::of(theirs), tally)
        })
        .collect()
}

/// Takes traits and steps away for as long as the trial fails in the same way.
fn shrink(mut trial: Trial, mut failure: Failure) -> Result<(Trial, Failure)> {
    loop {
        let kind = failure.kind.clone();
        let failing = |tries: Vec<Vec<usize>>| -> Result<Vec<(Vec<usize>, Trial, Failure)>> {
            let trials = Vec::from_iter(tries.iter().map(|gone| trial.without(gone)));
            let verdicts = judge(&trials, &mut Tally::default())?;
            let all = tries.into_iter().zip(trials).zip(verdicts);
            let all = all.filter_map(|((gone, it), failure)| Some((gone, it, failure?)));
            Ok(all
                .filter(|(_, it, failure)| failure.kind == kind && it.size() < trial.size())
                .collect())
        };

        // First each on its own, and then as many of those together as can go.
        let single = failing((0..trial.size()).map(|number| vec![number]).collect())?;
        let spare = Vec::from_iter(single.iter().map(|(gone, ..)| gone[0]));
        let together = failing(
            (0..spare.len())
                .map(|from| spare[from..].to_vec())
                .collect(),
        )?;
        match together.into_iter().next() {
            Some((_, smaller, its_failure)) => (trial, failure) = (smaller, its_failure),
            None => return Ok((trial, failure)),
        }
    }
}

/// Runs the trials of these `seeds`. Each failure is printed, and the first few are shrunk.
pub fn test(seeds: Range<u64>) -> Result<Tally> {
    let trials = seeds.map(Trial::from_seed).collect::<Result<Vec<_>>>()?;
    let (mut failures, mut done, mut tally) = (Vec::new(), 0, Tally::default());

    for batch in trials.chunks(BATCH) {
        for (trial, failure) in batch.iter().zip(judge(batch, &mut tally)?) {
            if let Some(failure) = failure {
                let Trial { seed, rig, steps } = trial;
                println!(
                    "seed {seed} FAILED: {}\n    {rig:?}\n    {steps:?}",
                    failure.what
                );
                failures.push((trial.clone(), failure));
            }
        }
        done += batch.len();
        println!("random: {done} of {} trials have run", trials.len());
    }

    println!("{tally}");
    let failed = failures.len();
    for (trial, failure) in failures.into_iter().take(MOST_SHRUNK) {
        println!("==> Shrinking seed {}", trial.seed);
        let (trial, failure) = shrink(trial, failure)?;
        println!("{}", trial.scenario(&failure));
    }
    println!("random: {} passed, {failed} failed", trials.len() - failed);
    ensure!(
        failed == 0,
        "to run one again: make test-random SEED=n COUNT=1"
    );
    Ok(tally)
}
