// SPDX-License-Identifier: GPL-2.0

//! `make demo`: lights panels with modetest or a desktop, and writes what happened to `build/demo`.
//!
//! Its arguments are a model, the name of an EDID dump, a board, a kernel, a folder for the files and
//! a desktop, any of which may be empty. The dump itself is on standard input.

use anyhow::{bail, ensure, Context, Result};
use auo_qemu::{
    desktop, frame::Frame, imx8mp, in_parallel, is_edp, models, top, Board, Chip, Fields, Kernel,
    Machine, Outcome,
};
use serde_json::{json, Value};
use std::{env, fs, io::Read, process::ExitCode};

const SCRIPT: &str = "
    load
    modes = modes
    status = status
    frame = modetest
    off, await !vdd
    again = modetest
    off
";

/// The board without a bridge chip. The others are named after the chip's driver.
const DIRECT: &str = "direct";

/// QEMU's own i.MX6UL, which runs a fixed script of the same steps.
const IMX6UL: &str = "imx6ul";

/// The one desktop that there is.
const WESTON: &str = "weston";

/// What all panels of one demo share.
struct Setup {
    edid: Option<Vec<u8>>,
    chip: Option<Chip>,
    kernel: Kernel,
    folder: String,
    desktop: bool,
}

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
    let board = argument(3).filter(|board| board != DIRECT);
    let models = choose(argument(1).as_deref(), board.as_deref())?;
    let imx6ul = board.as_deref() == Some(IMX6UL);
    let setup = Setup {
        edid: argument(2)
            .map(|name| read_edid(&name).with_context(|| name.clone()))
            .transpose()?,
        chip: board.as_deref().and_then(Chip::find),
        kernel: match argument(4).as_deref() {
            None if imx6ul => Kernel::Imx6ul,
            None if board.as_deref() == Some(imx8mp::NAME) => Kernel::Imx8mp,
            None | Some("stock" | "plain") => Kernel::Stock,
            Some(other) => Kernel::of_the_matrix(other)
                .with_context(|| format!("there is no kernel {other:?}"))?,
        },
        folder: argument(5).unwrap_or("build/demo".into()),
        desktop: match argument(6).as_deref() {
            None => false,
            Some(WESTON) => true,
            Some(other) => bail!("there is no desktop {other:?}; the only one is {WESTON}"),
        },
    };
    ensure!(
        !setup.desktop || setup.kernel == Kernel::Stock,
        "{WESTON} needs Debian's arm64 kernel, which {} does not run; choose a board from {DIRECT}, {}",
        setup.kernel.name(),
        Chip::ALL.map(|chip| chip.name).join(", ")
    );

    if let Some(reason) = setup.kernel.absence() {
        bail!("that board cannot be booted, as {reason}");
    }

    let kind = match setup.kernel {
        Kernel::Stock if !setup.kernel.is_debians() => "plain",
        Kernel::Imx8mp => "stock",
        kernel => kernel.name(),
    };
    println!(
        "==> Booting the {kind} Linux {} in QEMU",
        setup.kernel.series()?
    );
    let mut status = ExitCode::SUCCESS;
    for (model, result) in models
        .iter()
        .zip(in_parallel(&models, |model| show(model, &setup)))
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

/// The panel that was named, or all that fit the bridge chip `board`.
fn choose(panel: Option<&str>, board: Option<&str>) -> Result<Vec<&'static str>> {
    let fits = |model: &&str| {
        board.is_none_or(|board| {
            Chip::find(board).is_some_and(|chip| chip.fits(model))
                || board == IMX6UL && !is_edp(model)
                || board == imx8mp::NAME && *model == imx8mp::MODEL
        })
    };
    let fitting: Vec<&str> = models().filter(fits).collect();
    let board = board.unwrap_or(DIRECT);
    ensure!(
        !fitting.is_empty(),
        "there is no board {board:?}; choose from {DIRECT}, {}, {IMX6UL}, {}",
        Chip::ALL.map(|chip| chip.name).join(", "),
        imx8mp::NAME
    );

    let Some(name) = panel else {
        return Ok(fitting);
    };
    let choice = fitting.join(", ");
    match auo_core::panels::find(name) {
        Some(panel) if fitting.contains(&panel.model) => Ok(vec![panel.model]),
        Some(_) if board == imx8mp::NAME => bail!("the overlay of {board} has {choice}"),
        Some(panel) => bail!(
            "{} is {}, which {board} is not for; choose from {choice}",
            panel.model,
            panel.link.name()
        ),
        None => bail!("there is no panel {name:?}; choose from {choice}"),
    }
}

