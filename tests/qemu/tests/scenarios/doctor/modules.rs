// SPDX-License-Identifier: GPL-2.0

//! The module is missing, or something keeps it from being loaded.

use super::{cured, dark};
use auo_qemu::*;
use std::{fs, process::Command};

const MODULE: &str = "$(find /lib/modules -name panel-auo.ko)";

/// The installed module is what `spoil` makes of it. Afterwards the good one gives a picture.
fn refused(name: &str, spoil: fn(&str) -> Vec<u8>, words: &'static str) -> Case {
    let built = Kernel::Stock.folders().unwrap().1;
    let module = built.join("panel-auo/panel-auo.ko");
    // A run of other scenarios need not have built it.
    let spoilt = if module.exists() {
        spoil(module.to_str().unwrap())
    } else {
        Vec::new()
    };
    let file = format!("/{}", name.replace(' ', "-"));
    let steps = format!(
        "sh cp {MODULE} /tmp/good; cp {file} {MODULE}
         try load
         DOCTOR
         sh cp /tmp/good {MODULE}
         load, on, expect lit"
    );
    let case = dark(Board::new(EW04), name, &steps, "refused", words);
    case.file(&file, spoilt).of_a_peer()
}

/// Headers with another configuration give `struct module` another size.
fn with_another_struct_module(module: &str) -> Vec<u8> {
    let mut elf = fs::read(module).unwrap();
    let number = |at: usize, size: usize| {
        let bytes = elf[at..at + size].iter().rev();
        bytes.fold(0, |sum, &byte| 256 * sum + usize::from(byte))
    };
    let header = |index| number(0x28, 8) + 64 * index;
    let names = number(header(number(0x3e, 2)) + 24, 8);
    let is_it =
        |&at: &usize| elf[names + number(at, 4)..].starts_with(b".gnu.linkonce.this_module");
    let size = (0..number(0x3c, 2)).map(header).find(is_it).unwrap() + 32;
    let smaller = number(size, 8) as u64 - 64;
    elf[size..size + 8].copy_from_slice(&smaller.to_le_bytes());
    elf
}

/// By default, xz adds a CRC64, which the kernel cannot check.
fn packed_with_plain_xz(module: &str) -> Vec<u8> {
    Command::new("xz")
        .args(["-0c", module])
        .output()
        .unwrap()
        .stdout
}

pub fn all() -> Vec<Case> {
    let case = |name, steps: &str, cause, words| dark(Board::new(EW01), name, steps, cause, words);
    let elsewhere = "sh cd /lib/modules; mv $(uname -r) 6.1.0\nDOCTOR\nsh cd /lib/modules; mv 6.1.0 $(uname -r)";
    let no_rust = "sh mkdir -p /boot; echo CONFIG_DRM=m >/boot/config-$(uname -r)";
    let blacklist = "sh mkdir -p /etc/modprobe.d; echo blacklist panel_auo >/etc/modprobe.d/no.conf\nDOCTOR\nsh rm /etc/modprobe.d/no.conf\nmodprobe -b panel-auo, on, expect lit";
    let misfit =
        format!("sh sed s/aarch64/riscv64/ {MODULE} >/tmp/other.ko; ! insmod /tmp/other.ko");
    let enforce = "write /sys/module/module/parameters/sig_enforce 1, try load";

    vec![
        case("not loaded", &cured(""), "not-loaded", "modprobe panel-auo"),
        case(
            "installed for another kernel",
            elsewhere,
            "no-module",
            "only for 6.1.0",
        ),
        case(
            "a kernel without Rust",
            &format!("{no_rust}\n{elsewhere}\nsh rm -r /boot"),
            "no-rust",
            "CONFIG_RUST=y",
        ),
        refused(
            "headers of another configuration",
            with_another_struct_module,
            "struct module size",
        ),
        refused(
            "packed with plain xz",
            packed_with_plain_xz,
            "--check=crc32",
        )
        .needs(Feature::Unpacking),
        case("on a blacklist", blacklist, "blacklisted", "no.conf"),
        case(
            "built for another kernel",
            &misfit,
            "wrong-kernel",
            "version magic",
        )
        .may_log(&["version magic"]),
        case("a refused signature", enforce, "signature", "mokutil").needs(Feature::Signatures),
    ]
}
