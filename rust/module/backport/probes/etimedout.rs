// SPDX-License-Identifier: GPL-2.0

//! Builds if the crate has this error.

pub use kernel::error::code::ETIMEDOUT;
