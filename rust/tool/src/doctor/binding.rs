// SPDX-License-Identifier: GPL-2.0

//! Whether the panel's node has become a device, and the driver has taken that.

use auo_check::Found;

use super::{
    board::Board,
    devices::Device,
    log,
    module::DRIVER,
    report::{Stop, Walk},
};

pub(super) fn device<'a>(
    board: &'a Board,
    panel: &Found,
    walk: &mut Walk,
) -> Result<&'a Device, Stop> {
    let device = board
        .devices
        .panel(&panel.node)
        .ok_or_else(|| no_device(board, panel));
    walk.record("device", device, |device| format!("is {}", device.folder()))
}

/// The driver of the node above makes the device. Under `aux-bus` that is the display controller's.
fn no_device(board: &Board, panel: &Found) -> Stop {
    let problem = "the kernel has made no device of the panel's node";
    if let Err(stop) = board.blame_tree(
        panel,
        &["place", "bridge", "graph", "reference", "pin-taken"],
    ) {
        return stop;
    }
    match board.devices.unbound(&panel.node) {
        Some(parent) => board.lack(panel, parent).explaining(problem),
        None => Stop::wrong(
            "no-device",
            problem,
            "move the node to the root, unless the controller's driver supports an aux-bus",
        ),
    }
}

pub(super) fn driver(
    board: &Board,
    panel: &Found,
    device: &Device,
    walk: &mut Walk,
) -> Result<String, Stop> {
    match device.driver.as_deref() {
        Some(DRIVER) => {
            for complaint in board.log.complaints(&device.name) {
                walk.warn(complaint, log::fix(complaint, panel));
            }
            Ok(format!("{DRIVER} is bound"))
        }
        Some(other) => {
            // A module may have another name than its driver.
            let fix = match board.system.link_name(&format!("{}/driver/module", device.folder())) {
                Some(module) => format!("put `softdep {} pre: {DRIVER}` into a file in /etc/modprobe.d, rebuild the initramfs and reboot", module.replace('_', "-")),
                None => "that driver is built into the kernel, so remove its name from the panel's compatible".into(),
            };
            Err(Stop::wrong(
                "other-driver",
                format!("{other} has the panel, not {DRIVER}"),
                fix,
            ))
        }
        None => {
            // The kernel takes a link that goes only one way for a supplier, and waits for it.
            board.blame_tree(panel, &["reference", "graph", "pin-taken"])?;
            Err(unbound(board, panel, device))
        }
    }
}

fn unbound(board: &Board, panel: &Found, device: &Device) -> Stop {
    if device.waits().is_some() {
        return board.lack(panel, device);
    }
    if let Some(supplier) = board.devices.first_unbound(&panel.suppliers) {
        let stop = board.lack(panel, supplier);
        return stop
            .explaining("the panel's probe has to wait")
            .named("deferred");
    }

    match board.log.complaints(&device.name).pop() {
        Some(complaint) => {
            let cause = if complaint.starts_with("EDID") {
                "edid"
            } else {
                "probe-failed"
            };
            Stop::wrong(
                cause,
                format!("the driver has refused the panel: {complaint}"),
                log::fix(complaint, panel),
            )
        }
        None => Stop::wrong(
            "unbound",
            "no driver has the panel, and the log gives no reason",
            format!(
                "run `echo {} > /sys/bus/{}/drivers_probe` as root, and then this command again",
                device.name, device.bus
            ),
        ),
    }
}
