// SPDX-License-Identifier: GPL-2.0

//! The rule in `Kbuild` that finds out what a kernel has, run with compilers that fail in some way.

use std::{fs, process::Command};

use crate::machine::*;

/// What the rule needs of the kernel's own makefiles.
const KERNEL: &str = "
src := TOP
obj := out
objtree := kernel
VERSION := 7
PATCHLEVEL := 3
CC := sh compiler
rust_common_cmd = sh compiler
if_changed = @set -e; $(cmd_$(1))
FORCE:
include TOP/Kbuild
";

/// Runs the rule with a compiler that does `deed` on the probe `file`. Returns the features.
fn probe(machine: &Machine, file: &str, deed: &str) -> Result<String, String> {
    let compiler = format!("for file; do :; done; case $file in */{file}) {deed} ;; esac");
    machine.write("compiler", &compiler);
    machine.write("Makefile", &KERNEL.replace("TOP", TOP));
    fs::create_dir_all(machine.path("out/rust/module")).unwrap();

    let features = "out/rust/module/features";
    let output = Command::new("make")
        .args(["-s", features])
        .current_dir(machine.path(""))
        .output()
        .unwrap();
    assert_eq!(output.status.success(), machine.path(features).exists());
    if output.status.success() {
        Ok(machine.read(features))
    } else {
        Err(String::from_utf8(output.stderr).unwrap())
    }
}

const REJECTS: &str = "echo \"$file:6:9: error: no such name\" >&2; exit 1";

#[test]
fn an_error_in_the_probe_is_a_missing_feature() {
    for file in ["panel_get_timings.c", "this_module_fn.rs"] {
        let features = probe(&Machine::new(), file, REJECTS).unwrap();
        assert!(features.contains("--cfg=has_current_crate\n"));
        assert!(!features.contains(file.split('.').next().unwrap()));
    }
}

#[test]
fn any_other_failure_stops_the_build_and_is_not_remembered() {
    let full = "echo 'error: No space left on device' >&2; exit 1";
    let crash = "echo \"$file:6:9: internal compiler error\" >&2; exit 4";

    for (file, deed, cause) in [
        ("current_crate.rs", "kill -9 $$", "status 137"),
        ("current_crate.rs", full, "No space left on device"),
        ("panel_get_timings.c", crash, "internal compiler error"),
        ("control.rs", REJECTS, "no such name"),
        ("control.c", REJECTS, "no such name"),
    ] {
        let machine = Machine::new();
        let right = probe(&machine, file, ":").unwrap();
        let message = probe(&machine, file, deed).unwrap_err();
        assert!(message.contains(cause), "{message}");
        assert!(message.contains("could not run the probe") && message.contains(file));
        assert_eq!(probe(&machine, file, ":").unwrap(), right);
    }
}
