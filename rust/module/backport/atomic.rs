// SPDX-License-Identifier: GPL-2.0

//! Atomic integers of the kernel's memory model.
//!
//! Each operation has the strongest ordering that it can have, whichever one is asked for.
//!
//! C header: [`include/linux/atomic.h`](srctree/include/linux/atomic.h)

use crate::bindings;
use native::types::Opaque;
pub use Ordering::*;

/// The least ordering that an operation must have.
pub enum Ordering {
    /// None.
    Relaxed,
    /// Later accesses stay after it. For loads and additions.
    Acquire,
    /// Earlier accesses stay before it. For stores and additions.
    Release,
    /// Both. For additions.
    Full,
}

/// An integer that an [`Atomic`] can hold.
///
/// # Safety
///
/// It has the size and alignment of `atomic_t` or of `atomic64_t`, and all its bit patterns are
/// valid.
pub unsafe trait Integer: Copy + Send {
    /// The same bits, widened.
    fn to_bits(self) -> i64;

    /// The low bits of `bits`.
    fn from_bits(bits: i64) -> Self;
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        // SAFETY: It is a primitive integer of 32 or 64 bits, and aligned to its size on every
        // architecture that has Rust.
        unsafe impl Integer for $type {
            fn to_bits(self) -> i64 {
                self as i64
            }

            fn from_bits(bits: i64) -> Self {
                bits as Self
            }
        }
    )*};
}
integers!(i32, u32, i64, u64, usize);

/// An integer that tasks share. All zeroes is the value 0.
#[repr(transparent)]
pub struct Atomic<T: Integer>(Opaque<T>);

// SAFETY: Every access is atomic.
unsafe impl<T: Integer> Sync for Atomic<T> {}

impl<T: Integer> Atomic<T> {
    /// One that is at first `value`.
    pub const fn new(value: T) -> Self {
        Self(Opaque::new(value))
    }

    /// The present value.
    pub fn load(&self, _: Ordering) -> T {
        // SAFETY: The integer is valid, and has the layout of the C atomic of this size.
        T::from_bits(unsafe { bindings::backport_atomic_load(self.0.get().cast(), size_of::<T>()) })
    }

    /// Replaces the value.
    pub fn store(&self, value: T, _: Ordering) {
        // SAFETY: The integer is valid, and has the layout of the C atomic of this size.
        unsafe {
            bindings::backport_atomic_store(self.0.get().cast(), size_of::<T>(), value.to_bits())
        };
    }

    /// Adds `value`, wrapping around, and returns what it was before.
    pub fn fetch_add(&self, value: T, _: Ordering) -> T {
        // SAFETY: The integer is valid, and has the layout of the C atomic of this size.
        T::from_bits(unsafe {
            bindings::backport_atomic_add(self.0.get().cast(), size_of::<T>(), value.to_bits())
        })
    }
}
