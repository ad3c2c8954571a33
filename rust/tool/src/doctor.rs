// SPDX-License-Identifier: GPL-2.0

//! `doctor`: why the screen of the machine that it runs on is dark.
//!
//! It walks the way that a picture takes, one stage after the other, and stops at the first stage
//! that is wrong. Each stage is a function that returns what it saw, or the [`Stop`] that ends the
//! walk. To that it adds what the kernel has logged about the stage's devices, whether or not it
//! knows the messages. It only reads, and only files that make the kernel switch nothing.

mod advice;
mod binding;
mod board;
mod devices;
mod facts;
mod idle;
mod lack;
mod light;
mod log;
mod mode;
mod module;
mod pads;
mod picture;
mod pwm;
mod refusal;
mod report;
mod settings;
mod status;
mod system;

use std::{
    io::{self, ErrorKind, Write},
    iter,
    path::PathBuf,
};

use auo_check::Found;
use clap::Args;

use crate::output::{self, Status};
use board::{is_within, Board, TREE};
use devices::Devices;
use log::Log;
use report::{Report, Stop, Walk};
use status::State;
use system::System;

#[derive(Args)]
pub struct DoctorArgs {
    /// Print the report as one line of JSON
    #[arg(long)]
    json: bool,
    /// Read /sys, /proc and the rest from below this folder
    #[arg(long, value_name = "FOLDER", default_value = "/")]
    root: PathBuf,
    /// Look only at the panels at or below this path of the device tree
    #[arg(default_value = "/")]
    node: String,
}

pub fn run(args: &DoctorArgs, out: &mut impl Write) -> io::Result<Status> {
    let system = System::new(&args.root);
    let tree = match auo_check::check_folder(&system.path(TREE)) {
        Ok(tree) => tree,
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let cause = "there is no device tree; run this on the board that has the panel";
            return Ok(output::trouble(system.path(TREE).display(), cause));
        }
        Err(error) => return Ok(output::trouble(system.path(TREE).display(), error)),
    };
    let board = Board {
        log: Log::read(&system),
        devices: Devices::read(&system),
        system,
        tree,
    };

    let panels = board.tree.panels.iter();
    let panels = Vec::from_iter(panels.filter(|panel| is_within(&panel.node, &args.node)));
    let states = Vec::from_iter(panels.iter().map(|panel| State::read(&board, panel)));
    let each = panels.iter().zip(&states);
    let mut walks = Vec::from_iter(each.map(|(panel, state)| examine(&board, panel, state)));
    if walks.is_empty() {
        if !board.system.path(&format!("{TREE}/{}", args.node)).is_dir() {
            let node = args.node.escape_default();
            return Ok(output::trouble(node, "the device tree has no such node"));
        }
        walks.push(no_panel(&board, &args.node));
    }

    let facts = facts::gather(&board, &panels, &states);
    let report = Report::new(facts, walks, board.system.unread());
    if args.json {
        output::json(out, &report)?;
    } else {
        report.explain(out)?;
    }
    Ok(report.status())
}

fn examine(board: &Board, panel: &Found, state: &State) -> Walk {
    let mut walk = Walk::new(&panel.node);
    walk.has_splash = matches!(state.get("power"), Some("lit" | "held"))
        || state.status.is_none() && board.devices.0.iter().any(|it| it.is_firmwares());
    let pads = pads::examine(board, panel, &mut walk);
    let result = stages(board, panel, state, &mut walk).and(pads);
    let result = result.map_err(|stop| stop.quoting(said(board, panel, walk.stopped_at)));

    for finding in board.findings(panel) {
        walk.warn(
            format!("{}: {}", finding.node, finding.problem),
            &finding.fix,
        );
    }
    walk.end(result)
}

/// What the kernel has logged about the devices that `stage` depends on.
fn said<'a>(board: &'a Board, panel: &Found, stage: Option<&str>) -> Vec<&'a str> {
    let own = iter::once(&panel.node);
    let display = own.clone().chain(&panel.senders);
    match stage {
        Some("device") => board.said_of(display, &[]),
        Some("driver") => board.said_of(own, &[]),
        Some("connector" | "mode" | "modeset") => {
            board.said_of(display, &["[drm", "drm ", "cma: "])
        }
        Some("power") => board.said_of(Board::around(panel), &["[drm"]),
        Some("backlight") => {
            let pwm = pwm::device(board, panel).map(|it| &it.node);
            board.said_of(panel.backlight.iter().chain(pwm), &[])
        }
        _ => Vec::new(),
    }
}

fn stages(board: &Board, panel: &Found, state: &State, walk: &mut Walk) -> Result<(), Stop> {
    walk.stage("tree", |_| {
        Ok(format!("has the panel {}", panel.compatible))
    })?;
    walk.stage("module", |walk| module::examine(board, panel, walk))?;
    let device = binding::device(board, panel, walk)?;
    walk.stage("driver", |walk| binding::driver(board, panel, device, walk))?;

    walk.stage("edid", |walk| light::edid(panel, state, walk))?;
    let connector = picture::connector(board, panel, walk)?;
    walk.has_splash &= !connector.enabled;
    walk.stage("mode", |_| connector.modes(board, panel, device, state))?;
    if !connector.enabled {
        return walk.stage("modeset", |_| {
            idle::examine(board, panel, &connector, state)
        });
    }
    walk.stage("modeset", |walk| {
        mode::examine(board, &connector, state, walk)
    })?;
    walk.stage("power", |_| light::power(board, panel, device, state))?;
    walk.stage("backlight", |_| light::backlight(board, panel, device))?;
    state.known(board)?;
    if let Some(finding) = board.doubt(panel) {
        let stop = Stop::from_tree(Stop::UNKNOWN, finding);
        return Err(stop.explaining("a rail or the light may be off without any driver knowing"));
    }
    light::senders(board, panel, &connector, state)
}

fn no_panel(board: &Board, node: &str) -> Walk {
    let mut findings = board.tree.findings.iter();
    let near = findings.find(|it| {
        ["compatible", "disabled", "other-panel"].contains(&it.rule) && is_within(&it.node, node)
    });
    let stop = near.map_or_else(
        || {
            Stop::wrong(
                "no-panel",
                "the running kernel's device tree has none of the supported panels",
                "have the boot loader load the tree with your overlay, and reboot",
            )
        },
        |finding| Stop::from_tree("no-panel", finding),
    );

    let mut walk = Walk::new(node);
    let result = walk.stage("tree", |_| Err(stop));
    walk.end(result)
}
