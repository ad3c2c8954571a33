// SPDX-License-Identifier: GPL-2.0

//! Builds if an ID table holds indices into its own array of data, as in Linux 7.2.

pub fn probe(table: kernel::of::IdTable<()>) {
    table.info(0);
}
