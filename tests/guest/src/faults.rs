// SPDX-License-Identifier: GPL-2.0

//! Making one call fail.

use crate::{board::Board, system};
use anyhow::{bail, Result};
use std::{fs::File, os::unix::fs::FileExt};

/// A counter that the kernel counts down at each fallible call, failing the one that reaches 0.
pub struct Countdown(File);

impl Countdown {
    /// For the board's `hardware` calls, or for this task's `allocations`.
    pub fn open(kind: &str, board: &Board) -> Result<Self> {
        let path = match kind {
            "hardware" => format!("{}/fail-nth", board.hardware()),
            "allocations" => {
                system::write("/sys/kernel/debug/failslab/ignore-gfp-wait", "0")?;
                system::write("/sys/kernel/debug/failslab/verbose", "0")?;
                "/proc/thread-self/fail-nth".into()
            }
            _ => bail!("no such kind of fault: {kind}"),
        };
        Ok(Self(File::options().read(true).write(true).open(path)?))
    }

    /// Runs `work` with call number `nth` failing, and says whether it made that many.
    pub fn fail(&self, nth: u32, work: impl FnOnce()) -> Result<bool> {
        self.0.write_at(nth.to_string().as_bytes(), 0)?;
        work();

        let mut left = [0; 16];
        let read = self.0.read_at(&mut left, 0);
        self.0.write_at(b"0", 0)?;
        Ok(left[..read?].trim_ascii() == b"0")
    }
}
