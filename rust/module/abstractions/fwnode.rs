// SPDX-License-Identifier: GPL-2.0

//! Following references between firmware nodes, which [`FwNode`] cannot.
//!
//! C header: [`include/linux/property.h`](srctree/include/linux/property.h)

use crate::bindings;
use core::ptr::{
    self,
    NonNull, //
};
use kernel::{
    device::{
        property::FwNode,
        Device, //
    },
    error::from_err_ptr,
    prelude::*,
    sync::aref::ARef, //
};

/// The `struct fwnode_handle` behind `node`, valid for as long as `node` is.
pub(super) fn as_raw(node: &FwNode) -> *mut bindings::fwnode_handle {
    // CAST: `FwNode` is a transparent wrapper of `Opaque<bindings::fwnode_handle>`.
    ptr::from_ref(node).cast_mut().cast()
}

/// # Safety
///
/// `raw` is null, an error, or a reference that the caller gives up.
unsafe fn adopt(raw: *mut bindings::fwnode_handle) -> Option<ARef<FwNode>> {
    let raw = NonNull::new(from_err_ptr(raw).ok()?)?;

    // SAFETY: `FwNode` is transparent, and the reference is ours.
    Some(unsafe { ARef::from_raw(raw.cast()) })
}

/// The node that the first phandle of `property` points to.
pub fn follow(node: &FwNode, property: &CStr) -> Option<ARef<FwNode>> {
    // SAFETY: The node and the string are valid, and the result is a new reference.
    unsafe {
        adopt(bindings::fwnode_find_reference(
            as_raw(node),
            property.as_char_ptr(),
            0,
        ))
    }
}

/// Whether `node` is enabled.
pub fn is_available(node: &FwNode) -> bool {
    // SAFETY: The node is valid.
    unsafe { bindings::fwnode_device_is_available(as_raw(node)) }
}

/// Every node of the device tree that has `property`.
pub fn all_with(property: &CStr) -> impl Iterator<Item = ARef<FwNode>> + '_ {
    let next = |from: Option<&ARef<FwNode>>| {
        let from = from.map_or(ptr::null_mut(), |from| {
            ARef::into_raw(from.clone()).as_ptr()
        });

        // SAFETY: `from` is null, or a reference that the search takes over. The string is valid,
        // and the result is null or a new reference.
        unsafe {
            adopt(bindings::helper_fwnode_next_with_property(
                from.cast(),
                property.as_char_ptr(),
            ))
        }
    };
    core::iter::successors(next(None), move |from| next(Some(from)))
}

/// The device's node at the other end of the first endpoint of `node`.
pub fn remote(node: &FwNode) -> Option<ARef<FwNode>> {
    // SAFETY: Each node is valid during its call, and each result is a new reference.
    unsafe {
        let first = bindings::fwnode_graph_get_next_endpoint(as_raw(node), ptr::null_mut());
        adopt(bindings::fwnode_graph_get_remote_port_parent(as_raw(
            &*adopt(first)?,
        )))
    }
}

/// The device that `node` describes, or describes a part of.
pub fn device(mut node: ARef<FwNode>) -> Option<ARef<Device>> {
    loop {
        // SAFETY: The node is valid, and each result is null or a new reference. `Device` is a
        // transparent wrapper.
        unsafe {
            if let Some(dev) = NonNull::new(bindings::get_dev_from_fwnode(as_raw(&node))) {
                return Some(ARef::from_raw(dev.cast()));
            }
            node = adopt(bindings::fwnode_get_parent(as_raw(&node)))?;
        }
    }
}
