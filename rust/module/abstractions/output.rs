// SPDX-License-Identifier: GPL-2.0

//! Stopping the video that a display driver sends to a panel.
//!
//! Nothing tells a display driver that its panel is being unbound, and a panel must not get video
//! without power. So the panel asks for the same modeset that a client would.

use super::{
    bus::Shutdown,
    device,
    time::{
        self,
        Micros, //
    }, //
};
use crate::bindings;
use core::{
    mem,
    ptr, //
};
use kernel::{
    device::Device,
    error::to_result,
    prelude::*,
    sync::aref::ARef,
    types::Opaque, //
};

/// The display device's lock is tried for two seconds.
const LOCK_TRIES: u32 = 200;
const LOCK_PAUSE_NS: u64 = 10_000_000;

/// A weak reference to a connector.
///
/// A strong one would delay the DRM device's release, which runs code of the display driver,
/// until after that driver is unloaded.
///
/// # Invariants
///
/// `card` is the device of the primary minor of `drm`, and `owner` is the device that `drm`
/// belongs to. `drm` is valid at least while `card` is registered.
pub(super) struct Output {
    drm: *mut bindings::drm_device,
    card: ARef<Device>,
    owner: ARef<Device>,
    connector_id: u32,
}

// SAFETY: A DRM device can be used from any task.
unsafe impl Send for Output {}

impl Output {
    /// # Safety
    ///
    /// `connector` is valid and initialised.
    pub(super) unsafe fn new(connector: *mut bindings::drm_connector) -> Option<Self> {
        // SAFETY: A connector's DRM device is valid, and holds a reference on its own device and
        // on that of each minor. None of these pointers changes.
        unsafe {
            let drm = (*connector).dev;
            let primary = (*drm).primary;

            // INVARIANT: A driver unregisters its DRM device before it drops its reference.
            (!primary.is_null()).then(|| Self {
                drm,
                card: Device::get_device((*primary).kdev),
                owner: Device::get_device((*drm).dev),
                connector_id: (*connector).base.id,
            })
        }
    }

    /// The device of the display driver.
    pub(super) fn owner(&self) -> ARef<Device> {
        self.owner.clone()
    }

    /// Whether the display driver has not been unbound since.
    pub(super) fn is_registered(&self) -> bool {
        // SAFETY: The device is valid.
        unsafe { bindings::helper_device_is_registered(device::as_raw(&self.card)) }
    }

    /// Disables the CRTC that feeds the connector, which disables and unprepares the panel.
    ///
    /// Returns whether the kernel's console is on the display, and so may set its mode again. Does
    /// nothing if the display driver is gone.
    pub(super) fn switch_off(&self, shutdown: Option<&Shutdown<'_>>) -> Result<bool> {
        let owner = device::as_raw(&self.owner);
        let already_locked = shutdown.is_some_and(|shutdown| shutdown.has_locked(&self.owner));
        if !already_locked && !self.lock_owner()? {
            return Ok(false);
        }

        let result = if self.is_registered() {
            // SAFETY: The card is registered, and its owner's driver cannot be unbound under the
            // lock. This assumes that nothing else unregisters the card meanwhile, which unbinding
            // a component of the display at this very moment would. DRM has no lock for that.
            unsafe {
                self.switch_off_registered()
                    .map(|()| !(*self.drm).fb_helper.is_null())
            }
        } else {
            Ok(false)
        };

        if !already_locked {
            // SAFETY: This task took the lock above.
            unsafe { bindings::helper_device_unlock(owner) };
        }
        result
    }

    /// Takes the display device's lock and returns `true`, unless the card goes first.
    ///
    /// Blocking could deadlock, as the display driver's removal may be what unbinds the panel.
    fn lock_owner(&self) -> Result<bool> {
        for _ in 0..LOCK_TRIES {
            if !self.is_registered() {
                return Ok(false);
            }
            // SAFETY: The device is valid.
            if unsafe { bindings::helper_device_trylock(device::as_raw(&self.owner)) } {
                return Ok(true);
            }
            time::sleep(Micros::from_nanos(LOCK_PAUSE_NS));
        }
        Err(EBUSY)
    }

    /// # Safety
    ///
    /// The DRM device stays registered during the call.
    unsafe fn switch_off_registered(&self) -> Result {
        // SAFETY: The DRM device is valid. The result is null or a counted reference.
        let connector =
            unsafe { bindings::helper_drm_connector_lookup(self.drm, self.connector_id) };
        if connector.is_null() {
            return Ok(());
        }

        let context = Opaque::<bindings::drm_modeset_acquire_ctx>::uninit();
        let context = context.get();

        // SAFETY: The context does not move between its initialisation and its end. This is the
        // locking protocol of `drm_modeset_lock.h`, in which the older context always wins.
        unsafe {
            bindings::drm_modeset_acquire_init(context, 0);
            let result = loop {
                let result = to_result(bindings::drm_modeset_lock_all_ctx(self.drm, context))
                    .and_then(|()| disable_crtc(connector, context));
                if result.map_err(Error::to_errno) != Err(-(bindings::EDEADLK as c_int)) {
                    break result;
                }
                // Cannot fail, as the context is not interruptible.
                bindings::drm_modeset_backoff(context);
            };
            bindings::drm_modeset_drop_locks(context);
            bindings::drm_modeset_acquire_fini(context);
            bindings::helper_drm_connector_put(connector);
            result
        }
    }
}

/// # Safety
///
/// `connector` is valid, and `context` holds all modeset locks of its device.
unsafe fn disable_crtc(
    connector: *mut bindings::drm_connector,
    context: *mut bindings::drm_modeset_acquire_ctx,
) -> Result {
    // SAFETY: The locks keep the state in place. Only atomic drivers have one.
    let crtc = unsafe {
        let state = (*connector).state;
        if state.is_null() {
            ptr::null_mut()
        } else {
            (*state).crtc
        }
    };
    if crtc.is_null() {
        return Ok(());
    }

    // SAFETY: A CRTC and its table of functions live as long as the device is registered.
    let set_config = unsafe { (*(*crtc).funcs).set_config }.ok_or(ENOTSUPP)?;
    let mut off = bindings::drm_mode_set {
        crtc,
        // SAFETY: The other fields are integers and pointers, which may all be zero.
        ..unsafe { mem::zeroed() }
    };

    // SAFETY: The locks are held, and a set without mode, framebuffer and connectors is how
    // `drm_mode_setcrtc` asks an atomic driver to disable a CRTC.
    to_result(unsafe { set_config(&mut off, context) })
}
