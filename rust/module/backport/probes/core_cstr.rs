// SPDX-License-Identifier: GPL-2.0

//! Builds if the crate's C strings are those of `core`. Its `fmt!` can then show them.

pub fn probe(text: &kernel::prelude::CStr) -> &core::ffi::CStr {
    text
}
