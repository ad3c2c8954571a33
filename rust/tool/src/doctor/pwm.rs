// SPDX-License-Identifier: GPL-2.0

//! The duty that the backlight's PWM really has.

use auo_check::Found;

use super::{board::Board, devices::Device, system::DEBUGFS};

/// debugfs cuts a channel's label to this many characters.
const LABEL: usize = 20;

/// The device that makes the PWM of the panel's backlight.
pub(super) fn device<'a>(board: &'a Board, panel: &Found) -> Option<&'a Device> {
    let backlight = panel.backlight.as_ref()?;
    let mut references = panel.references.iter();
    let pwm = references.find(|it| it.from == *backlight && it.property == "pwms")?;
    board.devices.of(&pwm.to)
}

/// For what share of the time the PWM asks for light, if debugfs says so.
pub(super) fn light(board: &Board, panel: &Found) -> Option<f64> {
    let backlight = panel.backlight.as_ref()?;
    let dump = board.system.text(&format!("{DEBUGFS}/pwm"))?;
    let channel = channel(&dump, &device(board, panel)?.name, &label(board, backlight))?;

    // Older kernels show only what was requested, and not every driver can read its hardware.
    let (requested, actual) = channel.split_once("actual").unwrap_or((&channel, ""));
    let is_inverse = requested.contains("inverse");
    let is_falling = has_falling_levels(board, backlight);
    let light = |state: &str| {
        let (duty, period) = times(state)?;
        let is_off = state.contains("disabled") || period == 0.0;
        // Hardware may show an inverse PWM as a normal one with the opposite duty.
        let is_opposite = is_falling ^ is_inverse ^ state.contains("inverse");
        Some(match duty / period {
            _ if is_off => 0.0,
            share if is_opposite => 1.0 - share,
            share => share,
        })
    };
    let requested = light(requested)?;
    Some(light(actual).map_or(requested, |actual| actual.min(requested)))
}

/// `of_pwm_get` labels a channel with its user's `pwm-names`, or else with that node's name.
fn label(board: &Board, user: &str) -> String {
    let names = board.property(user, "pwm-names");
    let own = user.rsplit('/').next().unwrap_or_default();
    let names = names.as_deref().map_or(own.into(), String::from_utf8_lossy);
    names.split(['\0', '@']).next().unwrap_or_default().into()
}

/// All that `dump` says of the channel of `chip` that has this `label`.
fn channel(dump: &str, chip: &str, label: &str) -> Option<String> {
    let heading = format!("/{chip}, ");
    let label = format!("({label:LABEL$.LABEL$}):");
    let mut lines = dump
        .lines()
        .skip_while(|line| !line.contains(&heading))
        .skip(1)
        .take_while(|line| line.starts_with(' '));
    let (_, first) = lines.find_map(|line| line.split_once(&label))?;
    let rest = lines.take_while(|line| line.starts_with("  "));
    Some(first.to_owned() + &String::from_iter(rest))
}

/// The duty and the period, from `20/100` or from an older kernel's `period: 100 ns duty: 20 ns`.
fn times(state: &str) -> Option<(f64, f64)> {
    let words = || state.split_whitespace();
    let after = |key| words().skip_while(|&word| word != key).nth(1);
    let pair = words().find_map(|word| word.split_once('/'));
    let (duty, period) = pair.or(after("duty:").zip(after("period:")))?;
    duty.parse().ok().zip(period.parse().ok())
}

/// A table that falls is how a tree says that its board inverts the PWM.
fn has_falling_levels(board: &Board, backlight: &str) -> bool {
    let table = board.property(backlight, "brightness-levels");
    let levels = table.as_deref().unwrap_or_default().chunks(4);
    // The cells are big-endian, so they compare as their bytes do.
    levels.clone().next() > levels.last()
}
