// SPDX-License-Identifier: GPL-2.0

//! Data that all devices of a module share.
//!
//! [`kernel::sync::global_lock`] needs an unsafe call at every user to initialise it. This uses one
//! mutex that C has initialised statically.

use crate::bindings;
use core::cell::UnsafeCell;

/// A value for a `static`. It is never dropped, so the module must empty it before it goes.
///
/// # Invariants
///
/// The value is only accessed under the module's global mutex.
pub struct Global<T>(UnsafeCell<T>);

// SAFETY: By the type invariant only one task at a time has access, and `T` is `Send`.
unsafe impl<T: Send> Sync for Global<T> {}

impl<T> Global<T> {
    /// Wraps `value`.
    pub const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }

    /// Runs `f` on the value. It deadlocks if `f` uses any `Global` in turn.
    pub fn with<R>(&self, f: impl FnOnce(&mut T) -> R) -> R {
        // SAFETY: It has no precondition but that the task may sleep.
        unsafe { bindings::helper_global_lock() };
        // SAFETY: The mutex is held, so this is the only reference.
        let result = f(unsafe { &mut *self.0.get() });
        // SAFETY: This task took the mutex above.
        unsafe { bindings::helper_global_unlock() };
        result
    }
}
