// SPDX-License-Identifier: GPL-2.0

//! `make bench`: prints the comparison with the kernel's C drivers, and writes it to `build`.

use anyhow::Result;
use auo_qemu::{
    bench::{self, gaps, hosts, Driver, Row},
    handovers, top,
};
use serde_json::{json, Value};

const HEADING: &str = "panel        driver           case                 ms    lit_ms  floor_ms     over  power_ups  violations";

fn main() -> Result<()> {
    println!("==> Measuring, in guest time on the slow board");
    let rows = bench::measure()?;
    println!("{HEADING}");
    rows.iter().for_each(|row| println!("{}", line(row)));
    println!("ms: until the backlight device is asked to light; lit_ms: until there is light");
    write_json("bench.json", rows.iter().map(object))?;

    println!("\n==> Measuring under each display driver that has an AUX bus");
    let rows = hosts::measure(&Driver::FOR_EDP)?;
    println!("host          {HEADING}");
    for (host, row) in &rows {
        println!("{:<13} {}", host.name(), line(row));
    }
    let objects = rows.iter().map(|(host, row)| {
        let mut object = object(row);
        object["host"] = host.name().into();
        object
    });
    write_json("bench-hosts.json", objects)?;

    println!("\n==> Measuring the time to light after gaps of 0 to 1,000 ms");
    let curves = gaps::measure()?;
    let objects = curves.iter().flat_map(|curve| {
        curve.points.iter().map(|&(gap, ms)| {
            json!({ "driver": curve.driver.name(), "gap_ms": gap, "lit_ms": rounded(ms) })
        })
    });
    write_json("bench-gaps.json", objects)?;
    write("bench-gaps.svg", gaps::svg(&curves)?)?;

    println!("\n==> Measuring a desktop's hand-overs");
    println!("driver           case                           dark_ms  power_ups");
    let rows = handovers::measure()?;
    for row in &rows {
        println!(
            "{:<16} {:<28} {:>9.2} {:>10}",
            row.driver, row.case, row.dark_ms, row.power_ups
        );
    }
    let objects = rows.iter().map(|row| {
        json!({
            "panel": row.panel,
            "driver": row.driver,
            "case": row.case,
            "prepare_gap_ms": row.prepare_gap_ms.map(rounded),
            "probe_gap_ms": row.probe_gap_ms.map(rounded),
            "dark_ms": rounded(row.dark_ms),
            "power_ups": row.power_ups,
        })
    });
    write_json("bench-desktop.json", objects)?;

    println!("\nmodule        text + data");
    for module in ["panel-auo", "panel-edp", "panel-lvds", "panel-simple"] {
        println!(
            "{module:<13} {:>7.1} KiB",
            bench::module_size(module)? as f64 / 1024.0
        );
    }
    Ok(())
}

fn line(row: &Row) -> String {
    let since = |from: f64| {
        row.lit_ms
            .map_or("dark".into(), |ms| format!("{:.2}", ms - from))
    };
    format!(
        "{:<12} {:<16} {:<13} {:>9.2} {:>9} {:>9.2} {:>8} {:>10}  {} {}",
        row.panel,
        row.driver.name(),
        row.case,
        row.ms,
        since(0.0),
        row.floor_ms,
        since(row.floor_ms),
        row.power_ups,
        row.violations.len(),
        row.violations.join(" "),
    )
}

fn rounded(ms: f64) -> f64 {
    (ms * 1000.0).round() / 1000.0
}

fn object(row: &Row) -> Value {
    json!({
        "panel": row.panel,
        "driver": row.driver.name(),
        "case": row.case,
        "ms": rounded(row.ms),
        "lit_ms": row.lit_ms.map(rounded),
        "floor_ms": rounded(row.floor_ms),
        "violations": row.violations.len(),
        "power_ups": row.power_ups,
    })
}

fn write_json(name: &str, objects: impl Iterator<Item = Value>) -> Result<()> {
    write(name, format!("{:#}\n", objects.collect::<Value>()))
}

fn write(name: &str, text: String) -> Result<()> {
    std::fs::write(top().join("build").join(name), text)?;
    println!("wrote build/{name}");
    Ok(())
}
