// SPDX-License-Identifier: GPL-2.0

//! Every order of a display driver's calls, the timer and a fault, to a depth of [`DEPTH`] steps.
//!
//! The board checks each edge against the minima. This holds VDD to T10 and to an owner.

use crate::{board::*, custody::Rig};
use auo_core::{custodian::Custodian, sequencer::Line};
use std::collections::HashSet;

const DEPTH: usize = 5;

/// How late the timer runs.
const LATENESS_MS: u64 = 40;

#[derive(Clone, Copy, Debug)]
enum Step {
    Prepare,
    Enable,
    Disable,
    Unprepare,
    GetModes,
    Suspend,
    Resume,
    Pause(u64),
}

use Step::*;

const STEPS: [Step; 10] = [
    Prepare,
    Enable,
    Disable,
    Unprepare,
    GetModes,
    Suspend,
    Resume,
    Pause(90),
    Pause(230),
    Pause(2500),
];

#[derive(Clone, PartialEq, Eq, Hash)]
struct World {
    custodian: Custodian,
    board: Board,
    /// When the light went off, if VDD has been on ever since.
    dark_at: Option<u64>,
}

impl World {
    fn step(&mut self, step: Step) {
        let Self {
            custodian,
            board,
            dark_at,
        } = self;
        let (start, was_prepared) = (board.now, custodian.sequencer.is_prepared());

        match step {
            Prepare => assert_eq!(custodian.prepare(board).is_ok(), board.is_ready()),
            Enable => {
                board.video_at = board.now;
                assert_eq!(
                    custodian.enable(board).is_ok(),
                    board.is_on(Line::Backlight)
                );
            }
            Disable => custodian.disable(board),
            Unprepare => custodian.unprepare(board, true),
            GetModes => assert!(custodian.hold(board).is_ok() || board.all_off()),
            Suspend => {
                custodian.suspend(board);
                assert!(was_prepared || board.all_off());
            }
            Resume => custodian.resume(),
            Pause(ms) => {
                let due = custodian.deadline().map(|at| at.0 / MS + LATENESS_MS);
                if let Some(due) = due.filter(|&due| due <= start + ms) {
                    board.now = board.now.max(due);
                    custodian.expire(board);
                }
                board.now = board.now.max(start + ms);
            }
        }

        // While the display driver has the panel prepared, the time until its video is its own.
        let edges = board.log.drain(..).filter(|call| call.3 == Effect::Edge);
        for (at, line, on, _) in edges {
            match (line, on) {
                (Line::Backlight, _) => *dark_at = (!on).then_some(at),
                (Line::Vdd, false) => {
                    let dark_at = dark_at.take().filter(|_| !was_prepared);
                    assert!(
                        dark_at.is_none_or(|dark| at - dark <= 400),
                        "T10 in {step:?}"
                    );
                }
                _ => (),
            }
        }
        if !was_prepared {
            assert!(
                dark_at.is_none_or(|dark| board.now - dark <= 450),
                "T10 in {step:?}"
            );
        }

        let owned = custodian.sequencer.is_prepared() || custodian.deadline().is_some();
        assert_eq!(board.all_off(), !owned, "after {step:?}: {board:#?}");
    }
}

#[test]
fn vdd_has_an_owner_and_never_outlasts_t10() {
    for ramp in RAMPS {
        let Rig {
            custodian,
            mut board,
        } = Rig::new("b133hab01.0", FULL);
        board.ramp = ramp;
        let cold = World {
            custodian,
            board,
            dark_at: None,
        };
        let mut lit = cold.clone();
        [Prepare, Enable]
            .into_iter()
            .for_each(|step| lit.step(step));
        let mut lingering = lit.clone();
        [Disable, Unprepare]
            .into_iter()
            .for_each(|step| lingering.step(step));
        let mut frontier = vec![cold, lit, lingering];
        let mut seen = HashSet::new();

        for _ in 0..DEPTH {
            for world in std::mem::take(&mut frontier) {
                // No fault, and then each of the first calls failing.
                for (step, fail) in STEPS
                    .iter()
                    .flat_map(|&step| [9, 0, 1, 2].map(|nth| (step, nth)))
                {
                    let mut next = world.clone();
                    next.board.fail = Some((fail, 1));
                    next.step(step);
                    next.board.fail = None;
                    if seen.insert(next.clone()) {
                        frontier.push(next);
                    }
                }
            }
        }

        println!(
            "custody, ramps of {ramp} ms: {} states to depth {DEPTH}",
            seen.len()
        );
        assert!(seen
            .iter()
            .any(|world| world.custodian.state() == "lingering"));
    }
}
