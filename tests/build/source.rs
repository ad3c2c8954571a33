// SPDX-License-Identifier: GPL-2.0

//! `SOURCE=` for the demo and the scenarios.

use crate::machine::*;

fn with_source(version: &str) -> Machine {
    let (major, minor) = version.split_once('.').unwrap();
    let machine = Machine::new();
    let makefile = format!("# GPL\nVERSION = {major}\nPATCHLEVEL = {minor}\nSUBLEVEL = 9\n");
    machine.write("my linux/Makefile", &makefile);
    machine.write("my linux/rust/kernel/lib.rs", "");
    machine.write("my linux/rust/ffi.rs", "");
    machine
}

#[test]
fn it_is_the_only_kernel_that_is_built() {
    let machine = with_source("6.18");
    for target in ["demo", "test-qemu"] {
        let call = ["-n", target, "CACHE=@/cache", "SOURCE=@/my linux"];
        let commands = machine.make(&call).unwrap();
        let mut lines = commands.lines();
        let kernels = lines.find_map(|line| line.strip_prefix("scripts/build-guests "));

        let series = kernels.unwrap().strip_suffix("/plain").unwrap();
        assert!(series.starts_with("6.18-source-") && !series.contains(' '));
        assert!(commands.contains("scripts/copy-source \"@/my linux\""));
    }
}

#[test]
fn a_folder_that_will_not_do_is_named() {
    for (version, folder, words) in [
        ("6.18", "bin", "@/bin is not the source of a kernel"),
        ("6.6", "my linux", "is Linux 6.6, which is too old"),
    ] {
        let call = ["-n", "demo", &format!("SOURCE=@/{folder}")];
        let message = with_source(version).make(&call).unwrap_err();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn an_early_point_release_is_refused_before_it_is_built() {
    let machine = with_source("6.12");
    machine.remove("my linux/rust/ffi.rs");
    let message = machine.make(&["-n", "demo", "SOURCE=@/my linux"]);
    assert!(message.unwrap_err().contains("has no ffi crate"));
}

#[test]
fn the_copy_follows_the_tree_and_leaves_it_alone() {
    let machine = with_source("6.18");
    machine.write("my linux/.git/HEAD", "");
    machine.write("my linux/init/main.o", "");
    let copy = || {
        let script = "scripts/copy-source \"${CACHE%/*}/my linux\"";
        let (done, printed) = run(&machine, script, "6.18-source-0");
        assert!(done, "{printed}");
        !printed.is_empty()
    };
    let copied = |name| {
        machine
            .path("cache/linux-6.18-source-0/copy/source")
            .join(name)
    };

    assert!(copy() && !copy());
    assert!(copied("rust/kernel/lib.rs").exists());
    assert!(!copied(".git").exists() && !copied("init/main.o").exists());
    assert!(machine.path("my linux/init/main.o").exists());

    machine.write("my linux/init/main.c", "");
    assert!(copy() && copied("init/main.c").exists());
}
