// SPDX-License-Identifier: GPL-2.0

//! libdrm's modetest, as users would run it.

use anyhow::{ensure, Result};
use std::process::{Command, Stdio};

/// Runs `look` while modetest shows its pattern on `connector` of the DRM driver `driver`.
pub fn showing<T>(driver: &str, connector: u32, look: impl FnOnce() -> Result<T>) -> Result<T> {
    // It keeps the picture up until its input ends.
    let child = Command::new("/bin/modetest")
        .args(["-M", driver, "-s", &format!("{connector}:#0")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let seen = look();

    let output = child.wait_with_output()?;
    ensure!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    seen
}
