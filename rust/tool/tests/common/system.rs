// SPDX-License-Identifier: GPL-2.0

//! A made-up system for `doctor --root`.

use std::{fs, os::unix::fs::symlink, path::PathBuf};

use tempfile::TempDir;

use super::{run, Outcome};

pub const TREE: &str = "sys/firmware/devicetree/base";

pub const STATUS: &str = "sys/kernel/debug/panel-auo-panel/status";

pub struct System(pub TempDir);

impl System {
    /// One with a panel's node, and nothing else.
    pub fn new() -> Self {
        let system = Self(TempDir::new().unwrap());
        system.write(&format!("{TREE}/panel/compatible"), "auo,b133ew01-v9\0");
        system.write("proc/sys/kernel/osrelease", "7.3.0\n");
        system
    }

    /// One in which the driver has the panel, and a connector shows a mode.
    pub fn showing() -> Self {
        let system = Self::new();
        system.write("sys/bus/platform/drivers/panel-auo/uevent", "");
        system.device("panel", Some("panel-auo"));
        system.write(STATUS, "power: lit\n");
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

    pub fn place(&self, file: &str) -> PathBuf {
        let path = self.0.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    pub fn write(&self, file: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.place(file), bytes).unwrap();
    }

    /// Writes a property of the device tree.
    pub fn cells(&self, property: &str, cells: &[u32]) {
        let bytes = Vec::from_iter(cells.iter().flat_map(|cell| cell.to_be_bytes()));
        self.write(&format!("{TREE}/{property}"), bytes);
    }

    /// Makes the device of the node `/NAME`.
    pub fn device(&self, name: &str, driver: Option<&str>) {
        let folder = format!("sys/bus/platform/devices/{name}");
        self.link(&format!("{folder}/of_node"), &format!("/{TREE}/{name}"));
        if let Some(driver) = driver {
            self.link(
                &format!("{folder}/driver"),
                &format!("../../drivers/{driver}"),
            );
        }
    }

    /// Fills the kernel's log with errors, a second apart.
    pub fn errors(&self, lines: &[&str]) {
        let lines = lines.iter().enumerate();
        let records = lines.map(|(number, line)| format!("3,{number},{number}000000,-;{line}\n"));
        self.write("dev/kmsg", records.collect::<Vec<_>>().concat());
    }

    pub fn link(&self, file: &str, target: &str) {
        symlink(target, self.place(file)).unwrap();
    }

    pub fn doctor(&self, more: &[&str]) -> Outcome {
        run(&[&["doctor", "--root", self.0.path().to_str().unwrap()], more].concat())
    }

    /// Returns the cause's problem and its fix.
    #[track_caller]
    pub fn assert_dark(&self, name: &str) -> String {
        let outcome = self.doctor(&["--json"]);
        let cause = &outcome.json()[0]["panels"][0]["cause"];
        assert_eq!(
            (outcome.status, cause["name"].as_str()),
            (1, Some(name)),
            "{cause}"
        );
        let [problem, fix] = ["problem", "fix"].map(|key| cause[key].as_str().unwrap());
        format!("{problem}\n{fix}")
    }
}
