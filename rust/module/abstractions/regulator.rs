// SPDX-License-Identifier: GPL-2.0

//! Regulator events and state, which [`kernel::regulator`] does not offer.
//!
//! C header: [`include/linux/regulator/consumer.h`](srctree/include/linux/regulator/consumer.h)

use super::{
    device,
    fwnode, //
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
    time::{
        BootTime,
        ClockSource, //
    },
    types::{
        Opaque,
        ScopeGuard, //
    }, //
};

/// Whether the regulator that `node` has as its supply `name` is switched on. `dev` asks.
///
/// This says nothing of the regulators that feed it.
pub fn is_enabled(dev: &Device, node: &FwNode, name: &CStr) -> Result<bool> {
    // SAFETY: The device, the node and the string are valid.
    let regulator = from_err_ptr(unsafe {
        bindings::helper_regulator_get_of(
            device::as_raw(dev),
            fwnode::as_raw(node),
            name.as_char_ptr(),
        )
    })?;

    // SAFETY: The handle is ours, and is not used after it is put.
    let state = unsafe {
        let state = bindings::regulator_is_enabled(regulator);
        bindings::regulator_put(regulator);
        state
    };
    to_result(state).map(|()| state != 0)
}

/// Notes when a supply really goes off, whichever of its consumers causes that.
///
/// # Invariants
///
/// `regulator` is a consumer handle that this owns, and `notifier` is registered with it.
#[pin_data(PinnedDrop)]
pub struct OffWatch {
    regulator: *mut bindings::regulator,
    off_at: Atomic<i64>,
    #[pin]
    notifier: Opaque<bindings::notifier_block>,
}

// SAFETY: A consumer handle can be put, and a notifier unregistered, by any task.
unsafe impl Send for OffWatch {}

// SAFETY: A shared reference only gives access to the atomic.
unsafe impl Sync for OffWatch {}

impl OffWatch {
    /// Watches the supply `name` of `dev`.
    pub fn new(dev: &Device, name: &CStr) -> Result<Pin<KBox<Self>>> {
        // SAFETY: The device and the string are valid. The core copies the name.
        let handle = from_err_ptr(unsafe {
            bindings::regulator_get(device::as_raw(dev), name.as_char_ptr())
        })?;
        // SAFETY: The handle is ours until the guard is dismissed.
        let put = ScopeGuard::new(|| unsafe { bindings::regulator_put(handle) });

        // INVARIANT: The notifier is initialised last, and the whole fails if it is not registered.
        let watch = KBox::pin_init(
            try_pin_init!(Self {
                regulator: handle,
                off_at: Atomic::new(0),
                notifier <- Opaque::try_ffi_init(|slot: *mut bindings::notifier_block| {
                    let block = bindings::notifier_block {
                        notifier_call: Some(Self::notify),
                        ..Default::default()
                    };
                    // SAFETY: `slot` is valid for writes.
                    unsafe { slot.write(block) };
                    // SAFETY: The handle is valid. The block is pinned, and `drop` unregisters it.
                    to_result(unsafe { bindings::regulator_register_notifier(handle, slot) })
                }),
            }),
            GFP_KERNEL,
        )?;
        put.dismiss();
        Ok(watch)
    }

    /// When the supply last went off, in nanoseconds of [`BootTime`]. 0 if it has not.
    pub fn off_at(&self) -> i64 {
        self.off_at.load(Relaxed)
    }

    /// # Safety
    ///
    /// `block` is the registered `notifier` of an `OffWatch`.
    unsafe extern "C" fn notify(
        block: *mut bindings::notifier_block,
        event: c_ulong,
        _data: *mut c_void,
    ) -> c_int {
        const OFF: u32 =
            bindings::REGULATOR_EVENT_DISABLE | bindings::REGULATOR_EVENT_FORCE_DISABLE;

        if event & OFF as c_ulong != 0 {
            // SAFETY: The block is part of an `OffWatch`, whose `off_at` is initialised before
            // the block is registered. Unregistering waits for this call.
            let off_at =
                unsafe { &(*container_of!(Opaque::cast_from(block), Self, notifier)).off_at };
            off_at.store(BootTime::ktime_get(), Relaxed);
        }
        bindings::NOTIFY_DONE as c_int
    }
}

#[pinned_drop]
impl PinnedDrop for OffWatch {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: By the type invariant the notifier is registered and the handle is ours.
        unsafe {
            bindings::regulator_unregister_notifier(self.regulator, self.notifier.get());
            bindings::regulator_put(self.regulator);
        }
    }
}
