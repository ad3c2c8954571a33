// SPDX-License-Identifier: GPL-2.0

//! The C interfaces that the `kernel` crate has no bindings for, on top of those that it has.

#![allow(
    clippy::all,
    clippy::as_underscore,
    clippy::cast_lossless,
    clippy::ptr_as_ptr,
    clippy::ref_as_ptr,
    clippy::undocumented_unsafe_blocks,
    dead_code,
    improper_ctypes,
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals,
    unknown_lints,
    unnecessary_transmutes,
    unreachable_pub,
    unsafe_op_in_unsafe_fn
)]

#[cfg(has_current_crate)]
pub use kernel::bindings::*;
#[cfg(not(has_current_crate))]
include!("../backport/bindings.rs");

include!(env!("PANEL_BINDINGS"));

impl Default for dp_aux_ep_driver {
    fn default() -> Self {
        // SAFETY: It is a C structure of integers and pointers, which may all be zero.
        unsafe { core::mem::zeroed() }
    }
}
