// SPDX-License-Identifier: GPL-2.0

//! Measuring panel drivers side by side, on the same virtual panels.

use crate::{
    edid, in_parallel, is_edp, Board, Case, Kernel, Machine, Outcome, EW01, EW04, HAB01, HAN02,
    XW04,
};
use anyhow::{bail, ensure, Result};

/// The latencies that the virtual hardware is set to, in milliseconds.
mod latency {
    const I2C_BYTE: f64 = 0.090;
    const AUX_TRANSFER: f64 = 0.100;

    /// Two addresses, an offset and a block.
    pub const DDC_READ: f64 = 131.0 * I2C_BYTE;
    /// An offset, and a block in eight parts.
    pub const AUX_READ: f64 = 9.0 * AUX_TRANSFER + 129.0 * I2C_BYTE;
    pub const HPD: f64 = 80.0;
    pub const TRAINING: f64 = 10.0;
    /// The backlight's `pwm-off-delay-ms`, for panels with an LED driver.
    pub const BACKLIGHT_OFF: f64 = 10.0;
}

/// The probe starts on its own, so that modprobe does not share the processor with it.
const SCRIPT: &str = "
    write $PANEL/subsystem/drivers_autoprobe 0
    modprobe MODULE, sleep 1000
    write $PANEL/subsystem/drivers_autoprobe 1
    race bind panel | on
    sleep 100
    mark cycle, off, on
    sleep 100
    mark rest, off, sleep 5000
    mark wake, on
    sleep 100
    off
";

pub struct Row {
    pub panel: &'static str,
    pub driver: &'static str,
    pub case: &'static str,
    /// Until the backlight device is asked to light.
    pub ms: f64,
    pub floor_ms: f64,
    /// Until there is light.
    pub lit_ms: f64,
    /// How much longer than it was set to `pwm-backlight` took to switch off.
    pub backlight_overrun_ms: f64,
    pub violations: Vec<&'static str>,
    pub power_ups: usize,
}

fn off_time(model: &str) -> u32 {
    if [EW01, EW04].contains(&model) {
        400
    } else {
        500
    }
}

fn backlight_off(model: &str) -> f64 {
    if [EW01, EW04].contains(&model) {
        0.0
    } else {
        latency::BACKLIGHT_OFF
    }
}

/// The least time that the datasheet and the hardware allow.
fn floor(model: &str, case: &str) -> f64 {
    let (read, wake, dark) = if is_edp(model) {
        (
            latency::AUX_READ,
            latency::HPD + latency::TRAINING + 50.0,
            0.0,
        )
    } else {
        (latency::DDC_READ, 200.0, 200.0)
    };

    match case {
        "cold" => read + wake,
        "cycle" => backlight_off(model) + dark + f64::from(off_time(model)) + wake,
        _ => wake,
    }
}

/// The C drivers cannot switch the LED supply in order, so their boards leave it on.
fn with_led_supply_on(board: Board) -> Board {
    board
        .without("backlight-supply")
        .node("vled", "regulator-always-on;")
        .knob("firmware-on", "L(VLED)")
}

/// `panel-lvds` has no delays, so its board has them in the regulator and the backlight.
fn for_panel_lvds(model: &'static str) -> Board {
    let (clock, width, hback, height, vback) = match model {
        EW01 => (71_110_000, 1280, 80, 800, 14),
        EW04 => (72_500_000, 1280, 63, 800, 37),
        _ => (69_300_000, 1366, 10, 768, 16),
    };
    let (width_mm, height_mm) = if model == XW04 {
        (293, 165)
    } else {
        (286, 179)
    };

    with_led_supply_on(Board::new(model))
        .node(
            "vdd",
            &format!("off-on-delay-us = <{}>;", off_time(model) * 1000),
        )
        .node(
            "backlight",
            "post-pwm-on-delay-ms = <200>; pwm-off-delay-ms = <200>;",
        )
        .panel(&format!(
            "compatible = \"panel-lvds\"; width-mm = <{width_mm}>; height-mm = <{height_mm}>;
            panel-timing {{
                clock-frequency = <{clock}>;
                hactive = <{width}>; hfront-porch = <48>; hsync-len = <32>; hback-porch = <{hback}>;
                vactive = <{height}>; vfront-porch = <3>; vsync-len = <6>; vback-porch = <{vback}>;
            }};"
        ))
}

