// SPDX-License-Identifier: GPL-2.0

//! Compiling boards' device trees.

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

    let options = [
        format!("-DBOARD={name}"),
        format!("-I{}/dts/virtual", top().display()),
    ];
    let flags = if board.labelled { "-q@" } else { "-q" };
    dtc(Path::new("board.in"), &options, &folder, flags)
}

/// Compiles `source`, with `options` for the preprocessor, to `board.dtb` in `folder`.
pub fn compile(source: &Path, options: &[String], folder: &Path) -> Result<PathBuf> {
    dtc(source, options, folder, "-q")
}

/// The same for a tree that keeps its labels, so that overlays can use them.
pub fn compile_with_labels(source: &Path, options: &[String], folder: &Path) -> Result<PathBuf> {
    dtc(source, options, folder, "-q@")
}

/// Applies `overlays` to `base`, which gives `board.dtb` in `folder`.
pub fn merge(base: &Path, overlays: &[PathBuf], folder: &Path) -> Result<PathBuf> {
    let whole = folder.join("board.dtb");
    run(Command::new("fdtoverlay")
        .arg("-i")
        .arg(base)
        .arg("-o")
        .arg(&whole)
        .args(overlays))?;
    Ok(whole)
}

fn dtc(source: &Path, options: &[String], folder: &Path, flags: &str) -> Result<PathBuf> {
    run(Command::new("cpp")
        .args(["-nostdinc", "-undef", "-x", "assembler-with-cpp"])
        .args(options)
        .arg(source)
        .arg("board.dts")
        .current_dir(folder))?;
    run(Command::new("dtc")
        .args([flags, "-O", "dtb", "-o", "board.dtb", "board.dts"])
        .current_dir(folder))?;
    Ok(folder.join("board.dtb"))
}
