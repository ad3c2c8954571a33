// SPDX-License-Identifier: GPL-2.0

//! What `make distclean` removes from the cache.

use std::{fs, process::Command};

use crate::machine::*;

/// What follows `prefix` as a name, wherever a script other than the remover has it.
fn names_after(prefix: &str) -> Vec<String> {
    let found = Command::new("grep")
        .args(["-rhoP", "--exclude=remove-cache"])
        .arg(format!(r#"(?:{prefix})\K[a-z][\w-]*+(?![$\[])"#))
        .arg(format!("{TOP}/scripts"))
        .output()
        .unwrap();
    assert!(found.status.success(), "no script has {prefix}");
    let names = String::from_utf8(found.stdout).unwrap();
    names.lines().map(String::from).collect()
}

/// A cache with all that the scripts name in one, as folders with a log and a lock each.
fn full_cache() -> Machine {
    let kernels = names_after(r#"step "\$base/|small_row "#);
    let kernels = kernels.iter().map(|kind| format!("linux-7.3/{kind}"));
    let others = names_after(r#"^\s*step |[$/]cache"?/"#);

    let machine = Machine::new();
    for name in kernels.chain(others) {
        for suffix in ["/file", ".log", ".lock"] {
            machine.write(&format!("cache/{name}{suffix}"), "");
        }
    }
    machine
}

/// What is in the cache's folder afterwards, if that is still there.
fn left_by_removal(machine: &Machine) -> Option<Vec<String>> {
    let status = Command::new(format!("{TOP}/scripts/remove-cache"))
        .env("CACHE", machine.path("cache"))
        .status();
    assert!(status.unwrap().success());
    let entries = fs::read_dir(machine.path("cache")).ok()?;
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    Some(names.collect())
}

#[test]
fn all_that_a_script_puts_into_the_cache_is_removed() {
    assert_eq!(left_by_removal(&full_cache()), None);
}

#[test]
fn other_files_in_that_folder_stay() {
    let machine = full_cache();
    machine.write("cache/linux-7.3/Makefile", "mine");
    assert_eq!(left_by_removal(&machine).unwrap(), ["linux-7.3"]);
    assert_eq!(machine.read("cache/linux-7.3/Makefile"), "mine");
}
