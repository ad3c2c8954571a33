// SPDX-License-Identifier: GPL-2.0

//! The build script of the crates that have tests on files from outside the project. It says which
//! are there, so that a test without its files is counted as ignored, and never as passed.

use std::{env, path::Path};

fn main() {
    let variable = |name: &str| {
        println!("cargo::rerun-if-env-changed={name}");
        env::var(name).unwrap_or_default()
    };
    let field_edids = !variable("EDID_FIELD_DIR").is_empty();
    let kernel = format!(
        "{}/linux-{}/debian/.done",
        variable("CACHE"),
        variable("SERIES")
    );
    let kernel_source = Path::new(&kernel).exists();
    if Path::new(&variable("CACHE")).is_dir() {
        println!("cargo::rerun-if-changed={kernel}");
    }

    // Only Kbuild sets this. The core leaves its deprecated items out of the module by it.
    println!("cargo::rustc-check-cfg=cfg(CONFIG_RUST)");

    for (name, is_there) in [
        ("field_edids", field_edids),
        ("kernel_source", kernel_source),
    ] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_there {
            println!("cargo::rustc-cfg={name}");
        }
    }
}
