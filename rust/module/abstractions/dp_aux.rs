// SPDX-License-Identifier: GPL-2.0

//! The DisplayPort AUX channel that leads to a panel.
//!
//! C header: [`include/drm/display/drm_dp_helper.h`](srctree/include/drm/display/drm_dp_helper.h)

use super::{
    device,
    i2c,
    time::{
        self,
        Micros, //
    }, //
};
use crate::bindings;
use core::ptr::NonNull;
use kernel::{
    device::Device,
    error::to_result,
    new_mutex,
    prelude::*,
    sync::{
        aref::ARef,
        Arc,
        Mutex, //
    }, //
};

/// How often a panel may defer an answer, and the pause after each time. The DRM helpers allow the same.
const DEFERRALS: u32 = 32;
const DEFERRAL_NS: u64 = 500_000;

struct Raw(NonNull<bindings::drm_dp_aux>);

// SAFETY: An AUX channel can be used from any task.
unsafe impl Send for Raw {}

/// An AUX channel. Once the panel's driver is unbound, every operation fails with `ENODEV`.
///
/// # Invariants
///
/// While `raw` is `Some`, it points to an initialised channel, which outlives the present binding
/// of `endpoint`.
#[pin_data]
pub struct Channel {
    endpoint: ARef<Device>,
    #[pin]
    raw: Mutex<Option<Raw>>,
}

/// Revokes a [`Channel`] when it is dropped.
pub(super) struct Lease(pub(super) Arc<Channel>);

impl Lease {
    /// # Safety
    ///
    /// `raw` points to an initialised channel that outlives the present binding of `endpoint`, and
    /// the lease is dropped before that binding ends.
    pub(super) unsafe fn new(
        raw: NonNull<bindings::drm_dp_aux>,
        endpoint: &Device,
    ) -> Result<Self> {
        // INVARIANT: The caller guarantees it until `drop` clears the pointer.
        let channel = pin_init!(Channel {
            endpoint: endpoint.into(),
            raw <- new_mutex!(Some(Raw(raw))),
        });
        Arc::pin_init(channel, GFP_KERNEL).map(Self)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        *self.0.raw.lock() = None;
    }
}

impl Channel {
    /// Runs `f` on the channel, which stays valid meanwhile.
    pub(super) fn with_raw<R>(&self, f: impl FnOnce(*mut bindings::drm_dp_aux) -> R) -> Result<R> {
        let raw = self.raw.lock();
        Ok(f(raw.as_ref().ok_or(ENODEV)?.0.as_ptr()))
    }

    /// Whether `dev` is the device at the end of the channel.
    pub(super) fn leads_to(&self, dev: &Device) -> bool {
        device::as_raw(dev) == device::as_raw(&self.endpoint)
    }

    /// Says whether the panel has power. Without it, transfers fail at once with `EBUSY`.
    pub fn set_powered(&self, powered: bool) -> Result {
        // SAFETY: The channel is valid.
        self.with_raw(|raw| unsafe { bindings::drm_dp_dpcd_set_powered(raw, powered) })
    }

    /// Says that the panel has no power, unless a transfer is under way. Returns whether it did.
    pub fn try_set_unpowered(&self) -> Result<bool> {
        // SAFETY: The channel is valid, and the flag is written under its lock.
        self.with_raw(|raw| unsafe {
            let idle = bindings::helper_mutex_trylock(&raw mut (*raw).hw_mutex);
            if idle {
                (*raw).powered_down = true;
                bindings::mutex_unlock(&raw mut (*raw).hw_mutex);
            }
            idle
        })
    }

    /// Whether the controller can tell the level of HPD.
    pub fn senses_hpd(&self) -> bool {
        // SAFETY: The channel is valid, and its callbacks do not change.
        self.with_raw(|raw| unsafe { (*raw).wait_hpd_asserted }.is_some()) == Ok(true)
    }

    /// Waits up to `timeout` for HPD to be high.
    pub fn wait_hpd(&self, timeout: Micros) -> Result {
        // To the controller, 0 means forever.
        let us = timeout.get().max(1) as c_ulong;

        self.with_raw(|raw| {
            // SAFETY: The channel is valid, and its callbacks do not change.
            let wait = unsafe { (*raw).wait_hpd_asserted }.ok_or(ENOTSUPP)?;
            // SAFETY: The callback takes its own channel.
            to_result(unsafe { wait(raw, us) })
        })?
    }

    /// Reads the status of lanes 0 and 1. It asks again only if the panel defers its answer.
    ///
    /// The DRM helpers also try 32 times on a dead channel, which takes too long to poll a panel with.
    pub fn lane_status(&self) -> Result<u8> {
        for _ in 0..DEFERRALS {
            match self.lane_status_once() {
                Err(EAGAIN) => time::sleep(Micros::from_nanos(DEFERRAL_NS)),
                result => return result,
            }
        }
        Err(EBUSY)
    }

    fn lane_status_once(&self) -> Result<u8> {
        let mut value = 0u8;
        let mut message = bindings::drm_dp_aux_msg {
            address: bindings::DP_LANE0_1_STATUS,
            request: bindings::DP_AUX_NATIVE_READ as u8,
            reply: 0,
            buffer: (&raw mut value).cast(),
            size: 1,
        };

        // SAFETY: The channel is valid, and its callback is called under its lock, with a message
        // and a buffer that outlive the call.
        let done = self.with_raw(|raw| unsafe {
            bindings::helper_mutex_lock(&raw mut (*raw).hw_mutex);
            let transfer = (*raw).transfer.filter(|_| !(*raw).powered_down);
            let done = transfer.map(|transfer| transfer(raw, &mut message));
            bindings::mutex_unlock(&raw mut (*raw).hw_mutex);
            done
        })?;

        match u32::from(message.reply) & bindings::DP_AUX_NATIVE_REPLY_MASK {
            bindings::DP_AUX_NATIVE_REPLY_ACK if done == Some(1) => Ok(value),
            bindings::DP_AUX_NATIVE_REPLY_DEFER => Err(EAGAIN),
            _ => Err(EIO),
        }
    }

    /// The controller's device.
    pub fn host(&self) -> Result<ARef<Device>> {
        // SAFETY: The channel is valid, and so is its device, which is the endpoint's parent.
        self.with_raw(|raw| unsafe { Device::get_device((*raw).dev) })
    }

    /// Runs `f` on the I2C bus that the channel carries. `f` must not use the channel itself.
    pub fn with_ddc<R>(&self, f: impl FnOnce(&i2c::Adapter) -> R) -> Result<R> {
        // SAFETY: `drm_dp_aux_init` has made the adapter able to transfer, and it lives as long
        // as the channel.
        self.with_raw(|raw| f(unsafe { i2c::Adapter::from_raw(&raw mut (*raw).ddc) }))
    }
}
