// SPDX-License-Identifier: GPL-2.0

//! A right board with one thing wrong: what the panel does, and what the two commands say.

use super::{
    boards::{findings, Right, Wire, BOARD},
    mistake::{How, Mistake},
};
use crate::{kernel_log, machine::board_name, Case, Kernel, Outcome, Trace};
use anyhow::{Context, Result};
use auo_check::Severity;
use serde_json::Value;
use std::{collections::BTreeSet, fmt, fs, path::Path};

const SCRIPT: &str = "
    modprobe -a fixed CHIP
    load, sleep 3000, try on, sleep 500
    high = read $HARDWARE/high
    doctor = doctor
    try off, sleep 300
    trace = read $HARDWARE/trace
";

pub enum Fault {
    None,
    Tree(Mistake),
    Wire(Wire),
}

pub struct Trial<'a> {
    pub right: &'a Right,
    pub fault: Fault,
}

impl fmt::Display for Trial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let board = &self.right.name;
        match &self.fault {
            Fault::None => write!(f, "{board}: no mistake"),
            Fault::Tree(mistake) => write!(f, "{board}: {mistake}"),
            Fault::Wire(wire) => write!(f, "{board}: pull the {}", wire.name),
        }
    }
}

/// Something that a command says.
pub struct Remark {
    pub text: String,
    /// The rule of `check` that it comes from.
    pub rule: Option<&'static str>,
    /// Whether it is an error or the doctor's cause, and not a doubt.
    pub is_sure: bool,
}

/// What came of a boot.
pub struct Seen {
    pub lit: bool,
    /// The limits that were broken.
    pub broken: BTreeSet<&'static str>,
    /// The doctor's cause, or `None` if it says that the panel is lit.
    pub cause: Option<Remark>,
    pub warnings: Vec<Remark>,
}

impl Trial<'_> {
    /// What `check` says beyond what it says of the right board. `file` is for the changed tree.
    pub fn check(&self, file: &Path) -> Result<Vec<Remark>> {
        let Fault::Tree(mistake) = &self.fault else {
            return Ok(Vec::new());
        };
        let tree = &self.right.tree;
        fs::copy(&tree.file, file)?;
        mistake.make(tree, file)?;

        let mut new = findings(file)?;
        fs::remove_file(file)?;
        // That there is no panel is a summary. The finding before it has to say why.
        new.retain(|it| !self.right.findings.contains(it) && it.rule != "no-panel");
        let new = new.into_iter();
        Ok(Vec::from_iter(new.map(|finding| Remark {
            text: finding.to_string().replace('\n', ""),
            rule: Some(finding.rule),
            is_sure: finding.severity == Severity::Error,
        })))
    }

    /// `None` for a board that cannot be booted.
    pub fn case(&self) -> Option<Case> {
        let (mut board, chip) = self.right.hardware.clone()?;
        match &self.fault {
            Fault::None => (),
            Fault::Tree(mistake) => board.mistake = Some(mistake.clone()),
            Fault::Wire(Wire { knob, .. }) => board = board.knob(knob.0, knob.1),
        }
        let script = SCRIPT.replace(
            " CHIP",
            &chip.map_or(String::new(), |it| format!(" {}", it.module)),
        );
        // A regulator takes a pin that a hog has, and then gives back a hold on the pin's module
        // that it never took. No other case can follow that.
        let ends = board
            .mistake
            .as_ref()
            .is_some_and(|it| it.how == How::AddUser && it.property == "gpio");
        let script = if ends { script + "poweroff" } else { script };
        Some(board.case(self.to_string(), script))
    }

    pub fn read(&self, outcome: &Outcome) -> Result<Seen> {
        let recorded = |key| {
            let bytes = outcome.recorded(key).with_context(|| {
                let error = outcome.error().unwrap_or("the guest has stopped".into());
                format!("{error}\n{}", kernel_log::text(&outcome.log))
            })?;
            anyhow::Ok(String::from_utf8_lossy(bytes).replace(&board_name(outcome.index, 0), BOARD))
        };
        let (high, report) = (recorded("high")?, recorded("doctor")?);
        let report: Value = serde_json::from_str(&report)?;
        let panel = &report["panels"][0];
        let node = panel["node"].as_str().context("the doctor has no panel")?;
        let remark = |it: &Value| {
            let [name, problem, fix] = ["name", "problem", "fix"].map(|key| it[key].as_str());
            Some(Remark {
                text: format!(
                    "{node}: {} [{}]  fix: {}",
                    problem?,
                    name.unwrap_or("warning"),
                    fix?
                ),
                rule: None,
                is_sure: name.is_some_and(|name| name != "unknown"),
            })
        };

        let model = self.right.hardware.as_ref().context("no hardware")?.0.model;
        // The ANX7625's driver ends the guest if it is unloaded before its panel has probed.
        let broken = if outcome.trace().rises("@end").is_empty() {
            Trace::parse(recorded("trace")?.lines())?.violations(model)?
        } else {
            outcome.trace().violations(model)?
        };
        let is_high = |line| high.lines().any(|it| it == line);
        let warnings = panel["warnings"].as_array().into_iter().flatten();
        Ok(Seen {
            // In its self test, a panel shows a pattern of its own.
            lit: is_high("lit") && !is_high("self_test"),
            broken: broken.iter().map(|it| it.name).collect(),
            cause: remark(&panel["cause"]),
            warnings: warnings.filter_map(remark).collect(),
        })
    }

    pub fn is_named_by(&self, remark: &Remark) -> bool {
        match &self.fault {
            Fault::None => false,
            Fault::Tree(mistake) => mistake.is_named_in(&remark.text, &self.right.tree),
            Fault::Wire(wire) => remark.text.contains(wire.name),
        }
    }
}

/// The command for the guest.
pub fn command() -> Result<Vec<u8>> {
    let file = Kernel::Stock.folders()?.1.join("auo-panel");
    fs::read(file).context("the guest is not built; run this through make")
}
