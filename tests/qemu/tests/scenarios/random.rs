// SPDX-License-Identifier: GPL-2.0

//! The part of `make test-random` that every run of the tests has.

use auo_qemu::random;

pub fn a_fixed_sample() {
    let tally = random::test(0..150).unwrap();
    assert!(tally.unguarded_percent() < 10.0);
}

pub fn the_oracle_fails_on_a_spoiled_run() {
    for [spoiled_by, due, found] in random::spoiled::verdicts().unwrap() {
        assert_eq!(found, due, "{spoiled_by}");
    }
}