fn read_edid(name: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::io::stdin().take(READ_LIMIT).read_to_end(&mut bytes)?;

    let found = auo_dump::find(&bytes)?;
    if found.len() > 1 {
        println!(
            "{name} holds {} EDIDs; the panel serves the first",
            found.len()
        );
    }
    let first = found.into_iter().next().context("it holds no EDID")?;
    match first.doubt {
        Some(doubt) => bail!("{doubt}"),
        None => Ok(first.bytes),
    }
}

/// Runs one panel, writes its files, and returns a summary.
fn show(model: &'static str, setup: &Setup) -> Result<String> {
    let (mut board, mut first, mut way) = (Board::new(model), String::new(), String::new());
    if let Some(edid) = &setup.edid {
        board = board.edid(edid.clone());
    }
    if let Some(chip) = setup.chip {
        board = board.behind(chip);
        first = format!("modprobe {}", chip.module);
        way = format!(" through {}", chip.name);
    }
    if setup.kernel == Kernel::Imx6ul {
        way = " of an i.MX6UL".into();
    }

    let machine = Machine::new(&format!("demo-{model}"), setup.kernel);
    let (machine, case) = if setup.desktop {
        way += " by Weston";
        (
            machine.with_desktop(),
            desktop::session(board, "demo", &first),
        )
    } else if setup.kernel == Kernel::Imx8mp {
        (machine, imx8mp::case(board)?)
    } else {
        (machine, board.case("demo", first + SCRIPT))
    };
    let place = format!("{}/{model}", setup.folder);
    let folder = top().join(&place);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;

    let boot = machine.boot(&[case])?;
    let outcome = &boot.outcomes[0];
    fs::write(folder.join("dmesg.txt"), boot.dmesg())?;
    if let Some(log) = outcome.recorded("weston.log") {
        fs::write(folder.join("weston.log"), log)?;
    }
    if let Some(console) = Frame::parse(outcome.recorded("console").unwrap_or_default())? {
        fs::write(folder.join("console.png"), console.png()?)?;
    }
    if setup.kernel == Kernel::Imx8mp {
        fs::write(folder.join("trace.vcd"), outcome.trace().vcd()?)?;
        let seen = imx8mp::verify(&boot).with_context(|| format!("see {place}/dmesg.txt"))?;
        return Ok(format!(
            "{model}: {seen}\n    files in {place}\n{}",
            imx8mp::UNSEEN
        ));
    }
    boot.check_health()?;

    let trace = outcome.trace().for_judge()?;
    let judged = auo_judge::judge(model, &trace)?;
    fs::write(folder.join("trace.vcd"), outcome.trace().vcd()?)?;
    let waveform = auo_judge::assess(model, &trace)?.svg(&trace);
    fs::write(folder.join("waveform.svg"), waveform)?;
    if let Some(error) = outcome.error() {
        fs::write(folder.join("frame.png"), dark(model)?.png()?)?;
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
    let frame = frame.map_or_else(|| dark(model), Ok)?;
    fs::write(folder.join("report.json"), format!("{report:#}\n"))?;
    fs::write(folder.join("frame.png"), frame.png()?)?;

    ensure!(lit, "the panel stayed dark; see {place}");
    ensure!(
        !setup.desktop || frame.count(desktop::BACKGROUND) > 0,
        "Weston drew no desktop; see {place}/weston.log"
    );
    if let Some(violation) = outcome.trace().violations(model)?.first() {
        bail!("the power sequence is out of limits: {violation}\n{judged}");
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
