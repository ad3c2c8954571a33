// SPDX-License-Identifier: GPL-2.0

//! Measuring what an eDP panel goes through when one program hands the display to the next.
//!
//! The kernel's own probes note each call to the panel, so every panel driver is measured alike.

use crate::{bench::Driver, desktop, in_parallel, Board, Case, Kernel, Machine, Outcome, HAN02};
use anyhow::{bail, ensure, Context, Result};

/// Has the kernel note the calls, on the clock of the board's trace.
const WATCH: &str = "
    sh grep -q tracefs /proc/mounts || mount -t tracefs trace /sys/kernel/tracing
    sh cd /sys/kernel/tracing && echo boot >trace_clock && echo 0 >events/enable
    sh echo 'r:unprepared drm_panel_unprepare' >/sys/kernel/tracing/kprobe_events
    sh echo 'p:prepare drm_panel_prepare' >>/sys/kernel/tracing/kprobe_events
    sh echo 'p:probe drm_panel_get_modes' >>/sys/kernel/tracing/kprobe_events
    write /sys/kernel/tracing/events/kprobes/enable 1
";

/// Each hand-over's name, and its steps. It starts from where the one before it ended.
type Handovers = &'static [(&'static str, &'static str)];

const WITH_CONSOLE: Handovers = &[
    ("console-to-weston", "weston start /etc/weston.ini"),
    (
        "weston-to-weston",
        "weston quit, weston start /etc/weston.ini",
    ),
    ("weston-to-console", "weston quit"),
    ("console-to-40-hz", "weston start /etc/40-hz.ini"),
    ("40-hz-to-console", "weston quit"),
];

/// With no console to light the panel in between, it is off for as long as Weston takes to start.
const WITHOUT_CONSOLE: Handovers = &[(
    "weston-to-weston-no-console",
    "weston quit, weston start /etc/weston.ini",
)];

pub struct Row {
    pub panel: &'static str,
    pub driver: &'static str,
    pub case: &'static str,
    /// From the return of the first `unprepare` to the next `prepare`, if the panel was switched off.
    pub prepare_gap_ms: Option<f64>,
    /// The same to the first probe of the connector, if one came before that `prepare`.
    pub probe_gap_ms: Option<f64>,
    /// How long there was no light, in all.
    pub dark_ms: f64,
    pub power_ups: usize,
}

/// Runs each hand-over under our driver and under `panel-edp`. It needs `scripts/setup-desktop`.
pub fn measure() -> Result<Vec<Row>> {
    let rows = in_parallel(&[Driver::Ours, Driver::EdpKnown], |&driver| {
        measure_driver(driver)
    });
    let rows: Vec<Vec<Row>> = rows.into_iter().collect::<Result<_>>()?;
    Ok(rows.into_iter().flatten().collect())
}

fn case(driver: Driver, board: Board, first: &str, handovers: Handovers) -> Case {
    let module = driver.module();
    let mut script = format!("{WATCH}modprobe {module}\n{first}\n");
    // The sleep lets the driver finish with one hand-over before the next begins.
    for (index, (_, steps)) in handovers.iter().enumerate() {
        script += &format!("sleep 3000, mark {index}, {steps}, still\n");
    }
    script += &format!(
        "mark {}\ncalls = read /sys/kernel/tracing/trace",
        handovers.len()
    );

    board
        .case(driver.name(), script)
        .file(desktop::CONFIG, desktop::config(""))
        .file("/etc/40-hz.ini", desktop::config("mode=1920x1080@40"))
}

fn measure_driver(driver: Driver) -> Result<Vec<Row>> {
    let board = driver.describe(Board::new(HAN02).with_real_crtc());
    let start = "read $HARDWARE/await-display, weston start /etc/weston.ini, still";
    let cases = [
        case(driver, board.clone().with_console(), "still", WITH_CONSOLE),
        case(driver, board, start, WITHOUT_CONSOLE),
    ];
    let driver = driver.name();
    let machine = Machine::new(&format!("handovers-{driver}"), Kernel::Stock).with_desktop();
    let boot = machine.boot(&cases)?;
    boot.check_health()?;

    let mut rows = Vec::new();
    for (outcome, handovers) in boot.outcomes.iter().zip([WITH_CONSOLE, WITHOUT_CONSOLE]) {
        if let Some(error) = outcome.error() {
            bail!("{driver}: {error}\n{}", boot.dmesg());
        }
        for (index, (name, _)) in handovers.iter().enumerate() {
            rows.push(read_row(driver, name, index, outcome).context(*name)?);
        }
    }
    // Weston takes the preferred mode, and does not complain, if the panel lacks the one asked for.
    let log = boot.outcomes[0].text("weston.log");
    ensure!(log.contains("@40.0, current"), "no mode changed:\n{log}");
    Ok(rows)
}

/// The times of the kernel's probe `name`, on the scale of the board's trace.
fn calls(outcome: &Outcome, name: &str) -> Result<Vec<f64>> {
    let origin = outcome.trace().since_boot("@0") - outcome.trace().first("@0");
    let (text, event) = (outcome.text("calls"), format!(": {name}: "));
    let seconds = text
        .lines()
        .filter_map(|line| line.split_once(&event)?.0.rsplit(' ').next());
    seconds
        .map(|seconds| Ok(seconds.parse::<f64>()? * 1000.0 - origin))
        .collect()
}

fn read_row(
    driver: &'static str,
    case: &'static str,
    index: usize,
    outcome: &Outcome,
) -> Result<Row> {
    let trace = outcome.trace();
    let [start, end] = [index, index + 1].map(|mark| trace.first(&format!("@{mark}")));
    let between = |times: Vec<f64>, from: f64, to: f64| {
        times.into_iter().filter(move |&at| from < at && at < to)
    };

    let (mut prepare_gap_ms, mut probe_gap_ms) = (None, None);
    if let Some(off) = between(calls(outcome, "unprepared")?, start, end).next() {
        let on = between(calls(outcome, "prepare")?, off, end).next();
        let on = on.context("the panel was not prepared again")?;
        let probe = between(calls(outcome, "probe")?, off, on).next();
        (prepare_gap_ms, probe_gap_ms) = (Some(on - off), probe.map(|probe| probe - off));
    }

    let dark_ms = between(trace.falls("lit"), start, end)
        .fold(0.0, |sum, dark| sum + trace.rise_after("lit", dark) - dark);
    ensure!(
        prepare_gap_ms.is_some() == (dark_ms > 0.0),
        "the kernel's probes and the board's trace disagree"
    );
    Ok(Row {
        panel: HAN02,
        driver,
        case,
        prepare_gap_ms,
        probe_gap_ms,
        dark_ms,
        power_ups: between(trace.rises("vdd"), start, end).count(),
    })
}
