// SPDX-License-Identifier: GPL-2.0

//! Entries of the `__param` section.

use crate::bindings;

/// A `struct kernel_param` that can be a static.
#[repr(transparent)]
pub struct KernelParam(bindings::kernel_param);

// SAFETY: Rust has no access to the entry, and the C core only reads it.
unsafe impl Sync for KernelParam {}

impl KernelParam {
    /// Wraps `entry`.
    pub const fn new(entry: bindings::kernel_param) -> Self {
        Self(entry)
    }
}
