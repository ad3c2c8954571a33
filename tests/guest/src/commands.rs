// SPDX-License-Identifier: GPL-2.0

//! What the steps of a script do.
//!
//! | Step | Effect |
//! | --- | --- |
//! | `load [parameter]`, `unload`, `modprobe module` | The driver, or another module. |
//! | `bind node`, `unbind node`, `board 1` | A device on the board; another board. |
//! | `on`, `off`, `modes`, `modetest`, `close` | As a DRM client. |
//! | `show`, `hide` | As one with a framebuffer: lights the panel with it, or removes it. |
//! | `weston start config`, `weston terminal file`, `weston key`, `weston outputs`, `weston quit` | As a user of Weston, whose log is recorded as `weston.log`. |
//! | `doctor` | The report of `/bin/auo-panel`, which sees this board alone. |
//! | `still`, `frame` | Waits until the panel is lit and nothing is being drawn; its picture. |
//! | `expect lit !vdd bound`, `await !vdd` | Levels once the rails have settled, and the binding. |
//! | `set knob value`, `mark name`, `sleep ms` | The virtual hardware and its trace. |
//! | `suspend seconds`, `hibernate`, `poweroff`, `reboot`, `memory`, `leaks` | The whole guest. |
//! | `status`, `read path`, `write path text`, `hold path`, `reread`, `sh command` | Files. |
//!
//! `$DRIVER`, `$HARDWARE`, `$PANEL` and `$BOARD` are filled in.

use crate::{
    board::Board, doctor, faults::Countdown, modetest, picture, script::Step, system, weston::Seat,
};
use anyhow::{anyhow, bail, ensure, Context, Result};
use std::{
    fs::File,
    io::Read,
    sync::{
        atomic::{AtomicUsize, Ordering::Relaxed},
        Mutex,
    },
    thread,
    time::Duration,
};

/// One case, while it runs.
pub struct Session {
    name: String,
    pub boards: Vec<Board>,
    current: AtomicUsize,
    held: Mutex<Vec<File>>,
    seat: Mutex<Option<Seat>>,
}

impl Session {
    pub fn new(name: &str, boards: Vec<Board>) -> Self {
        Self {
            name: name.into(),
            boards,
            current: AtomicUsize::new(0),
            held: Mutex::default(),
            seat: Mutex::default(),
        }
    }

    pub fn record(&self, key: &str, data: &[u8]) -> Result<()> {
        system::send(&self.name, key, data)
    }

    /// Closes every file that the script has open.
    pub fn close(&self) {
        self.boards.iter().for_each(Board::close);
        if let Ok(mut held) = self.held.lock() {
            held.clear();
        }
    }

    /// Ends the desktop's programs, if the script started any, and records their log.
    pub fn leave_seat(&self) -> Result<()> {
        match self.seat.lock().ok().context("poisoned")?.take() {
            Some(seat) => self.record("weston.log", &seat.log()?),
            None => Ok(()),
        }
    }

    /// Runs `step`, and returns its output.
    pub fn run(&self, step: &Step) -> Result<Vec<u8>> {
        match step {
            Step::Command(line) => self.command(line).with_context(|| format!("`{line}`")),
            Step::Sequence(steps) => steps.iter().try_fold(Vec::new(), |_, step| self.run(step)),
            Step::Record(key, step) => self.record(key, &self.run(step)?).map(|()| Vec::new()),
            Step::Try(step) => Ok(self
                .run(step)
                .unwrap_or_else(|error| format!("{error:#}").into())),
            Step::Repeat(count, step) => (0..*count).try_fold(Vec::new(), |_, round| {
                system::progress(round)?;
                self.run(step)
            }),
            Step::Race(first, second) => thread::scope(|scope| {
                let other = scope.spawn(|| self.run(first));
                let result = self.run(second);
                other
                    .join()
                    .map_err(|_| anyhow!("a thread panicked"))?
                    .and(result)
            }),
            Step::Sweep(kind, faulty, check) => self.sweep(kind, faulty, check),
        }
    }

    /// Returns how many points there were.
    fn sweep(&self, kind: &str, faulty: &Step, check: &Step) -> Result<Vec<u8>> {
        let countdown = Countdown::open(kind, self.board()?)?;

        for nth in 1..1000 {
            system::progress(nth)?;
            let mut result = Ok(Vec::new());
            let reached = countdown.fail(nth, || result = self.run(faulty))?;
            result
                .and_then(|_| self.run(check))
                .with_context(|| format!("at point {nth}"))?;
            if !reached {
                return Ok((nth - 1).to_string().into());
            }
        }
        bail!("the sweep does not end")
    }

