// SPDX-License-Identifier: GPL-2.0

//! The modules that cargo and Kbuild both compile.

pub mod custodian;
pub mod ddc;
pub mod descriptor;
pub mod edid;
pub mod electrical;
pub mod handover;
pub mod identify;
pub mod margins;
pub mod neighbours;
pub mod node;
pub mod panel_timing;
pub mod panels;
pub mod policy;
pub mod sequencer;
pub mod settings;
pub mod time;
pub mod timing;
