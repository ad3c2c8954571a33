// SPDX-License-Identifier: GPL-2.0

//! Holding a trial to the driver's two promises.
//!
//! - An *ordinary* board has one healthy panel and no failing call. It is lit whenever a picture is
//!   wanted, and breaks no limit that the kernel's driver keeps at the same step.
//! - On *any* board nothing crashes, no count leaks, no light stays on an unpowered panel, and the
//!   next modeset after the trouble gives a picture.
//!
//! Every board is held to the first promise too, except where one of the [`excuses`] covers it.

use super::{
    excuses::{self, Fault, Moment},
    rig::Trait,
    run::Run,
    script::Step,
    wish::{self, Wish},
    Trial,
};
use crate::{verify::BACKGROUND, Level, Message};
use anyhow::Result;
use auo_judge::{Fault::TooLong, Interval};
use std::{
    collections::{BTreeMap, BTreeSet},
    fmt,
};

#[derive(Clone, Debug)]
pub struct Failure {
    /// What a smaller trial must have in common with it to count as the same.
    pub kind: String,
    pub what: String,
    /// The step after which there was no picture.
    pub dark_after: Option<usize>,
}

impl Failure {
    fn new(kind: &str, what: String) -> Self {
        Self {
            kind: kind.into(),
            what,
            dark_after: None,
        }
    }

    fn of(moment: &Moment) -> Self {
        let place = match moment.trial.steps.get(moment.step) {
            Some(it) => format!("step {}, {it:?}", moment.step),
            None => "the end".into(),
        };
        match moment.fault {
            Fault::Dark => Self {
                dark_after: Some(moment.step),
                ..Self::new("dark", format!("no picture after {place}"))
            },
            Fault::Blink => Self::new("blink", format!("the picture blinks in {place}")),
            Fault::Unpowered => Self::new("unpowered", format!("light without VDD after {place}")),
            Fault::Limit(it) => Self::new(it.name, format!("the judge, in {place}: {it}")),
            Fault::Logged(line) => Self::new("logged", format!("logged in {place}: {line}")),
            Fault::LeftOn(line) => Self::new(line, format!("left on: {line}")),
        }
    }
}

/// How much the excuses have let pass.
#[derive(Default)]
pub struct Tally {
    /// For each excuse, the steps at which it covered a fault.
    excused: BTreeMap<&'static str, usize>,
    /// The steps after which the kernel's driver had a picture.
    pictures: usize,
    /// Those of them after which ours could have been dark without failing, and those after which it was.
    unguarded: usize,
    darker: usize,
}

impl Tally {
    /// The percentage of the kernel's driver's pictures at which darkness would have been excused.
    pub fn unguarded_percent(&self) -> f64 {
        100.0 * self.unguarded as f64 / self.pictures.max(1) as f64
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "steps excused:")?;
        for excuse in excuses::ALL {
            let steps = self.excused.get(excuse.name).unwrap_or(&0);
            writeln!(f, "{steps:7}  {}", excuse.name)?;
        }
        write!(
            f,
            "The kernel's driver had a picture after {} steps. Darkness would have been excused \
             after {:.1} % of them, and ours was dark after {}.",
            self.pictures,
            self.unguarded_percent(),
            self.darker
        )
    }
}

/// The first thing that is wrong with `ours` and has no excuse.
pub fn judge(
    trial: &Trial,
    ours: &Run,
    theirs: &Run,
    tally: &mut Tally,
) -> Result<Option<Failure>> {
    if let Some(failure) = crash(trial, ours, theirs) {
        return Ok(Some(failure));
    }
    let wishes = wish::all(trial);
    let moment = |step, fault| Moment {
        trial,
        wishes: &wishes,
        ours,
        theirs,
        step,
        fault,
    };

    for step in (0..trial.steps.len()).filter(|&step| theirs.is_high_after("lit", step)) {
        let excused = excuses::find(&moment(step, Fault::Dark)).is_some();
        tally.pictures += 1;
        tally.unguarded += usize::from(excused || !wishes[step].wants_picture(true));
        tally.darker += usize::from(!ours.is_high_after("lit", step));
    }

    let limits = limits(trial, ours, theirs)?;
    let limits = limits.iter().map(|(step, it)| (*step, Fault::Limit(it)));
    let left_on = ours.trace.high_at_end().into_iter();
    let left_on = left_on.filter(|line| !trial.rig.wired_on().contains(line));
    let faults = light(trial, &wishes, ours, theirs)
        .into_iter()
        .chain(limits)
        .chain(warnings(trial, ours, theirs))
        .chain(left_on.map(|line| (trial.steps.len(), Fault::LeftOn(line))));

    let (mut excused, mut failure) = (BTreeSet::new(), None);
    for moment in faults.map(|(step, fault)| moment(step, fault)) {
        match excuses::find(&moment) {
            Some(name) => drop(excused.insert((name, moment.step))),
            None => drop(failure.get_or_insert_with(|| Failure::of(&moment))),
        }
    }
    for (name, _) in excused {
        *tally.excused.entry(name).or_default() += 1;
    }
    Ok(failure)
}

