// SPDX-License-Identifier: GPL-2.0

//! Firmware nodes and their properties.
//!
//! C header: [`include/linux/property.h`](srctree/include/linux/property.h)

use crate::bindings;
use core::ptr::{
    self,
    NonNull, //
};
use kernel::{
    error::to_result,
    prelude::*,
    sync::aref::{
        ARef,
        AlwaysRefCounted, //
    },
    types::Opaque, //
};

/// A node of the device tree.
///
/// # Invariants
///
/// The handle is valid and reference counted.
#[repr(transparent)]
pub struct FwNode(Opaque<bindings::fwnode_handle>);

// As for `Device`.
impl Unpin for FwNode {}

impl FwNode {
    /// Whether it has the property `name`.
    pub fn property_present(&self, name: &CStr) -> bool {
        // SAFETY: The node and the string are valid.
        unsafe { bindings::fwnode_property_present(self.0.get(), name.as_char_ptr()) }
    }

    /// The place of `text` among the strings of the property `name`.
    pub fn property_match_string(&self, name: &CStr, text: &CStr) -> Result<usize> {
        // SAFETY: The node and the strings are valid.
        count(unsafe {
            bindings::fwnode_property_match_string(
                self.0.get(),
                name.as_char_ptr(),
                text.as_char_ptr(),
            )
        })
    }

    /// How many values of the type `T` the property `name` has.
    pub fn property_count_elem<T: Element>(&self, name: &CStr) -> Result<usize> {
        // SAFETY: The node and the string are valid. Without a buffer, the function only counts.
        count(unsafe { T::READ(self.0.get(), name.as_char_ptr(), ptr::null_mut(), 0) })
    }

    /// The first cells of the property `name`.
    pub fn property_read<T: Cells>(&self, name: &CStr) -> Property<T> {
        let mut value = T::default();
        let cells = value.cells();

        // SAFETY: The node and the string are valid, and the buffer has that many cells.
        let status = unsafe {
            u32::READ(
                self.0.get(),
                name.as_char_ptr(),
                cells.as_mut_ptr(),
                cells.len(),
            )
        };
        Property(to_result(status).map(|()| value))
    }

    /// Its child `name`.
    pub fn get_child_by_name(&self, name: &CStr) -> Option<ARef<Self>> {
        // SAFETY: The node and the string are valid. The result is null or a new reference, and
        // `Self` is transparent.
        unsafe {
            let child = bindings::fwnode_get_named_child_node(self.0.get(), name.as_char_ptr());
            Some(ARef::from_raw(NonNull::new(child)?.cast()))
        }
    }
}

// SAFETY: A reference from `fwnode_handle_get` keeps the node allocated until it is put.
unsafe impl AlwaysRefCounted for FwNode {
    fn inc_ref(&self) {
        // SAFETY: The node has a reference, as it is borrowed.
        unsafe { bindings::fwnode_handle_get(self.0.get()) };
    }

    unsafe fn dec_ref(this: NonNull<Self>) {
        // SAFETY: The caller gives a reference up, and `Self` is transparent.
        unsafe { bindings::backport_fwnode_handle_put(this.as_ptr().cast()) };
    }
}

fn count(status: c_int) -> Result<usize> {
    to_result(status).map(|()| status as usize)
}

/// The outcome of reading a property.
pub struct Property<T>(Result<T>);

impl<T> Property<T> {
    /// The value, if the property is there and long enough.
    pub fn optional(self) -> Option<T> {
        self.0.ok()
    }
}

type Read<T> =
    unsafe extern "C" fn(*const bindings::fwnode_handle, *const c_char, *mut T, usize) -> c_int;

/// An integer that properties consist of.
///
/// # Safety
///
/// `READ` is the `fwnode_property_read_*_array` for this type.
pub unsafe trait Element: Sized {
    /// Reads or counts the values.
    const READ: Read<Self>;
}

// SAFETY: It is that function.
unsafe impl Element for u8 {
    const READ: Read<Self> = bindings::fwnode_property_read_u8_array;
}

// SAFETY: It is that function.
unsafe impl Element for u32 {
    const READ: Read<Self> = bindings::fwnode_property_read_u32_array;
}

/// A value of one or more 32-bit cells.
pub trait Cells: Default {
    /// Its cells.
    fn cells(&mut self) -> &mut [u32];
}

impl Cells for u32 {
    fn cells(&mut self) -> &mut [u32] {
        core::slice::from_mut(self)
    }
}

impl<const N: usize> Cells for [u32; N]
where
    Self: Default,
{
    fn cells(&mut self) -> &mut [u32] {
        self
    }
}
