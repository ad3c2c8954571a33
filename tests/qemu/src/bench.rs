// SPDX-License-Identifier: GPL-2.0

//! Measuring panel drivers side by side, on the same slow board.

mod driver;
pub mod gaps;
mod host;
pub mod hosts;

pub use driver::Driver;
pub use host::Host;

use crate::{
    in_parallel, is_edp, peers, Board, Case, Kernel, Machine, Outcome, Trace, EW01, EW04, HAB01,
    HAN02, XW04,
};
use anyhow::{bail, ensure, Result};
use std::ops::Range;

/// The latencies that the virtual hardware is set to, in milliseconds.
mod latency {
    const I2C_BYTE: f64 = 0.090;
    const AUX_TRANSFER: f64 = 0.100;

    /// Two addresses, an offset and a block.
    pub const DDC_READ: f64 = 131.0 * I2C_BYTE;
    /// An offset, and a block in eight parts.
    pub const AUX_READ: f64 = 9.0 * AUX_TRANSFER + 129.0 * I2C_BYTE;
    pub const RAMP: f64 = 10.0;
    pub const HPD: f64 = 80.0;
    pub const TRAINING: f64 = 10.0;
    /// The backlight's `pwm-off-delay-ms` on eDP.
    pub const BACKLIGHT_OFF: f64 = 10.0;
}

/// The probe starts on its own, so that modprobe does not share the processor with it. A deferred
/// probe that is retried while its bus probes nothing is forgotten, so none may be under way then.
const COLD: &str = "
    read $HARDWARE/await-probes
    write $PANEL/subsystem/drivers_autoprobe 0
    modprobe MODULE, sleep 1000
    write $PANEL/subsystem/drivers_autoprobe 1
    try bind display
    race bind panel | on
    sleep 100
";

const WARM: &str = "
    mark cycle, off, on
    sleep 100
    mark blink, off, sleep 50, on
    sleep 100
    mark rest, off, sleep 5000
    mark wake, on
    sleep 100
";

pub struct Row {
    pub panel: &'static str,
    pub driver: Driver,
    pub case: &'static str,
    /// Until the backlight device is asked to light.
    pub ms: f64,
    /// Until there is light, if there ever is.
    pub lit_ms: Option<f64>,
    /// The least `lit_ms` that the datasheet and the hardware allow.
    pub floor_ms: f64,
    pub violations: Vec<&'static str>,
    pub power_ups: usize,
}

/// A frame of the datasheet's preferred timing.
fn frame(model: &str) -> f64 {
    match model {
        EW01 => 1440.0 * 823.0 / 71_110.0,
        EW04 => 1423.0 * 846.0 / 72_500.0,
        XW04 => 1456.0 * 793.0 / 69_300.0,
        _ => 2104.0 * 1116.0 / 141_000.0,
    }
}

fn floor(model: &str, case: &str) -> f64 {
    use latency::*;

    if is_edp(model) {
        let picture = TRAINING + frame(model) + 50.0;
        return match case {
            "cold" => AUX_READ + RAMP + HPD + picture,
            "cycle" => BACKLIGHT_OFF + picture,
            "blink" => BACKLIGHT_OFF + 50.0 + picture,
            "power cycle" => BACKLIGHT_OFF + RAMP + 500.0 + RAMP + HPD + picture,
            _ => RAMP + HPD + picture,
        };
    }

    let (wake, off) = (
        RAMP + frame(model) + 200.0,
        RAMP + f64::from(peers::off_time(model)),
    );
    match case {
        "cold" => RAMP + DDC_READ + wake,
        "cold-pin-4-on" => DDC_READ + wake,
        "cold-on-vdd" => RAMP + DDC_READ + off + wake,
        "cycle" | "blink" => 200.0 + off + wake,
        _ => wake,
    }
}

/// One driver on one board.
struct Run {
    driver: Driver,
    /// The name of its first case. Only `cold` is followed by the others.
    cold: &'static str,
    board: Board,
}

