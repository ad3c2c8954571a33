// SPDX-License-Identifier: GPL-2.0

//! Keeping a platform device for the driver of its most specific compatible.
//!
//! The driver core does not rank compatibles. It offers a device to each driver that matches any,
//! to those that probe synchronously first, and to the next if one defers. `driver_override` is the
//! one means to tell it otherwise.
//!
//! C header: [`include/linux/device.h`](srctree/include/linux/device.h)

use crate::bindings;
use core::ptr;
use kernel::{
    container_of,
    device::Device,
    error::to_result,
    of,
    prelude::*,
    types::Opaque, //
};

/// Reserves the devices that a driver matches and that also have a fallback compatible, whether
/// they are there already or come later. A device that the user has given to a driver is left alone.
///
/// # Invariants
///
/// `driver` has a static name and OF table, and never changes. `notifier` is registered with the
/// platform bus.
#[pin_data(PinnedDrop)]
pub(super) struct Reservation {
    /// It stands for the real one, which is registered later, and is only compared with.
    driver: Opaque<bindings::device_driver>,
    fallback: &'static CStr,
    #[pin]
    notifier: Opaque<bindings::notifier_block>,
}

// SAFETY: Any task may unregister the notifier, and the rest is constant.
unsafe impl Send for Reservation {}

// SAFETY: A shared reference gives access to constant fields alone.
unsafe impl Sync for Reservation {}

impl Reservation {
    /// Reserves them for the driver `name`, whose compatibles are in `table`.
    pub(super) fn new<T>(
        name: &'static CStr,
        table: of::IdTable<T>,
        fallback: &'static CStr,
    ) -> impl PinInit<Self, Error> {
        let driver = bindings::device_driver {
            name: name.as_char_ptr(),
            of_match_table: table.as_ptr(),
            ..Default::default()
        };
        let block = bindings::notifier_block {
            notifier_call: Some(Self::notify),
            ..Default::default()
        };

        // INVARIANT: The notifier is initialised last, and the whole fails if it is not registered.
        try_pin_init!(Self {
            driver: Opaque::new(driver),
            fallback,
            notifier <- Opaque::try_ffi_init(|slot: *mut bindings::notifier_block| {
                // SAFETY: `slot` is valid for writes and pinned, and `drop` unregisters it.
                to_result(unsafe {
                    slot.write(block);
                    bindings::bus_register_notifier(&raw const bindings::platform_bus_type, slot)
                })
            }),
        })
        .pin_chain(|this| {
            this.visit_all(Self::reserve);
            Ok(())
        })
    }

    fn visit_all(&self, visit: unsafe extern "C" fn(*mut bindings::device, *mut c_void) -> c_int) {
        // SAFETY: `self` outlives the walk, and is what both visitors expect.
        unsafe {
            bindings::bus_for_each_dev(
                &raw const bindings::platform_bus_type,
                ptr::null_mut(),
                ptr::from_ref(self).cast_mut().cast(),
                Some(visit),
            )
        };
    }

    /// For a device that is to be reserved: 1 if it is, 0 if it is another driver's, and else -1.
    ///
    /// # Safety
    ///
    /// `raw` is a valid device.
    unsafe fn state(&self, raw: *mut bindings::device) -> Option<c_int> {
        // SAFETY: Guaranteed by the caller.
        let dev: &Device = unsafe { Device::from_raw(raw) };
        let node = dev.fwnode()?;
        node.property_match_string(c"compatible", self.fallback)
            .ok()?;

        let driver = self.driver.get();
        // SAFETY: The device is valid, and the driver has its name and its table.
        unsafe {
            let ours = !bindings::of_match_device((*driver).of_match_table, raw).is_null();
            ours.then(|| bindings::helper_device_match_driver_override(raw, driver))
        }
    }

    /// # Safety
    ///
    /// `raw` is a valid device, and `this` points to a `Reservation`, whose notifier is not used.
    unsafe extern "C" fn reserve(raw: *mut bindings::device, this: *mut c_void) -> c_int {
        // SAFETY: Both are valid, and the core copies the name. The device's own driver is only
        // compared with null.
        unsafe {
            let this = &*this.cast::<Self>();
            if this.state(raw) == Some(-1) {
                // Without the memory for it, the device goes to whichever driver comes first.
                let name = (*this.driver.get()).name;
                bindings::__device_set_driver_override(raw, name, bindings::strlen(name));

                if !(&raw const (*raw).driver).read_volatile().is_null() {
                    let dev: &Device = Device::from_raw(raw);
                    dev.pr_warn(format_args!(
                        "was bound before its own driver was loaded; load that one first\n"
                    ));
                }
            }
        }
        0
    }

    /// # Safety
    ///
    /// As for [`Self::reserve`].
    unsafe extern "C" fn free(raw: *mut bindings::device, this: *mut c_void) -> c_int {
        // SAFETY: Guaranteed by the caller.
        unsafe {
            if (*this.cast::<Self>()).state(raw) == Some(1) {
                bindings::__device_set_driver_override(raw, c"".as_char_ptr(), 0);
            }
        }
        0
    }

    /// # Safety
    ///
    /// `block` is the registered `notifier` of a `Reservation`, and `dev` a valid device.
    unsafe extern "C" fn notify(
        block: *mut bindings::notifier_block,
        event: c_ulong,
        dev: *mut c_void,
    ) -> c_int {
        // The core reports a new device before it offers it to any driver.
        if event == bindings::HELPER_BUS_NOTIFY_ADD_DEVICE {
            // SAFETY: The other fields are initialised before the block is registered, and
            // unregistering waits for this call.
            unsafe {
                let this = container_of!(Opaque::cast_from(block), Self, notifier);
                Self::reserve(dev.cast(), this.cast_mut().cast());
            }
        }
        bindings::NOTIFY_DONE as c_int
    }
}

#[pinned_drop]
impl PinnedDrop for Reservation {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: The notifier is registered by the type invariant.
        unsafe {
            bindings::bus_unregister_notifier(
                &raw const bindings::platform_bus_type,
                self.notifier.get(),
            )
        };
        self.visit_all(Self::free);
    }
}
