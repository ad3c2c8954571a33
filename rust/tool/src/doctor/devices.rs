// SPDX-License-Identifier: GPL-2.0

//! The devices that the kernel has made from the device tree, and which of them lack a driver.

use std::{collections::HashMap, iter};

use super::{
    log::Log,
    report::Stop,
    system::{System, DEBUGFS},
};

pub(super) struct Device {
    pub name: String,
    pub bus: String,
    pub node: String,
    pub driver: Option<String>,
    /// If its probe is deferred, the kernel's reason, which may be empty.
    pub deferred: Option<String>,
}

impl Device {
    pub fn folder(&self) -> String {
        format!("/sys/bus/{}/devices/{}", self.bus, self.name)
    }

    /// That it is deferred, and why if the kernel says so.
    pub fn waits(&self) -> Option<String> {
        let deferred = format!("the probe of {} is deferred", self.node);
        self.deferred.as_deref().map(|reason| match reason {
            "" => deferred,
            _ => format!("{deferred} ({reason})"),
        })
    }

    /// Why it has no driver. `fix` is for a probe that has failed.
    pub fn lack(&self, system: &System, log: &Log, fix: &str) -> Stop {
        let node = &self.node;
        if let Some(waits) = self.waits() {
            return Stop::wrong(
                "deferred",
                waits,
                "load or mend the driver of the device that it waits for",
            );
        }

        let failed = |problem: String| Stop::wrong("probe-failed", problem, fix);
        let failure = log.last(&format!(" {}: probe with driver", self.name));
        if let Some(cause) = log.complaints(&self.name).pop().or(failure) {
            return failed(format!("the driver of {node} has failed: {cause}"));
        }

        match self.module(system) {
            // The kernel itself logs nothing for a probe that has found no chip.
            Some(module) if system.exists(&format!("/sys/module/{module}")) => failed(format!(
                "the module {module} is loaded, but has not taken {node}"
            )),
            module => {
                let fix = match module {
                    Some(module) => format!("load it with `modprobe {module}`"),
                    None => "no module that is installed has its compatible, so correct that, or add its driver to the kernel's configuration".into(),
                };
                Stop::wrong("no-driver", format!("{node} has no driver"), fix)
            }
        }
    }

    /// The installed module that has a driver for it.
    fn module(&self, system: &System) -> Option<String> {
        let compatibles = system.text(&format!("{}/of_node/compatible", self.folder()))?;
        let aliases = system.text(&format!("/lib/modules/{}/modules.alias", system.release()))?;
        compatibles.split('\0').find_map(|compatible| {
            let alias = format!("alias of:N*T*C{compatible} ");
            aliases
                .lines()
                .find_map(|line| line.strip_prefix(&alias))
                .map(String::from)
        })
    }
}

pub(super) struct Devices(pub Vec<Device>);

impl Devices {
    pub fn read(system: &System) -> Self {
        let deferred = system
            .needed(&format!("{DEBUGFS}/devices_deferred"))
            .unwrap_or_default();
        let rows = deferred
            .lines()
            .map(|row| row.split_once('\t').unwrap_or((row, "")));
        let reasons: HashMap<_, _> = rows.collect();
        let reason = |name: &str| reasons.get(name).map(|reason| reason.trim().to_owned());

        let mut devices = Vec::new();
        for bus in system.list("/sys/bus") {
            for name in system.list(&format!("/sys/bus/{bus}/devices")) {
                let folder = format!("/sys/bus/{bus}/devices/{name}");
                let Some(node) = system.node_of(&folder) else {
                    continue;
                };
                // Unlike the list in debugfs, anyone can read this.
                let waiting = system.text(&format!("{folder}/waiting_for_supplier"));
                devices.push(Device {
                    driver: system.link_name(&format!("{folder}/driver")),
                    deferred: reason(&name)
                        .or(waiting.filter(|it| it == "1").map(|_| String::new())),
                    bus: bus.clone(),
                    name,
                    node,
                });
            }
        }
        Self(devices)
    }

    /// The device of a panel's node.
    pub fn panel(&self, node: &str) -> Option<&Device> {
        self.0.iter().find(|device| device.node == node)
    }

    /// The device that keeps `node` from working, if one does.
    ///
    /// A node such as a regulator inside a chip has no device, and is served by a node above it. One
    /// node may also have several devices, of which not all take a driver.
    pub fn unbound(&self, node: &str) -> Option<&Device> {
        let lineage = iter::successors(Some(node), |node| Some(node.rsplit_once('/')?.0));
        let of = |node: &str| Vec::from_iter(self.0.iter().filter(|device| device.node == node));
        let own = lineage.map(of).find(|own| !own.is_empty())?;

        let deferred = own
            .iter()
            .find(|it| it.driver.is_none() && it.deferred.is_some());
        let idle = own
            .first()
            .filter(|_| own.iter().all(|it| it.driver.is_none()));
        deferred.or(idle).copied()
    }

    /// Of `nodes`, the first that cannot work. One that only waits may be waiting for a later one.
    pub fn first_unbound(&self, nodes: &[String]) -> Option<&Device> {
        let unbound = nodes.iter().filter_map(|node| self.unbound(node));
        unbound.min_by_key(|device| device.deferred.is_some())
    }
}
