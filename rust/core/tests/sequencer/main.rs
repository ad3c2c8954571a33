// SPDX-License-Identifier: GPL-2.0

//! The real sequencer on a model board.

mod board;
mod explore;
mod timelines;
