// SPDX-License-Identifier: GPL-2.0

//! `make bench`: prints the comparison with the kernel's C drivers, and writes `build/bench.json`.

use anyhow::Result;
use auo_qemu::{bench, top};
use serde_json::{json, Value};

fn main() -> Result<()> {
    println!("==> Measuring, in guest time on the slow board");
    let rows = bench::measure()?;

    println!("panel        driver           case                 ms    lit_ms  floor_ms     over  power_ups  violations");
    for row in &rows {
        println!(
            "{:<12} {:<16} {:<13} {:>9.2} {:>9.2} {:>9.2} {:>8.2} {:>10}  {} {}",
            row.panel,
            row.driver,
            row.case,
            row.ms,
            row.lit_ms,
            row.floor_ms,
            row.lit_ms - row.floor_ms,
            row.power_ups,
            row.violations.len(),
            row.violations.join(" "),
        );
    }
    println!("ms: until the backlight device is asked to light; lit_ms: until there is light");

    println!("\nmodule        text + data");
    for module in ["panel-auo", "panel-edp", "panel-lvds", "panel-simple"] {
        println!(
            "{module:<13} {:>7.1} KiB",
            bench::module_size(module)? as f64 / 1024.0
        );
    }

    let rounded = |ms: f64| (ms * 1000.0).round() / 1000.0;
    let rows = rows.iter().map(|row| {
        json!({
            "panel": row.panel,
            "driver": row.driver,
            "case": row.case,
            "ms": rounded(row.ms),
            "lit_ms": rounded(row.lit_ms),
            "floor_ms": rounded(row.floor_ms),
            "violations": row.violations.len(),
            "power_ups": row.power_ups,
        })
    });
    std::fs::write(
        top().join("build/bench.json"),
        format!("{:#}\n", rows.collect::<Value>()),
    )?;
    println!("\nwrote build/bench.json");
    Ok(())
}
