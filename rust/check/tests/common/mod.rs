// SPDX-License-Identifier: GPL-2.0

//! Compiles the example overlays onto the example board, with changes. It needs dtc.

#![allow(dead_code)] // Each test file uses a part.

pub mod expect;

use std::{
    env, fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    thread,
};

const DTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../dts");

/// The example board, with the rails of all examples.
pub const BOARD: &str = concat!(
    include_str!("../../../../dts/example-board.dts"),
    include_str!("../data/rails.dtsi")
);

pub const EW01: &str = "b133ew01-v9";
pub const EW04: &str = "b133ew04-v1";
pub const XW04: &str = "b133xw04-v2";
pub const HAN02: &str = "b133han02.3";
pub const HAB01: &str = "b133hab01.0";

pub fn dtc(source: &str) -> Vec<u8> {
    dtc_in(Path::new("."), source)
}

/// The same, with `folder` for what the source includes.
pub fn dtc_in(folder: &Path, source: &str) -> Vec<u8> {
    let mut child = Command::new("dtc")
        .args(["-q", "-O", "dtb"])
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("these tests need dtc, of the package device-tree-compiler");
    let mut input = child.stdin.take().unwrap();
    let output = thread::scope(|scope| {
        scope.spawn(move || input.write_all(source.as_bytes()).unwrap());
        child.wait_with_output().unwrap()
    });
    assert!(output.status.success(), "{source}");
    output.stdout
}

/// The kernel's source, for tests that are ignored without `cfg(kernel_source)`.
pub fn kernel_source() -> PathBuf {
    let [cache, series] = ["CACHE", "SERIES"].map(|name| env::var(name).unwrap());
    PathBuf::from(format!("{cache}/linux-{series}/debian/source"))
}

/// The example for `model`, as source that needs no preprocessor.
pub fn example(model: &str) -> String {
    let source = fs::read_to_string(format!("{DTS}/{model}.dtso")).unwrap();
    source
        .replace("#include <dt-bindings/gpio/gpio.h>", "")
        .replace("GPIO_ACTIVE_HIGH", "0")
        .replace("GPIO_ACTIVE_LOW", "1")
}

/// The example board with that example, and then `changes`. The panel has the label `panel`.
pub fn board(model: &str, changes: &str) -> Vec<u8> {
    let example = example(model)
        .replace("/dts-v1/;", "")
        .replace("/plugin/;", "")
        .replace("\tpanel {", "\tpanel: panel {");
    dtc(&format!("{BOARD}{example}{changes}"))
}
