// SPDX-License-Identifier: GPL-2.0

//! Which compilers Kbuild is given.

use crate::machine::*;

#[track_caller]
fn assert_tools(machine: &Machine, arguments: &[&str], tools: &str) {
    let given = machine.make(arguments).unwrap();
    assert!(
        given.starts_with(&format!("modules loongarch {tools}")),
        "{given}"
    );
}

#[test]
fn the_kernels_gcc() {
    let machine = Machine::new();
    machine.tool("bin/loongarch64-linux-gnu-gcc", "gcc 15");
    assert_tools(
        &machine,
        &[],
        "LLVM= CROSS=loongarch64-linux-gnu- CC=loongarch64-linux-gnu-gcc-14 RUSTC=rustc",
    );

    machine.remove("bin/loongarch64-linux-gnu-gcc-14");
    assert_tools(
        &machine,
        &[],
        "LLVM= CROSS=loongarch64-linux-gnu- CC=loongarch64-linux-gnu-gcc ",
    );
}

#[test]
fn a_vendors_prefix() {
    let machine = Machine::new();
    machine.configure(GCC, "acme-linux-gcc (Acme) 14.2.0");
    machine.tool("bin/acme-linux-gcc", "acme-linux-gcc (Acme) 14.2.0");
    assert_tools(&machine, &[], "LLVM= CROSS=acme-linux- CC=acme-linux-gcc ");
}

#[test]
fn a_kernel_that_was_built_on_the_board() {
    let machine = Machine::new();
    machine.configure(GCC, "gcc (Debian 14.2.0-19) 14.2.0");
    machine.tool("bin/gcc", "gcc (Debian 14.2.0-19) 14.2.0");
    assert_tools(
        &machine,
        &[],
        "LLVM= CROSS=loongarch64-linux-gnu- CC=loongarch64-linux-gnu-gcc-14 ",
    );
}

#[test]
fn the_kernels_clang() {
    let machine = Machine::new();
    machine.configure(
        "CONFIG_GCC_VERSION=140200",
        "CONFIG_CC_IS_CLANG=y\nCONFIG_CLANG_VERSION=190107",
    );
    machine.tool("bin/clang", "clang 20");
    assert_tools(
        &machine,
        &[],
        "LLVM= CROSS=loongarch64-linux-gnu- CC=clang ",
    );

    machine.configure("CONFIG_OF=y", "CONFIG_OF=y\nCONFIG_LD_IS_LLD=y");
    assert_tools(&machine, &[], "LLVM=1 ");

    machine.tool("bin/clang-19", "clang 19");
    machine.tool("bin/ld.lld-19", "LLD 19");
    assert_tools(&machine, &[], "LLVM=-19 ");
}

#[test]
fn the_kernels_numbered_rustc() {
    let machine = Machine::new();
    machine.tool("bin/rustc", "rustc 1.95.0");
    machine.tool("bin/rustc-1.85", RUSTC);
    assert!(machine.make(&[]).unwrap().ends_with("RUSTC=rustc-1.85"));
}

#[test]
fn the_users_choice_wins() {
    let machine = Machine::new();
    machine.tool("bin/own-gcc", "own");
    assert_tools(
        &machine,
        &["CROSS_COMPILE=own-"],
        "LLVM= CROSS=own- CC=own-gcc ",
    );
    assert_tools(
        &machine,
        &["CC=ccache gcc"],
        "LLVM= CROSS=loongarch64-linux-gnu- CC=ccache gcc ",
    );
    assert_tools(&machine, &["LLVM=/opt/llvm/"], "LLVM=/opt/llvm/ CROSS= ");

    let wrapped = machine.make(&["RUSTC=rustc +kernel"]).unwrap();
    assert!(wrapped.ends_with("RUSTC=rustc +kernel"));
}
