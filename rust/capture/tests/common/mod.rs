// SPDX-License-Identifier: GPL-2.0

//! Writes captures for the tests, and reads them back.

#![allow(dead_code)] // Each test file uses a part.

pub mod instrument;
mod recording;

pub use recording::*;

use std::io::Cursor;

use auo_capture::{Capture, Error, Nanos, Options, Recorded, Signal};

pub fn capture(file: impl AsRef<[u8]>, options: &Options) -> Result<Capture, Error> {
    auo_capture::read(Cursor::new(file), options)
}

pub fn vdd(capture: &Capture) -> &Recorded {
    let mut signals = capture.signals.iter();
    signals.find(|it| it.signal == Signal::Vdd).unwrap()
}

/// How long VDD is low each time, from a fall to a rise.
pub fn lows(capture: &Capture) -> Vec<Nanos> {
    let pairs = vdd(capture).digest.spans.windows(2);
    pairs.map(|pair| pair[1].rise - pair[0].fall).collect()
}
