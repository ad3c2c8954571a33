// SPDX-License-Identifier: GPL-2.0

//! One boot of QEMU.

use crate::{
    devicetree,
    flat::Flat,
    imx6ul, imx8mp, kernel,
    mistakes::BOARD,
    outcome::Boot,
    run,
    watch::{self, End},
    Case, Kernel, Outcome,
};
use anyhow::{bail, Context, Result};
use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    time::Duration,
};

const COMMAND_LINE: &str = "console_msg_format=syslog loglevel=7 printk.devkmsg=on \
    panic=-1 oops=panic sysctl.kernel.hung_task_panic=1 nokaslr cryptomgr.notests kasan_multi_shot";

/// The size of the EEPROM that QEMU gives an i.MX.
const EEPROM_SIZE: usize = 512;

/// The rate of the Cortex-A53's counter in QEMU.
const COUNTER_HZ: u32 = 62_500_000;

/// The checkers make the kernel's code some ten times as long, and hold it up now and then for four
/// million instructions. Their processor is this much faster, so that the scenarios time the driver
/// and not them.
const CHECKED_SPEED: u32 = 16;

#[derive(Clone)]
pub struct Machine {
    pub(crate) name: String,
    pub(crate) kernel: Kernel,
    pub(crate) virtual_clock: bool,
    pub(crate) instant: bool,
    pub(crate) desktop: bool,
    /// More arguments for QEMU.
    hardware: String,
    luggage: Option<PathBuf>,
    options: String,
    patience: Duration,
}

impl Machine {
    /// One processor on the virtual clock, with slow boards. Its files go to `build/<kernel>/runs/<name>`.
    pub fn new(name: &str, kernel: Kernel) -> Self {
        Self {
            name: name.into(),
            kernel,
            virtual_clock: true,
            instant: false,
            desktop: false,
            hardware: String::new(),
            luggage: None,
            options: String::new(),
            patience: watch::PATIENCE,
        }
    }

    /// Boards whose rails and first frame take no time.
    pub fn instant(self) -> Self {
        Self {
            name: format!("{}-instant", self.name),
            instant: true,
            ..self
        }
    }

    /// Two processors on the host's clock. The judge then checks order and minima only, and the
    /// boards are instant, as a busy host would make a slow one's timers late.
    pub fn racing(self) -> Self {
        Self {
            virtual_clock: false,
            instant: true,
            ..self
        }
    }

    /// Adds Weston to the guest, with the memory for it. Only Debian's kernels can run it.
    pub fn with_desktop(self) -> Self {
        Self {
            desktop: true,
            ..self.roomy()
        }
    }

    /// Gives it 384 MB of memory.
    pub fn roomy(self) -> Self {
        self.hardware("-m 384")
    }

    /// Adds to QEMU's arguments.
    pub(crate) fn hardware(mut self, arguments: &str) -> Self {
        self.hardware += &format!(" {arguments}");
        self
    }

    /// Adds the contents of `folder` to the guest's files.
    pub(crate) fn carrying(self, folder: PathBuf) -> Self {
        Self {
            luggage: Some(folder),
            ..self
        }
    }

    /// Adds to the kernel's command line.
    pub fn options(mut self, options: &str) -> Self {
        self.options += &format!(" {options}");
        self
    }

    /// For how many seconds of the host's a case may show no progress before it counts as hung.
    pub fn patience(self, seconds: u64) -> Self {
        Self {
            patience: Duration::from_secs(seconds),
            ..self
        }
    }

    /// Where its files go.
    pub(crate) fn folder(&self) -> Result<PathBuf> {
        Ok(self.kernel.folders()?.1.join("runs").join(&self.name))
    }

    /// Runs `cases` one after the other, and judges nothing.
    pub fn boot(&self, cases: &[Case]) -> Result<Boot> {
        self.prepare(cases)?;
        self.boot_prepared(cases)
    }

    /// Writes all that QEMU needs for `cases`, and returns the folder.
    pub(crate) fn prepare(&self, cases: &[Case]) -> Result<PathBuf> {
        let built = self.kernel.folders()?.1;
        let work = self.folder()?;
        if work.exists() {
            fs::remove_dir_all(&work)?;
        }
        fs::create_dir_all(&work)?;

        fs::copy(built.join("initramfs"), work.join("initramfs"))
            .context("the guest is not built; run this through make")?;
        if self.desktop {
            let mut desktop = File::open(kernel::cache()?.join("desktop/initramfs"))
                .context("the desktop is not set up; run this through make")?;
            let mut initramfs = File::options().append(true).open(work.join("initramfs"))?;
            io::copy(&mut desktop, &mut initramfs)?;
        }
        match (self.kernel, cases) {
            (Kernel::Imx6ul, [case]) => imx6ul::write_tree(&case.boards[0], &work)?,
            (Kernel::Imx8mp, [_]) => imx8mp::write_tree(&work)?,
            (Kernel::Imx6ul | Kernel::Imx8mp, _) => {
                bail!("an i.MX has one panel, and runs one case")
            }
            _ => self.write_tree(cases, &work)?,
        }
        make_mistakes(cases, &work.join("board.dtb"))?;
        write_files(cases, &work)?;
        if let Some(luggage) = &self.luggage {
            add_to_initramfs(luggage, &work)?;
        }
        Ok(work)
    }

