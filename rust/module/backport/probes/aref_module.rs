// SPDX-License-Identifier: GPL-2.0

//! Builds if `ARef` has a module of its own.

pub use kernel::sync::aref::ARef;
