// SPDX-License-Identifier: GPL-2.0

//! `auo-panel doctor`, shown a machine with one board.
//!
//! The guest's tree and log have the boards of all cases, where a user's have one.

use crate::system;
use anyhow::Result;
use std::{
    fs::{self, File, Permissions},
    io::{BufRead, BufReader},
    os::unix::fs::{symlink, OpenOptionsExt, PermissionsExt},
    path::Path,
    process::Command,
};

const COMMAND: &str = "/bin/auo-panel";
const TREE: &str = "sys/firmware/devicetree/base";

/// What it sees as it is.
const SHARED: [&str; 6] = [
    "lib",
    "proc",
    "sys/bus",
    "sys/class",
    "sys/kernel",
    "sys/module",
];

const O_NONBLOCK: i32 = 0o4000;

/// Its report in JSON.
pub fn examine(board: &str) -> Result<Vec<u8>> {
    let root = Path::new("/tmp").join(board);
    fs::create_dir_all(root.join(TREE))?;
    for name in ["compatible", board] {
        copy(
            &Path::new("/").join(TREE).join(name),
            &root.join(TREE).join(name),
        )?;
    }
    for name in SHARED {
        symlink(Path::new("/").join(name), root.join(name))?;
    }
    fs::create_dir(root.join("dev"))?;
    fs::write(root.join("dev/kmsg"), log_of_this_case()?)?;

    fs::set_permissions(COMMAND, Permissions::from_mode(0o755))?;
    let mut doctor = Command::new(COMMAND);
    let report = doctor
        .args(["doctor", "--json", "--root"])
        .arg(&root)
        .output()?;
    fs::remove_dir_all(root)?;
    Ok([report.stdout, report.stderr].concat())
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    if !from.is_dir() {
        return Ok(fs::write(to, system::read(from)?)?);
    }
    fs::create_dir(to)?;
    for item in fs::read_dir(from)? {
        let name = item?.file_name();
        copy(&from.join(&name), &to.join(name))?;
    }
    Ok(())
}

fn log_of_this_case() -> Result<String> {
    let mut options = File::options();
    let log = options
        .read(true)
        .custom_flags(O_NONBLOCK)
        .open("/dev/kmsg")?;
    let mut text = String::new();
    for line in BufReader::new(log).lines().map_while(Result::ok) {
        if line.contains(";guest: case ") {
            text.clear();
        }
        text += &(line + "\n");
    }
    Ok(text)
}
