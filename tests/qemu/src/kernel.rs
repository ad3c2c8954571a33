// SPDX-License-Identifier: GPL-2.0

//! The kernels that can be booted.

use crate::{imx6ul, top};
use anyhow::{Context, Result};
use std::{env, fs, path::PathBuf, process::Command};

#[derive(Clone, Copy, PartialEq)]
pub enum Kernel {
    /// Debian's own.
    Stock,
    /// Debian's own, of the other supported series than `SERIES`.
    Other,
    /// The one with the checkers.
    Debug,
    /// A small one for 32-bit ARM, which `make matrix` builds.
    Armv7,
    /// A small one for QEMU's i.MX6UL, which has none of the virtual hardware.
    Imx6ul,
}

fn variable(name: &str) -> Result<String> {
    env::var(name).with_context(|| format!("{name} is not set; run this through make"))
}

/// The folder that the set-up fills.
pub(crate) fn cache() -> Result<PathBuf> {
    variable("CACHE").map(PathBuf::from)
}

impl Kernel {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stock => "stock",
            Self::Other => "other",
            Self::Debug => "debug",
            Self::Armv7 => "armv7",
            Self::Imx6ul => "imx6ul",
        }
    }

    pub fn series(self) -> Result<String> {
        variable(if self == Self::Other {
            "OTHER_SERIES"
        } else {
            "SERIES"
        })
    }

    /// Its folder in the cache, and the one under `build` with the modules for it.
    pub fn folders(self) -> Result<(PathBuf, PathBuf)> {
        let series = self.series()?;
        let kind = if self == Self::Other {
            Self::Stock
        } else {
            self
        }
        .name();

        Ok((
            cache()?.join(format!("linux-{series}/{kind}")),
            top().join(format!("build/{series}-{kind}")),
        ))
    }

    /// The milliseconds between its timer's ticks.
    pub(crate) fn tick(self) -> Result<f64> {
        let config = fs::read_to_string(self.folders()?.0.join("build/.config"))?;
        let rate = config
            .lines()
            .find_map(|line| line.strip_prefix("CONFIG_HZ="));
        Ok(1000.0
            / rate
                .context("the kernel has no CONFIG_HZ")?
                .parse::<f64>()?)
    }

    /// Whether Debian still has it. It drops a series when the next but one comes.
    pub fn is_available(self) -> bool {
        self != Self::Other || self.series().is_ok_and(|series| !series.is_empty())
    }

    /// The emulator, with its machine.
    pub(crate) fn emulator(self) -> Result<Command> {
        let (mut qemu, machine) = match self {
            Self::Imx6ul => (
                imx6ul::emulator(&cache()?.join("qemu"))?,
                "-M mcimx6ul-evk -m 512",
            ),
            Self::Armv7 => (
                Command::new("qemu-system-arm"),
                "-M virt,highmem=off -cpu cortex-a15 -m 256",
            ),
            _ => (
                Command::new("qemu-system-aarch64"),
                "-M virt -cpu cortex-a53 -m 256",
            ),
        };
        qemu.args(machine.split(' '));
        Ok(qemu)
    }
}
