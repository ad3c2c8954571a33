// SPDX-License-Identifier: GPL-2.0

//! What a visit adds to the guest: its own commands and libraries, and copies of the user's files.

use crate::{
    request::{scratch, Argument},
    run, Kernel,
};
use anyhow::{bail, ensure, Context, Result};
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

/// The guest keeps its files in memory.
const MAX_MEGABYTES: u32 = 150;

/// ELF's numbers for some processors.
const PROCESSORS: [(u16, &str); 5] = [
    (3, "32-bit x86"),
    (40, "32-bit ARM"),
    (62, "x86-64"),
    (183, "arm64"),
    (243, "RISC-V"),
];

/// Returns a folder with all of it, laid out as in the guest.
pub(super) fn pack(kernel: Kernel) -> Result<PathBuf> {
    let root = scratch().join("luggage");
    fs::create_dir_all(&root)?;
    copy(&kernel.folders()?.1.join("visit"), &root)?;

    Argument::Share.file(|folder| {
        ensure!(folder.is_dir(), "SHARE= takes a folder");
        copy(&folder, &root.join("share"))
    })?;
    Argument::Run.file(|file| {
        ensure!(file.is_file(), "RUN= takes a script or a program");
        let name = file
            .file_name()
            .context("it has no name")?
            .to_string_lossy();
        let ours = root.join("program").join(name.trim_start_matches('.'));
        copy(&file, &ours)?;
        can_run(&fs::read(ours)?, kernel)
    })?;
    Ok(root)
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    let usage = run(Command::new("du")
        .args(["-sm", "--apparent-size"])
        .arg(from))?;
    let megabytes: u32 = usage.split('\t').next().unwrap_or_default().parse()?;
    ensure!(
        megabytes <= MAX_MEGABYTES,
        "it has {megabytes} MB, and the guest has room for {MAX_MEGABYTES}"
    );
    run(Command::new("cp").arg("-RT").args([from, to])).map(drop)
}

fn can_run(program: &[u8], kernel: Kernel) -> Result<()> {
    if let (true, Some(&[low, high])) = (program.starts_with(b"\x7fELF"), program.get(18..20)) {
        let number = u16::from_le_bytes([low, high]);
        let known = PROCESSORS.iter().find(|it| it.0 == number);
        let built_for = known.map_or("another processor", |it| it.1);
        let (needed, compiler) = match kernel {
            Kernel::Imx6ul => ("32-bit ARM", "arm-linux-gnueabihf-gcc"),
            _ => ("arm64", "aarch64-linux-gnu-gcc"),
        };
        ensure!(
            built_for == needed,
            "it is built for {built_for}, and this board is {needed}; build it with {compiler}"
        );
        return Ok(());
    }

    let first = program.split(|&byte| byte == b'\n').next();
    let first = String::from_utf8_lossy(first.unwrap_or_default());
    ensure!(
        !first.contains('\0'),
        "it is neither a script nor a Linux program"
    );
    let Some(line) = first.strip_prefix("#!") else {
        return Ok(());
    };
    match Vec::from_iter(line.trim_start().split(' '))[..] {
        ["/bin/sh", ..] | ["/usr/bin/env", "sh"] => Ok(()),
        [own, ..] if own.starts_with("/share/") => Ok(()),
        _ => bail!("it begins with {first:?}, but the guest has only BusyBox's /bin/sh"),
    }
}
