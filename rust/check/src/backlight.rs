// SPDX-License-Identifier: GPL-2.0

//! The `pwm-backlight` that a panel names.

use auo_core::{electrical::LedDriver, timing::Range};

use crate::{
    brightness::{self, is_inverted, least_level},
    host,
    panel::Panel,
    rail::Rail,
    report::Findings,
    spelling,
    tree::Node,
};

const NS_PER_S: u32 = 1_000_000_000;

/// `spare` is a backlight that nothing names.
pub(crate) fn check(panel: &Panel, spare: Option<Node>, findings: &mut Findings) {
    let Some(backlight) = panel.backlight() else {
        return check_missing(panel, spare, findings);
    };
    if !backlight.is_compatible("pwm-backlight") {
        return findings.note(
            "backlight",
            backlight,
            "not checked, as it is no pwm-backlight",
            "compare its frequency, least duty and delays with the datasheet",
        );
    }

    if !backlight.has("pwms") {
        let problem = "it has no pwms, so neither it nor the panel binds";
        findings.error("reference", backlight, problem, "add pwms");
    }
    brightness::check(panel, backlight, findings);
    let period = period_ns(backlight);
    // A reference that lacks a cell has its own finding.
    let has_pwm = !backlight.references("pwms", "#pwm-cells").is_empty();
    if let Some(range) = panel.electrical.pwm_hz.filter(|_| has_pwm) {
        check_frequency(panel, backlight, period, range, findings);
    }
    if let Some((range, period)) = panel.electrical.advised_pwm_hz.zip(period) {
        advise_frequency(backlight, period, range, findings);
    }
    check_duty(panel, backlight, period, findings);
    if let Some(led) = panel.electrical.led_driver {
        check_supply(panel, backlight, findings);
        check_delays(panel, backlight, led, findings);
    }
}

pub(crate) fn is_spare(node: &Node) -> bool {
    node.is_compatible("pwm-backlight") && node.is_enabled() && node.referrers().next().is_none()
}

/// A backlight that no panel names stays off if its node has a phandle, and otherwise comes on at
/// boot, long before the picture.
fn check_missing(panel: &Panel, spare: Option<Node>, findings: &mut Findings) {
    if let Some(spare) = spare.filter(|_| !spelling::is_given(panel, "backlight")) {
        findings.note(
            "backlight",
            panel.node,
            format!("the panel has no backlight, and nothing names {}, which then stays dark or shines without a picture", spare.path()),
            "if that is this panel's, name it as backlight",
        );
    }
}

/// The index of the period in `pwms`. The cells after the phandle are a channel and a period,
/// unless there is only one of them.
fn period_index(backlight: Node) -> Option<usize> {
    let pwm = backlight.follow("pwms")?;
    let channel_only = pwm
        .strings("compatible")
        .any(|name| name.starts_with("google,cros-ec-pwm"));
    let cells = pwm
        .cell("#pwm-cells")
        .filter(|&cells| cells > 0 && !channel_only)?;
    Some(cells.min(2) as usize)
}

fn period_ns(backlight: Node) -> Option<u32> {
    backlight
        .cells("pwms")
        .get(period_index(backlight)?)
        .copied()
}

fn periods(hertz: Range) -> Range {
    Range::new(NS_PER_S.div_ceil(hertz.max), NS_PER_S / hertz.min)
}

fn advise_frequency(backlight: Node, period: u32, hertz: Range, findings: &mut Findings) {
    let advised = periods(hertz);
    if !advised.contains(period) {
        findings.advise(
            "pwm-frequency",
            backlight,
            format!("the PWM's period is {period} ns; the datasheet gives no frequency, but that of a related panel allows only {} to {} Hz", hertz.min, hertz.max),
            format!("give pwms a period of {} to {} ns", advised.min, advised.max),
        );
    }
}

