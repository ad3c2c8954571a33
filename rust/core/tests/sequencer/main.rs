// SPDX-License-Identifier: GPL-2.0

//! The real sequencer, hand-over and custodian on a model board.

mod board;
mod custody;
mod explore;
mod explore_custody;
mod explore_handover;
mod firmware;
mod handover;
mod timelines;
