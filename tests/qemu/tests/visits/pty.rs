// SPDX-License-Identifier: GPL-2.0

//! A user at a terminal.

use nix::{
    pty::openpty,
    sys::termios::{tcgetattr, Termios},
};
use std::{
    fs::File,
    io::{Read, Write},
    os::fd::OwnedFd,
    process::{Child, Command},
    sync::mpsc::{channel, Receiver},
    thread,
    time::{Duration, Instant},
};

const PATIENCE: Duration = Duration::from_secs(120);

#[track_caller]
pub fn wait_until(what: &str, mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        thread::sleep(Duration::from_millis(100));
    }
}

pub struct Terminal {
    program: Child,
    keyboard: File,
    screen: Receiver<u8>,
    device: OwnedFd,
    settings: Termios,
}

impl Terminal {
    /// Starts `command` on a new pseudo-terminal.
    pub fn open(command: &[String]) -> Self {
        let pty = openpty(None, None).unwrap();
        let settings = tcgetattr(&pty.slave).unwrap();
        let side = || pty.slave.try_clone().unwrap();
        let mut setsid = Command::new("setsid");
        setsid.arg("--ctty").args(command);
        let program = setsid.stdin(side()).stdout(side()).stderr(side()).spawn();

        let keyboard = File::from(pty.master);
        let (sender, screen) = channel();
        let mut bytes = keyboard.try_clone().unwrap().bytes().map_while(Result::ok);
        thread::spawn(move || bytes.try_for_each(|byte| sender.send(byte)));
        Self {
            program: program.unwrap(),
            keyboard,
            screen,
            device: pty.slave,
            settings,
        }
    }

    pub fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    /// Returns what is printed from now on, up to `text`.
    pub fn expect(&mut self, text: &str) -> String {
        let mut seen = String::new();
        while !seen.ends_with(text) {
            let Ok(byte) = self.screen.recv_timeout(PATIENCE) else {
                panic!("there is no {text:?} after:\n{seen}");
            };
            seen.push(byte.into());
        }
        seen
    }

    pub fn prompt(&mut self) -> String {
        self.expect("panel:/share# ")
    }

    /// Types a command, and returns what is printed up to the next prompt.
    pub fn enter(&mut self, line: &str) -> String {
        self.press(&format!("{line}\r"));
        self.prompt()
    }

    /// Returns whether the program has succeeded. It must leave the terminal as it found it.
    pub fn close(mut self) -> bool {
        wait_until("the end", || self.program.try_wait().unwrap().is_some());
        assert_eq!(tcgetattr(&self.device).unwrap(), self.settings);
        self.program.wait().unwrap().success()
    }
}