fn check_frequency(
    panel: &Panel,
    backlight: Node,
    period: Option<u32>,
    hertz: Range,
    findings: &mut Findings,
) {
    let allowed = periods(hertz);
    let limits = format!("the datasheet allows {} to {} Hz", hertz.min, hertz.max);

    // A table that only a slow PWM may have must still be right with the new period.
    let usual = panel.electrical.least_duty.unwrap_or(0);
    let shortest = match slow_limit(panel, period) {
        Some((hertz, _)) if !keeps_duty(backlight, usual) => NS_PER_S / hertz + 1,
        _ => allowed.min,
    };
    let action = if backlight.follow("pwms").is_some() && period_index(backlight).is_none() {
        "the controller chooses it; make sure that it has"
    } else {
        "give pwms"
    };
    let fix = format!("{action} a period of {shortest} to {} ns", allowed.max);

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

fn keeps_duty(backlight: Node, percent: u32) -> bool {
    least_level(backlight).is_some_and(|(least, full)| least * 100 >= u64::from(percent) * full)
}

/// The frequency below which the panel dims further, and how far, if `period` is that slow.
fn slow_limit(panel: &Panel, period: Option<u32>) -> Option<(u32, u32)> {
    let limit = panel.electrical.least_duty_below_hz;
    limit.filter(|&(hertz, _)| period.is_some_and(|period| period > NS_PER_S / hertz))
}

fn check_duty(panel: &Panel, backlight: Node, period: Option<u32>, findings: &mut Findings) {
    let Some(usual) = panel.electrical.least_duty else {
        return;
    };
    let percent = slow_limit(panel, period).map_or(usual, |(_, percent)| percent);
    if keeps_duty(backlight, percent) {
        return;
    }

    let lowest = match least_level(backlight) {
        // Rounded down, so that it never reads as the limit.
        Some((least, full)) => format!(
            "the lowest brightness is a duty of {} %",
            (least * 10_000 / full) as f64 / 100.0
        ),
        None => "without brightness-levels the duty goes down to almost 0".into(),
    };
    // A second source must be able to take the new table too.
    let least = if panel.generic { usual } else { percent };
    let rest = 100 - least;
    let fix = if is_inverted(backlight) {
        format!("set brightness-levels = <100 {rest} 90 80 60 30 0> and remove num-interpolated-steps, with a default-brightness-level up to 6")
    } else {
        format!("set brightness-levels = <{least} 100> and num-interpolated-steps = <{rest}>, with a default-brightness-level up to that")
    };
    findings.error(
        "least-duty",
        backlight,
        format!("{lowest}, but the datasheet's least is {percent} %"),
        fix,
    );
}

fn check_supply(panel: &Panel, backlight: Node, findings: &mut Findings) {
    // If the panel has the LED supply, that is on by now. Another rail feeds something else.
    let rail = Rail::of(backlight, "power-supply")
        .filter(|_| !spelling::is_given(panel, "backlight-supply"));
    let Some(rail) =
        rail.filter(|rail| rail.switch().is_ok() && !rail.is_logic() && !panel.is_vdd(rail))
    else {
        return;
    };
    // The finding on its voltage asks for another rail, in the right place.
    let unfit = panel
        .allowed("backlight-supply")
        .is_some_and(|allowed| !rail.fits(allowed));
    if unfit && rail.others(rail.source()).next().is_some() {
        return;
    }

    let path = panel.node.path();
    let fix = if host::keeps_fallback(panel) {
        format!(
            "give that regulator to {path} as backlight-supply, and keep it here for panel-lvds"
        )
    } else {
        format!("remove power-supply here, and give that regulator to {path} as backlight-supply")
    };
    findings.error(
        "led-supply",
        backlight,
        "pwm-backlight starts the PWM before its power-supply, but the LED supply must come first",
        fix,
    );
}

fn check_delays(panel: &Panel, backlight: Node, led: LedDriver, findings: &mut Findings) {
    let Range { min, max } = led.gap_ms;
    let limits = match max {
        u32::MAX => format!("{min} ms or more"),
        _ => format!("{min} to {max} ms"),
    };
    if backlight.pin("enable").is_none() {
        return findings.note("pwm-delay", backlight, format!("it has no enable-gpios, and the datasheet asks for {limits} between the PWM and the LED enable"), "give it the LED enable pin, unless the board keeps that order itself");
    }

    let advised = panel.descriptor.delays.led_gap;
    for property in ["post-pwm-on-delay-ms", "pwm-off-delay-ms"] {
        let given = backlight.cell(property);
        let state = given.map_or("missing".into(), |ms| ms.to_string());
        let (ms, fix) = (given.unwrap_or(0), format!("set {property} = <{advised}>"));
        if !led.gap_ms.contains(ms) {
            findings.error("pwm-delay", backlight, format!("{property} is {state}, but the datasheet asks for {limits} between the PWM and the LED enable"), fix);
        } else if ms < advised {
            findings.advise("pwm-delay", backlight, format!("{property} is {state}, which the datasheet allows, but that of a related panel asks for {advised} ms between the PWM and the LED enable"), fix);
        }
    }
}
