// SPDX-License-Identifier: GPL-2.0

//! Why a device that the panel needs has no driver.

use std::collections::{BTreeSet, HashMap};

use auo_check::{Found, Reference};

use super::{
    board::{is_doubt, Board},
    devices::Device,
    refusal,
    report::Stop,
    settings,
};

impl Board {
    /// Why `device`, which `panel` needs, has no driver. The fault may lie with one that it uses.
    pub fn lack(&self, panel: &Found, device: &Device) -> Stop {
        let used = used_by(panel, &device.node);
        let waits = device.waits();
        let supplier = self
            .devices
            .first_unbound(&used)
            .filter(|_| waits.is_some());
        let device = supplier.unwrap_or(device);
        let stop = self.own_fault(panel, device);
        let stop = stop.quoting(self.said_of([&device.node], &[]));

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

    fn own_fault(&self, panel: &Found, device: &Device) -> Stop {
        let (system, node) = (&self.system, &device.node);
        if let Some(waits) = device.waits() {
            let fix = "load or mend the driver of the device that it waits for";
            return Stop::wrong("deferred", waits, fix);
        }
        let failed = |problem| Stop::wrong("probe-failed", problem, what_to_check(panel, node));
        if self.log.ends_in_error(&device.name) {
            return failed(format!("the driver of {node} has failed"));
        }

        let problem = format!("{node} has no driver");
        let Some(module) = device.module(system) else {
            let fix = "no module that is installed has its compatible, so correct that, or add its driver to the kernel's configuration";
            return Stop::wrong("no-driver", problem, fix);
        };
        let set = settings::of_module(system, &module);
        let set = set.iter().map(|it| it.describe());
        // The kernel itself logs nothing for a probe that has found no chip.
        if system.exists(&format!("/sys/module/{module}")) {
            let problem = format!("the module {module} is loaded, but has not taken {node}");
            return failed(problem).noting(set);
        }
        match refusal::examine(self, &module) {
            Err(stop) => stop.explaining(&problem).named("no-driver"),
            Ok(()) => {
                let fix = format!("load it with `modprobe {module}`");
                Stop::wrong("no-driver", problem, fix).noting(set)
            }
        }
    }

    /// Stops the walk if the kernel was told to start no display driver.
    pub fn blame_nomodeset(&self) -> Result<(), Stop> {
        settings::option(&self.system, "nomodeset").map_or(Ok(()), |_| {
            Err(Stop::wrong(
                "nomodeset",
                "the kernel's command line has nomodeset, with which most display drivers refuse to start",
                "remove nomodeset, and reboot",
            ))
        })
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
    if supplies.is_empty() {
        return fix.into();
    }
    format!("{fix}, which come from {}", supplies.join(" and "))
}
