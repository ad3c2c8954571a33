// SPDX-License-Identifier: GPL-2.0

//! Whether the kernel has really given the devices around the panel their pads.
//!
//! A pad without an owner keeps the function that firmware left it, which may be the right one. So
//! nothing here proves that the panel is dark.

use auo_check::Found;

use super::{
    board::Board,
    devices::Device,
    pwm,
    report::{Stop, Walk},
    system::DEBUGFS,
};

/// Warns of each device that lacks its pads. Fails if the tree names pads that it has not got.
pub(super) fn examine(board: &Board, panel: &Found, walk: &mut Walk) -> Result<(), Stop> {
    let (system, folder) = (&board.system, format!("{DEBUGFS}/pinctrl"));
    let files = system.list(&folder).into_iter();
    let files = files.map(|controller| format!("{folder}/{controller}/pinmux-pins"));
    let files = files.filter(|file| system.exists(file));
    let pins = String::from_iter(files.filter_map(|file| system.text(&file)));
    if pins.is_empty() {
        return Ok(());
    }

    // A state that only sets pulls or strengths makes nobody a pad's owner.
    let states = system.text(&format!("{folder}/pinctrl-handles"));
    let has_pads = |device: &Device| {
        let start = format!("device: {} current state: ", device.name);
        let mut states = states.iter().flat_map(|states| states.lines());
        let state = states.find_map(|line| line.strip_prefix(&start));
        let is_owner = pins.split_whitespace().any(|word| word == device.name);
        is_owner || state.is_some_and(|state| state != "none")
    };

    let mut result = Ok(());
    for device in board.devices_at(Board::around(panel)) {
        let wanted = board.property(&device.node, "pinctrl-0");
        let is_bound = device.driver.is_some();
        let mut siblings = board.devices_at([&device.node]).into_iter();
        if is_bound && wanted.is_some_and(|it| !it.is_empty()) && !siblings.any(has_pads) {
            let problem = format!("the kernel has not given {} the pads in its pinctrl-0, so they may have another function", device.node);
            let fix = "give that node pinctrl-names = \"default\", and see that no other node has those pads";
            walk.warn(&problem, fix);
            result = result.and(Err(Stop::unknown(&problem, fix)));
        }
    }

    // The PWM's pad may also be named by the backlight, or by the pin controller for all time.
    let backlight = panel.backlight.iter().filter_map(|it| board.devices.of(it));
    let pwm = pwm::device(board, panel).filter(|it| it.bus == "platform");
    if let Some(pwm) = pwm.filter(|it| board.property(&it.node, "pinctrl-0").is_none()) {
        if !backlight.chain([pwm]).any(has_pads) && !pins.contains("(HOG) function pwm") {
            walk.warn(
                format!(
                    "the PWM {} owns no pad, so it may not reach the panel",
                    pwm.node
                ),
                "unless firmware sets that pad up, name it in the PWM's pinctrl-0",
            );
        }
    }
    result
}
