// SPDX-License-Identifier: GPL-2.0

//! What all stages read, and what `check` says of the running kernel's device tree.

use std::collections::{BTreeSet, HashMap};

use auo_check::{Finding, Found, Reference, Severity};

use super::{
    devices::{Device, Devices},
    log::Log,
    report::Stop,
    system::System,
};

/// The tree of the running kernel, with the overlays that were applied since it booted.
pub(super) const TREE: &str = "/sys/firmware/devicetree/base";

pub(super) struct Board {
    pub system: System,
    pub log: Log,
    pub devices: Devices,
    pub tree: auo_check::Report,
}

pub(super) fn is_within(node: &str, above: &str) -> bool {
    let rest = node.strip_prefix(above.trim_end_matches('/'));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

impl Board {
    /// What `check` says of `panel` and of the nodes around it, the errors first.
    pub fn findings<'a>(&'a self, panel: &Found) -> Vec<&'a Finding> {
        let only = self.tree.panels.len() == 1;
        let around = || {
            panel
                .suppliers
                .iter()
                .chain(&panel.senders)
                .chain(panel.references.iter().map(|it| &it.to))
                .chain([&panel.node])
        };
        // A broken link leaves no sender, so what lies beside the panel counts too.
        let beside = panel.node.rsplit_once('/').map_or("", |(parent, _)| parent);
        let concerns = |finding: &&Finding| {
            only || around().any(|node| is_within(&finding.node, node))
                || finding.rule == "graph" && is_within(&finding.node, beside)
        };

        let all = self.tree.findings.iter().chain(&self.tree.advice);
        let mut found = Vec::from_iter(all.filter(concerns));
        found.sort_by_key(|finding| finding.severity != Severity::Error);
        found
    }

    /// Stops the walk if the tree breaks one of `rules`, which would explain what a stage has seen.
    pub fn blame_tree(&self, panel: &Found, rules: &[&str]) -> Result<(), Stop> {
        let mut findings = self.findings(panel).into_iter();
        let error = findings.find(|it| it.severity == Severity::Error && rules.contains(&it.rule));
        error.map_or(Ok(()), |finding| Err(Stop::from_tree("tree", finding)))
    }

    /// A finding that may keep the panel dark, although no driver would notice.
    pub fn doubt(&self, panel: &Found) -> Option<&Finding> {
        let mut findings = self.findings(panel).into_iter();
        findings.find(|finding| is_doubt(finding, panel))
    }

    /// Why `device`, which `panel` needs, has no driver. The fault may lie with one that it uses.
    pub fn lack(&self, panel: &Found, device: &Device) -> Stop {
        let used = used_by(panel, &device.node);
        let waits = device.waits();
        let supplier = self
            .devices
            .first_unbound(&used)
            .filter(|_| waits.is_some());
        let device = supplier.unwrap_or(device);
        let stop = device.lack(&self.system, &self.log, &what_to_check(panel, &device.node));

        let used = used_by(panel, &device.node);
        let concerns = |node: &String| *node == device.node || used.contains(node);
        let mut findings = self.findings(panel).into_iter();
        let stop = match findings.find(|it| is_doubt(it, panel) && concerns(&it.node)) {
            Some(finding) => stop.because_of(finding),
            None => stop,
        };
        match waits.filter(|_| supplier.is_some()) {
            Some(waits) => stop.explaining(&waits).named("deferred"),
            None => stop,
        }
    }
}

fn is_doubt(finding: &Finding, panel: &Found) -> bool {
    match finding.rule {
        "polarity" | "misspelt" => true,
        "unread" | "reference" => finding.severity == Severity::Error,
        "backlight" => finding.node == panel.node,
        _ => false,
    }
}

/// The nodes that `node` uses, directly or not. The farthest come first.
fn used_by(panel: &Found, node: &str) -> Vec<String> {
    let mut uses: HashMap<&str, Vec<&Reference>> = HashMap::new();
    for reference in &panel.references {
        uses.entry(&reference.from).or_default().push(reference);
    }
    let (mut found, mut next) = (vec![node], 0);
    while let Some(own) = found.get(next) {
        let references = uses.remove(own).into_iter().flatten();
        found.extend(references.map(|it| it.to.as_str()));
        next += 1;
    }
    Vec::from_iter(found.drain(1..).rev().map(String::from))
}

/// The fix for a chip that does not answer its driver.
pub(super) fn what_to_check(panel: &Found, node: &str) -> String {
    let own = panel.references.iter().filter(|it| it.from == node);
    let supplies = own.filter(|it| it.property.ends_with("-supply"));
    let supplies = Vec::from_iter(BTreeSet::from_iter(supplies.map(|it| it.to.as_str())));
    let fix = "check that device's node, its address, its pins and its supplies";
    match supplies.is_empty() {
        true => fix.into(),
        false => format!("{fix}, which come from {}", supplies.join(" and ")),
    }
}
