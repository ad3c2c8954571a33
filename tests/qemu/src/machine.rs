// SPDX-License-Identifier: GPL-2.0

//! One boot of QEMU.

use crate::{devicetree, kernel_log, outcome::Boot, run, Case, Kernel, Message};
use anyhow::{bail, Context, Result};
use std::{
    fs::{self, File},
    path::Path,
    process::{Command, Stdio},
    thread::sleep,
    time::{Duration, Instant},
};

const COMMAND_LINE: &str =
    "console=ttyAMA0 console_msg_format=syslog loglevel=7 printk.devkmsg=on \
    panic=-1 oops=panic sysctl.kernel.hung_task_panic=1 sysctl.kernel.hung_task_timeout_secs=30 \
    nokaslr cryptomgr.notests kasan_multi_shot";

pub struct Machine {
    pub(crate) name: String,
    pub(crate) kernel: Kernel,
    pub(crate) virtual_clock: bool,
    options: String,
    timeout: Duration,
}

impl Machine {
    /// One processor on the virtual clock. Its files go to `build/<kernel>/runs/<name>`.
    pub fn new(name: &str, kernel: Kernel) -> Self {
        Self {
            name: name.into(),
            kernel,
            virtual_clock: true,
            options: String::new(),
            timeout: Duration::from_secs(600),
        }
    }

    /// Two processors on the host's clock. The judge then checks order and minima only.
    pub fn racing(self) -> Self {
        Self {
            virtual_clock: false,
            ..self
        }
    }

    /// Adds to the kernel's command line.
    pub fn options(self, options: &str) -> Self {
        Self {
            options: options.into(),
            ..self
        }
    }

    /// How long the boot may take on the host's clock before it counts as hung.
    pub fn timeout(self, seconds: u64) -> Self {
        Self {
            timeout: Duration::from_secs(seconds),
            ..self
        }
    }

    /// Runs `cases` one after the other, and judges nothing.
    pub fn boot(&self, cases: &[Case]) -> Result<Boot> {
        let (kernel, built) = self.kernel.folders()?;
        let work = built.join("runs").join(&self.name);
        if work.exists() {
            fs::remove_dir_all(&work)?;
        }
        fs::create_dir_all(&work)?;

        self.write_inputs(cases, &built, &work)?;
        let hung = self.run_qemu(cases, &kernel, &work)?;
        fs::remove_file(work.join("initramfs"))?;

        let console = fs::read(work.join("console.txt"))?;
        let log: Vec<Message> = String::from_utf8_lossy(&console)
            .lines()
            .map(Message::parse)
            .collect();
        if hung {
            bail!(
                "the guest hung: no end after {:?}\n{}",
                self.timeout,
                kernel_log::text(&log)
            );
        }
        Boot::new(cases, log, &fs::read(work.join("records"))?)
    }

    fn qemu(&self, work: &Path) -> Command {
        let [program, machine, cpu] = self.kernel.hardware();
        let mut qemu = Command::new(program);
        qemu.args([
            "-M",
            machine,
            "-cpu",
            cpu,
            "-m",
            "256",
            "-nodefaults",
            "-no-reboot",
        ])
        .args([
            "-nic",
            "none",
            "-display",
            "none",
            "-rtc",
            "base=2026-01-01,clock=vm",
        ])
        // With a fixed date and seed, a run on the virtual clock repeats.
        .args(["-seed", "1"])
        .args(["-serial", "file:console.txt", "-serial", "file:records"])
        .args(if self.virtual_clock {
            ["-icount", "shift=0,sleep=off"]
        } else {
            ["-smp", "2"]
        })
        .stdin(Stdio::null())
        .current_dir(work);
        qemu
    }

    /// Writes `board.dtb`, and `initramfs` with the scripts added.
    fn write_inputs(&self, cases: &[Case], built: &Path, work: &Path) -> Result<()> {
        let root = work.join("root");
        let mut list = String::new();
        let mut overlays = Vec::new();
        fs::create_dir_all(root.join("cases"))?;

        for (index, case) in cases.iter().enumerate() {
            fs::write(root.join(format!("cases/{index}")), &case.script)?;
            list += &index.to_string();
            for (number, board) in case.boards.iter().enumerate() {
                let name = board_name(index, number);
                overlays.push(devicetree::overlay(board, &name, work)?);
                list += &format!(" {name}");
            }
            list.push('\n');

            for (path, contents) in &case.files {
                let path = root.join(path.trim_start_matches('/'));
                fs::create_dir_all(path.parent().context("a file needs a folder")?)?;
                fs::write(path, contents)?;
            }
        }
        fs::write(root.join("cases/list"), list)?;

        run(self.qemu(work).args(["-machine", "dumpdtb=virt.dtb"]))?;
        run(Command::new("fdtoverlay")
            .args(["-i", "virt.dtb", "-o", "board.dtb"])
            .args(overlays)
            .current_dir(work))?;

        fs::copy(built.join("initramfs"), work.join("initramfs"))
            .context("the guest is not built; run this through make")?;
        run(Command::new("sh")
            .args(["-c", "find . | cpio --quiet -o -H newc >>../initramfs"])
            .current_dir(root))?;
        Ok(())
    }

    /// Returns whether QEMU had to be killed.
    fn run_qemu(&self, cases: &[Case], kernel: &Path, work: &Path) -> Result<bool> {
        let cleanup = if cases.iter().any(|case| case.regulator_cleanup) {
            ""
        } else {
            "regulator_ignore_unused"
        };
        // Otherwise SLUB keeps pointers to what it has handed out, which hides it from kmemleak.
        let slab = if self.kernel == Kernel::Debug {
            "slab_debug=Z,kmalloc-*"
        } else {
            ""
        };
        let mut qemu = self
            .qemu(work)
            .args(["-dtb", "board.dtb", "-initrd", "initramfs", "-kernel"])
            .arg(kernel.join("Image"))
            .args([
                "-append",
                &format!("{COMMAND_LINE} {cleanup} {slab} {}", self.options),
            ])
            .stderr(File::create(work.join("qemu.txt"))?)
            .spawn()?;

        let deadline = Instant::now() + self.timeout;
        while Instant::now() < deadline {
            match qemu.try_wait()? {
                Some(status) if status.success() => return Ok(false),
                Some(status) => bail!(
                    "QEMU: {status}: {}",
                    fs::read_to_string(work.join("qemu.txt"))?
                ),
                None => sleep(Duration::from_millis(20)),
            }
        }
        qemu.kill()?;
        qemu.wait()?;
        Ok(true)
    }
}

pub(crate) fn board_name(case: usize, number: usize) -> String {
    format!("board{case}-{number}")
}
