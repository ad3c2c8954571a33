// SPDX-License-Identifier: GPL-2.0

//! Another device's power management.
//!
//! C headers: [`include/linux/pm_runtime.h`](srctree/include/linux/pm_runtime.h),
//! [`include/linux/device.h`](srctree/include/linux/device.h)

use super::device;
use crate::bindings;
use kernel::{
    device::Device,
    sync::aref::ARef, //
};

/// Keeps a device from being runtime-suspended.
///
/// # Invariants
///
/// This holds one of the device's usage counts.
pub struct Resumed(ARef<Device>);

impl Resumed {
    /// Resumes `dev`, if it has runtime power management and that works.
    pub fn new(dev: ARef<Device>) -> Self {
        // SAFETY: The device is valid.
        unsafe { bindings::helper_pm_runtime_get_sync(device::as_raw(&dev)) };

        // INVARIANT: The count is taken even if resuming fails.
        Self(dev)
    }
}

impl Drop for Resumed {
    fn drop(&mut self) {
        // SAFETY: The device is valid, and the count is ours by the type invariant.
        unsafe { bindings::helper_pm_runtime_put(device::as_raw(&self.0)) };
    }
}

/// Has one device suspend and shut down before another, and resume after it.
///
/// # Invariants
///
/// This holds a count on the stateless link between the two, unless either has been removed.
pub struct Order {
    consumer: ARef<Device>,
    supplier: ARef<Device>,
}

impl Order {
    /// Links them. `None` if `supplier` depends on `consumer`, or there is no memory.
    pub fn new(consumer: ARef<Device>, supplier: ARef<Device>) -> Option<Self> {
        // SAFETY: Both devices are valid.
        let link = unsafe {
            bindings::device_link_add(
                device::as_raw(&consumer),
                device::as_raw(&supplier),
                bindings::HELPER_DL_FLAG_STATELESS,
            )
        };

        // INVARIANT: The link was just added.
        (!link.is_null()).then(|| Self { consumer, supplier })
    }
}

impl Drop for Order {
    fn drop(&mut self) {
        // SAFETY: Both devices are valid. The link is looked up, so it may be gone.
        unsafe {
            bindings::device_link_remove(
                device::as_raw(&self.consumer).cast(),
                device::as_raw(&self.supplier),
            )
        };
    }
}
