// SPDX-License-Identifier: GPL-2.0

//! Methods that the native types have gained since Linux 6.12.
//!
//! Rust prefers a type's own method to a trait's, so these give way wherever the kernel has them.

use core::ptr;
use native::{
    prelude::*,
    sync::Arc,
    types::Opaque, //
};

/// Additions to [`Arc`].
pub trait ArcExt<T> {
    /// The address of the data.
    fn as_ptr(this: &Self) -> *const T;
}

impl<T> ArcExt<T> for Arc<T> {
    fn as_ptr(this: &Self) -> *const T {
        ptr::from_ref(&**this)
    }
}

/// Additions to [`KVec`].
pub trait VecExt<T> {
    /// Appends `value`, unless that would take an allocation.
    fn push_within_capacity(&mut self, value: T) -> Result;

    /// Drops the elements that `keep` refuses. The others stay in their order.
    fn retain(&mut self, keep: impl FnMut(&mut T) -> bool);
}

impl<T> VecExt<T> for KVec<T> {
    fn push_within_capacity(&mut self, value: T) -> Result {
        if self.len() == self.capacity() {
            return Err(ENOMEM);
        }
        Ok(self.push(value, GFP_KERNEL)?)
    }

    fn retain(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        let mut kept = 0;
        for index in 0..self.len() {
            if keep(&mut self[index]) {
                self.swap(kept, index);
                kept += 1;
            }
        }

        let (start, length, capacity) = core::mem::take(self).into_raw_parts();
        // SAFETY: These are the parts of a vector, whose elements from `kept` on are dropped here
        // and then no longer count.
        unsafe {
            ptr::slice_from_raw_parts_mut(start.add(kept), length - kept).drop_in_place();
            *self = Self::from_raw_parts(start, kept, capacity);
        }
    }
}

/// Additions to [`Opaque`].
pub trait OpaqueExt<T>: Sized {
    /// The wrapper around the value at `inner`.
    fn cast_from(inner: *const T) -> *const Self {
        inner.cast()
    }

    /// An initialiser that has `init` fill the slot, and fails if that does.
    #[cfg(not(has_try_ffi_init))]
    fn try_ffi_init<E>(init: impl FnOnce(*mut T) -> Result<(), E>) -> impl PinInit<Self, E>;
}

impl<T> OpaqueExt<T> for Opaque<T> {
    #[cfg(not(has_try_ffi_init))]
    fn try_ffi_init<E>(init: impl FnOnce(*mut T) -> Result<(), E>) -> impl PinInit<Self, E> {
        // SAFETY: An `Opaque` is valid whatever it holds and has no destructor, so the slot is
        // initialised if the closure succeeds, and needs no cleaning if it fails.
        unsafe { native::init::pin_init_from_closure(|slot: *mut Self| init(slot.cast())) }
    }
}
