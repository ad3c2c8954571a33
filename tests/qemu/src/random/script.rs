// SPDX-License-Identifier: GPL-2.0

//! A random script, and its wording for our driver and for the kernel's.

use super::rig::{Rig, Trait};
use crate::{is_edp, peers};
use fastrand::Rng;

/// The milliseconds after which either driver, or a display driver, does something by itself.
const DEADLINES: [u32; 8] = [100, 240, 300, 510, 750, 1000, 2000, 30_000];

/// A request of a DRM client's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    On,
    Off,
    Modes,
}

/// Any order of these is a script, so that any can be taken away when a case is shrunk.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// The panel's driver is loaded. Every script starts with this.
    Load,
    Ask(Request),
    /// The same, with the board's call of this number failing. The kernel's driver is spared that.
    Fail(u32, Request),
    Sleep(u32),
    Brightness(bool),
    BlPower(bool),
    Suspend,
    Rebind,
    Reload,
    Linger(bool),
    /// An eDP panel defers its next so many reads.
    Defer(u32),
    /// One that has power stops answering until VDD has fallen.
    Hang,
    /// Its link stops training until then.
    LoseLink,
    /// The rail's other user lets it go, or takes a count while the panel is on.
    Neighbour,
}

use {Request::*, Step::*};

impl Step {
    pub fn request(self) -> Option<Request> {
        match self {
            Ask(request) | Fail(_, request) => Some(request),
            _ => None,
        }
    }

    /// Whether the panel's driver is unbound in it, and then bound again.
    pub fn unbinds(self) -> bool {
        matches!(self, Rebind | Reload)
    }
}

pub fn random(rng: &mut Rng) -> Vec<Step> {
    let length = rng.usize(10..30);
    // Some scripts leave the display alone at first, so that firmware's picture gets its turn.
    let idle = rng.usize(..8).saturating_sub(3);

    let step = |index| match rng.u8(if index < idle { 58 } else { 0 }..100) {
        0..22 => Ask(On),
        22..39 => Ask(Off),
        39..42 => Defer(rng.u32(1..7)),
        42..47 => Ask(Modes),
        47..53 => Fail(rng.u32(1..8), [On, Off, Off, Modes][rng.usize(..4)]),
        53..55 => [Hang, LoseLink][rng.usize(..2)],
        55..58 => Neighbour,
        58..61 => [Rebind, Reload][rng.usize(..2)],
        61..63 => Linger(rng.bool()),
        63..67 => Brightness(rng.u8(..3) > 0),
        67..71 => BlPower(rng.u8(..3) > 0),
        71..77 => Suspend,
        77..80 => Ask(Modes),
        _ => Sleep(DEADLINES[rng.usize(..DEADLINES.len())] - 30 + rng.u32(..60)),
    };
    let mut steps = Vec::from_iter([Load].into_iter().chain((0..length).map(step)));

    // Chance alone would seldom hang a panel in the moment for which it lingers.
    let at = rng.usize(1..steps.len() * 8);
    if at < steps.len() {
        steps.splice(at..at, [Ask(On), Ask(Off), Hang, Ask(On)]);
    }
    steps
}

/// Leaves out the steps that mean nothing on this board, or at that point.
pub fn possible(rig: &Rig, steps: &[Step]) -> Vec<Step> {
    // A chip's own driver survives neither a failing call nor being unbound at any moment.
    let plain = rig.chip().is_none();
    let (mut on, mut sound, mut joined) = (false, true, false);

    let mut is_possible = |step: &Step| {
        match *step {
            Fail(..) | Rebind | Reload if !plain => return false,
            LoseLink if !on || !sound => return false,
            Defer(_) | Hang | LoseLink | Linger(_) if !is_edp(rig.model) => return false,
            // By raising the rail, it would break the off time itself.
            Neighbour if !rig.has(Trait::Neighbour) || !(joined || on && sound) => return false,
            Neighbour => joined = !joined,
            Ask(On) => on = true,
            Ask(Off) | Rebind | Reload => (on, sound) = (false, true),
            Fail(_, request) => (on, sound) = (on || request == On, false),
            _ => (),
        }
        true
    };
    let mut steps = Vec::from_iter(steps.iter().copied().filter(&mut is_possible));
    steps.extend(joined.then_some(Neighbour));
    steps
}

/// A line of the guest's script for each of `steps`, under `ours` or under the kernel's driver.
pub fn lines(rig: &Rig, steps: &[Step], ours: bool) -> Vec<String> {
    const SETTLE: &str = "read $HARDWARE/await-probes";
    let load = if ours {
        format!("load{}", rig.parameters())
    } else {
        format!("modprobe {}, {SETTLE}", peers::driver(rig.model))
    };
    let backlight = if rig.has(Trait::DpcdBacklight) {
        "try write /sys/class/backlight/dp_aux_backlight"
    } else {
        "try write /sys/class/backlight/$BOARD:backlight"
    };
    let (mut awaited, mut joined) = (rig.has(Trait::LateDisplay), false);

    let mut line = |step: Step| match step {
        Load if rig.modules().is_empty() => format!("{SETTLE}, {load}"),
        Load => format!("modprobe -a {}, {SETTLE}, {load}", rig.modules().join(" ")),
        Ask(request) | Fail(_, request) => {
            let arrive = if std::mem::take(&mut awaited) {
                format!("set arrived 1, bind display, {SETTLE}, ")
            } else {
                String::new()
            };
            let ask = format!("try {request:?}").to_lowercase();
            match step {
                Fail(nth, _) if ours => {
                    format!("{arrive}set fail-nth {nth}, {ask}, set fail-nth 0")
                }
                _ => arrive + &ask,
            }
        }
        Sleep(ms) => format!("sleep {ms}"),
        Brightness(up) => format!("{backlight}/brightness {}", u8::from(up)),
        BlPower(on) => format!("{backlight}/bl_power {}", if on { 0 } else { 4 }),
        // The alarm must not come before the sleep, which transfers on a dead channel can put off.
        Suspend => "suspend 20".into(),
        Reload if ours => format!("unload, unbind display, {load}, bind display, {SETTLE}"),
        // The kernel's drivers do not survive being unbound before their display driver.
        Rebind | Reload => {
            let unbind = if ours {
                "try unbind panel, unbind display"
            } else {
                "unbind display, try unbind panel"
            };
            format!("{unbind}, try bind panel, bind display, {SETTLE}")
        }
        Linger(on) if ours => {
            let parameter = "/sys/module/panel_auo/parameters/edp_linger";
            format!("write {parameter} {}", u8::from(on))
        }
        Linger(_) => "sleep 0".into(),
        Defer(count) => format!("set native-defers {count}"),
        Hang => "set stuck 1".into(),
        LoseLink => "set untrainable 1".into(),
        Neighbour => {
            joined = !joined;
            format!("write $HARDWARE/neighbour {}", u8::from(joined))
        }
    };
    steps.iter().map(|&step| line(step)).collect()
}
