// SPDX-License-Identifier: GPL-2.0

//! Builds if the initialiser of an `Opaque` can fail.

pub fn probe() {
    let _ = kernel::types::Opaque::<()>::try_ffi_init(|_| Err(()));
}
