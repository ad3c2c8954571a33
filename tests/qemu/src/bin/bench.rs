// SPDX-License-Identifier: GPL-2.0

//! `make bench`: prints the comparison with the kernel's C drivers, and writes `build/bench.json`.

use anyhow::Result;
use auo_qemu::{bench, top};
use serde_json::{json, Value};

fn main() -> Result<()> {
    println!("==> Measuring, in guest time");
    let rows = bench::measure()?;

    println!("panel        driver           case         ms  floor_ms    over  pwm_bl   lit_ms  power_ups  violations");
    for row in &rows {
        // Only for our own board is the backlight's set delay the one that the floor assumes.
        let overrun = if row.driver == "panel-auo" {
            format!("{:.2}", row.backlight_overrun_ms + 0.0)
        } else {
            String::new()
        };
        println!(
            "{:<12} {:<16} {:<6} {:>8.2} {:>9.2} {:>7.2} {overrun:>7} {:>8.2} {:>10}  {} {}",
            row.panel,
            row.driver,
            row.case,
            row.ms,
            row.floor_ms,
            row.ms - row.floor_ms,
            row.lit_ms,
            row.power_ups,
            row.violations.len(),
            row.violations.join(" "),
        );
    }
    println!("ms: until the backlight device is asked to light; lit_ms: until there is light");
    println!(
        "pwm_bl: the part of \"over\" that pwm-backlight's msleep() ran over its pwm-off-delay-ms"
    );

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
