// SPDX-License-Identifier: GPL-2.0

//! What the driver itself says of the panel, and the backlight.

use auo_check::Found;
use auo_core::identify::Absence;

use super::{
    advice,
    board::Board,
    devices::Device,
    lack::what_to_check,
    picture::{self, Connector},
    pwm,
    report::{Stop, Walk},
    status::State,
};

const CLASS: &str = "/sys/class/backlight";
const NOT_KNOWN: &str = "is not known";

/// No datasheet of the five promises light at a lower duty.
const FAINTEST: f64 = 0.01;

/// No verdict keeps a bound panel dark by itself. The stages that it can fail come back to it.
pub(super) fn edid(panel: &Found, state: &State, walk: &mut Walk) -> Result<String, Stop> {
    let Some((verdict, reason)) = state.get("verdict").zip(state.get("reason")) else {
        return Ok(NOT_KNOWN.into());
    };
    let seen = format!("EDID {verdict}: {reason}");
    if ["mismatch", "corrupt"].contains(&verdict) {
        walk.warn(&seen, advice::fix(&seen, panel));
    }
    Ok(format!("{verdict}: {reason}"))
}

pub(super) fn power(
    board: &Board,
    panel: &Found,
    device: &Device,
    state: &State,
) -> Result<String, Stop> {
    let power = match state.get("power") {
        None => return Ok(NOT_KNOWN.into()),
        Some("lit") => return link(board, panel, state),
        Some(power) => power,
    };

    let stop = match state.get("failure") {
        Some("HPD") => lifeless(board, panel, "no-hpd", "no HPD from the panel"),
        None | Some("none") => picture::was_replaced(board, device)
            .err()
            .unwrap_or_else(not_enabled),
        Some(part) => {
            let problem = format!("the driver cannot switch {part} on");
            Stop::wrong("no-power", &problem, advice::fix(&problem, panel))
        }
    };
    Err(stop.explaining(&format!("a mode is set, but the panel is {power}")))
}

fn not_enabled() -> Stop {
    Stop::wrong(
        "not-enabled",
        "the display driver has not asked for light",
        "switch the output off and on again; if the panel stays dark, the display driver has given up, as it does when link training fails",
    )
}

/// What a lit panel says of itself. Off an AUX bus, an eDP panel can answer only with its EDID.
fn link(board: &Board, panel: &Found, state: &State) -> Result<String, Stop> {
    let no_edid = state.get("reason") == Some(&Absence::NoAnswer.to_string());
    let sink = state.get("sink");
    let silent = sink == Some("silent") || no_edid && state.get("link") == Some("eDP");

    match sink {
        Some("trained") => Ok("the driver has lit the panel, whose link is trained".into()),
        Some("untrained") => Err(untrained(board, panel)),
        _ if silent => Err(lifeless(
            board,
            panel,
            "no-answer",
            "the panel gives no answer on AUX",
        )),
        _ => Ok("the driver has lit the panel".into()),
    }
}

fn untrained(board: &Board, panel: &Found) -> Stop {
    const PROBLEM: &str = "the panel answers, but says that its link is not trained";
    let fix = "check both lanes of the cable, their order and their polarity";
    match board.blame_tree(panel, &["lanes", "bridge"]) {
        Err(stop) => stop.explaining(PROBLEM).named("untrained"),
        Ok(()) => Stop::wrong("untrained", PROBLEM, fix),
    }
}

/// A panel without any sign of life most likely has no VDD. But a bridge chip that does not work
/// passes no sign on, and looks the same.
fn lifeless(board: &Board, panel: &Found, name: &'static str, problem: &str) -> Stop {
    let mut findings = board.findings(panel).into_iter();
    let cause =
        findings.find(|it| it.rule == "pin-taken" || it.rule == "vdd" && it.node == panel.node);
    if let Some(finding) = board.doubt(panel).or(cause) {
        return Stop::from_tree(name, finding).explaining(problem);
    }

    let mut fix = advice::fix(problem, panel).to_owned();
    let own = panel.references.iter().filter(|it| it.from == panel.node);
    if let Some(vdd) = own.clone().find(|it| it.property == "power-supply") {
        fix += &format!("; VDD comes from {}", vdd.to);
    }
    if own.clone().any(|it| it.property.starts_with("hpd-gpio")) {
        fix += "; check the pin and the polarity in hpd-gpios";
    }
    if let Some(bridge) = bridges(panel).first() {
        fix += &format!(
            "; the answer has to pass {bridge}, so {}",
            what_to_check(panel, bridge)
        );
    }
    Stop::wrong(name, problem, fix)
}

/// All senders but the last, which is the controller.
fn bridges(panel: &Found) -> &[String] {
    panel.senders.split_last().map_or(&[], |(_, rest)| rest)
}

/// Unless the panel vouches for its link, a bridge that has complained may be sending nothing.
pub(super) fn senders(
    board: &Board,
    panel: &Found,
    connector: &Connector,
    state: &State,
) -> Result<(), Stop> {
    // The controller's own driver complains of much that does no harm.
    for device in board.devices_at(bridges(panel)) {
        let error = board.log.error_since_start(&device.name, connector.minor());
        if let Some(error) = error.filter(|_| state.get("sink") != Some("trained")) {
            let problem = format!("the driver of {} has logged an error", device.node);
            let stop = Stop::unknown(&problem, &what_to_check(panel, &device.node));
            return Err(stop.quoting(vec![error]));
        }
    }
    Ok(())
}

pub(super) fn backlight(board: &Board, panel: &Found, device: &Device) -> Result<String, Stop> {
    let system = &board.system;
    // A backlight that is dimmed over AUX belongs to the panel's own device.
    let node = panel.backlight.as_ref().unwrap_or(&device.node);
    let mut folders = system
        .list(CLASS)
        .into_iter()
        .map(|name| format!("{CLASS}/{name}"));
    let Some(folder) =
        folders.find(|it| system.node_of(&format!("{it}/device")).as_ref() == Some(node))
    else {
        return Ok("has no brightness control that could be found".into());
    };

    let read = |file| {
        system
            .needed(&format!("{folder}/{file}"))
            .unwrap_or_default()
    };
    let (brightness, most) = (read("brightness"), read("max_brightness"));
    let brighten = if brightness == most {
        "correct the backlight's brightness-levels and pwms".into()
    } else {
        format!("run `echo {most} > {folder}/brightness` as root")
    };
    if brightness == "0" {
        return Err(Stop::wrong("brightness", "the brightness is 0", brighten));
    }
    if read("bl_power") != "0" {
        let fix = format!("run `echo 0 > {folder}/bl_power` as root");
        return Err(Stop::wrong(
            "backlight-off",
            "the backlight is switched off in sysfs",
            fix,
        ));
    }

    let seen = format!("has the brightness {brightness} of {most}");
    let Some(duty) = pwm::light(board, panel).filter(|&duty| duty < FAINTEST) else {
        return Ok(seen);
    };
    let name = if duty > 0.0 {
        Stop::UNKNOWN
    } else {
        "brightness"
    };
    let problem = format!(
        "the backlight {seen}, but its PWM asks for light {:.2} % of the time",
        100.0 * duty
    );
    Err(Stop::wrong(name, problem, brighten))
}
