// SPDX-License-Identifier: GPL-2.0

//! Additions to [`kernel::device`].

use crate::bindings;
use core::ptr;
use kernel::{
    device::Device,
    fmt,
    prelude::*, //
};

/// The `struct device` behind `dev`, valid for as long as `dev` is.
pub(super) fn as_raw(dev: &Device) -> *mut bindings::device {
    // CAST: `Device` is a transparent wrapper of `Opaque<bindings::device>`.
    ptr::from_ref(dev).cast_mut().cast()
}

/// Logs why a probe fails, or for a deferral notes it in `devices_deferred`. Returns `error`.
pub fn probe_error(dev: &Device, error: Error, reason: fmt::Arguments<'_>) -> Error {
    // SAFETY: The device is valid. `%pA` takes a pointer to `fmt::Arguments`, and the message is
    // formatted before the call returns.
    unsafe {
        bindings::dev_err_probe(
            as_raw(dev),
            error.to_errno(),
            c"%pA\n".as_char_ptr(),
            ptr::from_ref(&reason).cast::<c_void>(),
        )
    };
    error
}
