// SPDX-License-Identifier: GPL-2.0

//! One virtual board, through sysfs and debugfs.

use crate::{card::Card, system};
use anyhow::{Context, Result};
use std::{
    fs,
    path::PathBuf,
    sync::{Arc, Mutex},
};

const BOARD_DRIVER: &str = "/sys/bus/platform/drivers/virtual-board";

pub struct Board {
    pub name: String,
    card: Mutex<Option<Arc<Card>>>,
}

impl Board {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            card: Mutex::default(),
        }
    }

    pub fn plug_in(&self) -> Result<()> {
        system::write(format!("{BOARD_DRIVER}/bind"), &self.name)
    }

    pub fn pull_out(&self) -> Result<()> {
        system::write(format!("{BOARD_DRIVER}/unbind"), &self.name)
    }

    /// The virtual hardware's folder in debugfs.
    pub fn hardware(&self) -> String {
        format!("/sys/kernel/debug/virtual-panel/{}", self.name)
    }

    pub fn read(&self, file: &str) -> Result<Vec<u8>> {
        system::read(format!("{}/{file}", self.hardware()))
    }

    pub fn write(&self, file: &str, text: &str) -> Result<()> {
        system::write(format!("{}/{file}", self.hardware()), text)
    }

    pub fn is_high(&self, line: &str) -> Result<bool> {
        Ok(String::from_utf8(self.read("high")?)?
            .lines()
            .any(|high| high == line))
    }

    pub fn await_high(&self, line: &str) -> Result<()> {
        system::wait_for(line, || self.is_high(line).unwrap_or(false))
    }

    /// The name and sysfs folder of the device for the board's node `part`.
    pub fn device(&self, part: &str) -> (String, PathBuf) {
        let name = format!("{}:{part}", self.name);
        let path = PathBuf::from(format!("/sys/devices/platform/{}/{name}", self.name));
        if part != "panel" || path.exists() {
            return (name, path);
        }

        let (display, path) = self.device("display");
        (
            format!("aux-{display}"),
            path.join(format!("aux-{display}")),
        )
    }

    /// Probes `part` now, in this task. Whether that worked shows in `is_bound`.
    pub fn bind(&self, part: &str) -> Result<()> {
        let (name, path) = self.device(part);
        system::write(path.join("subsystem/drivers_probe"), &name)
    }

    pub fn unbind(&self, part: &str) -> Result<()> {
        let (name, path) = self.device(part);
        system::write(path.join("driver/unbind"), &name)
    }

    pub fn is_bound(&self, part: &str) -> bool {
        self.device(part).1.join("driver").exists()
    }

    pub fn stop_display(&self) -> Result<()> {
        self.close();
        if self.is_bound("display") {
            self.unbind("display")?;
        }
        Ok(())
    }

    /// The DRM device's node, once there is one.
    fn card_node(&self) -> Result<PathBuf> {
        let ready = PathBuf::from(self.hardware()).join("display/frame");
        system::wait_for("the DRM device", || ready.exists())?;

        let minors = fs::read_dir(self.device("display").1.join("drm"))?;
        let mut names = minors.flatten().map(|minor| minor.file_name());
        let card = names.find(|name| name.as_encoded_bytes().starts_with(b"card"));
        Ok(PathBuf::from("/dev/dri").join(card.context("no card")?))
    }

    /// The DRM device, which stays open until `close`.
    pub fn card(&self) -> Result<Arc<Card>> {
        let mut card = self.card.lock().ok().context("poisoned")?;
        match &*card {
            Some(card) => Ok(card.clone()),
            None => Ok(card
                .insert(Arc::new(Card::open(&self.card_node()?)?))
                .clone()),
        }
    }

    pub fn close(&self) {
        if let Ok(mut card) = self.card.lock() {
            *card = None;
        }
    }
}
