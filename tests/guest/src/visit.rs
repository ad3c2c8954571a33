// SPDX-License-Identifier: GPL-2.0

//! A user's visit: the shell of `make shell`, or the program of `make run`.
//!
//! The console is then the user's, and `/bin/visit` sets it up. The kernel's command line has
//! `visit=shell` or `visit=run`, and for a run its `timeout=` in seconds.

use crate::system;
use anyhow::{ensure, Result};
use nix::{
    sys::signal::{kill, Signal},
    unistd::Pid,
};
use std::{
    env, fs,
    io::stdin,
    path::Path,
    process::{Child, Command},
    thread::{self, sleep},
    time::{Duration, Instant},
};

/// The time between two looks at the panel.
const PAUSE: Duration = Duration::from_millis(100);

pub fn is_wanted() -> bool {
    env::var_os("visit").is_some()
}

/// Runs the visit to its end. `look` tells the host of the picture, or is empty if there is none.
pub fn receive(look: impl Fn() -> Result<Vec<u8>>) -> Result<()> {
    // Some bridge chips' drivers finish their probe in the background. With a wrong overlay there
    // may never be a display, and the user then wants to ask the doctor why.
    let start = Instant::now();
    while !Path::new("/dev/dri/card0").exists() && start.elapsed().as_secs() < 3 {
        sleep(PAUSE);
    }

    system::send("visit", "begin", b"")?;
    let child = Command::new("/bin/setsid")
        .args(["cttyhack", "/bin/visit"])
        .spawn()?;
    let result = attend(child, look);

    // Whatever the user has left running would keep the display open.
    let _ = kill(Pid::from_raw(-1), Signal::SIGKILL);
    while fs::read_dir("/proc")?
        .flatten()
        .any(|it| is_visitor(&it.path()))
    {
        sleep(PAUSE);
    }
    result
}

/// Whether the folder is that of a process of the user's that has not ended. No other process is in
/// a session.
fn is_visitor(folder: &Path) -> bool {
    let stat = fs::read_to_string(folder.join("stat")).unwrap_or_default();
    let fields = stat.rsplit(") ").next().unwrap_or_default().split(' ');
    matches!(Vec::from_iter(fields)[..], [state, _, _, session, ..] if state != "Z" && session != "0")
}

fn attend(mut child: Child, look: impl Fn() -> Result<Vec<u8>>) -> Result<()> {
    // The guest's clock skips idle time, and is slower than the host's while there is work to do.
    // So both keep a run's limit, and the host says with a line of input that it has reached it.
    let timeout: Option<u64> = env::var("timeout").ok().and_then(|it| it.parse().ok());
    let limit = timeout.map(|it| (it, thread::spawn(|| stdin().read_line(&mut String::new()))));
    let start = Instant::now();

    loop {
        let status = child.try_wait()?;
        system::send("visit", "picture", &look()?)?;
        if let Some(status) = status {
            let is_fine = status.success() || limit.is_none();
            ensure!(is_fine, "the program failed with {status}");
            return Ok(());
        }
        if let Some((seconds, host)) = &limit {
            ensure!(
                !host.is_finished() && start.elapsed().as_secs() < *seconds,
                "the program did not end within {seconds} s; TIMEOUT= sets that limit"
            );
        }
        sleep(PAUSE);
    }
}