fn runs(model: &'static str) -> Vec<Run> {
    let run = |driver: Driver, cold, board| Run {
        driver,
        cold,
        board: driver.describe(board),
    };
    let board = || Board::new(model);

    if is_edp(model) {
        return Driver::FOR_EDP
            .map(|driver| run(driver, "cold", board()))
            .into();
    }

    let wirings = [
        ("cold", board(), "0"),
        ("cold-on-vdd", board().eeprom_on_vdd(), "0"),
        ("cold-pin-4-on", board().pin_4_on(), "L(EDID_VDD)"),
    ];
    let both = wirings.map(|(cold, board, on)| {
        let peer = board.clone().knob("firmware-on", format!("L(VLED) | {on}"));
        [
            run(Driver::Ours, cold, board),
            run(Driver::Lvds, cold, peer),
        ]
    });
    both.into_iter().flatten().collect()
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
    let runs = runs(model);
    let case = |run: &Run| {
        let cold = COLD.replace("MODULE", run.driver.module());
        let warm = if run.cold == "cold" { WARM } else { "" };
        run.board
            .clone()
            .case(run.driver.name(), cold + warm + "off")
    };
    let cases: Vec<Case> = runs.iter().map(case).collect();

    let outcomes = boot(&format!("bench-{model}"), &cases)?;

    let mut rows = Vec::new();
    for (run, outcome) in runs.iter().zip(&outcomes) {
        rows.extend(read_rows(run, outcome.trace())?);
    }
    Ok(rows)
}

/// Runs `cases` on the stock kernel, and fails if a script does.
///
/// The log is not checked: panel-edp answers a panel that it does not know with a WARN_ON.
pub fn boot(name: &str, cases: &[Case]) -> Result<Vec<Outcome>> {
    let boot = Machine::new(name, Kernel::Stock).boot(cases)?;
    ensure!(boot.finished, "the guest stopped early\n{}", boot.dmesg());

    for (case, outcome) in cases.iter().zip(&boot.outcomes) {
        if let Some(error) = outcome.error() {
            let log = crate::kernel_log::text(&outcome.log);
            bail!("{}: {error}\n{log}", case.name);
        }
    }
    Ok(boot.outcomes)
}

fn read_rows(run: &Run, trace: &Trace) -> Result<Vec<Row>> {
    let mark = |name| {
        trace
            .rises(name)
            .first()
            .map_or(f64::INFINITY, |&time| time)
    };
    let [cycle, blink, rest] = ["@cycle", "@blink", "@rest"].map(mark);

    let stretches = [
        Stretch::new(run.cold, mark("@probe"), 0.0..cycle),
        Stretch::new("cycle", cycle, cycle..blink),
        Stretch::new("blink", blink, blink..rest),
        Stretch::new("wake", mark("@wake"), rest..f64::INFINITY),
    ];

    let ran = stretches.into_iter().filter(|it| it.start.is_finite());
    ran.map(|stretch| read_row(run.board.model, run.driver, trace, stretch))
        .collect()
}

/// The part of a trace that is one case.
struct Stretch {
    case: &'static str,
    start: f64,
    /// The time whose violations it answers for.
    span: Range<f64>,
}

impl Stretch {
    fn new(case: &'static str, start: f64, span: Range<f64>) -> Self {
        Self { case, start, span }
    }
}

fn read_row(panel: &'static str, driver: Driver, trace: &Trace, stretch: Stretch) -> Result<Row> {
    let Stretch { case, start, span } = stretch;
    let rises = |name| {
        let all = trace.rises(name).into_iter();
        all.filter(|time| (start..span.end).contains(time))
    };
    let violations = trace.violations(panel)?.into_iter();
    let violations = violations.filter(|violation| span.contains(&(violation.end as f64 / 1e6)));
    let lit = rises("lit").next();
    let power_ups = rises("vdd").filter(|&time| lit.is_none_or(|lit| time < lit));

    Ok(Row {
        panel,
        driver,
        case,
        ms: trace.rise_after("pwm", start) - start,
        lit_ms: lit.map(|lit| lit - start),
        floor_ms: floor(panel, case),
        violations: violations.map(|violation| violation.name).collect(),
        power_ups: power_ups.count(),
    })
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
