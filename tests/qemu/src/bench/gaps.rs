// SPDX-License-Identifier: GPL-2.0

//! What lingering gains and costs: the time to light after an eDP panel has been off for a while.

use super::Driver;
use crate::{Board, HAN02};
use anyhow::Result;
use std::fmt::Write;

/// The longest gap, and the step between two, in milliseconds.
const LONGEST: u32 = 1000;
const STEP: usize = 20;

/// One driver's milliseconds from the request to light, for each gap in milliseconds before it.
pub struct Curve {
    pub driver: Driver,
    pub points: Vec<(u32, f64)>,
}

/// Ours, and then that of `panel-edp`.
pub fn measure() -> Result<Vec<Curve>> {
    let gaps = || (0..=LONGEST).step_by(STEP);
    let drivers = [Driver::Ours, Driver::EdpKnown];
    let cases = drivers.map(|driver| {
        let steps = gaps().map(|gap| format!("off, sleep {gap}, mark asked, on, expect lit\n"));
        let script = format!("modprobe {}, on\n", driver.module()) + &String::from_iter(steps);
        driver
            .describe(Board::new(HAN02))
            .case(driver.name(), script)
    });

    let outcomes = super::boot("bench-gaps", &cases)?;
    let curves = drivers.into_iter().zip(&outcomes).map(|(driver, outcome)| {
        let trace = outcome.trace();
        let waits = trace.rises("@asked").into_iter();
        let waits = waits.map(|asked| trace.rise_after("lit", asked) - asked);
        Curve {
            driver,
            points: gaps().zip(waits).collect(),
        }
    });
    Ok(curves.collect())
}

/// Draws the curves.
pub fn svg(curves: &[Curve]) -> Result<String> {
    let x = |gap: u32| 60.0 + f64::from(gap) * 0.56;
    let y = |ms: f64| 270.0 - ms * 0.3;
    let mut out = String::from(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 320" font-family="sans-serif" font-size="12">
<rect width="640" height="320" fill="white"/>
<text x="10" y="16">Time from the request to light (ms)</text>
<text x="340" y="310" text-anchor="middle">Time for which the picture was off before the request (ms)</text>
"#,
    );

    for ms in (0..=800).step_by(200) {
        let y = y(ms.into());
        writeln!(out, r##"<path d="M60 {y}H620" stroke="#ddd"/>"##)?;
        writeln!(
            out,
            r#"<text x="52" y="{y}" dy="4" text-anchor="end">{ms}</text>"#
        )?;
    }
    for gap in (0..=LONGEST).step_by(250) {
        let x = x(gap);
        writeln!(
            out,
            r#"<text x="{x:.0}" y="288" text-anchor="middle">{gap}</text>"#
        )?;
    }
    for (curve, (colour, row)) in curves.iter().zip([("#0b62c4", 52), ("#c4590b", 70)]) {
        write!(
            out,
            r#"<polyline fill="none" stroke="{colour}" stroke-width="2" points=""#
        )?;
        for &(gap, ms) in &curve.points {
            writeln!(out, "{:.0},{:.0}", x(gap), y(ms))?;
        }
        let name = curve.driver.module();
        writeln!(
            out,
            r#""/><text x="540" y="{row}" fill="{colour}">{name}</text>"#
        )?;
    }
    Ok(out + "</svg>\n")
}
