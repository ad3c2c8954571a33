// SPDX-License-Identifier: GPL-2.0

//! The modules that cargo and Kbuild both compile.

pub mod ddc;
pub mod descriptor;
pub mod edid;
pub mod electrical;
pub mod identify;
pub mod node;
pub mod panel_timing;
pub mod panels;
pub mod sequencer;
pub mod settings;
pub mod time;
pub mod timing;
