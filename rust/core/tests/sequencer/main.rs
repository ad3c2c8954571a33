// SPDX-License-Identifier: GPL-2.0

//! The real sequencer, hand-over and custodian on a model board.

mod board;
mod custody;
mod deprecated;
mod evidence;
mod explore;
mod explore_custody;
mod explore_handover;
mod firmware;
mod handover;
mod hosts;
mod timelines;

/// Prints past the test harness, which hides the output of a test that passes.
fn tell(line: String) {
    std::io::Write::write_all(&mut std::io::stderr(), (line + "\n").as_bytes()).unwrap();
}
