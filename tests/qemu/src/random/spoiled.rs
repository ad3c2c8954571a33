// SPDX-License-Identifier: GPL-2.0

//! Showing that the oracle can fail: a good run is spoiled in each way that it must notice.

use super::{
    oracle::{self, Tally},
    rig::Rig,
    run::Run,
    script::{Request::*, Step::*},
    Trial,
};
use crate::{machine::board_name, Message, Outcome, Trace, XW04};
use anyhow::{Context, Result};

/// What is done to a run as one of its steps ends.
#[derive(Clone, Copy)]
enum Spoil {
    /// These edges and marks are added, such as `-lit @fault`.
    Edges(usize, &'static str),
    Logs(&'static str),
    Stops(usize),
}

use Spoil::*;

fn spoil(outcome: &Outcome, spoils: &[Spoil]) -> Result<(Trace, Vec<Message>)> {
    let text = outcome.text(&format!("{}.trace", board_name(0, 0)));
    let mut lines = Vec::from_iter(text.lines().map(String::from));
    let mut log = outcome.log.clone();
    let end = |lines: &[String], step| {
        let mark = format!(" @{step} 1");
        let at = lines.iter().position(|line| line.ends_with(&mark));
        at.context("the run lacks a step")
    };

    for &spoil in spoils {
        match spoil {
            Edges(step, edges) => {
                for edge in edges.split(' ') {
                    let at = end(&lines, step)?;
                    let ns = lines[at].split(' ').next().unwrap_or_default();
                    let (name, high) =
                        (edge.trim_start_matches(['+', '-']), !edge.starts_with('-'));
                    lines.insert(at, format!("{ns} {name} {}", u8::from(high)));
                }
            }
            Logs(line) => log.insert(0, Message::parse(line)),
            Stops(step) => lines.truncate(end(&lines, step)?),
        }
    }
    Ok((Trace::parse(lines.iter().map(String::as_str))?, log))
}

/// For each way of spoiling a run: what it is, the kind of failure that is due, and the one found.
pub fn verdicts() -> Result<Vec<[String; 3]>> {
    // No call of that number is made, so the step has no fault that could excuse anything.
    let steps = [
        Load,
        Fail(99, On),
        Sleep(500),
        Ask(Off),
        Ask(On),
        Ask(Off),
        Sleep(600),
    ];
    let rig = Rig {
        model: XW04,
        traits: Vec::new(),
    };
    let trials = [Trial::new(0, rig, &steps)];
    let runs = [super::run(&trials, true)?, super::run(&trials, false)?];

    let (dark, fault) = (Edges(2, "-lit"), Edges(1, "@fault"));
    let cases: [(&str, &[Spoil], &[Spoil], &str); 13] = [
        ("nothing", &[], &[], "none"),
        ("a crash", &[Logs("<0>BUG: spoiled")], &[], "alarm"),
        ("a guest that stops", &[Stops(3)], &[], "our"),
        ("darkness", &[dark], &[], "dark"),
        ("darkness under both drivers", &[dark], &[dark], "dark"),
        ("darkness after a fault", &[fault, dark], &[], "none"),
        (
            "and at the next modeset",
            &[fault, Edges(4, "-lit")],
            &[],
            "dark",
        ),
        ("a blink", &[Edges(2, "-lit +lit")], &[], "blink"),
        (
            "a broken limit",
            &[Edges(5, "+video"), Edges(6, "-video")],
            &[],
            "video-without-vdd",
        ),
        (
            "one that the kernel's driver breaks at another step",
            &[Edges(5, "+video"), Edges(6, "-video")],
            &[Edges(0, "+video")],
            "video-without-vdd",
        ),
        (
            "light without power",
            &[Edges(6, "@fault +vled +pwm +bl_en")],
            &[],
            "unpowered",
        ),
        (
            "a warning before a fault",
            &[Logs("<4>spoiled"), fault],
            &[],
            "logged",
        ),
        (
            "a rail that stays on",
            &[Edges(6, "@fault +edid_vdd")],
            &[],
            "edid_vdd",
        ),
    ];

    let verdict = |(name, ours, theirs, due): (&str, _, _, &str)| {
        let (ours, theirs) = (spoil(&runs[0][0], ours)?, spoil(&runs[1][0], theirs)?);
        let [ours, theirs] = [&ours, &theirs].map(|(trace, log)| Run::new(trace, log, None));
        let failure = oracle::judge(&trials[0], &ours, &theirs, &mut Tally::default())?;
        let found = failure.map_or("none".into(), |it| it.kind);
        Ok([name.into(), due.into(), found])
    };
    cases.into_iter().map(verdict).collect()
}
