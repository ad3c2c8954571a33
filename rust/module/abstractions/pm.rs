// SPDX-License-Identifier: GPL-2.0

//! Runtime power management, and the order in which devices suspend.
//!
//! C headers: [`include/linux/pm_runtime.h`](srctree/include/linux/pm_runtime.h),
//! [`include/linux/device.h`](srctree/include/linux/device.h)

use super::device;
use crate::bindings;
use core::mem::ManuallyDrop;
use kernel::{
    device::Device,
    sync::aref::ARef, //
};

/// Runtime power management of a device that has no callbacks for it.
///
/// Its only effect is on the device's parent, which stays resumed while the device is active,
/// unless it [ignores its children](ignores_children).
///
/// # Invariants
///
/// This has enabled runtime power management of the device.
pub struct Runtime(ARef<Device>);

impl Runtime {
    /// Enables it. The device stays active for `autosuspend_ms` after its last use.
    pub fn enable(dev: &Device, autosuspend_ms: u16) -> Self {
        // SAFETY: The device is valid.
        unsafe {
            bindings::helper_pm_runtime_enable_autosuspend(
                device::as_raw(dev),
                autosuspend_ms.into(),
            )
        };

        // INVARIANT: It was just enabled.
        Self(dev.into())
    }

    /// Makes the device active, and so resumes its parent as far as that works.
    pub fn activate(&self) -> Active {
        // SAFETY: The device is valid.
        unsafe { bindings::helper_pm_runtime_get_sync(device::as_raw(&self.0)) };

        // INVARIANT: The count is taken even if resuming fails.
        Active(self.0.clone())
    }
}

impl Drop for Runtime {
    fn drop(&mut self) {
        // SAFETY: The device is valid, and this undoes what the type invariant describes.
        unsafe { bindings::helper_pm_runtime_disable_autosuspend(device::as_raw(&self.0)) };
    }
}

/// Keeps a device runtime-active. Dropping it starts the autosuspend delay.
///
/// # Invariants
///
/// This holds one of the device's usage counts.
pub struct Active(ARef<Device>);

impl Active {
    /// Suspends the device without that delay, unless it has another user.
    pub fn suspend(self) {
        let this = ManuallyDrop::new(self);
        // SAFETY: `this` is never dropped or used again, so its field can be moved out.
        let dev = unsafe { core::ptr::read(&this.0) };

        // SAFETY: The device is valid, and the count is ours by the type invariant.
        unsafe { bindings::helper_pm_runtime_put_sync_suspend(device::as_raw(&dev)) };
    }
}

impl Drop for Active {
    fn drop(&mut self) {
        // SAFETY: The device is valid, and the count is ours by the type invariant.
        unsafe { bindings::helper_pm_runtime_put_autosuspend(device::as_raw(&self.0)) };
    }
}

/// Whether the driver of `dev` lets it runtime-suspend while it has an active child.
///
/// A bridge's driver does that to power its chip down between pictures. The kernel has no call to ask.
pub fn ignores_children(dev: &Device) -> bool {
    // SAFETY: The device is valid.
    unsafe { bindings::helper_pm_ignores_children(device::as_raw(dev)) }
}

/// Has `dev` resume in the background, if it is runtime-suspended. It suspends again when idle.
pub fn request_resume(dev: &Device) {
    // SAFETY: The device is valid.
    unsafe { bindings::helper_pm_request_resume(device::as_raw(dev)) };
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

    /// Whether `dev` is the one that suspends first.
    pub fn is_for(&self, dev: &Device) -> bool {
        device::as_raw(&self.consumer) == device::as_raw(dev)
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
