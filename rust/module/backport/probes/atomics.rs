// SPDX-License-Identifier: GPL-2.0

//! Builds if the crate has atomics.

pub use kernel::sync::atomic::Atomic;
