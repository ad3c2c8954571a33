// SPDX-License-Identifier: GPL-2.0

//! `make demo`: lights panels with modetest or a desktop, and writes what happened to `build/demo`.
//!
//! Beside the files of [`Results`], a panel gets `report.json`, and under a desktop `console.png`.

use anyhow::{bail, ensure, Context, Result};
use auo_qemu::{
    desktop,
    frame::Frame,
    imx8mp, in_parallel,
    request::{self, Request, Results},
    Case, Fields, Kernel, Machine, Outcome,
};
use serde_json::{json, Value};
use std::process::ExitCode;

/// The i.MX machines run a fixed script of the same steps.
const SCRIPT: &str = "
    load
    modes = modes
    status = status
    frame = modetest
    off, await !vdd
    again = modetest
    off
";

fn main() -> ExitCode {
    request::serve(show_all)
}

/// One panel, ready to boot.
struct Demo {
    model: &'static str,
    machine: Machine,
    cases: [Case; 1],
}

fn show_all(request: &Request) -> Result<ExitCode> {
    let demos = request.models.iter().map(|model| prepare(model, request));
    let demos: Vec<Demo> = demos.collect::<Result<_>>()?;
    request.announce()?;

    let mut status = ExitCode::SUCCESS;
    let results = in_parallel(&demos, |demo| show(demo, request));
    for (model, result) in request.models.iter().zip(results) {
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

fn prepare(model: &'static str, request: &Request) -> Result<Demo> {
    let (board, first) = request.board(model);
    let cases = [if request.desktop {
        desktop::session(board, "demo", &first)
    } else if request.kernel == Kernel::Imx8mp {
        imx8mp::case(board)?
    } else {
        board.case("demo", first + SCRIPT)
    }];
    let machine = request.machine(&format!("demo-{model}"));
    request.prepare(&machine, &cases)?;
    Ok(Demo {
        model,
        machine,
        cases,
    })
}

/// Runs one panel, writes its files, and returns a summary.
fn show(demo: &Demo, request: &Request) -> Result<String> {
    let (model, results) = (demo.model, Results::new(demo.model)?);
    let place = &results.place;

    let boot = demo.machine.boot_prepared(&demo.cases)?;
    let outcome = &boot.outcomes[0];
    results.logs(&boot)?;
    if let Some(console) = Frame::parse(outcome.recorded("console").unwrap_or_default())? {
        results.write("console.png", console.png()?)?;
    }
    if request.kernel == Kernel::Imx8mp {
        let seen = imx8mp::verify(&boot).with_context(|| format!("see {place}/dmesg.txt"))?;
        return Ok(format!(
            "{model}: {seen}\n    files in {place}\n{}",
            imx8mp::UNSEEN
        ));
    }
    boot.check_health()?;

    if let Some(error) = outcome.error() {
        results.frame(None)?;
        let also = outcome
            .recorded("weston.log")
            .map_or("", |_| " and weston.log");
        bail!("{error}\nsee {place}/dmesg.txt{also}");
    }

    let report = report(outcome)?;
    let (frame, again) = match &outcome.screens[..] {
        [] => (
            Frame::parse(outcome.bytes("frame"))?,
            Frame::parse(outcome.bytes("again"))?,
        ),
        screens => (screens.first().cloned(), screens.get(1).cloned()),
    };
    let lit = [&frame, &again].iter().all(|frame| {
        frame
            .as_ref()
            .is_some_and(|frame| frame.rgb.iter().any(|&byte| byte != 0))
    });
    results.write("report.json", format!("{report:#}\n"))?;
    results.frame(frame.as_ref())?;

    let Some(frame) = frame.filter(|_| lit) else {
        bail!("the panel stayed dark; see {place}");
    };
    ensure!(
        !request.desktop || frame.count(desktop::BACKGROUND) > 0,
        "Weston drew no desktop; see {place}/weston.log"
    );
    let judged = auo_judge::judge(model, &outcome.trace().for_judge()?)?;
    if let Some(violation) = outcome.trace().violations(model)?.first() {
        bail!("the power sequence is out of limits: {violation}\n{judged}");
    }

    let mut way = match request.chip {
        Some(chip) => format!(" through {}", chip.name),
        None if request.kernel == Kernel::Imx6ul => " of an i.MX6UL".into(),
        None => String::new(),
    };
    if request.desktop {
        way += " by Weston";
    }
    let status = outcome.fields("status");
    Ok(format!(
        "{model}: lit at {}x{} on {}{way}; {} intervals judged, no violation; files in {place}\n    EDID {}: {}",
        frame.width,
        frame.height,
        status.get("link"),
        judged.intervals.len(),
        status.get("verdict"),
        status.get("reason"),
    ))
}

/// The contents of `report.json`. Users may rely on its keys.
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
