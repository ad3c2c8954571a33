// SPDX-License-Identifier: GPL-2.0

//! The eDP modeset and the wake after a rest, under each display driver that has an AUX bus.

use super::{floor, read_row, Driver, Host, Row, Stretch};
use crate::{in_parallel, Case, HAB01, HAN02};
use anyhow::Result;

/// The pauses outlast every controller's autosuspend.
const SCRIPT: &str = "
    LOAD, on, sleep 2500
    mark cycle, off, on
    sleep 100
    off, mark rest, sleep 5000
    mark wake, WAKE
    sleep 100, off
";

/// Runs each of `drivers` under each host, on both eDP panels.
pub fn measure(drivers: &[Driver]) -> Result<Vec<(Host, Row)>> {
    let rows = in_parallel(&[HAN02, HAB01], |&model| measure_panel(model, drivers));
    let rows: Result<Vec<_>> = rows.into_iter().collect();
    Ok(rows?.into_iter().flatten().collect())
}

fn measure_panel(model: &'static str, drivers: &[Driver]) -> Result<Vec<(Host, Row)>> {
    let runs: Vec<(Host, Driver)> = Host::all()
        .flat_map(|host| drivers.iter().map(move |&driver| (host, driver)))
        .collect();
    let case = |&(host, driver): &(Host, Driver)| {
        let script = SCRIPT
            .replace("LOAD", &host.load(driver.module()))
            .replace("WAKE", host.wake());
        let name = format!("{} under {}", driver.name(), host.name());
        driver.describe(host.board(model)).case(name, script)
    };
    let cases: Vec<Case> = runs.iter().map(case).collect();
    let outcomes = super::boot(&format!("bench-hosts-{model}"), &cases)?;

    let mut rows = Vec::new();
    for (&(host, driver), outcome) in runs.iter().zip(&outcomes) {
        let trace = outcome.trace();
        let [cycle, rest, wake] = ["@cycle", "@rest", "@wake"].map(|mark| trace.first(mark));
        let stretches = [
            Stretch::new("cycle", cycle, 0.0..rest),
            Stretch::new("wake", wake, rest..f64::INFINITY),
        ];

        for stretch in stretches {
            let mut row = read_row(model, driver, trace, stretch)?;
            if host.needs_cycle() && row.case == "cycle" {
                row.floor_ms = floor(model, "power cycle");
            }
            rows.push((host, row));
        }
    }
    Ok(rows)
}
