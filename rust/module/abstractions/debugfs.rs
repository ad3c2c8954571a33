// SPDX-License-Identifier: GPL-2.0

//! debugfs files that may stay open while their module is unloaded.
//!
//! Those of [`kernel::debugfs`] may not: their operations name no owner, and closing a file reads
//! them. The short operations used here are never touched after the file is removed.
//!
//! C header: [`include/linux/debugfs.h`](srctree/include/linux/debugfs.h)

use super::global::Global;
use crate::bindings;
use core::{
    mem,
    ptr, //
};
use kernel::{
    error::from_result,
    fmt,
    prelude::*,
    sync::Arc, //
};

/// The contents of a file, while they are put together.
pub struct Contents(KVec<u8>);

impl Contents {
    /// Appends `bytes`.
    pub fn extend(&mut self, bytes: &[u8]) -> Result {
        Ok(self.0.extend_from_slice(bytes, GFP_KERNEL)?)
    }
}

impl fmt::Write for Contents {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.extend(text.as_bytes()).map_err(|_| fmt::Error)
    }
}

/// The contents that open files are part of the way through, each with the address of its file.
///
/// The short operations have no `open` or `release` by which a file could own them. So a reader that
/// never gets to the end keeps its place here until later ones have pushed it out.
static UNFINISHED: Global<[Option<(usize, Contents)>; 8]> = Global::new([const { None }; 8]);

fn take_unfinished(reader: usize) -> Option<Contents> {
    UNFINISHED.with(|all| {
        let mut all = all.iter_mut();
        let found = all.find_map(|slot| slot.take_if(|(address, _)| *address == reader));
        found.map(|(_, contents)| contents)
    })
}

fn keep_unfinished(reader: usize, contents: Contents) {
    UNFINISHED.with(|all| {
        let mut newer = Some((reader, contents));
        for slot in all {
            if newer.is_some() {
                mem::swap(slot, &mut newer);
            }
        }
    });
}

/// A file that shows a `T`.
pub struct File<T> {
    /// Its name.
    pub name: &'static CStr,
    /// Produces its contents, once for each reading from the start.
    pub show: fn(&T, &mut Contents) -> Result,
    /// Takes a boolean that was written to it. Without this, it is read-only.
    pub store: Option<fn(&T, bool) -> Result>,
}

/// A folder at the top of debugfs. Dropping it waits for the reads and writes under way.
///
/// As usual with debugfs, failing to create it is no error.
///
/// # Invariants
///
/// `dentry` came from `debugfs_create_dir`. Each file in it has `data` as its private data, and a
/// `&'static File<T>` as its auxiliary data.
pub struct Dir<T> {
    dentry: *mut bindings::dentry,
    data: Arc<T>,
}

// SAFETY: Any task may remove the folder, and `Arc<T>` is `Send`.
unsafe impl<T: Send + Sync> Send for Dir<T> {}

// SAFETY: debugfs does its own locking.
unsafe impl<T: Send + Sync> Sync for Dir<T> {}

impl<T: Send + Sync + 'static> Dir<T> {
    const OPS: &bindings::debugfs_short_fops = &bindings::debugfs_short_fops {
        read: Some(Self::read),
        write: Some(Self::write),
        llseek: None,
    };

    /// Creates the folder `name`, whose files show `data`.
    pub fn new(name: &CStr, data: Arc<T>) -> Self {
        // SAFETY: The string is valid, and is copied.
        let dentry = unsafe { bindings::helper_debugfs_create_dir(name.as_char_ptr()) };

        // INVARIANT: It has no files yet.
        Self { dentry, data }
    }

    /// Adds `file`.
    pub fn add(&self, file: &'static File<T>) {
        // SAFETY: The function accepts whatever `debugfs_create_dir` returned. The data outlives
        // the file, which `drop` removes, and the operations expect what the invariant states.
        unsafe {
            bindings::helper_debugfs_create_file(
                file.name.as_char_ptr(),
                if file.store.is_some() { 0o600 } else { 0o400 },
                self.dentry,
                Arc::as_ptr(&self.data).cast_mut().cast(),
                ptr::from_ref(file).cast(),
                Self::OPS,
            )
        };
    }

    /// # Safety
    ///
    /// `file` is an open file of a `Dir<T>`, and debugfs holds off its removal during `'a`.
    unsafe fn unpack<'a>(file: *mut bindings::file) -> (&'a T, &'a File<T>) {
        // SAFETY: `simple_open` copied the private data, and the type invariant gives the types.
        unsafe {
            (
                &*(*file).private_data.cast(),
                &*bindings::helper_debugfs_get_aux(file).cast(),
            )
        }
    }

    /// # Safety
    ///
    /// Only debugfs calls this, as the `read` of a file of a `Dir<T>`.
    unsafe extern "C" fn read(
        file: *mut bindings::file,
        user: *mut c_char,
        count: usize,
        position: *mut bindings::loff_t,
    ) -> isize {
        let reader = file as usize;
        // SAFETY: debugfs holds off the removal during an operation, and the position is valid.
        let ((data, file), begun) = unsafe { (Self::unpack(file), *position != 0) };

        let contents = match take_unfinished(reader).filter(|_| begun) {
            Some(contents) => contents,
            None => {
                let mut contents = Contents(KVec::new());
                if let Err(error) = (file.show)(data, &mut contents) {
                    return error.to_errno() as isize;
                }
                contents
            }
        };

        let bytes = contents.0.as_slice();
        // SAFETY: The position and the slice are valid; the function checks the user's pointer.
        let read = unsafe {
            bindings::simple_read_from_buffer(
                user.cast(),
                count,
                position,
                bytes.as_ptr().cast(),
                bytes.len(),
            )
        };
        if read > 0 {
            keep_unfinished(reader, contents);
        }
        read
    }

    /// # Safety
    ///
    /// Only debugfs calls this, as the `write` of a file of a `Dir<T>`.
    unsafe extern "C" fn write(
        file: *mut bindings::file,
        user: *const c_char,
        count: usize,
        _position: *mut bindings::loff_t,
    ) -> isize {
        // SAFETY: debugfs holds off the removal during an operation.
        let (data, file) = unsafe { Self::unpack(file) };

        let status: c_int = from_result(|| {
            let store = file.store.ok_or(EPERM)?;
            let mut value = false;
            // SAFETY: `value` is valid for writes; the function checks the user's pointer.
            kernel::error::to_result(unsafe {
                bindings::kstrtobool_from_user(user, count, &mut value)
            })?;
            store(data, value).map(|()| 0)
        });

        if status < 0 {
            status as isize
        } else {
            count as isize
        }
    }
}

impl<T> Drop for Dir<T> {
    fn drop(&mut self) {
        // SAFETY: The function accepts whatever `debugfs_create_dir` returned.
        unsafe { bindings::helper_debugfs_remove(self.dentry) };
        // The module may be about to go, and nothing else would free these.
        UNFINISHED.with(|all| all.fill_with(|| None));
    }
}
