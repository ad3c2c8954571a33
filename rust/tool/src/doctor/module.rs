// SPDX-License-Identifier: GPL-2.0

//! Whether the module is loaded, and if not, why.

use auo_check::Found;

use super::{
    board::Board,
    refusal::{self, BUILD},
    report::{Stop, Walk},
    system::System,
};

pub(super) const DRIVER: &str = "panel-auo";
pub(super) const FOLDER: &str = "/sys/module/panel_auo";

/// That of the driver that is running. Every release that had none called itself 0.1.0.
pub(super) fn version(system: &System) -> Option<String> {
    let stated = system.text(&format!("{FOLDER}/version"));
    stated.or(system.exists(FOLDER).then(|| "0.1.0".into()))
}

pub(super) fn examine(board: &Board, panel: &Found, walk: &mut Walk) -> Result<String, Stop> {
    let system = &board.system;
    if system.exists(&format!("/sys/bus/platform/drivers/{DRIVER}")) {
        let own = env!("CARGO_PKG_VERSION");
        if let Some(version) = version(system).filter(|version| version != own) {
            walk.warn(
                format!("the driver that is running has the version {version}, and this command has {own}"),
                "install both from one release, make the initramfs again, and reboot",
            );
        }
        return Ok(format!("{DRIVER} is loaded"));
    }

    // Somebody may have tried to load one that is not installed.
    is_installed(system).map_err(|stop| refusal::logged(board, DRIVER, false).unwrap_or(stop))?;
    refusal::examine(board, DRIVER)?;
    match board.devices.of(&panel.node) {
        // It is the device that makes the kernel ask for the module.
        None => Ok(format!("{DRIVER} is installed")),
        Some(_) => Err(Stop::wrong(
            "not-loaded",
            format!("{DRIVER} is installed, but not loaded"),
            format!("run `modprobe {DRIVER}`; if that helps, add the module to /etc/modules"),
        )),
    }
}

fn is_installed(system: &System) -> Result<(), Stop> {
    let has_it = |release: &String| refusal::files(system, release, DRIVER).is_some();
    let release = system.release();
    if has_it(&release) {
        return Ok(());
    }

    if system
        .config()
        .is_some_and(|config| !config.lines().any(|line| line == "CONFIG_RUST=y"))
    {
        return Err(Stop::wrong(
            "no-rust",
            format!("Linux {release} was built without CONFIG_RUST, so it cannot have {DRIVER}"),
            "boot a kernel that has CONFIG_RUST=y, and build the module for that one",
        ));
    }
    let others = Vec::from_iter(system.list("/lib/modules").into_iter().filter(has_it));
    let mut problem = format!("{DRIVER} is not installed for Linux {release}");
    if !others.is_empty() {
        problem += &format!(", only for {}", others.join(" and "));
    }
    Err(Stop::wrong("no-module", problem, BUILD))
}
