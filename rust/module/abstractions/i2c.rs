// SPDX-License-Identifier: GPL-2.0

//! Raw I2C transfers, for devices that have no client.
//!
//! [`kernel::i2c::I2cAdapter`] cannot transfer, and counts references by bus number, which the
//! adapter of an AUX channel need not have yet.
//!
//! C header: [`include/linux/i2c.h`](srctree/include/linux/i2c.h)

use super::fwnode;
use crate::bindings;
use core::{
    marker::PhantomData,
    ops::Deref,
    ptr::NonNull, //
};
use kernel::{
    device::Device,
    error::to_result,
    prelude::*,
    types::Opaque, //
};

/// One part of a transfer.
///
/// # Invariants
///
/// `buf` is valid for `len` bytes during `'a`, and for writes if the message is a read.
#[repr(transparent)]
pub struct Message<'a>(bindings::i2c_msg, PhantomData<&'a mut [u8]>);

impl<'a> Message<'a> {
    /// Sends `bytes` to the 7-bit `address`.
    pub fn write(address: u8, bytes: &'a [u8]) -> Result<Self> {
        Self::new(address, 0, bytes.as_ptr().cast_mut(), bytes.len())
    }

    /// Fills `buffer` from the 7-bit `address`.
    pub fn read(address: u8, buffer: &'a mut [u8]) -> Result<Self> {
        let flags = bindings::I2C_M_RD as u16;
        Self::new(address, flags, buffer.as_mut_ptr(), buffer.len())
    }

    fn new(address: u8, flags: u16, buf: *mut u8, len: usize) -> Result<Self> {
        let message = bindings::i2c_msg {
            addr: address.into(),
            flags,
            len: len.try_into()?,
            buf,
        };

        // INVARIANT: Both callers pass a slice that is borrowed for `'a`.
        Ok(Self(message, PhantomData))
    }
}

/// An I2C bus.
///
/// # Invariants
///
/// The adapter is initialised far enough to transfer.
#[repr(transparent)]
pub struct Adapter(Opaque<bindings::i2c_adapter>);

impl Adapter {
    /// # Safety
    ///
    /// `raw` points to an adapter that can transfer throughout `'a`.
    pub(super) unsafe fn from_raw<'a>(raw: *mut bindings::i2c_adapter) -> &'a Self {
        // SAFETY: `Self` is transparent, and the caller guarantees the rest.
        unsafe { &*raw.cast() }
    }

    /// Sends `messages` with repeated starts between them. Fails unless all get through.
    pub fn transfer(&self, messages: &mut [Message<'_>]) -> Result {
        let count = messages.len().try_into()?;
        if count == 0 {
            return Ok(());
        }

        // SAFETY: The adapter and the buffers are valid by the type invariants, and `Message` is
        // transparent. Without `I2C_M_DMA_SAFE`, a buffer may be on the stack.
        let sent =
            unsafe { bindings::i2c_transfer(self.0.get(), messages.as_mut_ptr().cast(), count) };

        to_result(sent)?;
        (sent == count).then_some(()).ok_or(EIO)
    }

    /// The longest read that the controller can do, alone or after a write.
    pub fn max_read_len(&self) -> usize {
        // To the core, 0 means no limit.
        let limit = |len: u16| if len == 0 { u16::MAX } else { len };
        let least = |quirks: &bindings::i2c_adapter_quirks| {
            limit(quirks.max_read_len).min(limit(quirks.max_comb_2nd_msg_len))
        };
        self.quirks().map_or(u16::MAX, least).into()
    }

    /// Whether the controller can put a write and a read into one transfer.
    pub fn can_combine(&self) -> bool {
        self.quirks().is_none_or(|quirks| quirks.max_num_msgs != 1)
    }

    fn quirks(&self) -> Option<&bindings::i2c_adapter_quirks> {
        // SAFETY: The adapter is valid. Its quirks are null, or constant for its lifetime.
        unsafe { (*self.0.get()).quirks.as_ref() }
    }
}

/// A counted reference to an [`Adapter`]. Its removal blocks until this is dropped.
///
/// # Invariants
///
/// This owns the references that `i2c_get_adapter_by_fwnode` took.
pub struct AdapterRef(NonNull<bindings::i2c_adapter>);

impl AdapterRef {
    /// Finds the bus that the phandle `property` of `dev` points to.
    ///
    /// Fails with `EPROBE_DEFER` if the bus is not there yet.
    pub fn get(dev: &Device, property: &CStr) -> Result<Self> {
        let node = dev.fwnode().and_then(|own| fwnode::follow(own, property));
        let node = node.ok_or(ENOENT)?;

        // SAFETY: The node is valid.
        let adapter = unsafe { bindings::i2c_get_adapter_by_fwnode(fwnode::as_raw(&node)) };

        // INVARIANT: The references were just taken.
        NonNull::new(adapter).map(Self).ok_or(EPROBE_DEFER)
    }
}

impl Deref for AdapterRef {
    type Target = Adapter;

    fn deref(&self) -> &Adapter {
        // SAFETY: `i2c_del_adapter` does not return while our reference exists.
        unsafe { Adapter::from_raw(self.0.as_ptr()) }
    }
}

impl Drop for AdapterRef {
    fn drop(&mut self) {
        // SAFETY: The references are ours by the type invariant.
        unsafe { bindings::i2c_put_adapter(self.0.as_ptr()) };
    }
}
