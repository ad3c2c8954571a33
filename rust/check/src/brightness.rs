// SPDX-License-Identifier: GPL-2.0

//! The table of a `pwm-backlight`, and how much light each brightness gives.

use crate::{panel::Panel, rail::Rail, report::Findings, tree::Node};

const RULE: &str = "backlight";
const LEVELS: &str = "brightness-levels";
const DEFAULT: &str = "default-brightness-level";
const STEPS: &str = "num-interpolated-steps";

pub(crate) fn check(panel: &Panel, backlight: Node, findings: &mut Findings) {
    let count = backlight.cells(LEVELS).len();
    let mut refused = |lack: String, fix: String| {
        let problem = format!("pwm-backlight does not bind if {LEVELS} {lack}");
        findings.error(RULE, backlight, problem, fix);
    };
    match backlight.cell(DEFAULT) {
        _ if count == 0 => return,
        None => {
            let fix = format!("add {DEFAULT} = <{}>", (count as u64 - 1) * steps(backlight));
            refused(format!("comes without {DEFAULT}"), fix);
        }
        Some(_) if count == 1 && backlight.cell(STEPS) > Some(0) => {
            refused("has one level to interpolate".into(), format!("add a level, or remove {STEPS}"));
        }
        // The user's programs may turn it up, so it is no error.
        Some(default) if is_dark(backlight, default) => findings.note(
            RULE,
            backlight,
            format!("{DEFAULT} is {default}, which gives no light, so the screen stays dark until a program turns it up"),
            format!("set {DEFAULT} to the number of a brighter level"),
        ),
        Some(_) => (),
    }

    let rails = [
        Rail::of(backlight, "power-supply"),
        panel.rail("backlight-supply"),
    ];
    let is_switched = rails.iter().flatten().any(|rail| rail.switch().is_ok());
    if is_inverted(backlight) && !is_switched && backlight.pin("enable").is_none() {
        findings.note(
            RULE,
            backlight,
            format!("{LEVELS} falls, so off, which is a duty of 0, is full light, and nothing else switches the light"),
            format!("let {LEVELS} rise, and add PWM_POLARITY_INVERTED to pwms, or remove it if it is there"),
        );
    }
}

/// The levels as shares of light, and the level of full light.
fn levels(backlight: Node) -> Option<(Vec<u64>, u64)> {
    let mut levels = Vec::from_iter(backlight.cells(LEVELS).into_iter().map(u64::from));
    let full = levels.iter().copied().max()?;
    if is_inverted(backlight) {
        levels.iter_mut().for_each(|level| *level = full - *level);
    }
    Some((levels, full))
}

fn steps(backlight: Node) -> u64 {
    backlight.cell(STEPS).unwrap_or(1).max(1).into()
}

fn is_dark(backlight: Node, brightness: u32) -> bool {
    let (steps, brightness) = (steps(backlight), u64::from(brightness));
    let levels = levels(backlight).unwrap_or_default().0;
    let level = match *levels
        .get((brightness / steps) as usize..)
        .unwrap_or_default()
    {
        [from, to, ..] => {
            let change = from.abs_diff(to) * (brightness % steps) / steps;
            Some(if from < to {
                from + change
            } else {
                from - change
            })
        }
        // The driver takes its highest brightness for any that is higher.
        _ => levels.last().copied(),
    };
    brightness == 0 || level == Some(0)
}

/// A table that falls is for a board that inverts the PWM.
pub(crate) fn is_inverted(backlight: Node) -> bool {
    let levels = backlight.cells(LEVELS);
    levels.first() > levels.last()
}

/// The least level that lights the panel, and the level of full duty.
pub(crate) fn least_level(backlight: Node) -> Option<(u64, u64)> {
    let (levels, full) = levels(backlight).filter(|&(_, full)| full > 0)?;

    // At brightness 0 the light is off, even if the first level is not 0. So the stretch between two
    // levels counts from its first step on.
    let steps = steps(backlight);
    let least = levels.windows(2).filter_map(|pair| {
        let (from, to) = (pair[0], pair[1]);
        let change = from.abs_diff(to) / steps;
        match (from, to) {
            (0, 0) => None,
            (_, 0) => (steps > 1).then_some(change.max(1)),
            _ if from < to => Some((from + change).max(1)),
            _ => Some(to),
        }
    });
    Some((least.min().unwrap_or(full), full))
}
