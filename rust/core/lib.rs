// SPDX-License-Identifier: GPL-2.0

//! Everything about the panels that needs no kernel: descriptors, EDID rules, power sequencing.
//!
//! The kernel module compiles `mod.rs` as one of its own modules, so the sources refer to each
//! other through `super::`, and use no allocation, floating point or panic.
//!
//! - A [`descriptor::Descriptor`] is one model: its [`timing::Timing`]s, their [`timing::Limits`]
//!   and its [`descriptor::Delays`]. [`panels::ALL`] is the table of them, and [`electrical`] has
//!   what each asks of its board.
//! - [`ddc`] reads an EEPROM, [`edid::Edid`] parses what it read, and [`identify::Finding`] decides
//!   which panel that is and which modes to offer. The user's [`policy`] says what follows from that.
//! - The [`sequencer`] switches the supplies and the light, and waits only for what is left of each
//!   delay. [`handover`] powers the panel for its EDID. The driver speaks to the [`custodian`] alone,
//!   which inherits a panel from firmware and decides how long it stays powered without a picture.
//!
//! The folder `deprecated` has what was released and is no longer needed. The module leaves it out.
//!
//! ```
//! use auo_core::{
//!     identify::{Expected, Finding, Verdict},
//!     panels,
//! };
//!
//! let panel = panels::find("auo,b133xw04-v2").unwrap();
//! assert_eq!(panel.delays.off, 500);
//!
//! // An EEPROM that is erased leaves the panel with its datasheet's timing.
//! let finding = Finding::new(Expected::Panel(panel), Ok(&[0xff; 128]));
//! assert_eq!(finding.verdict, Verdict::Corrupt);
//! assert!(finding.modes().iter().any(|mode| mode.h.total == 1456));
//! ```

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

#[deprecated(note = "count a shared part's users; the driver no longer borrows or bequeaths it")]
#[path = "deprecated/sharing.rs"]
pub mod sharing;
