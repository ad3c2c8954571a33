// SPDX-License-Identifier: GPL-2.0

// Part of the module `bindings`. It gives the functions in `c` the names that they stand in for,
// and adds what the bindings of a current `kernel` crate have.

pub use native::bindings::*;

pub use self::{
    backport_device_set_driver_override as __device_set_driver_override,
    backport_drm_panel_add as drm_panel_add,
    backport_drm_panel_alloc as __devm_drm_panel_alloc,
    backport_drm_panel_get as drm_panel_get,
    backport_drm_panel_put as drm_panel_put,
    backport_get_dev_from_fwnode as get_dev_from_fwnode, //
};

impl Default for platform_driver {
    fn default() -> Self {
        // SAFETY: It is a C structure of integers and pointers, which may all be zero.
        unsafe { core::mem::zeroed() }
    }
}
