// SPDX-License-Identifier: GPL-2.0

//! One virtual board, through sysfs and debugfs.

use crate::{card::Card, system};
use anyhow::{Context, Result};
use std::{
    fs,
    path::PathBuf,
    sync::{Arc, Mutex},
    thread::sleep,
    time::Duration,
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
        // gpiolib leaks a label if its chip goes first, which only device links would prevent.
        if self.is_bound("backlight") {
            self.unbind("backlight")?;
        }
        system::write(format!("{BOARD_DRIVER}/unbind"), &self.name)
    }

    /// The virtual hardware's folder, which is in debugfs if the kernel has that.
    pub fn hardware(&self) -> String {
        format!("/hardware/{}", self.name)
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

    pub fn await_level(&self, line: &str, high: bool) -> Result<()> {
        system::wait_for(line, || self.is_high(line).is_ok_and(|is| is == high))
    }

    /// The name and sysfs folder of the device for the board's node `part`.
    pub fn device(&self, part: &str) -> (String, PathBuf) {
        let name = format!("{}:{part}", self.name);
        let path = PathBuf::from(format!("/sys/devices/platform/{}/{name}", self.name));
        if part != "panel" || path.exists() {
            return (name, path);
        }

        // On an AUX bus, it is named after whichever device has the channel.
        let node = format!("/{}/", self.name);
        let endpoints = fs::read_dir("/sys/bus/dp-aux/devices")
            .into_iter()
            .flatten();
        let ours = endpoints.flatten().find(|endpoint| {
            fs::read_link(endpoint.path().join("of_node"))
                .is_ok_and(|link| link.to_string_lossy().contains(&node))
        });
        ours.map_or((name, path), |endpoint| {
            (
                endpoint.file_name().to_string_lossy().into(),
                endpoint.path(),
            )
        })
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
        if self.is_bound("bridge-bus") {
            self.stop_chip()?;
        }
        if self.is_bound("display") {
            self.unbind("display")?;
        }
        Ok(())
    }

    /// Switches off the panels of a driver that cannot be unloaded.
    pub fn unbind_panels(&self) -> Result<()> {
        let mut bound = ["panel", "panel2"]
            .into_iter()
            .filter(|it| self.is_bound(it));
        bound.try_for_each(|part| self.unbind(part))
    }

    /// A bridge chip goes before its DSI host.
    fn stop_chip(&self) -> Result<()> {
        let driver = fs::read_link(self.device("bridge-bus").1.join("driver"))?;
        if driver.ends_with("virtual-sn65dsi86") {
            self.stop_sn65dsi86()?;
        } else {
            self.end_picture()?;
        }
        if driver.ends_with("virtual-anx7625") {
            self.quieten_anx7625()?;
        }
        self.unbind("bridge-bus")
    }

    /// A chip's driver may not survive being unbound under a picture: anx7625 then uses a work
    /// queue that it has destroyed, and ti-sn65dsi83 ends the video under the light.
    fn end_picture(&self) -> Result<()> {
        if self.is_high("source")? {
            self.card()?.switch(false)?;
            self.close();
        }
        Ok(())
    }

    /// Its driver keeps its interrupt for longer than the work queue that this feeds, so HPD must
    /// not change while it is unbound. Unbinding `panel-edp` powers the panel once more.
    fn quieten_anx7625(&self) -> Result<()> {
        if self.is_bound("panel") {
            self.unbind("panel")?;
        }
        // The chip stays awake for a second.
        sleep(Duration::from_millis(1100));
        Ok(())
    }

    /// It goes in two steps, as its driver leaks its supplies if it is unbound while the chip is
    /// awake.
    fn stop_sn65dsi86(&self) -> Result<()> {
        let bus = self.device("bridge-bus").1;
        let driver = "/sys/bus/auxiliary/drivers/ti_sn65dsi86.bridge";

        for device in fs::read_dir(driver).into_iter().flatten().flatten() {
            if device.path().canonicalize()?.starts_with(&bus) {
                system::write(
                    format!("{driver}/unbind"),
                    &device.file_name().to_string_lossy(),
                )?;
            }
        }
        // Our driver may poll an idle panel for two seconds, and the chip stays awake for half a
        // second after the last transfer.
        sleep(Duration::from_millis(2600));
        Ok(())
    }

    /// The DRM device's node, once there is one.
    fn card_node(&self) -> Result<PathBuf> {
        self.read("await-display")
            .context("there is no DRM device")?;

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
