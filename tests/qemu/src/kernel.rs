// SPDX-License-Identifier: GPL-2.0

//! The kernels that can be booted.

use crate::{imx6ul, top};
use anyhow::{Context, Result};
use std::{env, fs, path::PathBuf, process::Command};

#[derive(Clone, Copy, PartialEq)]
pub enum Kernel {
    /// Debian's own. A plain one stands in where Debian has none with Rust, and for a user's source.
    Stock,
    /// The same of `OTHER_SERIES`.
    Other,
    /// The one with the checkers.
    Debug,
    /// A small one for 32-bit ARM, which `make matrix` builds.
    Armv7,
    /// A plain one with the driver built in, which `make matrix` builds.
    Arm64,
    /// A small one for QEMU's i.MX6UL, which has none of the virtual hardware.
    Imx6ul,
    /// Debian's own on QEMU's i.MX8MP EVK, which has none of it either.
    Imx8mp,
    /// A plain one with control-flow integrity. `make matrix` builds this and the next two.
    Cfi,
    /// A plain one for real time.
    Rt,
    /// A plain one without power management, debugfs or module unloading.
    Bare,
}

fn variable(name: &str) -> Result<String> {
    env::var(name).with_context(|| format!("{name} is not set; run this through make"))
}

/// The folder that the set-up fills.
pub(crate) fn cache() -> Result<PathBuf> {
    variable("CACHE").map(PathBuf::from)
}

/// Whether the series stands for the source that a user has named.
fn is_users(series: &str) -> bool {
    series.contains("-source-")
}

/// Whether the set-up has built a plain kernel of the series, as it does if Debian has none.
fn is_plain(series: &str) -> bool {
    cache().is_ok_and(|cache| cache.join(format!("linux-{series}/plain")).exists())
}

impl Kernel {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stock => "stock",
            Self::Other => "other",
            Self::Debug => "debug",
            Self::Armv7 => "armv7",
            Self::Arm64 => "arm64",
            Self::Imx6ul => "imx6ul",
            Self::Imx8mp => "imx8mp",
            Self::Cfi => "cfi",
            Self::Rt => "rt",
            Self::Bare => "bare",
        }
    }

    /// The one of this name that `make matrix` builds.
    pub fn of_the_matrix(name: &str) -> Option<Self> {
        let all = [Self::Armv7, Self::Arm64, Self::Cfi, Self::Rt, Self::Bare];
        all.into_iter().find(|kernel| kernel.name() == name)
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
        let kind = match self {
            Self::Stock | Self::Other if is_plain(&series) => "plain",
            Self::Other | Self::Imx8mp => Self::Stock.name(),
            _ => self.name(),
        };

        Ok((
            cache()?.join(format!("linux-{series}/{kind}")),
            top().join(format!("build/{series}-{kind}")),
        ))
    }

    /// The source that it was made from.
    pub(crate) fn source(self) -> Result<PathBuf> {
        let series = self.series()?;
        let origin = if is_users(&series) { "copy" } else { "debian" };
        Ok(cache()?.join(format!("linux-{series}/{origin}/source")))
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

    /// Why it cannot be had, if that is so.
    pub fn absence(self) -> Option<&'static str> {
        let series = Self::Stock.series().unwrap_or_default();
        match self {
            Self::Stock | Self::Armv7 | Self::Arm64 | Self::Cfi | Self::Rt | Self::Bare => None,
            _ if is_users(&series) => Some("one kernel alone is built from SOURCE"),
            Self::Other if self.series().unwrap_or_default().is_empty() => {
                Some("Debian has only one of the supported series")
            }
            Self::Imx6ul if is_plain(&series) => Some("this kernel has no Rust for 32-bit ARM"),
            Self::Imx8mp if is_plain(&series) => Some("this kernel has no drivers for the i.MX8MP"),
            _ => None,
        }
    }

    /// Whether it is a kernel that Debian has built.
    pub fn is_debians(self) -> bool {
        self.folders()
            .is_ok_and(|(kernel, _)| kernel.ends_with("stock"))
    }

    /// The emulator, with its machine.
    pub(crate) fn emulator(self) -> Result<Command> {
        let (mut qemu, machine) = match self {
            Self::Imx6ul => (
                imx6ul::emulator(&cache()?.join("qemu"))?,
                "-M mcimx6ul-evk -m 512",
            ),
            // Its console is the second UART.
            Self::Imx8mp => (
                Command::new("qemu-system-aarch64"),
                "-M imx8mp-evk -smp 4 -m 2G -serial null",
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
