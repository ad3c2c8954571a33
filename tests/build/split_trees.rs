// SPDX-License-Identifier: GPL-2.0

//! A kernel whose source and output are named apart. `make matrix` builds against a real one.

use crate::machine::*;

/// The output folder has no Makefile, and the source no configuration.
fn split() -> Machine {
    let machine = Machine::new();
    machine.remove("kernel/Makefile");
    let rule = "modules modules_install:\n\t@echo $@ O=$(O) CC=$(CC) LD=$(LD) MODLIB=$(MODLIB)\n";
    machine.write("linux/Makefile", rule);
    machine
}

#[test]
fn as_yocto_calls_it() {
    let machine = split();
    let env = [("KBUILD_OUTPUT", "@/kernel"), ("CROSS_COMPILE", "poky-")];
    let call = [
        "KERNEL_SRC=@/linux",
        "O=@/kernel",
        "CC=poky-gcc -fuse-ld=bfd",
        "LD=poky-ld.bfd",
    ];
    let tools = "O=@/kernel CC=poky-gcc -fuse-ld=bfd LD=poky-ld.bfd";
    assert_eq!(
        machine.make_with(&env, &call),
        Ok(format!("modules {tools} MODLIB="))
    );

    machine.write("out/panel-auo.ko", "");
    let install = [&call[..], &["MODLIB=@/image", "modules_install"]].concat();
    assert_eq!(
        machine.make_with(&env, &install),
        Ok(format!("modules_install {tools} MODLIB=@/image"))
    );
}

#[test]
fn each_way_to_name_the_folders() {
    let built = |env: &[_], arguments: &[_]| {
        let printed = split().make_with(env, arguments).unwrap();
        assert!(printed.starts_with("modules O=@/kernel "), "{printed}");
    };
    built(&[], &["KDIR=@/linux", "O=@/kernel"]);
    built(
        &[("KERNEL_SRC", "@/linux"), ("KBUILD_OUTPUT", "@/kernel")],
        &[],
    );
    built(
        &[("KERNEL_SRC", "@/nowhere")],
        &["KDIR=@/linux", "O=@/kernel"],
    );

    for name in ["KERNEL_SRC=@/kernel", "O=@/kernel"] {
        let printed = Machine::new().make_with(&[], &[name]).unwrap();
        assert!(printed.starts_with("modules loongarch"), "{printed}");
    }
    // Kbuild takes no O from the environment.
    assert!(Machine::new()
        .make_with(&[("O", "@/nowhere")], &["KDIR=@/kernel"])
        .is_ok());
}

#[test]
fn an_output_folder_that_was_not_built() {
    let machine = split();
    machine.write("linux/rust/kernel/lib.rs", "");
    machine.remove("kernel/rust/libkernel.rmeta");
    machine.refuses(
        &["KDIR=@/linux", "O=@/kernel"],
        &["@/kernel has no Rust metadata", "Build it"],
    );
}
