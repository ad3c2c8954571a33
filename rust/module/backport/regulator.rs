// SPDX-License-Identifier: GPL-2.0

//! Regulator consumers, whose type says whether they hold the regulator on.
//!
//! C header: [`include/linux/regulator/consumer.h`](srctree/include/linux/regulator/consumer.h)

use crate::bindings;
use core::marker::PhantomData;
use kernel::{
    device::Device,
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*, //
};

/// The state of a consumer that holds one count on its regulator.
pub struct Enabled;

/// The state of a consumer that holds none.
pub struct Disabled;

/// A consumer's handle.
///
/// # Invariants
///
/// `raw` came from `regulator_get`, and this owns it. It holds a count exactly if it is `enabled`.
struct Handle {
    raw: *mut bindings::regulator,
    enabled: bool,
}

// SAFETY: A handle is not tied to the task that got it.
unsafe impl Send for Handle {}

// SAFETY: A shared reference only reads the state, which the core does under its own lock.
unsafe impl Sync for Handle {}

impl Handle {
    fn set(&mut self, on: bool) -> Result {
        // SAFETY: The handle is valid, and a count is only given up if it is held.
        to_result(unsafe {
            match (self.enabled, on) {
                (false, true) => bindings::regulator_enable(self.raw),
                (true, false) => bindings::regulator_disable(self.raw),
                _ => 0,
            }
        })?;

        // INVARIANT: The count has just been taken or given up.
        self.enabled = on;
        Ok(())
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // The core logs a failure, and there is nobody left to try again.
        let _ = self.set(false);

        // SAFETY: The handle is ours by the type invariant, and is not used again.
        unsafe { bindings::regulator_put(self.raw) };
    }
}

/// A supply of a device. Dropping it gives up its count.
pub struct Regulator<State>(Handle, PhantomData<State>);

/// A switch that failed, with the consumer as it was.
pub struct Failure<State> {
    /// Why it failed.
    pub error: Error,
    /// The consumer.
    pub regulator: Regulator<State>,
}

impl<State> Regulator<State> {
    /// Whether the regulator is on, for this consumer or any other. An error counts as on.
    pub fn is_enabled(&self) -> bool {
        // SAFETY: The handle is valid by its invariant.
        unsafe { bindings::regulator_is_enabled(self.0.raw) != 0 }
    }

    fn switch<Next>(mut self, on: bool) -> Result<Regulator<Next>, Failure<State>> {
        match self.0.set(on) {
            Ok(()) => Ok(Regulator(self.0, PhantomData)),
            Err(error) => Err(Failure {
                error,
                regulator: self,
            }),
        }
    }
}

impl Regulator<Disabled> {
    /// Gets the supply `name` of `dev`.
    pub fn get(dev: &Device, name: &CStr) -> Result<Self> {
        // SAFETY: The device and the string are valid. The core copies the name.
        let raw = unsafe { bindings::regulator_get(dev.as_raw(), name.as_char_ptr()) };
        let raw = from_err_ptr(raw)?;

        // INVARIANT: A new handle holds no count.
        let enabled = false;
        Ok(Self(Handle { raw, enabled }, PhantomData))
    }

    /// Takes a count.
    pub fn try_into_enabled(self) -> Result<Regulator<Enabled>, Failure<Disabled>> {
        self.switch(true)
    }
}

impl Regulator<Enabled> {
    /// Gives the count up.
    pub fn try_into_disabled(self) -> Result<Regulator<Disabled>, Failure<Enabled>> {
        self.switch(false)
    }
}
