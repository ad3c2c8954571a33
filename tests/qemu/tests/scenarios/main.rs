// SPDX-License-Identifier: GPL-2.0

//! The scenarios that run on both the stock and the debug kernel. Each test is one boot.

mod edid_bus;
mod edid_verdicts;
mod faults;
mod firmware;
mod hpd;
mod lifetime;
mod panels;
mod power_management;
mod properties;
mod races;
mod sequencing;

/// Loads the driver, records what it found, and shows a picture.
const LIGHT: &str = "load\nstatus = status\nmodes = modes\non, expect lit, off, expect !vdd";

/// What the DRM core says when a display driver undoes a request that had failed.
const SKIPPING: [&str; 2] = [
    "Skipping disable of already",
    "Skipping unprepare of already",
];

#[track_caller]
fn assert_between(value: f64, least: f64, most: f64) {
    assert!(
        (least..=most).contains(&value),
        "{value} is not between {least} and {most}"
    );
}
