// SPDX-License-Identifier: GPL-2.0

//! The devices that the kernel has made from the device tree, and which of them lack a driver.

use std::{collections::HashMap, iter};

use super::system::{System, DEBUGFS};

/// The name of both simplefb and simpledrm.
pub(super) const FIRMWARES_DRIVER: &str = "simple-framebuffer";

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

    /// Whether it only shows the picture that firmware has set up, and drives no panel.
    pub fn is_firmwares(&self) -> bool {
        self.driver.as_deref() == Some(FIRMWARES_DRIVER)
    }

    /// That it is deferred, and why if the kernel says so.
    pub fn waits(&self) -> Option<String> {
        let deferred = format!("the probe of {} is deferred", self.node);
        self.deferred.as_deref().map(|reason| match reason {
            "" => deferred,
            _ => format!("{deferred} ({reason})"),
        })
    }

    /// The installed module that has a driver for it.
    pub fn module(&self, system: &System) -> Option<String> {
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

    /// The device of `node`.
    pub fn of(&self, node: &str) -> Option<&Device> {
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
