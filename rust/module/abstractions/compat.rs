// SPDX-License-Identifier: GPL-2.0

//! What differs between the kernels whose own crate the module uses. For older ones, see `backport`.
//!
//! Kbuild sets `has_NAME` if the file `NAME` in `probes` builds against the kernel.

use crate::bindings;
use kernel::{
    ffi::c_int,
    of, //
};

/// Whether finding a panel gives a display driver a reference on it.
///
/// No signature changed with that, so Kbuild can only go by the version.
pub(super) const PANEL_USERS_ARE_COUNTED: bool = cfg!(counted_panels);

/// What a callback that cannot fail returns, whether C expects a status of it or nothing.
pub(super) trait Success {
    const SUCCESS: Self;
}

impl Success for c_int {
    const SUCCESS: Self = 0;
}

impl Success for () {
    const SUCCESS: Self = ();
}

/// What `table` says about `dev`.
///
/// # Safety
///
/// `dev` is valid, and `table` is that of its driver.
pub(super) unsafe fn match_info<T>(
    dev: *mut bindings::device,
    table: of::IdTable<T>,
) -> Option<&'static T> {
    // SAFETY: Both are valid, and the result is null or an entry of the static table.
    let entry = unsafe { bindings::of_match_device(table.as_ptr(), dev).as_ref() }?;

    #[cfg(has_id_table_info)]
    return Some(table.info(entry.data as usize));

    #[cfg(not(has_id_table_info))]
    // SAFETY: The entries of an `IdTable<T>` point to their static `T`.
    return unsafe { entry.data.cast::<T>().as_ref() };
}

/// [`kernel::of_device_table!`], as Linux 7.3 has it.
#[macro_export]
macro_rules! of_table {
    ($name:ident, $info:ty, [$($entries:tt)*]) => {
        #[cfg(has_id_table_info)]
        ::kernel::of_device_table!($name, MODULE_OF_TABLE, $info, [$($entries)*]);
        #[cfg(not(has_id_table_info))]
        ::kernel::of_device_table!($name, $info, [$($entries)*]);
    };
}

/// The [`kernel::ThisModule`] of the `module!` whose type is `$module`.
#[macro_export]
macro_rules! this_module {
    ($module:ty) => {{
        #[cfg(not(has_this_module_fn))]
        let module = &THIS_MODULE;
        #[cfg(has_this_module_fn)]
        let module = ::kernel::module::this_module::<$module>();
        module
    }};
}
