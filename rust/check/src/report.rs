// SPDX-License-Identifier: GPL-2.0

//! What a check finds.

use std::{collections::HashSet, fmt, hash::Hash};

use crate::{budget::ITEM, tree::Node};

/// The result of checking one device tree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The panels that were checked.
    pub panels: Vec<Found>,
    /// What is wrong, or could not be judged.
    pub findings: Vec<Finding>,
    /// What is worth knowing beyond the panel's own rules, such as what a wiring costs. All are
    /// notes.
    pub advice: Vec<Finding>,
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
    /// The path of its backlight's node.
    pub backlight: Option<String>,
    /// The paths of the nodes whose drivers its probe waits for. Each comes after those that it
    /// waits for itself.
    pub suppliers: Vec<String>,
    /// The paths of the devices that its video comes through, the nearest first.
    pub senders: Vec<String>,
    /// Each supply, pin, bus, clock or backlight that it and those devices use, directly or not.
    pub references: Vec<Reference>,
    /// Those of its senders that could be checked only in part.
    pub unknown: Vec<Unknown>,
    /// The Linux that its sender needs to make a device of it under `aux-bus`, such as `(6, 16)`.
    /// `None` if it is not there, or if any Linux that the module builds for will do.
    pub aux_bus_needs: Option<(u32, u32)>,
}

/// A controller or a bridge whose driver the check does not know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unknown {
    /// Its path.
    pub node: String,
    /// Its first compatible, if it has one.
    pub compatible: Option<String>,
    /// What of it was therefore not checked, such as "output port".
    pub unchecked: Vec<&'static str>,
}

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.compatible.as_ref().unwrap_or(&self.node);
        let unchecked = self.unchecked.join(", ");
        write!(
            f,
            "{name} is not known, so these were not checked: its {unchecked}"
        )
    }
}

/// A property by which one node uses another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// The path of the node that has the property.
    pub from: String,
    /// The property's name.
    pub property: String,
    /// The path of the node that it names.
    pub to: String,
}

/// How sure a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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

impl Finding {
    /// `None` if the tree's budget is spent.
    fn new(
        severity: Severity,
        rule: &'static str,
        node: Node,
        problem: impl Into<String>,
        fix: impl Into<String>,
    ) -> Option<Self> {
        let (problem, fix) = (problem.into(), fix.into());
        node.spend(ITEM + problem.len() + fix.len()).then(|| Self {
            severity,
            rule,
            node: node.path(),
            problem,
            fix,
        })
    }

    /// Its two lines in a report, with `word` in the place of its severity.
    pub fn display_as(&self, word: &str) -> String {
        let Self {
            rule,
            node,
            problem,
            fix,
            ..
        } = self;
        format!("{word}: {node}: {problem} [{rule}]\n  fix: {fix}")
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.display_as(self.severity.name()))
    }
}

#[derive(Default)]
pub(crate) struct Findings {
    list: Vec<Finding>,
    advice: Vec<Finding>,
}

impl Findings {
    pub fn add(
        &mut self,
        severity: Severity,
        rule: &'static str,
        node: Node,
        problem: impl Into<String>,
        fix: impl Into<String>,
    ) {
        self.list
            .extend(Finding::new(severity, rule, node, problem, fix));
    }

    pub fn error(
        &mut self,
        rule: &'static str,
        node: Node,
        problem: impl Into<String>,
        fix: impl Into<String>,
    ) {
        self.add(Severity::Error, rule, node, problem, fix);
    }

    pub fn note(
        &mut self,
        rule: &'static str,
        node: Node,
        problem: impl Into<String>,
        fix: impl Into<String>,
    ) {
        self.add(Severity::Note, rule, node, problem, fix);
    }

    pub fn advise(
        &mut self,
        rule: &'static str,
        node: Node,
        problem: impl Into<String>,
        fix: impl Into<String>,
    ) {
        self.advice
            .extend(Finding::new(Severity::Note, rule, node, problem, fix));
    }

    /// Adds what was found for each model that one node may be. What breaks a rule for only some
    /// of them is a note, as the board may never meet those, and advice must hold for all.
    pub fn merge(&mut self, models: Vec<(&str, Findings)>) {
        let each = || models.iter().map(|(_, own)| own);
        let findings = in_all(each().map(|own| own.list.iter()));
        let places = in_all(each().map(|own| own.list.iter().map(|it| (it.rule, &it.node))));
        let advice = in_all(each().map(|own| own.advice.iter()));

        let mut merged = Vec::new();
        for (label, own) in &models {
            for found in &own.list {
                let mut finding = found.clone();
                if !findings.contains(found) {
                    finding.problem = format!("with a {label}, {}", found.problem);
                }
                if !places.contains(&(found.rule, &found.node)) {
                    finding.severity = Severity::Note;
                }
                merged.push(finding);
            }
            let shared = own.advice.iter().filter(|it| advice.contains(it));
            self.advice.extend(shared.cloned());
        }
        drop_repeats(&mut merged);
        self.list.append(&mut merged);
    }

    pub fn nodes_with_errors(&self) -> HashSet<String> {
        let errors = self.list.iter().filter(|it| it.severity == Severity::Error);
        errors.map(|it| it.node.clone()).collect()
    }

    pub fn into_report(mut self, panels: Vec<Found>) -> Report {
        // Several panels, or several models of one, may have earned the same advice.
        drop_repeats(&mut self.advice);
        Report {
            panels,
            findings: self.list,
            advice: self.advice,
        }
    }
}

/// What each of the `lists` has.
fn in_all<T: Eq + Hash>(lists: impl Iterator<Item = impl Iterator<Item = T>>) -> HashSet<T> {
    let sets = lists.map(HashSet::from_iter);
    let common = |mut common: HashSet<T>, next: HashSet<T>| {
        common.retain(|it| next.contains(it));
        common
    };
    sets.reduce(common).unwrap_or_default()
}

fn drop_repeats(findings: &mut Vec<Finding>) {
    let mut seen = HashSet::new();
    findings.retain(|it| seen.insert(it.clone()));
}
