// SPDX-License-Identifier: GPL-2.0

//! Choices that are the same on every run, unless `SEED` is set.

use proptest::{
    strategy::{Strategy, ValueTree},
    test_runner::{Config, RngSeed, TestRunner},
};

pub struct Random(TestRunner);

impl Random {
    pub fn new() -> Self {
        let seed =
            std::env::var("SEED").map_or(133, |seed| seed.parse().expect("SEED is a number"));
        Self(TestRunner::new(Config {
            rng_seed: RngSeed::Fixed(seed),
            ..Config::default()
        }))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (0..bound).new_tree(&mut self.0).unwrap().current()
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
