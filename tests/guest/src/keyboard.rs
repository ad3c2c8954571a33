// SPDX-License-Identifier: GPL-2.0

//! A keyboard, through uinput.

use crate::system;
use anyhow::{Context, Result};
use evdev::{uinput::VirtualDevice, AttributeSet, KeyCode, KeyEvent};
use std::fs;

/// What udev records of a keyboard. libinput ignores a device without it, and the guest has no udev.
const UDEV_RECORD: &str = "I:1\nE:ID_INPUT=1\nE:ID_INPUT_KEY=1\nE:ID_INPUT_KEYBOARD=1\n";

pub struct Keyboard(VirtualDevice);

impl Keyboard {
    pub fn plug_in() -> Result<Self> {
        system::run("/bin/modprobe", &["-a", "evdev", "uinput"])?;
        let keys: AttributeSet<KeyCode> = (KeyCode::KEY_ESC.0..=KeyCode::KEY_SPACE.0)
            .map(KeyCode)
            .collect();
        let mut device = VirtualDevice::builder()?
            .name("Virtual keyboard")
            .with_keys(&keys)?
            .build()?;

        let mut children = fs::read_dir(device.get_syspath()?)?.flatten();
        let number = children.find_map(|child| fs::read_to_string(child.path().join("dev")).ok());
        let number = number.context("the keyboard has no event device")?;
        fs::create_dir_all("/run/udev/data")?;
        fs::write(format!("/run/udev/data/c{}", number.trim()), UDEV_RECORD)?;
        Ok(Self(device))
    }

    /// Presses `keys` one after the other, and then lets them go.
    pub fn press(&mut self, keys: &[KeyCode]) -> Result<()> {
        for down in [1, 0] {
            for &key in keys {
                self.0.emit(&[*KeyEvent::new(key, down)])?;
            }
        }
        Ok(())
    }
}
