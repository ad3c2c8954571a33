// SPDX-License-Identifier: GPL-2.0

//! Delayed work that can be cancelled, which that of [`kernel::workqueue`] cannot.
//!
//! C header: [`include/linux/workqueue.h`](srctree/include/linux/workqueue.h)

use crate::bindings;
use kernel::{
    container_of,
    prelude::*,
    time::{
        msecs_to_jiffies,
        Msecs, //
    },
    types::Opaque, //
};

/// Calls a function on its data after a delay, in process context.
///
/// Dropping it cancels the call, or waits for it if it has begun.
///
/// # Invariants
///
/// `work` is initialised with [`Self::run`] as its function.
#[pin_data(PinnedDrop)]
pub struct Timeout<T: Send + Sync + 'static> {
    data: T,
    expired: fn(&T),
    #[pin]
    work: Opaque<bindings::delayed_work>,
}

// SAFETY: Work can be cancelled by any task, and `T` is `Send`.
unsafe impl<T: Send + Sync> Send for Timeout<T> {}

// SAFETY: Queueing work is thread safe, and `T` is `Sync`.
unsafe impl<T: Send + Sync> Sync for Timeout<T> {}

impl<T: Send + Sync> Timeout<T> {
    /// A timeout that is not running.
    pub fn new(data: T, expired: fn(&T)) -> impl PinInit<Self> {
        // INVARIANT: The work is initialised here.
        pin_init!(Self {
            data,
            expired,
            // SAFETY: `slot` is valid for writes and pinned.
            work <- Opaque::ffi_init(|slot| unsafe {
                bindings::helper_init_delayed_work(slot, Some(Self::run))
            }),
        })
    }

    /// Starts it, unless it is running.
    pub fn start(&self, ms: Msecs) {
        // SAFETY: The work is initialised and pinned, and `drop` cancels it.
        unsafe { bindings::helper_schedule_delayed_work(self.work.get(), msecs_to_jiffies(ms)) };
    }

    /// # Safety
    ///
    /// `work` is the work of a `Self` that `start` has queued.
    unsafe extern "C" fn run(work: *mut bindings::work_struct) {
        // SAFETY: The work is part of a `Self`, whose `drop` waits for this function.
        let this = unsafe {
            let delayed = container_of!(work, bindings::delayed_work, work);
            &*container_of!(Opaque::cast_from(delayed), Self, work)
        };
        (this.expired)(&this.data);
    }
}

#[pinned_drop]
impl<T: Send + Sync> PinnedDrop for Timeout<T> {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: The work is initialised by the type invariant.
        unsafe { bindings::cancel_delayed_work_sync(self.work.get()) };
    }
}
