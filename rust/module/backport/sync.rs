// SPDX-License-Identifier: GPL-2.0

//! Synchronisation.

pub use native::sync::*;

/// A locked [`Mutex`].
pub type MutexGuard<'a, T> = lock::Guard<'a, T, lock::mutex::MutexBackend>;

#[cfg(not(has_atomics))]
#[path = "atomic.rs"]
pub mod atomic;

/// Counted references to C objects, under their present path.
#[cfg(not(has_aref_module))]
pub mod aref {
    pub use native::types::{
        ARef,
        AlwaysRefCounted, //
    };
}
