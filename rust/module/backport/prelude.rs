// SPDX-License-Identifier: GPL-2.0

//! What `use kernel::prelude::*` brings into scope.

pub use core::ffi::CStr;
pub use native::{
    ffi::{
        c_char,
        c_int,
        c_uint,
        c_ulong,
        c_void, //
    },
    prelude::*, //
};

#[cfg(not(has_module_authors))]
pub(crate) use super::entry::in_place_module as module;
pub(crate) use super::{
    device::{
        device_err as dev_err,
        device_info as dev_info,
        device_notice as dev_notice,
        device_warn as dev_warn, //
    },
    methods::*, //
};
#[cfg(not(has_core_cstr))]
pub(crate) use super::{
    fmt::{
        arguments as fmt,
        AsItIs as _, //
    },
    str::CStrExt as _, //
};

/// Connection timed out.
#[cfg(not(has_etimedout))]
// SAFETY: An `Error` is one 32-bit field, as the equal sizes confirm, and it holds a negative errno.
pub const ETIMEDOUT: Error = unsafe { core::mem::transmute(-(crate::bindings::ETIMEDOUT as i32)) };
