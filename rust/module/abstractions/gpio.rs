// SPDX-License-Identifier: GPL-2.0

//! GPIO consumers.
//!
//! C header: [`include/linux/gpio/consumer.h`](srctree/include/linux/gpio/consumer.h)

use super::device;
use crate::bindings;
use core::ptr::NonNull;
use kernel::{
    device::Device,
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*, //
};

/// How a line is set up when it is requested.
#[derive(Clone, Copy)]
pub enum Setup {
    /// Its direction and level stay as they are.
    AsIs,
    /// It becomes an input.
    Input,
}

/// A requested line. Levels are logical: `true` is active, whatever the polarity.
///
/// # Invariants
///
/// The descriptor came from `gpiod_get_optional` and has not been put. That keeps it allocated;
/// if its chip is removed, operations on it fail.
pub struct Line(NonNull<bindings::gpio_desc>);

// SAFETY: A descriptor is not tied to the task that requested it.
unsafe impl Send for Line {}

impl Line {
    /// Requests the line `<name>-gpios` of `dev`, if there is one.
    pub fn get(dev: &Device, name: &CStr, setup: Setup) -> Result<Option<Self>> {
        let flags = match setup {
            Setup::AsIs => bindings::GPIOD_ASIS,
            Setup::Input => bindings::GPIOD_IN,
        };

        // SAFETY: The device and the string are valid. gpiolib keeps a copy of the label.
        let desc = from_err_ptr(unsafe {
            bindings::gpiod_get_optional(device::as_raw(dev), name.as_char_ptr(), flags)
        })?;

        // INVARIANT: It was just requested.
        Ok(NonNull::new(desc).map(Self))
    }

    /// Reads the line.
    pub fn is_active(&self) -> Result<bool> {
        // SAFETY: The descriptor is valid by the type invariant.
        let value = unsafe { bindings::gpiod_get_value_cansleep(self.0.as_ptr()) };
        to_result(value).map(|()| value != 0)
    }

    /// Drives the line, making it an output if it is none.
    pub fn drive(&mut self, active: bool) -> Result {
        // SAFETY: The descriptor is valid by the type invariant.
        to_result(unsafe { bindings::gpiod_direction_output(self.0.as_ptr(), active.into()) })
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        // SAFETY: The descriptor is ours by the type invariant, and is not used again.
        unsafe { bindings::gpiod_put(self.0.as_ptr()) };
    }
}