    fn board(&self) -> Result<&Board> {
        self.boards
            .get(self.current.load(Relaxed))
            .context("no such board")
    }

    fn expand(&self, text: &str) -> Result<String> {
        if !text.contains('$') {
            return Ok(text.into());
        }

        let board = self.board()?;
        let (panel, path) = board.device("panel");
        Ok(text
            .replace("$HARDWARE", &board.hardware())
            .replace("$DRIVER", &format!("/sys/kernel/debug/panel-auo-{panel}"))
            .replace("$PANEL", &path.to_string_lossy())
            .replace("$BOARD", &board.name))
    }

    fn command(&self, line: &str) -> Result<Vec<u8>> {
        let line = self.expand(line)?;
        let words: Vec<&str> = line.split(' ').collect();
        let board = self.board()?;

        match words[..] {
            ["sh", ..] => system::run("/bin/sh", &["-c", &line[3..]]),
            ["load", ..] => {
                system::run("/bin/modprobe", &[&["panel-auo"], &words[1..]].concat())?;
                // The driver core WARNs if a panel is unbound under its display's deferred probe.
                board.read("await-probes")
            }
            ["modprobe", ..] => system::run("/bin/modprobe", &words[1..]),
            ["unload"] => system::run("/bin/rmmod", &["panel-auo"]),
            ["read", path] => system::read(path),
            ["status"] => self.command("read $DRIVER/status"),
            ["modes"] => Ok([
                board.card()?.describe()?.into(),
                board.read("display/info")?,
            ]
            .concat()),
            ["doctor"] => doctor::examine(&board.name),
            ["modetest"] => pattern(board),
            ["frame"] => board.read("display/frame"),
            ["weston", ..] => match &mut *self.seat.lock().ok().context("poisoned")? {
                Some(seat) => seat.step(&words[1..]),
                empty => empty.insert(Seat::open()?).step(&words[1..]),
            },
            ["memory"] => Ok(system::memory()?.into()),
            ["reread"] => {
                let mut held = self.held.lock().ok().context("poisoned")?;
                let mut bytes = Vec::new();
                held.last_mut()
                    .context("no file is held")?
                    .read_to_end(&mut bytes)?;
                Ok(bytes)
            }
            _ => self.action(board, &words).map(|()| Vec::new()),
        }
    }

    /// The commands without output.
    fn action(&self, board: &Board, words: &[&str]) -> Result<()> {
        match *words {
            ["board", index] => self.current.store(index.parse()?, Relaxed),
            ["on"] => board.card()?.switch(true)?,
            ["off"] => board.card()?.switch(false)?,
            ["show"] => board.card()?.show()?,
            ["hide"] => board.card()?.hide()?,
            ["still"] => picture::await_still(board)?,
            ["leaks"] => system::report_leaks()?,
            ["close"] => self.close(),
            ["sleep", ms] => thread::sleep(Duration::from_millis(ms.parse()?)),
            ["mark", name] => board.write("mark", name)?,
            ["set", knob, value] => board.write(knob, value)?,
            ["write", path, text] => system::write(path, text)?,
            ["hold", path] => self
                .held
                .lock()
                .ok()
                .context("poisoned")?
                .push(File::open(path)?),
            ["bind", part] => board.bind(part)?,
            ["unbind", "display"] => board.stop_display()?,
            ["unbind", part] => board.unbind(part)?,
            ["suspend", seconds] => system::suspend(seconds)?,
            ["hibernate"] => system::hibernate()?,
            [how @ ("poweroff" | "reboot")] => {
                self.record("shutdown", b"")?;
                system::run("/bin/busybox", &[how, "-f"])?;
            }
            ["await", line] => {
                board.await_level(line.trim_start_matches('!'), !line.starts_with('!'))?
            }
            ["expect", ref conditions @ ..] => {
                for condition in conditions {
                    let name = condition.trim_start_matches('!');
                    let holds = match name {
                        "bound" => board.is_bound("panel"),
                        line => board.is_high(line)?,
                    };
                    ensure!(holds != condition.starts_with('!'), "{condition} is not so");
                }
            }
            _ => bail!("no such command"),
        }
        Ok(())
    }
}

/// Has libdrm's modetest show its pattern, and returns what the panel then shows.
fn pattern(board: &Board) -> Result<Vec<u8>> {
    let connector = board.card()?.connector_id();
    board.close();

    modetest::showing("virtual-panel", connector, || {
        // A panel that stays dark is a result too: an empty frame.
        let _ = board.await_level("lit", true);
        thread::sleep(Duration::from_millis(300));
        board.read("display/frame")
    })
}
