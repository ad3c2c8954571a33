// SPDX-License-Identifier: GPL-2.0

//! Keeping a platform device for the driver of its most specific compatible.
//!
//! The driver core does not rank compatibles. It offers a device to each driver that matches any,
//! to those that probe synchronously first, and to the next if one defers. `driver_override` is the
//! one means to tell it otherwise.
//!
//! C header: [`include/linux/device.h`](srctree/include/linux/device.h)

use crate::bindings;
use kernel::{
    device::Device,
    prelude::*, //
};

struct Request {
    driver: *const bindings::device_driver,
    fallback: &'static CStr,
    reserve: bool,
}

/// Reserves for `driver`, or frees again, the devices that it matches and that are also compatible
/// with `fallback`. A device that the user has given to another driver is left alone.
///
/// # Safety
///
/// `driver` is valid, and has its name and its OF table.
pub(super) unsafe fn set(
    driver: *const bindings::device_driver,
    fallback: &'static CStr,
    reserve: bool,
) {
    let mut request = Request {
        driver,
        fallback,
        reserve,
    };

    // SAFETY: The request outlives the walk, and is what `visit` expects.
    unsafe {
        bindings::bus_for_each_dev(
            &raw const bindings::platform_bus_type,
            core::ptr::null_mut(),
            (&raw mut request).cast(),
            Some(visit),
        )
    };
}

/// # Safety
///
/// `raw` is a valid device, and `request` a valid [`Request`].
unsafe extern "C" fn visit(raw: *mut bindings::device, request: *mut c_void) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let (dev, request): (&Device, &Request) = unsafe { (Device::from_raw(raw), &*request.cast()) };
    let shared = dev.fwnode().is_some_and(|node| {
        node.property_match_string(c"compatible", request.fallback)
            .is_ok()
    });

    // SAFETY: The device and the driver are valid, and the core copies the name. The device's own
    // driver is only compared with null.
    unsafe {
        let (name, table) = ((*request.driver).name, (*request.driver).of_match_table);
        if !shared || bindings::of_match_device(table, raw).is_null() {
            return 0;
        }

        // Without the memory for it, the device goes to whichever driver comes first.
        match bindings::helper_device_match_driver_override(raw, request.driver) {
            -1 if request.reserve => {
                bindings::__device_set_driver_override(raw, name, bindings::strlen(name));
                if !(&raw const (*raw).driver).read_volatile().is_null() {
                    dev.pr_warn(format_args!(
                        "was bound before its own driver was loaded; load that one first\n"
                    ));
                }
            }
            1 if !request.reserve => {
                bindings::__device_set_driver_override(raw, c"".as_char_ptr(), 0);
            }
            _ => (),
        }
    }
    0
}
