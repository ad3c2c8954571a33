// SPDX-License-Identifier: GPL-2.0

//! Tables of compatibles, and the aliases by which they get the module loaded.
//!
//! modpost makes aliases from a symbol whose name has changed twice since Linux 6.12. The aliases
//! themselves have not, so they are written here.

use crate::bindings;
use core::{
    ffi::CStr,
    marker::PhantomData,
    mem,
    ptr, //
};

/// A compatible.
#[derive(Clone, Copy)]
pub struct DeviceId(&'static [u8]);

impl DeviceId {
    /// The one that is spelt `compatible`.
    pub const fn new(compatible: &'static CStr) -> Self {
        Self(compatible.to_bytes())
    }
}

/// A table whose entries each point to a `T`.
pub type IdTable<T> = &'static Table<T, [bindings::of_device_id]>;

/// What an [`IdTable`] refers to.
///
/// # Invariants
///
/// The last entry is all zeroes. The `data` of each other one is a `&'static T`.
pub struct Table<T, Entries: ?Sized>(PhantomData<T>, Entries);

impl<T, const N: usize> Table<T, [bindings::of_device_id; N]> {
    /// The table of `ids`, which must be fewer than `N`. For constants only, as it panics if not.
    pub const fn new(ids: &[(DeviceId, &'static T)]) -> Self {
        assert!(ids.len() < N);
        // SAFETY: An entry consists of arrays and a pointer, for which zero is valid.
        let mut entries: [bindings::of_device_id; N] = unsafe { mem::zeroed() };

        let mut index = 0;
        while index < ids.len() {
            let ((DeviceId(compatible), info), entry) = (ids[index], &mut entries[index]);
            let end = put(&mut entry.compatible, 0, compatible);
            assert!(end < entry.compatible.len());
            entry.data = ptr::from_ref(info).cast();
            index += 1;
        }

        // INVARIANT: The loop has left at least the last entry alone.
        Self(PhantomData, entries)
    }
}

impl<T> Table<T, [bindings::of_device_id]> {
    /// The table as C takes it.
    pub fn as_ptr(&self) -> *const bindings::of_device_id {
        self.1.as_ptr()
    }
}

/// What precedes the compatible in an alias.
const HEAD: &[u8] = b"alias=of:N*T*C";

/// What follows it: nothing in a node's last compatible, and further ones in any other.
const TAILS: [&[u8]; 2] = [b"\0", b"C*\0"];

/// Writes the lines of `.modinfo` for `table`, as far as they fit, and returns their whole length.
pub const fn write_aliases<T>(table: IdTable<T>, lines: &mut [u8]) -> usize {
    let (mut line, mut end) = (0, 0);
    while line < (table.1.len() - 1) * TAILS.len() {
        if let Ok(compatible) = CStr::from_bytes_until_nul(&table.1[line / TAILS.len()].compatible)
        {
            end = put(lines, end, HEAD);
            end = put(lines, end, compatible.to_bytes());
            end = put(lines, end, TAILS[line % TAILS.len()]);
        }
        line += 1;
    }
    end
}

/// Copies as much of `bytes` as fits to `start` in `buffer`, and returns where all would end.
const fn put(buffer: &mut [u8], start: usize, bytes: &[u8]) -> usize {
    let mut index = 0;
    while index < bytes.len() && start + index < buffer.len() {
        buffer[start + index] = bytes[index];
        index += 1;
    }
    start + bytes.len()
}

/// `of_device_table!`: defines the constant `$name`, a reference to which is an [`IdTable`].
macro_rules! table {
    ($name:ident, $type:ty, [$(($id:expr, $info:expr)),* $(,)?]) => {
        const $name: ::kernel::of::Table<
            $type,
            [::kernel::bindings::of_device_id; [$($id),*].len() + 1],
        > = ::kernel::of::Table::new(&[$(($id, &const { $info })),*]);
    };
}
pub(crate) use table as of_device_table;

/// Gives the module the aliases for the [`IdTable`] `$table`.
///
/// The kernel's `of_device_table!` does that itself. Ours cannot, as the lint against unsafe code
/// looks into the macros of its own crate, and counts a `link_section` as such.
macro_rules! aliases {
    ($table:expr) => {
        #[link_section = ".modinfo"]
        #[cfg_attr(has_used_compiler, used(compiler))]
        #[cfg_attr(not(has_used_compiler), used)]
        static ALIASES: [u8; ::kernel::of::write_aliases($table, &mut [])] = {
            let mut lines = [0; ::kernel::of::write_aliases($table, &mut [])];
            ::kernel::of::write_aliases($table, &mut lines);
            lines
        };
    };
}
pub(crate) use aliases;
