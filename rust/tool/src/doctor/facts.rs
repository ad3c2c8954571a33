// SPDX-License-Identifier: GPL-2.0

//! What a bug report needs beside the diagnosis.

use auo_check::Found;

use crate::cli::VERSION;

use super::{
    board::{Board, TREE},
    module,
    report::Facts,
    settings,
    status::State,
};

/// How many of the log's latest lines about the display are kept.
const LOG_LINES: usize = 60;

/// How the options of the kernel's configuration that matter start.
const CONFIG: [&str; 6] = [
    "CONFIG_RUST=",
    "CONFIG_RUSTC_VERSION_TEXT=",
    "CONFIG_MODULE_SIG_FORCE=",
    "CONFIG_DRM=",
    "CONFIG_DRM_PANEL_LVDS=",
    "CONFIG_DRM_PANEL_AUO=",
];

/// Parts of the names of the kernel's options that matter. The others may hold secrets.
const OPTIONS: [&str; 10] = [
    "drm",
    "video",
    "panel",
    "module",
    "modprobe",
    "modeset",
    "blacklist",
    "cma",
    "fw_devlink",
    "lockdown",
];

pub(super) fn gather(board: &Board, panels: &[&Found], states: &[State]) -> Facts {
    let system = &board.system;
    let config = system.config().map_or_else(
        || vec!["was not found in /proc, /boot or /lib/modules".into()],
        |config| {
            let matters = |line: &&str| CONFIG.iter().any(|start| line.starts_with(start));
            config.lines().filter(matters).map(String::from).collect()
        },
    );
    let mut options = settings::options(system);
    options.retain(|option| {
        let name = option.split('=').next().unwrap_or_default();
        OPTIONS.iter().any(|part| name.contains(part))
    });
    let folder = format!("{}/parameters", module::FOLDER);
    let parameters = system.list(&folder).into_iter().filter_map(|name| {
        Some(format!(
            "{name}={}",
            system.text(&format!("{folder}/{name}"))?
        ))
    });

    let version = module::version(system).map(|it| format!("{} {it}", module::DRIVER));
    let status = states.iter().flat_map(|it| &it.status);
    let rows = states.iter().flat_map(|it| it.edid.chunks(16));
    let hex = |row: &[u8]| Vec::from_iter(row.iter().map(|byte| format!("{byte:02x}"))).join(" ");

    let mut facts = Facts::from([
        (
            "board",
            Vec::from_iter(system.text(&format!("{TREE}/model"))),
        ),
        ("command", vec![format!("auo-panel {}", *VERSION)]),
        ("config", config),
        (
            "deferred",
            board.devices.0.iter().filter_map(|it| it.waits()).collect(),
        ),
        ("edid", rows.map(hex).collect()),
        ("kernel", vec![system.release()]),
        ("log", log(board, panels)),
        ("module", Vec::from_iter(version)),
        ("options", options),
        ("parameters", parameters.collect()),
        (
            "status",
            status.flat_map(|it| it.lines()).map(String::from).collect(),
        ),
    ]);
    facts.retain(|_, lines| !lines.is_empty());
    facts
}

/// The lines about the panels, the devices around them, the module, and DRM.
fn log(board: &Board, panels: &[&Found]) -> Vec<String> {
    let near = board.devices_at(panels.iter().flat_map(|panel| Board::around(panel)));
    let messages = board.log.0.iter().filter(|message| {
        let words = ["panel_auo", "[drm", "cma: "];
        words.iter().any(|word| message.text.contains(word))
            || near.iter().any(|device| message.names(&device.name))
    });
    let mut lines = Vec::from_iter(messages.rev().take(LOG_LINES).map(|message| message.line()));
    lines.reverse();
    lines
}
