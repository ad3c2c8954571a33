// SPDX-License-Identifier: GPL-2.0

//! What all stages read, and what `check` says of the running kernel's device tree.

use std::collections::BTreeSet;

use auo_check::{Finding, Found, Severity};

use super::{
    devices::{Device, Devices},
    log::{self, Log},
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
    /// The panel's node, and those that its picture depends on.
    pub fn around(panel: &Found) -> impl Iterator<Item = &String> {
        let used = panel.references.iter().map(|it| &it.to);
        let near = panel.suppliers.iter().chain(&panel.senders);
        near.chain(used).chain([&panel.node])
    }

    pub fn devices_at<'a>(&self, nodes: impl IntoIterator<Item = &'a String>) -> Vec<&Device> {
        let nodes = BTreeSet::from_iter(nodes);
        let devices = self.devices.0.iter();
        devices.filter(|it| nodes.contains(&it.node)).collect()
    }

    pub fn property(&self, node: &str, name: &str) -> Option<Vec<u8>> {
        self.system.bytes(&format!("{TREE}{node}/{name}"))
    }

    /// The kernel's latest complaints that name one of `nodes` or its device, or that have one of
    /// `words`. A deferral counts only while the device still waits.
    pub fn said_of<'a>(
        &self,
        nodes: impl IntoIterator<Item = &'a String>,
        words: &[&str],
    ) -> Vec<&str> {
        let nodes = Vec::from_iter(nodes);
        let devices = self.devices_at(nodes.iter().copied());
        let names = Vec::from_iter(devices.iter().map(|it| &it.name).chain(nodes));
        let waiting = Vec::from_iter(self.devices.0.iter().filter(|it| it.deferred.is_some()));

        log::quote(&self.log.0, |message| {
            let concerns = names.iter().any(|name| message.names(name))
                || words.iter().any(|word| message.text.contains(word));
            let waits = || waiting.iter().any(|it| message.names(&it.name));
            message.is_complaint() && concerns && (!message.is_deferral() || waits())
        })
    }

    /// What `check` says of `panel` and of the nodes around it, the errors first.
    pub fn findings<'a>(&'a self, panel: &Found) -> Vec<&'a Finding> {
        let only = self.tree.panels.len() == 1;
        // A broken link leaves no sender, so what lies beside the panel counts too.
        let beside = panel.node.rsplit_once('/').map_or("", |(parent, _)| parent);
        let concerns = |finding: &&Finding| {
            only || Self::around(panel).any(|node| is_within(&finding.node, node))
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
}

pub(super) fn is_doubt(finding: &Finding, panel: &Found) -> bool {
    match finding.rule {
        "polarity" | "misspelt" => true,
        "unread" | "reference" => finding.severity == Severity::Error,
        "backlight" => finding.node == panel.node,
        _ => false,
    }
}
