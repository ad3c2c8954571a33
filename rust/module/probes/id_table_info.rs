// SPDX-License-Identifier: GPL-2.0

//! Builds if the kernel's own ID tables are used, and hold indices into an array of their data, as
//! in Linux 7.2.

mod current_crate;

pub fn probe(table: kernel::of::IdTable<()>) {
    table.info(0);
}
