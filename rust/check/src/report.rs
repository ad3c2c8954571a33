// SPDX-License-Identifier: GPL-2.0

//! What a check finds.

use std::fmt;

use crate::tree::Node;

/// The result of checking one device tree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The panels that were checked.
    pub panels: Vec<Found>,
    /// What is wrong, or could not be judged.
    pub findings: Vec<Finding>,
}

impl Report {
    /// How many findings are errors.
    pub fn errors(&self) -> usize {
        self.findings
            .iter()
            .filter(|finding| finding.severity == Severity::Error)
            .count()
    }
}

/// A panel's node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// Its path.
    pub node: String,
    /// The compatible that the driver binds to.
    pub compatible: String,
}

/// How sure a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The datasheet or the driver forbids it.
    Error,
    /// The tree does not say enough to tell.
    Note,
}

impl Severity {
    /// The word in reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Note => "note",
        }
    }
}

/// One thing to look at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// How sure it is.
    pub severity: Severity,
    /// The name of the rule.
    pub rule: &'static str,
    /// The path of the node to change.
    pub node: String,
    /// What is wrong.
    pub problem: String,
    /// What to do.
    pub fix: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            severity,
            rule,
            node,
            problem,
            fix,
        } = self;
        write!(
            f,
            "{}: {node}: {problem} [{rule}]\n  fix: {fix}",
            severity.name()
        )
    }
}

#[derive(Default)]
pub(crate) struct Findings(Vec<Finding>);

impl Findings {
    pub fn error(
        &mut self,
        rule: &'static str,
        node: Node,
        problem: impl Into<String>,
        fix: impl Into<String>,
    ) {
        self.0.push(Finding {
            severity: Severity::Error,
            rule,
            node: node.path(),
            problem: problem.into(),
            fix: fix.into(),
        });
    }

    pub fn note(
        &mut self,
        rule: &'static str,
        node: Node,
        problem: impl Into<String>,
        fix: impl Into<String>,
    ) {
        self.error(rule, node, problem, fix);
        if let Some(finding) = self.0.last_mut() {
            finding.severity = Severity::Note;
        }
    }

    /// Adds what was found for each model that one node may be. What breaks a rule for only some
    /// of them is a note, as the board may never meet those.
    pub fn merge(&mut self, models: Vec<(&str, Findings)>) {
        let start = self.0.len();

        for (label, own) in &models {
            for finding in &own.0 {
                let alike =
                    |other: &Finding| (other.rule, &other.node) == (finding.rule, &finding.node);
                let mut finding = finding.clone();

                if !models.iter().all(|(_, other)| other.0.contains(&finding)) {
                    finding.problem = format!("with a {label}, {}", finding.problem);
                }
                if !models.iter().all(|(_, other)| other.0.iter().any(alike)) {
                    finding.severity = Severity::Note;
                }
                if !self.0[start..].contains(&finding) {
                    self.0.push(finding);
                }
            }
        }
    }
}

impl From<Findings> for Vec<Finding> {
    fn from(findings: Findings) -> Self {
        findings.0
    }
}
