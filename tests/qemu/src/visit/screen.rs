// SPDX-License-Identifier: GPL-2.0

//! Keeps `frame.png` up with the panel, through `tests/virtual-panel/camera.c`.

use crate::{
    frame::Frame,
    imx6ul,
    request::{scratch, Results},
    Kernel, Machine,
};
use anyhow::{Context, Result};
use std::{fs::File, os::unix::fs::FileExt, path::Path};

/// Where the memory of QEMU's `virt` machine begins, its size, and how much of it the kernel gets.
/// The rest is the camera's film.
const RAM: u64 = 0x4000_0000;
const MEGABYTES: u64 = 1024;
const FOR_THE_KERNEL: u64 = 960;

/// Gives `machine` its memory as a file, so that the host can read the film.
pub(super) fn install(machine: Machine) -> Machine {
    if machine.kernel != Kernel::Stock {
        return machine;
    }
    let (file, film) = (scratch().join("ram"), RAM + (FOR_THE_KERNEL << 20));
    machine
        .options(&format!("mem={FOR_THE_KERNEL}M virtual_panel.film={film}"))
        .hardware(&format!(
            "-m {MEGABYTES} -machine memory-backend=ram \
             -object memory-backend-file,id=ram,size={MEGABYTES}M,share=on,mem-path={}",
            file.display()
        ))
}

pub(super) struct Screen<'a> {
    results: &'a Results,
    /// The pixels of the picture in the file, as the camera has them.
    shown: Vec<u8>,
}

impl<'a> Screen<'a> {
    pub fn black(results: &'a Results) -> Result<Self> {
        results.frame(None)?;
        let shown = Vec::new();
        Ok(Self { results, shown })
    }

    /// Takes what the guest has sent as `picture`: nothing, a size, or `screendump` on an i.MX6UL.
    pub fn update(&mut self, picture: &str, work: &Path) -> Result<()> {
        if picture == "screendump" {
            let frame = imx6ul::screen(work)?;
            return self.show(frame.rgb.clone(), |_| Some(frame));
        }
        let Some((width, height)) = picture.split_once(' ') else {
            return self.show(Vec::new(), |_| None);
        };

        let (width, height): (u32, u32) = (width.parse()?, height.parse()?);
        let mut film = vec![0; (width * height * 4) as usize];
        let ram = File::open(scratch().join("ram")).context("the guest's memory")?;
        ram.read_exact_at(&mut film, FOR_THE_KERNEL << 20)?;
        self.show(film, |film| Some(Frame::from_xrgb(width, height, film)))
    }

    fn show(&mut self, pixels: Vec<u8>, decode: impl FnOnce(&[u8]) -> Option<Frame>) -> Result<()> {
        if pixels != self.shown {
            self.results.frame(decode(&pixels).as_ref())?;
            self.shown = pixels;
        }
        Ok(())
    }
}
