// SPDX-License-Identifier: GPL-2.0

//! `make demo`: lights panels with modetest, and writes what happened to `build/demo`.
//!
//! Its arguments are a model and the name of an EDID dump, either of which may be empty. The dump
//! itself is on standard input.

use anyhow::{bail, ensure, Context, Result};
use auo_qemu::{frame::Frame, in_parallel, top, Board, Fields, Kernel, Machine, Outcome, MODELS};
use serde_json::{json, Value};
use std::{env, fs, io::Read, process::ExitCode};

const SCRIPT: &str = "
    load
    status = status
    modes = modes
    frame = modetest
    off
    again = modetest
    off
";

/// More than any dump; the reader refuses what is longer.
const READ_LIMIT: u64 = auo_dump::MAX_INPUT as u64 + 1;

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}

fn run() -> Result<ExitCode> {
    let argument = |index: usize| {
        env::args()
            .nth(index)
            .filter(|argument| !argument.is_empty())
    };
    let models = match argument(1) {
        None => MODELS.to_vec(),
        Some(name) => match auo_core::panels::find(&name) {
            Some(panel) => vec![panel.model],
            None => bail!(
                "there is no panel {name:?}; choose from {}",
                MODELS.join(", ")
            ),
        },
    };
    let edid = argument(2)
        .map(|name| read_edid(&name).with_context(|| name.clone()))
        .transpose()?;

    println!("==> Booting Debian's kernel in QEMU");
    let mut status = ExitCode::SUCCESS;
    for (model, result) in models
        .iter()
        .zip(in_parallel(&models, |model| show(model, edid.as_deref())))
    {
        match result {
            Ok(summary) => println!("{summary}"),
            Err(error) => {
                eprintln!("{model}: error: {error:#}");
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}

fn read_edid(name: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::io::stdin().take(READ_LIMIT).read_to_end(&mut bytes)?;

    let found = auo_dump::read(&bytes)?;
    if found.len() > 1 {
        println!(
            "{name} holds {} EDIDs; the panel serves the first",
            found.len()
        );
    }
    found.into_iter().next().context("it holds no EDID")
}

/// Runs one panel, writes its files, and returns a summary.
fn show(model: &'static str, edid: Option<&[u8]>) -> Result<String> {
    let board = edid
        .into_iter()
        .fold(Board::new(model), |board, edid| board.edid(edid.into()));
    let machine = Machine::new(&format!("demo-{model}"), Kernel::Stock).timeout(120);
    let folder = top().join("build/demo").join(model);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;

    let boot = machine.boot(&[board.case("demo", SCRIPT)])?;
    let outcome = &boot.outcomes[0];
    fs::write(folder.join("dmesg.txt"), boot.dmesg())?;
    boot.check_health()?;

    let trace = outcome.trace().for_judge()?;
    let judged = auo_judge::judge(model, &trace)?;
    fs::write(folder.join("trace.vcd"), outcome.trace().vcd()?)?;
    fs::write(folder.join("waveform.svg"), auo_judge::svg(&trace, &judged))?;
    if let Some(error) = outcome.error() {
        fs::write(folder.join("frame.png"), dark(model)?.png()?)?;
        bail!("{error}\nsee build/demo/{model}/dmesg.txt");
    }

    let report = report(outcome)?;
    let frame = Frame::parse(outcome.bytes("frame"))?;
    let lit = frame.is_some() && !outcome.bytes("again").is_empty();
    let frame = frame.map_or_else(|| dark(model), Ok)?;
    fs::write(folder.join("report.json"), format!("{report:#}\n"))?;
    fs::write(folder.join("frame.png"), frame.png()?)?;

    ensure!(lit, "the panel stayed dark; see build/demo/{model}");
    ensure!(
        judged.violations().next().is_none(),
        "the power sequence is out of limits\n{judged}"
    );

    let status = outcome.fields("status");
    Ok(format!(
        "{model}: lit at {}x{} on {}; {} intervals judged, no violation; files in build/demo/{model}\n    EDID {}: {}",
        frame.width,
        frame.height,
        status.get("link"),
        judged.intervals.len(),
        status.get("verdict"),
        status.get("reason"),
    ))
}

fn dark(model: &str) -> Result<Frame> {
    let timing = auo_core::panels::find(model)
        .context("no such panel")?
        .preferred;
    Ok(Frame::black(timing.h.active.into(), timing.v.active.into()))
}

fn report(outcome: &Outcome) -> Result<Value> {
    let (status, connector): (Fields, Fields) = (outcome.fields("status"), outcome.fields("modes"));
    let number = |key: &str| connector.get(key).parse::<u32>();

    let modes = connector.all("mode").into_iter().map(|mode| {
        let numbers: Vec<u32> = mode
            .split(' ')
            .map_while(|word| word.parse().ok())
            .collect();
        let [clock, hdisplay, _, _, htotal, vdisplay, _, _, vtotal] = numbers[..] else {
            bail!("a bad mode: {mode}");
        };
        Ok(json!({
            "clock_khz": clock,
            "hdisplay": hdisplay,
            "vdisplay": vdisplay,
            "htotal": htotal,
            "vtotal": vtotal,
            "preferred": mode.ends_with("preferred"),
        }))
    });

    Ok(json!({
        "panel": status.get("panel"),
        "connector": connector.get("connector"),
        "verdict": status.get("verdict"),
        "bpc": number("bpc")?,
        "width_mm": number("width_mm")?,
        "height_mm": number("height_mm")?,
        "modes": modes.collect::<Result<Vec<Value>>>()?,
    }))
}
