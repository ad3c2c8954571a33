// SPDX-License-Identifier: GPL-2.0

//! `doctor` on made-up systems. The QEMU scenarios run it on a real kernel.

mod common;

use std::{fs, io::Write, os::unix::fs::symlink, path::PathBuf};

use common::*;
use flate2::{write::GzEncoder, Compression};
use tempfile::TempDir;

const TREE: &str = "sys/firmware/devicetree/base";

struct System(TempDir);

impl System {
    /// One with a panel's node, and nothing else.
    fn new() -> Self {
        let system = Self(TempDir::new().unwrap());
        system.write(&format!("{TREE}/panel/compatible"), "auo,b133ew01-v9\0");
        system.write("proc/sys/kernel/osrelease", "7.3.0\n");
        system
    }

    /// One in which the driver has the panel, and a connector shows a mode.
    fn showing() -> Self {
        let system = Self::new();
        system.write("sys/bus/platform/drivers/panel-auo/uevent", "");
        system.link(
            "sys/bus/platform/devices/panel/of_node",
            &format!("/{TREE}/panel"),
        );
        system.link(
            "sys/bus/platform/devices/panel/driver",
            "../../drivers/panel-auo",
        );
        system.write("sys/kernel/debug/panel-auo-panel/status", "power: lit\n");
        for (file, text) in [
            ("status", "connected"),
            ("modes", "1280x800"),
            ("enabled", "enabled"),
            ("dpms", "On"),
        ] {
            system.write(&format!("sys/class/drm/card0-LVDS-1/{file}"), text);
            system.write(&format!("sys/class/drm/card0-HDMI-A-1/{file}"), text);
        }
        system
    }

    fn place(&self, file: &str) -> PathBuf {
        let path = self.0.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    fn write(&self, file: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.place(file), bytes).unwrap();
    }

    fn link(&self, file: &str, target: &str) {
        symlink(target, self.place(file)).unwrap();
    }

    fn doctor(&self, more: &[&str]) -> Outcome {
        run(&[&["doctor", "--root", self.0.path().to_str().unwrap()], more].concat())
    }

    #[track_caller]
    fn assert_dark(&self, cause: &str) {
        let outcome = self.doctor(&["--json"]);
        let found = &outcome.json()[0]["panels"][0]["cause"]["name"];
        assert_eq!((outcome.status, found.as_str()), (1, Some(cause)));
    }
}

#[test]
fn what_cannot_be_judged_exits_2() {
    let empty = System(TempDir::new().unwrap());
    empty.doctor(&[]).assert_trouble("no device tree");
    System::new()
        .doctor(&["/pannel"])
        .assert_trouble("no such node");

    let system = System::showing();
    assert_eq!(system.doctor(&[]).status, 0);
    fs::remove_dir_all(system.place("sys/kernel/debug")).unwrap();
    let outcome = system.doctor(&[]);
    assert_eq!(outcome.status, 2);
    assert!(outcome.stdout.contains("is debugfs mounted"));
}

#[test]
fn a_tree_without_the_panel() {
    let system = System::new();
    for (compatible, fix) in [
        ("other,panel\0", "boot loader"),
        ("AUO,B133EW01-V9\0", "spell it"),
    ] {
        system.write(&format!("{TREE}/panel/compatible"), compatible);
        system.assert_dark("no-panel");
        assert!(system.doctor(&[]).stdout.contains(fix));
    }
}

#[test]
fn the_configuration_may_be_packed() {
    for (config, cause) in [
        ("CONFIG_DRM=y\n", "no-rust"),
        ("CONFIG_RUST=y\n", "no-module"),
    ] {
        let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
        packed.write_all(config.as_bytes()).unwrap();
        let system = System::new();
        system.write("proc/config.gz", packed.finish().unwrap());
        system.assert_dark(cause);
    }
}

#[test]
fn secure_boot_is_named_with_or_without_the_log() {
    let system = System::new();
    system.write(
        "lib/modules/7.3.0/modules.dep",
        "updates/panel-auo.ko.xz:\n",
    );
    system.write(
        "sys/kernel/security/lockdown",
        "none [integrity] confidentiality\n",
    );
    system.assert_dark("signature");
    system.write(
        "dev/kmsg",
        "5,1,100,-;Lockdown: modprobe: unsigned module loading is restricted\n",
    );
    system.assert_dark("signature");
}

#[test]
fn a_mode_without_light() {
    let system = System::showing();
    system.write(
        "sys/kernel/debug/panel-auo-panel/status",
        "power: prepared\n",
    );
    system.assert_dark("not-enabled");
    system.write(
        "dev/kmsg",
        "3,1,100,-;panel-auo panel: cannot switch VDD on: EIO\n",
    );
    system.assert_dark("no-power");
    system.write("sys/class/drm/card0-LVDS-1/dpms", "Off");
    system.assert_dark("blanked");
    system.write("sys/class/drm/card0-LVDS-1/modes", "");
    system.write("sys/class/drm/card0-LVDS-1/status", "disconnected");
    system.assert_dark("disconnected");
    fs::remove_dir_all(system.place("sys/class/drm/card0-LVDS-1")).unwrap();
    system.assert_dark("no-connector");
}

#[test]
fn the_report_has_no_control_characters_and_no_private_options() {
    let system = System::showing();
    system.write(&format!("{TREE}/model"), "\x1b[2Jboard\0");
    system.write("proc/cmdline", "cryptkey=secret video=LVDS-1:d\n");
    let text = system.doctor(&[]).stdout;
    assert!(
        text.contains("board") && text.contains("video=LVDS-1:d"),
        "{text}"
    );
    assert!(!text.contains('\x1b') && !text.contains("secret"), "{text}");
}