fn for_panel_edp(model: &'static str) -> Board {
    with_led_supply_on(Board::new(model))
        .panel("compatible = \"edp-panel\"; hpd-absent-delay-ms = <200>;")
}

/// With AUO 0x125c, which `panel-edp` gives these panels' delays: 200, 500 and 50 ms.
fn for_panel_edp_known(model: &'static str) -> Board {
    for_panel_edp(model).edid(edid::patched(
        edid::datasheet(model),
        &[(10, &[0x5c, 0x12])],
    ))
}

/// The drivers for `model`: a name, a module and a board for each.
fn contenders(model: &'static str) -> Vec<(&'static str, &'static str, Board)> {
    let own = ("panel-auo", "panel-auo", Board::new(model));
    if is_edp(model) {
        vec![
            own,
            ("panel-edp", "panel-edp", for_panel_edp(model)),
            ("panel-edp-known", "panel-edp", for_panel_edp_known(model)),
        ]
    } else {
        vec![own, ("panel-lvds", "panel-lvds", for_panel_lvds(model))]
    }
}

/// Runs every driver on every panel.
pub fn measure() -> Result<Vec<Row>> {
    let rows: Result<Vec<Vec<Row>>> = in_parallel(&[EW01, EW04, XW04, HAN02, HAB01], |&model| {
        measure_panel(model)
    })
    .into_iter()
    .collect();
    Ok(rows?.into_iter().flatten().collect())
}

fn measure_panel(model: &'static str) -> Result<Vec<Row>> {
    let contenders = contenders(model);
    let case = |(name, module, board): &(&str, &str, Board)| {
        board.clone().case(*name, SCRIPT.replace("MODULE", module))
    };
    let cases: Vec<Case> = contenders.iter().map(case).collect();

    // The log is not checked: panel-edp answers a panel that it does not know with a WARN_ON.
    let boot = Machine::new(&format!("bench-{model}"), Kernel::Stock).boot(&cases)?;
    ensure!(boot.finished, "the guest stopped early\n{}", boot.dmesg());

    let mut rows = Vec::new();
    for ((driver, ..), outcome) in contenders.iter().zip(&boot.outcomes) {
        if let Some(error) = outcome.error() {
            bail!("{driver} on {model}: {error}\n{}", boot.dmesg());
        }
        rows.extend(read_rows(model, driver, outcome)?);
    }
    Ok(rows)
}

fn read_rows(panel: &'static str, driver: &'static str, outcome: &Outcome) -> Result<[Row; 3]> {
    let trace = outcome.trace();
    let report = auo_judge::judge(panel, &trace.for_judge()?)?;
    let (cycle, rest) = (trace.first("@cycle"), trace.first("@rest"));

    // Each case has a start, and a stretch of the trace whose violations it answers for.
    let cases = [
        ("cold", trace.first("@probe"), 0.0..cycle),
        ("cycle", cycle, cycle..rest),
        ("wake", trace.first("@wake"), rest..f64::INFINITY),
    ];

    Ok(cases.map(|(case, start, stretch)| {
        let asked = trace.rise_after("pwm", start);
        let during = |times: Vec<f64>| {
            times
                .into_iter()
                .filter(move |time| (start..asked).contains(time))
        };
        let switching_off = during(trace.falls("pwm")).zip(during(trace.falls("bl_en")));
        let violations = report
            .violations()
            .filter(|violation| stretch.contains(&(violation.end as f64 / 1e6)));

        Row {
            panel,
            driver,
            case,
            ms: asked - start,
            floor_ms: floor(panel, case),
            lit_ms: trace.rise_after("lit", start) - start,
            backlight_overrun_ms: switching_off
                .map(|(pwm, enable)| pwm - enable - backlight_off(panel))
                .sum(),
            violations: violations.map(|violation| violation.name).collect(),
            power_ups: during(trace.rises("vdd")).count(),
        }
    }))
}

/// Text plus data of a module for the stock kernel, in bytes, as `size` counts them.
pub fn module_size(module: &str) -> Result<u64> {
    let root = Kernel::Stock.folders()?.1.join("root");
    let script = format!("aarch64-linux-gnu-size lib/modules/*/*/{module}.ko");
    let table = crate::run(
        std::process::Command::new("sh")
            .args(["-c", &script])
            .current_dir(root),
    )?;

    let sizes = table
        .lines()
        .skip(1)
        .flat_map(str::split_whitespace)
        .take(2);
    Ok(sizes.map(str::parse::<u64>).sum::<Result<u64, _>>()?)
}
