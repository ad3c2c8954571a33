// SPDX-License-Identifier: GPL-2.0

//! What differs on QEMU's i.MX6UL: its device tree, its EEPROM, and a screen to look at.

use crate::{devicetree, frame::Frame, run, top, Board, Kernel, XW04};
use anyhow::{ensure, Result};
use std::{
    fs,
    io::{Read, Write},
    os::unix::net::UnixStream,
    path::Path,
    process::Command,
};

pub(crate) const OPTIONS: [&str; 6] = [
    "-drive",
    "if=none,id=edid,format=raw,file=eeprom.bin",
    "-device",
    "at24c-eeprom,bus=i2c-bus.0,address=0x50,rom-size=512,address-size=1,drive=edid",
    "-monitor",
    "unix:monitor,server=on,wait=off",
];

/// The QEMU of Debian's backports, which the set-up unpacks at `root`.
pub(crate) fn emulator(root: &Path) -> Result<Command> {
    let triple = run(Command::new("gcc").arg("-print-multiarch"))?;
    let mut qemu = Command::new(root.join("usr/bin/qemu-system-arm"));
    qemu.env("LD_LIBRARY_PATH", root.join("usr/lib").join(triple.trim()));
    Ok(qemu)
}

/// Writes `board.dtb`.
pub(crate) fn write_tree(board: &Board, work: &Path) -> Result<()> {
    let source = Kernel::Imx6ul.source()?;
    let mut options = vec![
        format!("-DCOMPATIBLE=\"auo,{}\"", board.model),
        format!("-I{}/include", source.display()),
        format!("-I{}/arch/arm/boot/dts", source.display()),
    ];
    options.extend((board.model == XW04).then(|| "-DLED_DRIVER".into()));
    devicetree::compile_with_labels(&top().join("dts/virtual/imx6ul.dts"), &options, work).map(drop)
}

/// What the display controller is scanning out.
pub(crate) fn screen(work: &Path) -> Result<Frame> {
    let mut monitor = UnixStream::connect(work.join("monitor"))?;
    monitor.write_all(b"screendump screen.ppm\n")?;

    // It prompts when it is ready for the command, and again when it has carried it out.
    let mut said = Vec::new();
    while String::from_utf8_lossy(&said).matches("(qemu)").count() < 2 {
        let mut part = [0; 4096];
        let length = monitor.read(&mut part)?;
        ensure!(length > 0, "QEMU's monitor has gone");
        said.extend(&part[..length]);
    }

    let path = work.join("screen.ppm");
    let frame = Frame::from_ppm(&fs::read(&path)?);
    fs::remove_file(path)?;
    frame
}
