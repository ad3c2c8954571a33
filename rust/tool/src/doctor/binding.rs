// SPDX-License-Identifier: GPL-2.0

//! Whether the panel's node has become a device, and the driver has taken that.

use auo_check::Found;

use super::{
    advice,
    board::Board,
    devices::Device,
    module::DRIVER,
    report::{Stop, Walk},
    settings,
};

pub(super) fn device<'a>(
    board: &'a Board,
    panel: &Found,
    walk: &mut Walk,
) -> Result<&'a Device, Stop> {
    let device = board
        .devices
        .of(&panel.node)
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
    if let Err(stop) = has_aux_bus(board, panel).and(board.blame_nomodeset()) {
        return stop.explaining(problem);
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

/// Stops the walk if this kernel is from before the controller's driver learnt of `aux-bus`.
fn has_aux_bus(board: &Board, panel: &Found) -> Result<(), Stop> {
    let release = board.system.release();
    let parts = release.split(|it: char| !it.is_ascii_digit());
    let mut numbers = parts.map_while(|it| it.parse().ok());
    let running = numbers.next().zip(numbers.next());
    match panel.aux_bus_needs.zip(running) {
        Some((needed @ (major, minor), running)) if running < needed => Err(Stop::wrong(
            "old-kernel",
            format!("its controller's driver supports aux-bus only from Linux {major}.{minor} on, and this is {release}"),
            "boot a newer kernel, or move the panel's node out of aux-bus to the root",
        )),
        _ => Ok(()),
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
                walk.warn(complaint, advice::fix(complaint, panel));
            }
            Ok(format!("{DRIVER} is bound"))
        }
        Some(other) => Err(Stop::wrong(
            "other-driver",
            format!("{other} has the panel, not {DRIVER}"),
            how_to_come_first(board, device),
        )),
        None => {
            // The kernel takes a link that goes only one way for a supplier, and waits for it.
            board.blame_tree(panel, &["reference", "graph", "pin-taken"])?;
            Err(unbound(board, panel, device))
        }
    }
}

fn how_to_come_first(board: &Board, device: &Device) -> String {
    // A module may have another name than its driver.
    let link = format!("{}/driver/module", device.folder());
    let Some(module) = board.system.link_name(&link) else {
        return "that driver is built into the kernel, so remove its name from the panel's compatible".into();
    };
    let line = format!("softdep {} pre: {DRIVER}", module.replace('_', "-"));
    let mut set = settings::of_module(&board.system, &module).into_iter();
    match set.find(|it| settings::canonical(&it.text) == settings::canonical(&line)) {
        Some(set) => format!("{} already, so make the initramfs again, with that file and {DRIVER} in it, and reboot", set.describe()),
        None => format!("put `{line}` into a file in /etc/modprobe.d, rebuild the initramfs and reboot"),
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

    if board.log.ends_in_error(&device.name) {
        let complaint = board.log.complaints(&device.name).pop().unwrap_or_default();
        let name = if complaint.starts_with("EDID") {
            "edid"
        } else {
            "probe-failed"
        };
        let fix = advice::fix(complaint, panel);
        return Stop::wrong(name, "the driver has refused the panel", fix);
    }

    let file = format!("{}/driver_override", device.folder());
    let is_other = |name: &String| !["", "(null)", DRIVER].contains(&name.as_str());
    if let Some(other) = board.system.text(&file).filter(is_other) {
        let problem = format!("the panel's driver_override reserves it for {other}");
        let fix = format!("run `echo > {file}` as root, and then this command again");
        return Stop::wrong("unbound", problem, fix);
    }
    Stop::wrong(
        "unbound",
        "no driver has the panel, and no probe is known to have failed",
        format!(
            "run `echo {} > /sys/bus/{}/drivers_probe` as root, and then this command again",
            device.name, device.bus
        ),
    )
}
