// SPDX-License-Identifier: GPL-2.0

//! Builds if a module can be initialised where it stays.

pub use kernel::InPlaceModule;
