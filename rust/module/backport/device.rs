// SPDX-License-Identifier: GPL-2.0

//! Devices, and their log.
//!
//! C header: [`include/linux/device.h`](srctree/include/linux/device.h)

use super::{
    fmt,
    prelude::*,
    sync::aref::{
        ARef,
        AlwaysRefCounted, //
    }, //
};
use crate::bindings;
use core::{
    marker::PhantomData,
    ops::Deref,
    ptr::{
        self,
        NonNull, //
    }, //
};
use native::types::Opaque;

#[path = "property.rs"]
pub mod property;

/// The state of a device of which nothing is known.
pub struct Normal;

/// The state of a device that keeps its driver for as long as it is borrowed.
pub struct Bound;

/// A `struct device`.
///
/// # Invariants
///
/// The device is reference counted, and is in the state `State`.
#[repr(transparent)]
pub struct Device<State = Normal>(Opaque<bindings::device>, PhantomData<State>);

// SAFETY: Any task may drop a reference on a device.
unsafe impl Send for Device {}

// SAFETY: The methods only call functions that any task may call at any time.
unsafe impl Sync for Device {}

// A lock lends its data mutably only if that is `Unpin`, which an `ARef` of Linux 6.19 is only if
// its target is. No device can be moved because of this, as Rust never owns one.
impl Unpin for Device {}

impl<State> Device<State> {
    /// # Safety
    ///
    /// `raw` is a device that has a reference, and is in the state `State`, throughout `'a`.
    pub unsafe fn from_raw<'a>(raw: *mut bindings::device) -> &'a Self {
        // SAFETY: `Self` is transparent, and the caller guarantees the rest.
        unsafe { &*raw.cast() }
    }
}

impl Device {
    /// Takes a new reference.
    ///
    /// # Safety
    ///
    /// `raw` is a device that has a reference during the call.
    pub unsafe fn get_device(raw: *mut bindings::device) -> ARef<Self> {
        // SAFETY: Guaranteed by the caller.
        unsafe { Self::from_raw(raw) }.into()
    }

    pub(super) fn as_raw(&self) -> *mut bindings::device {
        self.0.get()
    }

    /// Its name on its bus.
    pub fn name(&self) -> &CStr {
        // SAFETY: The device is valid. Its name lasts as long as it does, as only network and
        // InfiniBand devices are ever renamed.
        unsafe { CStr::from_char_ptr(bindings::backport_dev_name(self.as_raw())) }
    }

    /// The node that describes it.
    pub fn fwnode(&self) -> Option<&property::FwNode> {
        // SAFETY: The device is valid, and holds a reference on its node if it has one. `FwNode`
        // is transparent.
        unsafe {
            bindings::__dev_fwnode(self.as_raw())
                .cast::<property::FwNode>()
                .as_ref()
        }
    }

    /// Logs an error.
    pub fn pr_err(&self, message: fmt::Arguments<'_>) {
        self.log(bindings::KERN_ERR, message);
    }

    /// Logs a warning.
    pub fn pr_warn(&self, message: fmt::Arguments<'_>) {
        self.log(bindings::KERN_WARNING, message);
    }

    /// Logs something that is normal, but worth noticing.
    pub fn pr_notice(&self, message: fmt::Arguments<'_>) {
        self.log(bindings::KERN_NOTICE, message);
    }

    /// Logs information.
    pub fn pr_info(&self, message: fmt::Arguments<'_>) {
        self.log(bindings::KERN_INFO, message);
    }

    fn log(&self, level: &'static [u8; 3], message: fmt::Arguments<'_>) {
        let message = ptr::from_ref(&message).cast();

        // SAFETY: The device is valid, and each `KERN_` constant ends in a NUL. The message is
        // formatted before the call returns.
        unsafe { bindings::backport_dev_log(level.as_ptr(), self.as_raw(), message) };
    }
}

// SAFETY: A reference from `get_device` keeps the device allocated until `put_device`.
unsafe impl AlwaysRefCounted for Device {
    fn inc_ref(&self) {
        // SAFETY: The device has a reference, as it is borrowed.
        unsafe { bindings::get_device(self.as_raw()) };
    }

    unsafe fn dec_ref(this: NonNull<Self>) {
        // SAFETY: The caller gives a reference up, and `Self` is transparent.
        unsafe { bindings::put_device(this.as_ptr().cast()) };
    }
}

impl Deref for Device<Bound> {
    type Target = Device;

    fn deref(&self) -> &Device {
        // SAFETY: The device is valid while it is borrowed, and `Normal` promises nothing.
        unsafe { Device::from_raw(self.0.get()) }
    }
}

impl From<&Device<Bound>> for ARef<Device> {
    fn from(dev: &Device<Bound>) -> Self {
        (&**dev).into()
    }
}

macro_rules! device_err {
    ($dev:expr, $($message:tt)*) => { $dev.pr_err(::kernel::prelude::fmt!($($message)*)) };
}

macro_rules! device_warn {
    ($dev:expr, $($message:tt)*) => { $dev.pr_warn(::kernel::prelude::fmt!($($message)*)) };
}

macro_rules! device_notice {
    ($dev:expr, $($message:tt)*) => { $dev.pr_notice(::kernel::prelude::fmt!($($message)*)) };
}

macro_rules! device_info {
    ($dev:expr, $($message:tt)*) => { $dev.pr_info(::kernel::prelude::fmt!($($message)*)) };
}

pub(crate) use {
    device_err,
    device_info,
    device_notice,
    device_warn, //
};