/// A run that did not get through its script vouches for nothing, whichever driver it had.
fn crash(trial: &Trial, ours: &Run, theirs: &Run) -> Option<Failure> {
    if let Some(alarm) = ours.log.iter().find(|message| message.is_alarm()) {
        return Some(Failure::new("alarm", alarm.line.clone()));
    }
    let stopped = |run: &Run| run.ends.len() < trial.steps.len();
    let (name, run) = if stopped(ours) || ours.error.is_some() {
        ("our", ours)
    } else {
        stopped(theirs).then_some(("the kernel's", theirs))?
    };
    let error = run.error.as_deref().unwrap_or("the guest stopped");
    Some(Failure::new(name, format!("under {name} driver: {error}")))
}

/// Where the picture is missing or blinks, and where there is light without power.
fn light<'a>(trial: &Trial, wishes: &[Wish], ours: &Run, theirs: &Run) -> Vec<(usize, Fault<'a>)> {
    let mut faults = Vec::new();

    for (index, wish) in wishes.iter().enumerate() {
        if ours.shines_after(index) && !ours.is_high_after("vdd", index) {
            faults.push((index, Fault::Unpowered));
        }
        let Some(&step) = trial.steps.get(index) else {
            break;
        };

        if !wish.wants_picture(trial.rig.has(Trait::Splash) || theirs.is_high_after("lit", index)) {
            continue;
        }
        let interrupts = step == Step::Suspend || step.unbinds();
        let blinks = |run: &Run| run.falls_in("lit", index..=index);
        if !ours.is_high_after("lit", index) {
            faults.push((index, Fault::Dark));
        } else if blinks(ours) && !blinks(theirs) && !interrupts {
            faults.push((index, Fault::Blink));
        }
    }
    faults
}

/// The limits that ours breaks and the kernel's driver keeps, each with the step that broke it.
fn limits(trial: &Trial, ours: &Run, theirs: &Run) -> Result<Vec<(usize, Interval)>> {
    let their_violations = theirs.trace.violations(trial.rig.model)?;
    let mut violations = ours.trace.violations(trial.rig.model)?;

    violations.retain(|violation| {
        let steps = ours.steps_of(violation);

        // On a rail that something else holds up, a maximum is kept only by the script's luck.
        let first = *steps.start();
        let held = theirs.trace.is_high_at("vdd", theirs.start(first))
            && !theirs.falls_in("vdd", first..=first);
        if held && violation.fault == Some(TooLong) && violation.what.contains("VDD") {
            return false;
        }
        let mut same = their_violations
            .iter()
            .filter(|it| it.name == violation.name);
        !same.any(|it| theirs.steps_of(it).any(|step| steps.contains(&step)))
    });
    let dated = |it: Interval| {
        let allowed = it
            .limit
            .and_then(|limit| limit.max)
            .filter(|_| it.fault == Some(TooLong));
        (
            ours.step_at((it.start + allowed.unwrap_or(0)) as f64 / 1e6),
            it,
        )
    };
    Ok(violations.into_iter().map(dated).collect())
}

/// The warnings that the board has not earned, and that are not logged under the kernel's driver too.
fn warnings<'a>(trial: &Trial, ours: &Run<'a>, theirs: &Run) -> Vec<(usize, Fault<'a>)> {
    let gist = |message: &Message| {
        let line = &message.line;
        line.replace(|it: char| it.is_ascii_digit() || it == ' ', "")
    };
    let theirs = BTreeSet::from_iter(theirs.log.iter().map(gist));
    let expected = [&BACKGROUND[..], &trial.rig.warnings()].concat();

    let warnings = ours.messages().filter(|(_, message)| {
        message.level <= Level::Warning
            && !expected.iter().any(|text| message.line.contains(text))
            && !theirs.contains(&gist(message))
    });
    Vec::from_iter(warnings.map(|(step, it)| (step, Fault::Logged(&it.line))))
}
