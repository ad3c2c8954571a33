// SPDX-License-Identifier: GPL-2.0

//! Boots the real module in a real kernel under QEMU, against virtual panels.
//!
//! A [`Case`] is a virtual board and a script for the guest. [`Machine::boot`] runs several in one
//! boot, and a [`Suite`] also holds each to what every scenario must satisfy.
//!
//! A scenario in `tests/scenarios` is such a case. `tests/guest/src/commands.rs` has the steps of
//! its script, `struct knobs` in `tests/virtual-panel/board.h` the faults of its board, and
//! `dts/virtual/manners.h` the ways of real display drivers.
//!
//! ```no_run
//! # use auo_qemu::*;
//! Board::new(HAN02)
//!     .knob("hpd-spike-us", 8000)
//!     .case("a spike", "load, on, expect lit\nstatus = status")
//!     .check(|outcome| assert_eq!(outcome.fields("status").get("verdict"), "match"));
//! ```
//!
//! Its name starts with its [`Kernel`], and it is skipped if that lacks a [`Feature`] that it needs.
//! Consoles are in `build/<series>-<kernel>/runs`, and a failed run copies them to `build/failed`.

pub mod bench;
mod case;
mod chip;
pub mod desktop;
mod devicetree;
pub mod edid;
mod feature;
mod flat;
pub mod frame;
pub mod handovers;
mod imx6ul;
pub mod imx8mp;
mod kernel;
mod kernel_log;
mod machine;
pub mod mistakes;
mod outcome;
mod overlay;
pub mod peers;
pub mod random;
pub mod request;
mod suite;
mod trace;
mod verify;
pub mod visit;
mod watch;
mod worked;

pub use case::{Board, Case};
pub use chip::Chip;
pub use feature::Feature;
pub use kernel::Kernel;
pub use kernel_log::{Level, Message};
pub use machine::Machine;
pub use outcome::{Fields, Outcome};
pub use suite::{Group, Suite};
pub use trace::Trace;

use auo_core::{descriptor::Link, panels};
use std::{
    path::PathBuf,
    sync::{
        atomic::{AtomicUsize, Ordering},
        OnceLock,
    },
    thread,
};

pub const EW01: &str = "b133ew01-v9";
pub const EW04: &str = "b133ew04-v1";
pub const XW04: &str = "b133xw04-v2";
pub const HAN02: &str = "b133han02.3";
pub const HAB01: &str = "b133hab01.0";

/// Every supported panel.
pub fn models() -> impl Iterator<Item = &'static str> + Clone {
    panels::ALL.iter().map(|panel| panel.model)
}

pub fn is_edp(model: &str) -> bool {
    panels::find(model).is_some_and(|panel| panel.link == Link::Edp)
}

/// The top of the checkout.
pub fn top() -> PathBuf {
    let manifest = PathBuf::from(env!("CARGO_MANIFEST_DIR"));
    manifest.ancestors().nth(2).unwrap_or(&manifest).into()
}

/// Runs a tool, and returns its output.
pub fn run(command: &mut std::process::Command) -> anyhow::Result<String> {
    use anyhow::Context;

    let output = command
        .output()
        .with_context(|| format!("cannot run {command:?}"))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr).into_owned();
        return Err(anyhow::anyhow!(complaint).context(format!("{command:?}")));
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// Maps `items` on as many threads as there are processors, starting them in order.
pub fn in_parallel<T: Sync, R: Send + Sync>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let results: Vec<OnceLock<R>> = items.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let take = || {
        items
            .iter()
            .zip(&results)
            .nth(next.fetch_add(1, Ordering::Relaxed))
    };

    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some((item, result)) = take() {
                    result.get_or_init(|| work(item));
                }
            });
        }
    });
    results
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}
