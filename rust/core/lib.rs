// SPDX-License-Identifier: GPL-2.0

//! Everything about the panels that needs no kernel: descriptors, EDID rules, power sequencing.
//!
//! The kernel module compiles `mod.rs` as one of its own modules, so the sources refer to each
//! other through `super::`, and use no allocation, floating point or panic.

#![no_std]
#![deny(
    clippy::expect_used,
    clippy::float_arithmetic,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

#[path = "mod.rs"]
mod modules;

pub use modules::*;
