// SPDX-License-Identifier: GPL-2.0

//! Regulator consumers that know when their supply goes off.
//!
//! [`kernel::regulator`] has no events. It also takes a failed `regulator_disable` to leave the count
//! as it was, which is wrong if the failure was that of the regulator's own supply.
//!
//! C header: [`include/linux/regulator/consumer.h`](srctree/include/linux/regulator/consumer.h)

use super::{
    device,
    fwnode,
    time, //
};
use crate::bindings;
use kernel::{
    container_of,
    device::{
        property::FwNode,
        Device, //
    },
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*,
    sync::atomic::{
        Atomic,
        Relaxed, //
    },
    types::{
        Opaque,
        ScopeGuard, //
    }, //
};

/// A consumer that holds at most one count on its regulator. Dropping it gives that up.
///
/// # Invariants
///
/// The handle holds a count exactly if `counted` is set.
pub struct Consumer {
    handle: Pin<KBox<Handle>>,
    counted: bool,
}

impl Consumer {
    /// Gets the supply `name` of `dev`.
    pub fn get(dev: &Device, name: &CStr) -> Result<Self> {
        // SAFETY: The device and the string are valid, and the result is a new handle or an error.
        unsafe {
            Self::new(bindings::regulator_get(
                device::as_raw(dev),
                name.as_char_ptr(),
            ))
        }
    }

    /// Gets the supply `name` of another `node`, on behalf of `dev`.
    pub fn get_of(dev: &Device, node: &FwNode, name: &CStr) -> Result<Self> {
        let (dev, node) = (device::as_raw(dev), fwnode::as_raw(node));

        // SAFETY: All three are valid, and the result is a new handle or an error.
        unsafe {
            Self::new(bindings::helper_regulator_get_of(
                dev,
                node,
                name.as_char_ptr(),
            ))
        }
    }

    /// # Safety
    ///
    /// `raw` is an error, or a handle without a count that the caller gives up.
    unsafe fn new(raw: *mut bindings::regulator) -> Result<Self> {
        let raw = from_err_ptr(raw)?;
        // SAFETY: The handle is ours until the guard is dismissed.
        let put = ScopeGuard::new(|| unsafe { bindings::regulator_put(raw) });

        // INVARIANT: The notifier is initialised last, and the whole fails if it is not registered.
        let handle = KBox::pin_init(
            try_pin_init!(Handle {
                regulator: raw,
                off_at: Atomic::new(0),
                notifier <- Opaque::try_ffi_init(|slot: *mut bindings::notifier_block| {
                    let block = bindings::notifier_block {
                        notifier_call: Some(Handle::notify),
                        ..Default::default()
                    };
                    // SAFETY: `slot` is valid for writes.
                    unsafe { slot.write(block) };
                    // SAFETY: The handle is valid. The block is pinned, and `drop` unregisters it.
                    to_result(unsafe { bindings::regulator_register_notifier(raw, slot) })
                }),
            }),
            GFP_KERNEL,
        )?;
        put.dismiss();

        // INVARIANT: The caller guarantees that there is no count.
        Ok(Self {
            handle,
            counted: false,
        })
    }

    /// Whether the regulator is on, for this consumer or any other.
    ///
    /// This says nothing of the regulators that feed it.
    pub fn is_enabled(&self) -> Result<bool> {
        // SAFETY: The handle is valid by its invariant.
        let status = unsafe { bindings::regulator_is_enabled(self.handle.regulator) };
        to_result(status).map(|()| status != 0)
    }

    /// When the regulator last went off, whoever caused that, by [`time::since_boot`]. It is 0 if
    /// that has not happened since this consumer came or last held it on.
    pub fn off_at(&self) -> i64 {
        self.handle.off_at.load(Relaxed)
    }

    /// Takes the count or gives it up, unless that has been done.
    pub fn set(&mut self, on: bool) -> Result {
        if on == self.counted {
            return Ok(());
        }

        if on {
            // SAFETY: The handle is valid.
            to_result(unsafe { bindings::regulator_enable(self.handle.regulator) })?;
            // INVARIANT: The count has just been taken.
            self.counted = true;
            return Ok(());
        }

        self.handle.off_at.store(0, Relaxed);
        // SAFETY: The handle is valid, and holds a count by the type invariant.
        let result = to_result(unsafe { bindings::regulator_disable(self.handle.regulator) });
        // INVARIANT: The core keeps the count only if this regulator itself did not go off. If it
        // did, the core has reported that, dropped the count, and then failed further up the chain.
        self.counted = result.is_err() && self.off_at() == 0;
        result
    }
}

impl Drop for Consumer {
    fn drop(&mut self) {
        // The core logs a failure, and there is nobody left to try again.
        let _ = self.set(false);
    }
}

/// # Invariants
///
/// `regulator` is a consumer's handle that this owns, and `notifier` is registered with it.
#[pin_data(PinnedDrop)]
struct Handle {
    regulator: *mut bindings::regulator,
    off_at: Atomic<i64>,
    #[pin]
    notifier: Opaque<bindings::notifier_block>,
}

// SAFETY: A handle can be used and put, and a notifier unregistered, by any task.
unsafe impl Send for Handle {}

// SAFETY: A shared reference gives access to the atomic, and to calls that the core locks itself.
unsafe impl Sync for Handle {}

impl Handle {
    /// # Safety
    ///
    /// `block` is the registered `notifier` of a `Handle`.
    unsafe extern "C" fn notify(
        block: *mut bindings::notifier_block,
        event: c_ulong,
        _data: *mut c_void,
    ) -> c_int {
        if event & bindings::REGULATOR_EVENT_DISABLE as c_ulong != 0 {
            // SAFETY: The block is part of a `Handle`, whose `off_at` is initialised before the
            // block is registered. Unregistering waits for this call.
            let off_at =
                unsafe { &(*container_of!(Opaque::cast_from(block), Self, notifier)).off_at };
            off_at.store(time::since_boot(), Relaxed);
        }
        bindings::NOTIFY_DONE as c_int
    }
}

#[pinned_drop]
impl PinnedDrop for Handle {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: By the type invariant the notifier is registered and the handle is ours.
        unsafe {
            bindings::regulator_unregister_notifier(self.regulator, self.notifier.get());
            bindings::regulator_put(self.regulator);
        }
    }
}
