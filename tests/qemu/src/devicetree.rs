// SPDX-License-Identifier: GPL-2.0

//! Compiling boards into overlays.

use crate::{run, top, Board};
use anyhow::Result;
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

/// Compiles `board`, with `name` as its node, in a folder of that name under `work`.
pub fn overlay(board: &Board, name: &str, work: &Path) -> Result<PathBuf> {
    let folder = work.join(name);
    let source = format!(
        "{}#include \"{}.dtso\"\n{}",
        board.before, board.model, board.after
    );
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("edid.bin"), &board.edid)?;
    fs::write(folder.join("board.in"), source)?;

    run(Command::new("cpp")
        .args(["-P", "-nostdinc", "-undef", "-x", "assembler-with-cpp"])
        .arg(format!("-DBOARD={name}"))
        .arg("-I")
        .arg(top().join("dts/virtual"))
        .args(["board.in", "board.dtso"])
        .current_dir(&folder))?;
    run(Command::new("dtc")
        .args(["-q", "-O", "dtb", "-o", "board.dtbo", "board.dtso"])
        .current_dir(&folder))?;
    Ok(folder.join("board.dtbo"))
}
