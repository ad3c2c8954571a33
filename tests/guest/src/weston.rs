// SPDX-License-Identifier: GPL-2.0

//! Debian's Weston, as a user at a keyboard would run it.

use crate::{keyboard::Keyboard, system};
use anyhow::{bail, ensure, Context, Result};
use evdev::KeyCode;
use std::{
    fs::{self, File, Permissions},
    os::unix::fs::PermissionsExt,
    path::Path,
    process::{Child, Command},
};

/// Weston's socket is here, with the log and the terminal's script.
const RUNTIME: &str = "/run/weston";
const SOCKET: &str = "wayland-1";
const SEATD_SOCKET: &str = "/run/seatd.sock";

/// A program that is ended when this is dropped.
struct Program(Child);

impl Program {
    fn start(path: &str, arguments: &[&str]) -> Result<Self> {
        let log = File::options()
            .create(true)
            .append(true)
            .open(format!("{RUNTIME}/log"))?;
        let child = command(path)
            .args(arguments)
            .stdout(log.try_clone()?)
            .stderr(log)
            .spawn();
        Ok(Self(child.with_context(|| format!("starting {path}"))?))
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn command(path: &str) -> Command {
    let mut command = Command::new(path);
    command.env("XDG_RUNTIME_DIR", RUNTIME);
    command.env("XDG_CACHE_HOME", "/run/cache");
    // Weston would take this for a wish to run inside another compositor.
    if !path.ends_with("/weston") {
        command.env("WAYLAND_DISPLAY", SOCKET);
    }
    command
}

/// A keyboard and a seat, on which Weston can be started any number of times.
pub struct Seat {
    terminal: Option<Program>,
    weston: Option<Program>,
    _seatd: Program,
    keyboard: Keyboard,
}

impl Seat {
    pub fn open() -> Result<Self> {
        if Path::new(RUNTIME).exists() {
            fs::remove_dir_all(RUNTIME)?;
        }
        fs::create_dir_all(RUNTIME)?;
        fs::set_permissions(RUNTIME, Permissions::from_mode(0o700))?;
        if Path::new(SEATD_SOCKET).exists() {
            fs::remove_file(SEATD_SOCKET)?;
        }

        let seat = Self {
            terminal: None,
            weston: None,
            _seatd: Program::start("/usr/sbin/seatd", &[])?,
            keyboard: Keyboard::plug_in()?,
        };
        system::wait_for("seatd", || Path::new(SEATD_SOCKET).exists())?;
        Ok(seat)
    }

    /// What Weston, its clients and seatd have printed.
    pub fn log(&self) -> Result<Vec<u8>> {
        system::read(format!("{RUNTIME}/log"))
    }

    /// Runs a step of a script that began with `weston`.
    pub fn step(&mut self, words: &[&str]) -> Result<Vec<u8>> {
        match *words {
            ["start", config] => self.start(config)?,
            ["terminal", file] => self.show_in_terminal(file)?,
            ["key"] => self.keyboard.press(&[KeyCode::KEY_LEFTSHIFT])?,
            ["quit"] => self.quit()?,
            ["outputs"] => return outputs(),
            _ => bail!("no such command"),
        }
        Ok(Vec::new())
    }

    fn start(&mut self, config: &str) -> Result<()> {
        ensure!(self.weston.is_none(), "Weston is running already");
        let arguments = ["--socket", SOCKET, "--config", config];
        self.weston = Some(Program::start("/usr/bin/weston", &arguments)?);
        system::wait_for("Weston", || Path::new(RUNTIME).join(SOCKET).exists())
    }

    fn show_in_terminal(&mut self, file: &str) -> Result<()> {
        if !Path::new("/dev/pts").exists() {
            fs::create_dir("/dev/pts")?;
            system::run("/bin/mount", &["-t", "devpts", "pts", "/dev/pts"])?;
        }
        let shell = format!("{RUNTIME}/shell");
        fs::write(&shell, format!("#!/bin/sh\ncat '{file}'\nread -r _\n"))?;
        fs::set_permissions(&shell, Permissions::from_mode(0o700))?;

        let arguments = [
            "--shell",
            &shell,
            "--font=DejaVu Sans Mono",
            "--font-size=16",
        ];
        self.terminal = Some(Program::start("/usr/bin/weston-terminal", &arguments)?);
        Ok(())
    }

    /// Presses Weston's keys for that, and returns as soon as it has gone.
    fn quit(&mut self) -> Result<()> {
        let mut weston = self.weston.take().context("Weston is not running")?;
        self.terminal = None;
        self.keyboard.press(&[
            KeyCode::KEY_LEFTCTRL,
            KeyCode::KEY_LEFTALT,
            KeyCode::KEY_BACKSPACE,
        ])?;

        // It removes its socket on its way out.
        let socket = Path::new(RUNTIME).join(SOCKET);
        system::wait_for("Weston to exit", || !socket.exists())?;
        let status = weston.0.wait()?;
        ensure!(status.success(), "Weston: {status}");
        Ok(())
    }
}

/// What Weston tells its clients about the panel.
fn outputs() -> Result<Vec<u8>> {
    let info = command("/usr/bin/wayland-info")
        .args(["--interface", "wl_output"])
        .output()?;
    ensure!(
        info.status.success(),
        "{}",
        String::from_utf8_lossy(&info.stderr)
    );
    Ok(info.stdout)
}
