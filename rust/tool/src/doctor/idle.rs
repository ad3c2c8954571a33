// SPDX-License-Identifier: GPL-2.0

//! Why a connector that could show a picture has no mode set.

use auo_check::Found;

use super::{board::Board, picture::Connector, report::Stop, settings, status::State};

const MODETEST: &str = "start a desktop, or show a pattern: `modetest -c` gives the connector's ID for `modetest -s ID:#0`";
const CONSOLE: &str = "/sys/module/drm_kms_helper/parameters/fbdev_emulation";

/// Returns what it has seen if the panel is lit all the same.
pub(super) fn examine(
    board: &Board,
    panel: &Found,
    connector: &Connector,
    state: &State,
) -> Result<String, Stop> {
    has_memory(board, panel, connector)?;

    let problem = format!("no program has a mode set on {}", connector.name);
    let stop = match state.get("power") {
        Some("lit") => return Ok(format!("{problem}, and firmware's picture is still lit")),
        Some("held") => Stop::unknown(
            &format!("{problem}, but the panel has power, and may still show firmware's picture"),
            MODETEST,
        ),
        _ => Stop::wrong("no-modeset", problem, MODETEST),
    };
    let no_console = board.system.text(CONSOLE).filter(|it| it == "N");
    Err(stop.noting(
        no_console
            .map(|_| "drm_kms_helper.fbdev_emulation=0 keeps the console from setting one".into()),
    ))
}

/// Without an IOMMU, a controller's frames come from the pool for contiguous memory, CMA.
fn has_memory(board: &Board, panel: &Found, connector: &Connector) -> Result<(), Stop> {
    let system = &board.system;
    let (Some(pool), Some(frame)) = (pool_kib(board), frame_kib(connector)) else {
        return Ok(());
    };
    let option = settings::option(system, "cma");
    let senders = board.devices_at(&panel.senders);
    let has_iommu = senders
        .iter()
        .any(|it| board.property(&it.node, "iommus").is_some());
    // Without the option, a pool of 0 is that of a kernel whose controller may need none.
    let is_too_small = pool < frame && !has_iommu && (pool > 0 || option.is_some());
    let said = board.said_of([], &["[drm"]);
    let has_run_out = said
        .iter()
        .any(|it| it.contains("=-12") || it.contains("ENOMEM"));
    if !is_too_small && !has_run_out {
        return Ok(());
    }

    let problem = format!("the display lacks memory: a frame takes {frame} KiB, and the CMA pool has {pool} KiB in all");
    let enough = format!("cma={}M", (pool / 512).max(64));
    let fix = match option {
        Some(option) => {
            format!("change {option} to {enough} on the kernel's command line, and reboot")
        }
        None => format!("add {enough} to the kernel's command line, and reboot"),
    };
    Err(Stop::wrong("no-memory", problem, fix))
}

fn pool_kib(board: &Board) -> Option<u64> {
    let memory = board.system.text("/proc/meminfo")?;
    let (_, rest) = memory.split_once("CmaTotal:")?;
    rest.split_whitespace().next()?.parse().ok()
}

/// That of the first mode, at four bytes a pixel.
fn frame_kib(connector: &Connector) -> Option<u64> {
    let (width, height) = connector.modes.first()?.split_once('x')?;
    let number = |text: &str| text.parse::<u16>().ok().map(u64::from);
    Some((number(width)? * number(height)? * 4).div_ceil(1024))
}
