// SPDX-License-Identifier: GPL-2.0

//! The kernels that can be booted.

use crate::top;
use anyhow::{Context, Result};
use std::{
    env,
    path::{Path, PathBuf},
};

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
}

fn variable(name: &str) -> Result<String> {
    env::var(name).with_context(|| format!("{name} is not set; run this through make"))
}

impl Kernel {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stock => "stock",
            Self::Other => "other",
            Self::Debug => "debug",
            Self::Armv7 => "armv7",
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
            Path::new(&variable("CACHE")?).join(format!("linux-{series}/{kind}")),
            top().join(format!("build/{series}-{kind}")),
        ))
    }

    /// The emulator, its machine and its processor.
    pub(crate) fn hardware(self) -> [&'static str; 3] {
        match self {
            Self::Armv7 => ["qemu-system-arm", "virt,highmem=off", "cortex-a15"],
            _ => ["qemu-system-aarch64", "virt", "cortex-a53"],
        }
    }
}
