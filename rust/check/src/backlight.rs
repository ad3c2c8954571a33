// SPDX-License-Identifier: GPL-2.0

//! The `pwm-backlight` that a panel names.

use auo_core::{electrical::LedDriver, timing::Range};

use crate::{panel::Panel, report::Findings, tree::Node};

const NS_PER_S: u32 = 1_000_000_000;

pub(crate) fn check(panel: &Panel, findings: &mut Findings) {
    let Some(backlight) = panel.node.follow("backlight") else {
        return;
    };
    if !backlight.is_compatible("pwm-backlight") {
        return findings.note(
            "backlight",
            backlight,
            "not checked, as it is no pwm-backlight",
            "compare its frequency, least duty and delays with the datasheet",
        );
    }

    let period = period_ns(backlight);
    if let Some(range) = panel.electrical.pwm_hz {
        check_frequency(backlight, period, range, findings);
    }
    check_duty(panel, backlight, period, findings);
    if let Some(led) = panel.electrical.led_driver {
        check_supply(panel, backlight, findings);
        check_delays(backlight, led, findings);
    }
}

/// The cells after the phandle are a channel and a period, unless there is only one of them.
fn period_ns(backlight: Node) -> Option<u32> {
    let pwm = backlight.follow("pwms")?;
    let channel_only = pwm
        .strings("compatible")
        .any(|name| name.starts_with("google,cros-ec-pwm"));
    let index = pwm
        .cell("#pwm-cells")
        .filter(|&cells| cells > 0 && !channel_only)?
        .min(2);
    backlight.cells("pwms").get(index as usize).copied()
}

fn check_frequency(backlight: Node, period: Option<u32>, hertz: Range, findings: &mut Findings) {
    let allowed = Range::new(NS_PER_S.div_ceil(hertz.max), NS_PER_S / hertz.min);
    let limits = format!("the datasheet allows {} to {} Hz", hertz.min, hertz.max);
    let fix = format!(
        "give pwms a period of {} to {} ns",
        allowed.min, allowed.max
    );

    match period {
        Some(period) if allowed.contains(period) => (),
        Some(period @ 1..) => {
            let frequency = f64::from(NS_PER_S) / f64::from(period);
            findings.error(
                "pwm-frequency",
                backlight,
                format!("the PWM's period of {period} ns makes {frequency:.1} Hz, but {limits}"),
                fix,
            );
        }
        _ => findings.note(
            "pwm-frequency",
            backlight,
            format!("pwms gives no period; {limits}"),
            fix,
        ),
    }
}

/// The least level that lights the panel, and the level of full duty.
fn least_level(backlight: Node) -> Option<(u64, u64)> {
    let mut levels: Vec<u64> = backlight
        .cells("brightness-levels")
        .into_iter()
        .map(u64::from)
        .collect();
    let full = levels.iter().copied().max().filter(|&full| full > 0)?;
    // A table that falls is for a board that inverts the PWM.
    if levels.first() > levels.last() {
        levels.iter_mut().for_each(|level| *level = full - *level);
    }

    // Brightness 0 is off whatever its level, so each stretch counts from its first step on.
    let steps = u64::from(backlight.cell("num-interpolated-steps").unwrap_or(1).max(1));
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

fn check_duty(panel: &Panel, backlight: Node, period: Option<u32>, findings: &mut Findings) {
    let slow = |&(hertz, _): &(u32, u32)| period.is_some_and(|period| period > NS_PER_S / hertz);
    let relaxed = panel.electrical.least_duty_below_hz.filter(slow);
    let Some(percent) = relaxed
        .map(|(_, percent)| percent)
        .or(panel.electrical.least_duty)
    else {
        return;
    };

    let lowest = match least_level(backlight) {
        Some((least, full)) if least * 100 >= u64::from(percent) * full => return,
        // Rounded down, so that it never reads as the limit.
        Some((least, full)) => format!(
            "the lowest brightness is a duty of {} %",
            (least * 10_000 / full) as f64 / 100.0
        ),
        None => "without brightness-levels the duty goes down to almost 0".into(),
    };
    findings.error(
        "least-duty",
        backlight,
        format!("{lowest}, but the datasheet's least is {percent} %"),
        format!("set brightness-levels = <{percent} 100> and num-interpolated-steps = <{}>, with a default-brightness-level up to that", 100 - percent),
    );
}

fn check_supply(panel: &Panel, backlight: Node, findings: &mut Findings) {
    let Some(supply) = backlight.follow("power-supply") else {
        return;
    };
    // The panel's own supply is on by then. Another one feeds something else.
    if !panel.node.has("backlight-supply") && !supply.has("regulator-always-on") {
        findings.error("led-supply", backlight, "pwm-backlight starts the PWM before its power-supply, but the LED supply must come first", format!("remove power-supply here, and give that regulator to {} as backlight-supply", panel.node.path()));
    }
}

fn check_delays(backlight: Node, led: LedDriver, findings: &mut Findings) {
    let Range { min, max } = led.gap_ms;
    let limits = match max {
        u32::MAX => format!("{min} ms or more"),
        _ => format!("{min} to {max} ms"),
    };
    if !backlight.has("enable-gpios") {
        return findings.note("pwm-delay", backlight, format!("it has no enable-gpios, and the datasheet asks for {limits} between the PWM and the LED enable"), "give it the LED enable pin, unless the board keeps that order itself");
    }

    for property in ["post-pwm-on-delay-ms", "pwm-off-delay-ms"] {
        let state = match backlight.cell(property) {
            Some(ms) if led.gap_ms.contains(ms) => continue,
            Some(ms) => ms.to_string(),
            None => "missing".into(),
        };
        findings.error("pwm-delay", backlight, format!("{property} is {state}, but the datasheet asks for {limits} between the PWM and the LED enable"), format!("set {property} = <{min}>"));
    }
}
