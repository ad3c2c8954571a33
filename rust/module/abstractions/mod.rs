// SPDX-License-Identifier: GPL-2.0

//! Safe wrappers over the C interfaces that a panel driver needs and the `kernel` crate lacks.
//!
//! All of the module's `unsafe` code is here. Everything may sleep unless it says otherwise.
//!
//! What it relies on is said beside each use, and was checked against Linux 7.3. Three gaps remain
//! that only the kernel can close:
//!
//! - A preemptible kernel without `CONFIG_TASKS_RCU` cannot wait for a task that is about to enter a
//!   callback. There, a call that races with `rmmod` can return into unloaded code.
//! - Some display drivers consist of several components. The display device's lock does not keep one
//!   of those from being unbound at the same moment as the panel.
//! - Before 7.3, Linux does not count a panel's users, so there the `drm_panel` is never freed. That
//!   costs 192 bytes for each unbind on Debian's arm64 kernel.

pub mod backlight;
pub mod bus;
pub mod connector;
pub mod debugfs;
pub mod device;
pub mod dp_aux;
pub mod fwnode;
pub mod global;
pub mod gpio;
pub mod i2c;
pub mod mode;
pub mod panel;
pub mod param;
pub mod pm;
pub mod regulator;
pub mod time;
pub mod work;

mod compat;
mod display;
mod gate;
mod output;
mod reservation;
