// SPDX-License-Identifier: GPL-2.0

//! C strings that are `core`'s `CStr`, and not the kernel's older type of that name.

use core::{
    ffi,
    fmt,
    ops::Deref, //
};
use native::{
    alloc::{
        flags::GFP_KERNEL,
        KVec, //
    },
    error::{
        code::{
            EINVAL,
            ENOMEM, //
        },
        Result, //
    },
    ffi::c_char, //
};

// The native `module!` expects the older type here.
pub use native::str::CStr;

/// The string as C takes it. The kernel's `char` is unsigned on every architecture.
pub const fn as_char_ptr_in_const_context(text: &ffi::CStr) -> *const c_char {
    text.as_ptr().cast()
}

/// Conversions between a [`ffi::CStr`] and the kernel's `char` pointers.
pub trait CStrExt {
    /// The string as C takes it.
    fn as_char_ptr(&self) -> *const c_char;

    /// # Safety
    ///
    /// `text` points to a string that ends in a NUL, and that stays as it is during `'a`.
    unsafe fn from_char_ptr<'a>(text: *const c_char) -> &'a Self;
}

impl CStrExt for ffi::CStr {
    fn as_char_ptr(&self) -> *const c_char {
        as_char_ptr_in_const_context(self)
    }

    unsafe fn from_char_ptr<'a>(text: *const c_char) -> &'a Self {
        // SAFETY: Guaranteed by the caller.
        unsafe { Self::from_ptr(text.cast()) }
    }
}

/// A C string on the heap.
///
/// # Invariants
///
/// The last byte is a NUL, and no other is.
pub struct CString(KVec<u8>);

impl CString {
    /// Formats `arguments`. Fails with `EINVAL` if they contain a NUL.
    pub fn try_from_fmt(arguments: fmt::Arguments<'_>) -> Result<Self> {
        let mut buffer = Buffer(KVec::new());
        fmt::write(&mut buffer, format_args!("{arguments}\0")).map_err(|_| ENOMEM)?;
        ffi::CStr::from_bytes_with_nul(&buffer.0).map_err(|_| EINVAL)?;

        // INVARIANT: It was just checked.
        Ok(Self(buffer.0))
    }
}

impl Deref for CString {
    type Target = ffi::CStr;

    fn deref(&self) -> &ffi::CStr {
        // SAFETY: The type invariant is what this requires.
        unsafe { ffi::CStr::from_bytes_with_nul_unchecked(&self.0) }
    }
}

struct Buffer(KVec<u8>);

impl fmt::Write for Buffer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let appended = self.0.extend_from_slice(text.as_bytes(), GFP_KERNEL);
        appended.map_err(|_| fmt::Error)
    }
}
