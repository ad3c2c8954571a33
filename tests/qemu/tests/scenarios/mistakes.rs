// SPDX-License-Identifier: GPL-2.0

//! The part of `make test-mistakes` that every run of the tests has.

/// A prime, so that the sample falls on other mistakes on each board.
const STEP: usize = 47;

pub fn a_fixed_sample() {
    auo_qemu::mistakes::test(|number, _| number % STEP == 0).unwrap();
}
