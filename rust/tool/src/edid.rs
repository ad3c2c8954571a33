// SPDX-License-Identifier: GPL-2.0

//! `edid`: the driver's verdict on each EDID in some files.

mod sibling;

use std::{
    borrow::Cow,
    error::Error,
    io::{self, Write},
    path::Path,
};

use auo_core::{
    descriptor::Descriptor,
    edid::{self, Edid, BLOCK},
    identify::{recognise, Expected, Finding},
};
use auo_dump::Dump;
use serde::Serialize;

use crate::{
    cli::EdidArgs,
    describe, input,
    mode::{self, Mode},
    output::{self, field, Status},
};

/// One line of `--json`.
#[derive(Serialize)]
struct Line<'a> {
    file: Cow<'a, str>,
    panel: Option<&'static str>,
    verdict: &'static str,
    reason: String,
    modes: Vec<Mode>,
    /// The compatible to write, if the verdict does not confirm one and a model's would fit.
    #[serde(skip_serializing_if = "Option::is_none")]
    compatible: Option<Cow<'static, str>>,
}

pub fn run(args: &EdidArgs, out: &mut impl Write) -> io::Result<Status> {
    let expected = args.expect.map_or(Expected::Any, Expected::Panel);

    input::each(&args.files, out, read, |out, path, dumps| {
        let mut status = Status::Good;
        for (index, dump) in dumps.iter().enumerate() {
            let mut name = input::name(path);
            if dumps.len() > 1 {
                name += &format!(", EDID {} of {}", index + 1, dumps.len());
            }
            if let Some(doubt) = dump.doubt {
                out.flush()?;
                status = output::trouble(name, doubt);
                continue;
            }

            let finding = Finding::new(expected, Ok(&dump.bytes));
            if !finding.verdict.is_confirmed() {
                status = status.max(Status::Bad);
            }
            if args.json {
                output::json(out, &line(path, &finding, dump))?;
            } else {
                writeln!(out, "{name}: {}", finding.verdict.name())?;
                explain(out, &finding, expected, dump)?;
            }
        }
        Ok(status)
    })
}

fn read(path: &Path) -> Result<Vec<Dump>, Box<dyn Error>> {
    Ok(auo_dump::find(&input::read(path, auo_dump::MAX_INPUT)?)?)
}

/// What the driver would log, and where the EDID is that it would not find.
fn reason(finding: &Finding<'_>, dump: &Dump) -> String {
    match dump.misplaced {
        Some(misplaced) => format!("{finding}; {misplaced}"),
        None => finding.to_string(),
    }
}

/// The supported model that the EDID belongs to, whichever was expected.
fn model(finding: &Finding<'_>) -> Option<&'static str> {
    Some(recognise(finding.edid()?)?.model)
}

fn sibling(finding: &Finding<'_>, dump: &Dump) -> Option<&'static Descriptor> {
    sibling::nearest(&dump.bytes).filter(|_| !finding.verdict.is_confirmed())
}

fn line<'a>(path: &'a Path, finding: &Finding<'_>, dump: &Dump) -> Line<'a> {
    let modes = finding.modes();
    let modes = modes.iter().enumerate();
    Line {
        file: path.to_string_lossy(),
        panel: model(finding),
        verdict: finding.verdict.name(),
        reason: reason(finding, dump),
        modes: modes.map(|(i, timing)| Mode::new(timing, i == 0)).collect(),
        compatible: sibling(finding, dump).map(|panel| panel.compatible.to_string_lossy()),
    }
}

fn explain(
    out: &mut impl Write,
    finding: &Finding<'_>,
    expected: Expected,
    dump: &Dump,
) -> io::Result<()> {
    field(out, "reason", reason(finding, dump))?;
    if let Some(model) = model(finding) {
        field(out, "panel", model)?;
    }
    if let Some(edid) = finding.edid() {
        decode(out, edid, &dump.bytes)?;
        if let Some(panel) = expected
            .panel()
            .filter(|p| !p.limits.allow(&edid.preferred()))
        {
            field(out, "limits", describe::limits(&panel.limits))?;
        }
    }

    field(out, "driver", finding.action())?;
    for timing in finding.modes().iter() {
        field(out, "", mode::modeline(timing))?;
    }
    if let Some(panel) = sibling(finding, dump) {
        describe::paragraph(out, "sibling", &sibling::advice(panel))?;
    }
    Ok(())
}

fn decode(out: &mut impl Write, edid: &Edid<'_>, bytes: &[u8]) -> io::Result<()> {
    field(out, "EDID ID", edid.id())?;
    for text in edid.texts() {
        field(out, "text", format_args!("\"{text}\""))?;
    }
    if let (width @ 1.., height) = edid.size_mm() {
        field(out, "size", format_args!("{width} x {height} mm"))?;
    }
    for timing in edid.timings() {
        let hertz = mode::refresh_hz(&timing);
        field(out, "timing", format_args!("{timing}, {hertz:.2} Hz"))?;
    }

    let announced = edid.extension_count();
    if announced > 0 {
        let blocks = bytes.chunks(BLOCK).skip(1).filter_map(<[u8]>::first_chunk);
        let found = blocks.clone().count();
        let intact = blocks.filter(|block| edid::is_extension(block)).count();
        let mut counts = format!("{announced} announced, {intact} intact");
        if let missing @ 1.. = usize::from(announced).saturating_sub(found) {
            counts += &format!(", {missing} not found in the file");
        }
        field(out, "extensions", counts)?;
    }
    Ok(())
}
