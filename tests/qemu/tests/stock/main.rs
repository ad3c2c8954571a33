// SPDX-License-Identifier: GPL-2.0

//! What is measured on Debian's kernel alone: speed, size, and endurance.

mod endurance;
mod footprint;
mod speed;
