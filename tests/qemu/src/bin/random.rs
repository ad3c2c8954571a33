// SPDX-License-Identifier: GPL-2.0

//! `make test-random`: runs COUNT random trials, from SEED on. Both may be empty.

use anyhow::{ensure, Context, Result};

const COUNT: u64 = 200;

fn number(position: usize, name: &str, default: u64) -> Result<u64> {
    match std::env::args().nth(position).filter(|it| !it.is_empty()) {
        Some(text) => text
            .parse()
            .with_context(|| format!("{name} must be a whole number, and is {text:?}")),
        None => Ok(default),
    }
}

fn main() -> Result<()> {
    let seed = number(1, "SEED", fastrand::u32(..).into())?;
    let count = number(2, "COUNT", COUNT)?;
    ensure!(count > 0, "COUNT must be 1 or more");
    let end = seed.checked_add(count).context("SEED is too large")?;

    println!("==> Running {count} random trials, from SEED={seed}");
    auo_qemu::random::test(seed..end).map(drop)
}
