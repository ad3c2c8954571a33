// SPDX-License-Identifier: GPL-2.0

//! What `make` says of a kernel without Rust.

use crate::machine::*;

/// A kernel of `release` that has these options in the place of `CONFIG_RUST`.
fn kernel(release: &str, options: &str) -> Machine {
    let machine = Machine::new();
    let lines = options.split_whitespace();
    let lines = Vec::from_iter(lines.map(|name| format!("CONFIG_{name}=y")));
    machine.configure("CONFIG_RUST=y", &lines.join("\n"));
    machine.write("kernel/include/config/kernel.release", release);
    machine.remove("kernel/rust/libkernel.rmeta");
    machine
}

/// The message for a kernel whose tools would do, and that also has `options`.
fn message(release: &str, options: &str) -> String {
    let machine = kernel(release, &format!("HAVE_RUST RUST_IS_AVAILABLE {options}"));
    machine.refuses(&[], &["without CONFIG_RUST.", "packaging/kernel.config"]);
    machine.make(&[]).unwrap_err()
}

#[test]
fn nothing_is_in_the_way() {
    for options in [
        "",
        "MODVERSIONS GENDWARFKSYMS",
        "DEBUG_INFO_BTF PAHOLE_HAS_LANG_EXCLUDE",
        "KASAN CC_IS_CLANG",
        "CFI HAVE_CFI_ICALL_NORMALIZE_INTEGERS_RUSTC",
    ] {
        let message = message("6.18.9", options);
        assert!(!message.contains("To be offered"), "{message}");
    }
}

#[test]
fn the_option_in_the_way_is_named() {
    for (release, options, words) in [
        ("6.12.122", "MODVERSIONS", "switch CONFIG_MODVERSIONS off."),
        ("6.18.9", "MODVERSIONS", "or CONFIG_GENDWARFKSYMS on."),
        ("6.18.9", "RANDSTRUCT", "CONFIG_RANDSTRUCT_NONE"),
        ("6.18.9", "DEBUG_INFO_BTF", "install pahole"),
        ("6.18.9", "DEBUG_INFO_BTF LTO", "switch CONFIG_LTO or"),
        ("6.12.122", "CFI_CLANG", "switch CFI off"),
        ("6.12.122", "KASAN", "switch CONFIG_KASAN off"),
    ] {
        let message = message(release, options);
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_tool_in_the_way_is_named() {
    let machine = kernel("6.18.9", "HAVE_RUST");
    machine.refuses(&[], &["install rust-src."]);

    machine.write("library/core/src/lib.rs", "");
    machine.refuses(&["RUST_LIB_SRC=@/library"], &["`make rustavailable`"]);

    machine.remove("bin/bindgen");
    machine.refuses(&[], &["install bindgen."]);
    machine.remove("bin/rustc");
    machine.refuses(&[], &["install rustc."]);
}

#[test]
fn an_architecture_without_rust_is_named() {
    kernel("6.12.122", "").refuses(&[], &["no Rust for loongarch"]);
}

#[test]
fn the_fragment_has_every_option_that_has_a_prompt() {
    let read = |name| std::fs::read_to_string(format!("{TOP}/{name}")).unwrap();
    let (fragment, kconfig) = (read("packaging/kernel.config"), read("Kconfig"));
    let lines = kconfig.lines();
    let dependencies = lines.filter_map(|line| line.strip_prefix("\tdepends on "));

    for name in dependencies.flat_map(|line| line.split(" && ")) {
        let name = name.replace("DRM_PANEL", "DRM_PANEL_EDP");
        assert!(fragment.contains(&format!("\nCONFIG_{name}=")), "{name}");
    }
}
