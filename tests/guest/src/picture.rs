// SPDX-License-Identifier: GPL-2.0

//! Waiting for a picture that other programs are drawing.

use crate::board::Board;
use anyhow::{bail, Context, Result};
use std::{fs, thread::sleep, time::Duration};

/// A stretch of time that is longer than any pause in a desktop's start-up or animations.
const STRETCH: Duration = Duration::from_millis(500);

/// For how many seconds the guest's one processor has had nothing to do.
fn idle_time() -> Result<f64> {
    let uptime = fs::read_to_string("/proc/uptime")?;
    let idle = uptime.split_whitespace().nth(1).context("no idle time")?;
    Ok(idle.parse()?)
}

/// Waits until the panel has been lit for a whole stretch in which no program had work to do.
pub fn await_still(board: &Board) -> Result<()> {
    for _ in 0..30 {
        board.await_level("lit", true)?;
        let before = idle_time()?;
        sleep(STRETCH);
        if idle_time()? - before >= 0.95 * STRETCH.as_secs_f64() && board.is_high("lit")? {
            return Ok(());
        }
    }
    bail!("the picture does not come to rest")
}
