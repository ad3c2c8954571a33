// SPDX-License-Identifier: GPL-2.0

//! Registering a driver with a bus.

use kernel::{
    prelude::*,
    types::Opaque, //
};

/// The C structure of a bus's drivers.
///
/// # Safety
///
/// `DriverType` has a `struct device_driver` at `DEVICE_DRIVER_OFFSET`.
pub unsafe trait DriverLayout {
    /// The structure.
    type DriverType: Default;

    /// What newer kernels drop after an unbind. Nothing is dropped here.
    type DriverData<'bound>;

    /// Where the structure has its `struct device_driver`.
    const DEVICE_DRIVER_OFFSET: usize;
}

/// How a bus takes a driver, and gives it back.
///
/// # Safety
///
/// After `unregister`, the bus keeps nothing of a `register` that succeeded.
pub unsafe trait RegistrationOps: DriverLayout {
    /// # Safety
    ///
    /// `raw` is initialised. If this succeeds, it stays where it is until `unregister`.
    unsafe fn register(
        raw: &Opaque<Self::DriverType>,
        name: &'static CStr,
        module: &'static ThisModule,
    ) -> Result;

    /// # Safety
    ///
    /// `raw` is registered.
    unsafe fn unregister(raw: &Opaque<Self::DriverType>);
}

/// A driver that is registered until this is dropped.
///
/// # Invariants
///
/// `T::register` has succeeded on `raw`.
#[pin_data(PinnedDrop)]
pub struct Registration<T: RegistrationOps> {
    #[pin]
    raw: Opaque<T::DriverType>,
}

// SAFETY: Any task may unregister a driver.
unsafe impl<T: RegistrationOps> Send for Registration<T> {}

// SAFETY: A shared reference gives access to nothing.
unsafe impl<T: RegistrationOps> Sync for Registration<T> {}

impl<T: RegistrationOps> Registration<T> {
    /// Registers the driver under `name`.
    pub fn new(name: &'static CStr, module: &'static ThisModule) -> impl PinInit<Self, Error> {
        // INVARIANT: The whole fails if `register` does.
        try_pin_init!(Self {
            // SAFETY: `slot` is valid for writes and pinned, `Opaque` is transparent, and `drop`
            // unregisters the driver.
            raw <- Opaque::try_ffi_init(move |slot: *mut T::DriverType| unsafe {
                slot.write(Default::default());
                T::register(&*slot.cast(), name, module)
            }),
        })
    }
}

#[pinned_drop]
impl<T: RegistrationOps> PinnedDrop for Registration<T> {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: The driver is registered by the type invariant.
        unsafe { T::unregister(&self.raw) };
    }
}
