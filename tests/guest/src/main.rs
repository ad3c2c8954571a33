// SPDX-License-Identifier: GPL-2.0

//! Runs the scripts in `/cases`, and sends what they record to the host on the second UART.
//!
//! [`script`] and [`commands`] describe the scripts.

mod board;
mod card;
mod commands;
mod doctor;
mod edges;
mod faults;
mod imx;
mod keyboard;
mod modetest;
mod picture;
mod script;
mod system;
mod visit;
mod weston;

use anyhow::{Context, Result};
use board::Board;
use commands::Session;
use std::fs;

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("imx6ul") => return imx::imx6ul(),
        Some("imx8mp") => return imx::imx8mp(),
        Some("reload") => return reload(),
        _ => (),
    }
    fs::write("/sys/module/virtual_panel/parameters/armed", "1")?;
    system::await_precise_timers()?;

    // A line for each case: its name, and then those of its boards.
    for line in fs::read_to_string("/cases/list")?.lines() {
        let (name, boards) = line.split_once(' ').context("a case has no board")?;
        let session = Session::new(name, boards.split(' ').map(Board::new).collect());

        system::log(&format!("case {name}"))?;
        let result = run(&session, &fs::read_to_string(format!("/cases/{name}"))?);
        if let Err(error) = result.and(tear_down(&session)) {
            session.record("error", format!("{error:#}").as_bytes())?;
        }
    }

    system::finish()
}

/// Has the driver probe again, for a visitor.
fn reload() -> Result<()> {
    let steps = "unbind display, try unbind bridge, unload, load
        try bind bridge, try bind bridge-bus, try bind display, read $HARDWARE/await-display";
    let session = Session::new("0", vec![Board::new("board0-0")]);
    session.run(&script::parse(steps)?).map(drop)
}

fn run(session: &Session, script: &str) -> Result<()> {
    let steps = script::parse(script)?;
    session.boards.iter().try_for_each(Board::plug_in)?;
    session.run(&steps)?;
    if visit::is_wanted() {
        visit::receive(|| system::read("/sys/module/virtual_panel/parameters/photograph"))?;
    }
    Ok(())
}

/// Leaves the guest as the next case expects it, whatever state this one ended in.
fn tear_down(session: &Session) -> Result<()> {
    session.leave_seat()?;
    session.close();
    session.boards.iter().try_for_each(stop_display)?;
    let unloaded = system::unload_drivers();
    session.boards.iter().try_for_each(Board::unbind_panels)?;

    for board in &session.boards {
        // This waits for the rails to settle.
        board.read("high")?;
        board.write("mark", "end")?;
        session.record(&format!("{}.trace", board.name), &board.read("trace")?)?;
        board.pull_out()?;
    }
    // Otherwise it probes while the next board's devices are being added, and may be bound before
    // the kernel has linked it to its GPIO controller, which the kernel then complains of.
    system::unload(&["leds_gpio"])?;
    unloaded
}

/// Blanks the board's console first, if it has one, as not every bridge chip's driver can be unbound
/// under a picture. A DRM client cannot do that: the console comes back when it closes the card.
fn stop_display(board: &Board) -> Result<()> {
    const POWER_DOWN: &str = "4";
    const UNBLANK: &str = "\x1b[13]";

    let Ok(framebuffers) = fs::read_dir(board.device("display").1.join("graphics")) else {
        return board.stop_display();
    };
    for framebuffer in framebuffers {
        system::write(framebuffer?.path().join("blank"), POWER_DOWN)?;
    }
    board.stop_display()?;
    // The terminal outlives the display, and would stay blank on the next one.
    system::write("/dev/tty1", UNBLANK)
}
