// SPDX-License-Identifier: GPL-2.0

//! Watching a running QEMU through its console.

use crate::{frame::Frame, imx6ul};
use anyhow::{bail, Context, Result};
use std::{
    fs::{self, File},
    io::{Read, Write},
    path::Path,
    process::Child,
    thread::sleep,
    time::{Duration, Instant},
};

/// How long a guest may be silent. It logs as it works, and its longest step takes a few seconds on
/// an idle host.
pub(crate) const PATIENCE: Duration = Duration::from_secs(300);

pub(crate) enum End {
    /// With the pictures that the guest asked for.
    Finished(Vec<Frame>),
    Hung,
}

/// Whether `qemu` has ended. It is an error if it has failed.
pub(crate) fn has_ended(qemu: &mut Child, work: &Path) -> Result<bool> {
    match qemu.try_wait()? {
        Some(status) if !status.success() => bail!(
            "QEMU: {status}: {}",
            fs::read_to_string(work.join("qemu.txt"))?
        ),
        status => Ok(status.is_some()),
    }
}

/// Waits for `qemu` to end. Once its first case has begun, it may be silent for `patience`.
pub(crate) fn until_the_end(qemu: &mut Child, work: &Path, patience: Duration) -> Result<End> {
    let mut console = File::open(work.join("console.txt"))?;
    let (mut unread, mut screens) = (Vec::new(), Vec::new());
    let (mut heard, mut limit) = (Instant::now(), PATIENCE);

    loop {
        if has_ended(qemu, work)? {
            return Ok(End::Finished(screens));
        }
        sleep(Duration::from_millis(20));

        console.read_to_end(&mut unread)?;
        while let Some(end) = unread.iter().position(|&byte| byte == b'\n') {
            let line: Vec<u8> = unread.drain(..=end).collect();
            let line = String::from_utf8_lossy(&line);

            // A stuck kernel may go on complaining, so only the guest's own lines are progress.
            let Some((_, message)) = line.trim_end().split_once("guest: ") else {
                continue;
            };
            (heard, limit) = (Instant::now(), patience);
            match message {
                "halt" => return Ok(End::Finished(screens)),
                "look" => {
                    screens.push(imx6ul::screen(work)?);
                    qemu.stdin.as_ref().context("no input")?.write_all(b"\n")?;
                }
                _ => (),
            }
        }
        if heard.elapsed() > limit {
            return Ok(End::Hung);
        }
    }
}
