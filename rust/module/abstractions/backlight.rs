// SPDX-License-Identifier: GPL-2.0

//! Backlight consumers.
//!
//! C header: [`include/linux/backlight.h`](srctree/include/linux/backlight.h)

use super::device;
use crate::bindings;
use core::ptr::NonNull;
use kernel::{
    device::{
        Bound,
        Device, //
    },
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*, //
};

/// What a backlight device has been told.
pub struct Properties {
    /// Its brightness.
    pub brightness: i32,
    /// Its `bl_power` is on.
    pub powered: bool,
    /// A driver has blanked it, which user space cannot undo.
    pub blanked: bool,
}

/// A backlight device. If its provider goes away, switching it fails.
///
/// # Invariants
///
/// This holds a reference on the device, which keeps the `backlight_device` allocated.
pub struct Backlight(NonNull<bindings::backlight_device>);

// SAFETY: The device is reference counted, and only accessed under its own lock.
unsafe impl Send for Backlight {}

impl Backlight {
    /// Finds the device that the `backlight` property of `dev` points to, if there is one.
    pub fn get(dev: &Device<Bound>) -> Result<Option<Self>> {
        // SAFETY: The device is valid and bound, as devres requires.
        let raw = from_err_ptr(unsafe { bindings::devm_of_find_backlight(device::as_raw(dev)) })?;

        // SAFETY: It is null, or devres holds a reference while `dev` is bound.
        Ok(unsafe { Self::from_raw(raw) })
    }

    /// Takes a new reference.
    ///
    /// # Safety
    ///
    /// `raw` is null, or points to a backlight device with a non-zero reference count.
    pub(super) unsafe fn from_raw(raw: *mut bindings::backlight_device) -> Option<Self> {
        let backlight = NonNull::new(raw)?;

        // SAFETY: The caller guarantees that the device is alive.
        unsafe { bindings::get_device(&raw mut (*raw).dev) };

        // INVARIANT: The reference was just taken.
        Some(Self(backlight))
    }

    /// What decides whether it gives light.
    pub fn properties(&self) -> Properties {
        // SAFETY: The device is valid, and its properties are read under their lock.
        self.locked(|raw| unsafe {
            Properties {
                brightness: (*raw).props.brightness,
                powered: (*raw).props.power == bindings::HELPER_BACKLIGHT_POWER_ON,
                blanked: (*raw).props.state & bindings::HELPER_BL_CORE_FBBLANK != 0,
            }
        })
    }

    /// Blanks or unblanks it. The brightness stays as the user set it.
    pub fn set(&self, on: bool) -> Result {
        // SAFETY: The device is valid. The lock keeps its operations from being unregistered
        // during the call, and the call copes with their being gone already.
        to_result(self.locked(|raw| unsafe {
            if on {
                bindings::helper_backlight_enable(raw)
            } else {
                bindings::helper_backlight_disable(raw)
            }
        }))
    }

    /// Blanks a device whose driver switches off only what it has switched on.
    ///
    /// It is switched on first, at the least brightness if it has none, and so may flash.
    pub fn force_off(&self) -> Result {
        // SAFETY: As in `set`. The lock hides the changed brightness from user space.
        let on = self.locked(|raw| unsafe {
            let brightness = (*raw).props.brightness;
            (*raw).props.brightness = brightness.max(1);
            let status = bindings::helper_backlight_enable(raw);
            (*raw).props.brightness = brightness;
            status
        });
        to_result(on).and(self.set(false))
    }

    /// Runs `f` under `ops_lock`, as the sysfs attributes do.
    fn locked<R>(&self, f: impl FnOnce(*mut bindings::backlight_device) -> R) -> R {
        let raw = self.0.as_ptr();

        // SAFETY: The device is valid by the type invariant.
        unsafe { bindings::helper_mutex_lock(&raw mut (*raw).ops_lock) };
        let result = f(raw);
        // SAFETY: This task took the lock above.
        unsafe { bindings::mutex_unlock(&raw mut (*raw).ops_lock) };
        result
    }
}

impl Drop for Backlight {
    fn drop(&mut self) {
        // SAFETY: The reference is ours by the type invariant.
        unsafe { bindings::put_device(&raw mut (*self.0.as_ptr()).dev) };
    }
}
