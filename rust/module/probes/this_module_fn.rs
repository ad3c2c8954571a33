// SPDX-License-Identifier: GPL-2.0

//! Builds if a function gives a module's `ThisModule`, as from Linux 7.3 on.

pub use kernel::module::this_module;