    /// The rest of [`Self::boot`].
    pub fn boot_prepared(&self, cases: &[Case]) -> Result<Boot> {
        self.start(cases, |qemu, work| {
            watch::until_the_end(qemu, work, self.patience)
        })
    }

    /// Runs QEMU on the prepared files, for as long as `follow` takes.
    pub(crate) fn start(
        &self,
        cases: &[Case],
        follow: impl FnOnce(&mut Child, &Path) -> Result<End>,
    ) -> Result<Boot> {
        let work = self.folder()?;
        let mut qemu = self.spawn(cases, &work)?;
        let end = follow(&mut qemu, &work);
        qemu.kill()?;
        qemu.wait()?;
        fs::remove_file(work.join("initramfs"))?;

        let (end, mut boot) = (end?, Boot::read(cases, &work)?);
        let End::Finished(screens) = end else {
            bail!(
                "the guest hung: no progress in {:?}\n{}",
                self.patience,
                boot.dmesg()
            );
        };
        let tick = self.kernel.tick()?;
        for outcome in &mut boot.outcomes {
            outcome.tick = tick;
            outcome.ramp = if self.instant { 0.0 } else { 10.0 };
            outcome.screens.clone_from(&screens);
        }
        Ok(boot)
    }

    /// The same for cases that may end the guest, which costs the rest only another boot. It leaves
    /// no files.
    pub(crate) fn boot_for_each(&self, mut cases: &[Case]) -> Result<Vec<Outcome>> {
        let mut outcomes = Vec::new();

        while !cases.is_empty() {
            let mut ran = self.boot(cases)?.outcomes;
            fs::remove_dir_all(self.folder()?)?;

            let unfinished = |it: &Outcome| it.trace().rises("@end").is_empty();
            let last = ran.iter().position(unfinished);
            ran.truncate(last.map_or(ran.len(), |last| last + 1));
            cases = &cases[ran.len()..];
            outcomes.append(&mut ran);
        }
        Ok(outcomes)
    }

    fn qemu(&self, work: &Path) -> Result<Command> {
        let mut qemu = self.kernel.emulator()?;
        qemu.args([
            "-nodefaults",
            "-no-reboot",
            "-nic",
            "none",
            "-display",
            "none",
        ])
        // With a fixed date and seed, a run on the virtual clock repeats.
        .args(["-rtc", "base=2026-01-01,clock=vm", "-seed", "1"])
        .args(["-serial", "stdio", "-serial", "file:records"])
        .args(self.hardware.split_whitespace())
        .current_dir(work);
        if self.virtual_clock {
            qemu.args(["-icount", "shift=0,sleep=off"]);
        } else if !matches!(self.kernel, Kernel::Imx6ul | Kernel::Imx8mp) {
            qemu.args(["-smp", "2"]);
        }
        Ok(qemu)
    }

    /// The instructions in a nanosecond of the guest's. QEMU does no more than one, so the guest is
    /// told that its counter is this much faster than it is.
    fn speed(&self) -> u32 {
        if self.kernel == Kernel::Debug && self.virtual_clock {
            CHECKED_SPEED
        } else {
            1
        }
    }

    /// Writes `board.dtb`, with the virtual boards of all `cases`.
    fn write_tree(&self, cases: &[Case], work: &Path) -> Result<()> {
        let mut overlays = Vec::new();
        for (index, case) in cases.iter().enumerate() {
            for (number, board) in case.boards.iter().enumerate() {
                overlays.push(devicetree::overlay(
                    board,
                    &board_name(index, number),
                    work,
                )?);
            }
        }

        run(self.qemu(work)?.args(["-machine", "dumpdtb=virt.dtb"]))?;
        // Nothing uses QEMU's power button, and suspending its GPIO chip without a driver can upset
        // the kernel's count of runtime PM.
        run(Command::new("fdtput")
            .args(["-r", "virt.dtb", "/gpio-keys", "/pl061@9030000"])
            .current_dir(work))?;
        if self.speed() > 1 {
            run(Command::new("fdtput")
                .args(["-tu", "virt.dtb", "/timer", "clock-frequency"])
                .arg((COUNTER_HZ * self.speed()).to_string())
                .current_dir(work))?;
        }
        devicetree::merge(&work.join("virt.dtb"), &overlays, work).map(drop)
    }

