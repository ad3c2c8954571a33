// SPDX-License-Identifier: GPL-2.0

//! Every order of requests, faults and elapsed times, to a depth of [`DEPTH`] steps.
//!
//! The board checks each edge against the minima, and `request` what must hold afterwards.

use crate::board::*;
use auo_core::sequencer::{Inherited, Line, Sequencer, Wiring};
use std::collections::HashSet;

const DEPTH: usize = 6;

/// Below, between and above the datasheets' delays.
const PAUSES_MS: [u64; 3] = [5, 190, 600];

#[derive(Clone, Copy, Debug)]
enum Request {
    PowerUp,
    Prepare,
    Enable,
    Disable,
    Unprepare,
    Release,
    Rebind,
}

use Request::*;

#[derive(Clone, PartialEq, Eq, Hash)]
struct World {
    sequencer: Sequencer,
    board: Board,
    prepared: bool,
}

impl World {
    fn request(&mut self, request: Request) {
        let Self {
            sequencer,
            board,
            prepared,
        } = self;
        let (start, was_dark, had_vdd) = (board.now, board.video_may_end(), board.is_on(Line::Vdd));
        let mut must_be_off = false;

        match request {
            PowerUp | Prepare => {
                let result = match request {
                    Prepare => sequencer.prepare(board).map(|()| *prepared = true),
                    _ => sequencer.power_up(board),
                };
                must_be_off = result.is_err();
                assert_eq!(board.is_on(Line::Vdd), result.is_ok());
                assert_eq!(board.is_ready(), result.is_ok());
                if result.is_ok() && !had_vdd && !board.minima.edp {
                    assert_eq!(board.age(Line::Vdd), 10, "more than the ramp is gone of T2");
                }
            }
            Enable => {
                board.video_at = board.now;
                match sequencer.enable(board) {
                    Ok(()) => assert!(board.is_on(Line::Backlight) && *prepared),
                    Err(_) => assert!(!*prepared || board.video_may_end()),
                }
            }
            Disable => {
                sequencer.disable(board);
                assert!(board.video_may_end());
            }
            Unprepare => {
                sequencer.unprepare(board);
                must_be_off = true;
                if was_dark && had_vdd {
                    assert_eq!(
                        board.now - board.age(Line::Vdd),
                        start,
                        "VDD outlasted video"
                    );
                }
            }
            Release => {
                sequencer.release(board);
                must_be_off = !*prepared;
                assert_eq!(board.is_on(Line::Vdd), *prepared);
            }
            Rebind => {
                sequencer.finish(board);
                *sequencer = Sequencer::new(sequencer.delays(), board.wiring);
                board.known_fall = 0;
                must_be_off = true;
            }
        }

        if must_be_off {
            *prepared = false;
            assert!(board.all_off(), "{request:?} left something on: {board:#?}");
        }
        assert!(board.now - start <= 2000, "{request:?} took too long");
    }

    fn successors(&self, mut visit: impl FnMut(Self)) {
        let changed = |change: &dyn Fn(&mut Self)| {
            let mut next = self.clone();
            change(&mut next);
            next
        };

        for ms in PAUSES_MS {
            visit(changed(&|next| next.board.now += ms));
        }
        if self.board.has_neighbour() || self.board.is_on(Line::Vdd) {
            visit(changed(&|next| {
                next.board.set_neighbour(!self.board.has_neighbour())
            }));
        }

        for request in [
            PowerUp, Prepare, Enable, Disable, Unprepare, Release, Rebind,
        ] {
            let senses =
                self.board.wiring.hpd_reliable.is_some() && matches!(request, PowerUp | Prepare);
            for skips in 0..if senses { 3 } else { 1 } {
                // Each call in turn fails, until the request makes too few to reach it.
                for nth in 0.. {
                    let mut next = changed(&|next| {
                        next.board.hpd_skips = skips;
                        next.board.fail = Some((nth, 1));
                        next.request(request);
                    });
                    let reached = next.board.fail.take() == Some((0, 0));
                    next.board.hpd_skips = 0;
                    next.board.log = Vec::new();
                    visit(next);
                    if !reached {
                        break;
                    }
                }
            }
        }
    }
}

fn explore(model: &str, wiring: Wiring) {
    for ramp in RAMPS {
        explore_on(model, wiring, ramp);
    }
}

fn explore_on(model: &str, wiring: Wiring, ramp: u64) {
    let (sequencer, mut board) = rig(model, wiring);
    board.ramp = ramp;
    let cold = World {
        sequencer,
        board,
        prepared: false,
    };
    let mut frontier = vec![cold.clone()];

    for lit in [false, true] {
        let found = Inherited {
            lit,
            led_supply: lit && wiring.led_supply,
            touch: lit && wiring.touch,
        };
        let mut warm = cold.clone();
        warm.board = warm.board.left_by_firmware(found);
        warm.sequencer.adopt(&mut warm.board, found).unwrap();
        frontier.push(warm);
    }

    let mut seen: HashSet<World> = HashSet::new();
    let mut steps = 0_u64;
    for depth in 1..=DEPTH {
        for world in std::mem::take(&mut frontier) {
            world.successors(|next| {
                steps += 1;
                // Nothing follows the last step, and keeping its states would take most of the time.
                if depth < DEPTH && seen.insert(next.clone()) {
                    frontier.push(next);
                }
            });
        }
    }

    println!("{model}, ramps of {ramp} ms: {steps} steps to depth {DEPTH}");
    assert!(seen
        .iter()
        .any(|world| world.sequencer.state() == "lit" && world.board.age(Line::Vdd) < 1000));
}

#[test]
fn b133ew01_v9() {
    explore("b133ew01-v9", PLAIN);
}

#[test]
fn b133ew04_v1() {
    explore("b133ew04-v1", LED);
}

#[test]
fn b133xw04_v2() {
    explore("b133xw04-v2", LED);
}

#[test]
fn b133han02_3_without_hpd() {
    explore("b133han02.3", LED);
}

#[test]
fn b133hab01_0_with_hpd_and_touch() {
    explore("b133hab01.0", FULL);
}
