// SPDX-License-Identifier: GPL-2.0

//! The user's terminal, as that of the guest's shell. `scripts/boot` puts its settings back.

use crate::run;
use anyhow::Result;
use std::{
    io::{self, stdin, IsTerminal, Read, Write},
    process::{ChildStdin, Command, Stdio},
};

const CTRL_C: u8 = 3;

/// At each prompt the shell asks where the cursor is, and the terminal answers with these.
const ANSWER: &[u8] = b"\x1b[0123456789;R";

fn stty(arguments: &str) -> Result<String> {
    let mut stty = Command::new("stty");
    run(stty.args(arguments.split(' ')).stdin(Stdio::inherit()))
}

/// Its size, for the guest's command line.
pub(super) fn size() -> String {
    let size = stty("size").unwrap_or_default();
    let known = size.trim().split_once(' ').filter(|&(rows, _)| rows != "0");
    let (rows, columns) = known.unwrap_or(("24", "80"));
    format!("rows={rows} columns={columns}")
}

/// Stops it from echoing and editing, and from making signals of keys. The guest does all that.
pub(super) fn hand_over() -> Result<()> {
    if stdin().is_terminal() {
        stty("-echo -icanon -iexten -isig -icrnl -ixon min 1")?;
    }
    Ok(())
}

/// Passes the keys on. Returns true at the second Ctrl-C in a row, and false at their end.
pub(super) fn relay(mut guest: ChildStdin) -> io::Result<bool> {
    let mut last = 0;
    for key in stdin().lock().bytes() {
        let key = key?;
        if [last, key] == [CTRL_C; 2] {
            return Ok(true);
        }
        guest.write_all(&[key])?;
        if !ANSWER.contains(&key) {
            last = key;
        }
    }
    guest.write_all(b"\nexit\n").map(|()| false)
}
