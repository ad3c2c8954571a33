// SPDX-License-Identifier: GPL-2.0

//! `check`: what the datasheets forbid in some device trees.

use std::{
    borrow::Cow,
    collections::HashSet,
    error::Error,
    io::{self, ErrorKind, Write},
    path::Path,
};

use auo_check::{Found, Report};
use serde::Serialize;

use crate::{
    cli::{CheckArgs, BOOTED},
    input,
    output::{self, Status},
};

/// One line of `--json`.
#[derive(Serialize)]
struct Line<'a> {
    file: Cow<'a, str>,
    errors: usize,
    panels: Vec<Panel<'a>>,
    findings: Vec<Finding<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    advice: Vec<Finding<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unknown: Vec<Unknown<'a>>,
}

#[derive(Serialize)]
struct Unknown<'a> {
    node: &'a str,
    compatible: Option<&'a str>,
    unchecked: &'a [&'static str],
}

#[derive(Serialize)]
struct Panel<'a> {
    node: &'a str,
    compatible: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    needs_linux: Option<String>,
}

#[derive(Serialize)]
struct Finding<'a> {
    severity: &'static str,
    rule: &'static str,
    node: &'a str,
    problem: &'a str,
    fix: &'a str,
}

pub fn run(args: &CheckArgs, out: &mut impl Write) -> io::Result<Status> {
    input::each(&args.files, out, check, |out, path, report| {
        if args.json {
            output::json(out, &line(path, &report))?
        } else {
            explain(out, path, &report)?
        }
        Ok(if report.errors() == 0 {
            Status::Good
        } else {
            Status::Bad
        })
    })
}

fn check(path: &Path) -> Result<Report, Box<dyn Error>> {
    let bytes = input::read(path, auo_check::MAX_INPUT).map_err(|error| {
        let advice = match (error.kind(), path == Path::new(BOOTED)) {
            (ErrorKind::NotFound, true) => "; this machine has no device tree, so name your board's .dtb",
            (ErrorKind::PermissionDenied, true) => "; only root can read it",
            (ErrorKind::IsADirectory, _) => "; for a folder such as /proc/device-tree: dtc -I fs -O dtb FOLDER | auo-panel check -",
            _ => "",
        };
        format!("{error}{advice}")
    })?;
    Ok(auo_check::check(&bytes)?)
}

fn explain(out: &mut impl Write, path: &Path, report: &Report) -> io::Result<()> {
    let count = |count: usize, noun: &str| match count {
        0 => format!("no {noun}"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    };

    for panel in &report.panels {
        writeln!(out, "{}: {}", panel.node, panel.compatible)?;
        if let Some(version) = needs_linux(panel) {
            writeln!(out, "  its controller needs Linux {version} for aux-bus")?;
        }
    }
    for finding in &report.findings {
        writeln!(out, "{finding}")?;
    }
    for advice in &report.advice {
        writeln!(out, "{}", advice.display_as("advice"))?;
    }
    let (panels, errors) = (
        count(report.panels.len(), "panel"),
        count(report.errors(), "error"),
    );
    write!(out, "{}: {panels}, {errors}", input::name(path))?;
    for sender in unknown(report) {
        write!(out, "; {sender}")?;
    }
    if report.panels.iter().any(|panel| panel.senders.is_empty()) {
        write!(out, "; no display controller was checked")?;
    }
    writeln!(out)
}

fn needs_linux(panel: &Found) -> Option<String> {
    let (major, minor) = panel.aux_bus_needs?;
    Some(format!("{major}.{minor}"))
}

/// Each unknown sender once, although several panels may have it.
fn unknown(report: &Report) -> impl Iterator<Item = &auo_check::Unknown> {
    let mut seen = HashSet::new();
    let all = report.panels.iter().flat_map(|panel| &panel.unknown);
    all.filter(move |sender| seen.insert(&sender.node))
}

fn line<'a>(path: &'a Path, report: &'a Report) -> Line<'a> {
    let panels = report.panels.iter().map(|panel| Panel {
        node: &panel.node,
        compatible: &panel.compatible,
        needs_linux: needs_linux(panel),
    });
    let entry = |finding: &'a auo_check::Finding| Finding {
        severity: finding.severity.name(),
        rule: finding.rule,
        node: &finding.node,
        problem: &finding.problem,
        fix: &finding.fix,
    };
    let unknown = unknown(report).map(|sender| Unknown {
        node: &sender.node,
        compatible: sender.compatible.as_deref(),
        unchecked: &sender.unchecked,
    });
    Line {
        file: path.to_string_lossy(),
        errors: report.errors(),
        panels: panels.collect(),
        findings: report.findings.iter().map(entry).collect(),
        advice: report.advice.iter().map(entry).collect(),
        unknown: unknown.collect(),
    }
}
