// SPDX-License-Identifier: GPL-2.0

//! Making one call fail.

use crate::{board::Board, system};
use anyhow::{bail, Result};
use std::{
    fs::File,
    io::{Read, Write},
};

/// A counter that the kernel counts down at each fallible call, failing the one that reaches 0.
pub struct Countdown(String);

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
        Ok(Self(path))
    }

    /// Runs `work` with call number `nth` failing, and says whether it made that many.
    pub fn fail(&self, nth: u32, work: impl FnOnce()) -> Result<bool> {
        // Opened first, as opening allocates.
        let (mut writer, mut reader) = (File::create(&self.0)?, File::open(&self.0)?);
        writer.write_all(nth.to_string().as_bytes())?;
        work();

        let mut left = [0; 16];
        let read = reader.read(&mut left);
        writer.write_all(b"0")?;
        Ok(left[..read?].trim_ascii() == b"0")
    }
}