    fn command_line(&self, cases: &[Case]) -> String {
        let cleanup = cases.iter().any(|case| case.regulator_cleanup);
        let machine = match self.kernel {
            Kernel::Imx6ul => "console=ttymxc0 cma=64M",
            // The console would take the display, and each of its commits would time out.
            Kernel::Imx8mp => {
                "console=ttymxc1,115200 maxcpus=1 cpuidle.off=1 drm_kms_helper.fbdev_emulation=0"
            }
            _ => "console=ttyAMA0",
        };
        let speed = format!("speed={}", self.speed());
        let parts = [
            (true, COMMAND_LINE),
            (true, &speed),
            (true, machine),
            // Debian's kernel would otherwise sample its memory all through the long sleeps, with
            // objects that come and go by the dozen.
            (true, "damon_stat.enabled=0"),
            (!cleanup, "regulator_ignore_unused"),
            // Otherwise SLUB keeps pointers to what it has handed out, which hides it from kmemleak.
            (self.kernel == Kernel::Debug, "slab_debug=Z,kmalloc-*"),
            // SRCU spins while it waits for readers on other processors. This guest has only one, and
            // at its speed every microsecond of spinning is slow to emulate.
            (self.speed() > 1, "srcutree.srcu_retry_check_delay=0"),
            (self.instant, "virtual_panel.instant=1"),
            (
                self.virtual_clock,
                "sysctl.kernel.hung_task_timeout_secs=30",
            ),
            // On the host's clock, the guest's own limits must outlast a busy host.
            (
                !self.virtual_clock,
                "sysctl.kernel.hung_task_timeout_secs=200 patience=200 nosoftlockup \
                 rcupdate.rcu_cpu_stall_timeout=200",
            ),
            // There the host would also decide in which case this timeout falls, with its warnings.
            (!self.virtual_clock, "deferred_probe_timeout=-1"),
            (true, &self.options),
        ];
        let chosen = parts.iter().filter(|(wanted, _)| *wanted);
        chosen.map(|&(_, part)| part).collect::<Vec<_>>().join(" ")
    }

    fn spawn(&self, cases: &[Case], work: &Path) -> Result<Child> {
        // It may be followed before QEMU has opened it.
        File::create(work.join("records"))?;
        let mut qemu = self.qemu(work)?;
        qemu.args(match self.kernel {
            Kernel::Imx6ul => &imx6ul::OPTIONS[..],
            Kernel::Imx8mp => &imx8mp::OPTIONS,
            _ => &[],
        });
        qemu.args(["-dtb", "board.dtb", "-initrd", "initramfs", "-kernel"])
            .arg(self.kernel.folders()?.0.join("Image"))
            .args(["-append", &self.command_line(cases)])
            .stdin(Stdio::piped())
            .stdout(File::create(work.join("console.txt"))?)
            .stderr(File::create(work.join("qemu.txt"))?);
        Ok(qemu.spawn()?)
    }
}

/// Adds the scripts and the files of `cases` to `initramfs`, and writes `eeprom.bin` for an i.MX.
fn write_files(cases: &[Case], work: &Path) -> Result<()> {
    let root = work.join("root");
    let mut list = String::new();
    fs::create_dir_all(root.join("cases"))?;

    for (index, case) in cases.iter().enumerate() {
        fs::write(root.join(format!("cases/{index}")), &case.script)?;
        let boards = (0..case.boards.len()).map(|number| board_name(index, number));
        list += &format!("{index} {}\n", Vec::from_iter(boards).join(" "));

        for (path, contents) in &case.files {
            let path = root.join(path.trim_start_matches('/'));
            fs::create_dir_all(path.parent().context("a file needs a folder")?)?;
            fs::write(path, contents)?;
        }
    }
    fs::write(root.join("cases/list"), list)?;

    let mut eeprom = cases.first().context("there is no case")?.boards[0]
        .edid
        .clone();
    eeprom.resize(EEPROM_SIZE, 0xff);
    fs::write(work.join("eeprom.bin"), eeprom)?;

    add_to_initramfs(&root, work)
}

fn add_to_initramfs(folder: &Path, work: &Path) -> Result<()> {
    let pack = "find . -print0 | cpio --quiet -0o -H newc -R 0:0 >>\"$0\"";
    run(Command::new("sh")
        .args(["-c", pack])
        .arg(work.join("initramfs"))
        .current_dir(folder))
    .map(drop)
}

fn make_mistakes(cases: &[Case], file: &Path) -> Result<()> {
    let tree = Flat::read(file)?;
    for (index, case) in cases.iter().enumerate() {
        if let Some(mut mistake) = case.boards[0].mistake.clone() {
            mistake.node = mistake.node.replace(BOARD, &board_name(index, 0));
            mistake.make(&tree, file)?;
        }
    }
    Ok(())
}

pub(crate) fn board_name(case: usize, number: usize) -> String {
    format!("board{case}-{number}")
}
