// SPDX-License-Identifier: GPL-2.0

//! All that the oracle lets pass. `Documentation/exceptions.md` has the same list, word for word.

use super::{
    rig::Trait::{self, *},
    script::{Request, Step},
    Trial,
};
use crate::{bench::Host::Tegra, is_edp, Trace};
use auo_judge::Interval;

/// Something that is wrong with a run under our driver.
#[derive(Clone, Copy)]
pub(super) enum Fault<'a> {
    /// Only the kernel's driver has a picture after the step.
    Dark,
    /// Only it keeps the picture throughout the step.
    Blink,
    Limit(&'a Interval),
    /// A warning or an error in the kernel's log.
    Logged(&'a str),
    LeftOn(&'a str),
}

/// A fault, and the step in which it began.
pub(super) struct Moment<'a> {
    pub trial: &'a Trial,
    pub trace: &'a Trace,
    /// When each step ended.
    pub ends: &'a [f64],
    pub step: usize,
    pub fault: Fault<'a>,
}

pub struct Exception {
    /// What happens, and why it has to.
    pub reason: &'static str,
    covers: fn(&Moment) -> bool,
}

pub const ALL: &[Exception] = &[
    Exception {
        reason: "Firmware's picture ends 30 s after a display driver has probed the connector and \
                 not used it, as with a closed lid. If its backlight is switched off, it ends 30 s \
                 after probe. The kernel's drivers leave it to the clean-up of regulators.",
        covers: |it| it.is_dark() && it.is_firmwares() && it.firmware_has_expired(),
    },
    Exception {
        reason: "Unbinding the driver switches firmware's picture off, as no rail may stay on.",
        covers: |it| it.is_dark() && it.is_firmwares() && it.after(is_unbinding),
    },
    Exception {
        reason: "A panel that has power from firmware and gives no sign of life is power-cycled by \
                 the first modeset, as a warm reboot can leave it hung. An LVDS panel whose EEPROM \
                 never answers looks the same. If its backlight is off or its HPD is low, that is \
                 done at probe. The light then stays off until a modeset.",
        covers: |it| {
            let cycled = it.has(&[NoEeprom]) && it.has(&[EepromOnVdd, Pin4On]) && it.is_firmwares();
            cycled && (matches!(it.fault, Fault::Blink) || it.is_dark() && it.has(&[Blanked]))
                || it.has(&[Hung]) && it.is_dark() && it.is_firmwares() && !it.is(is_on)
        },
    },
    Exception {
        reason: "A hung LVDS panel passes for firmware's picture unless its EEPROM shows the fault, \
                 and stays dark until its output has been off. `panel-lvds` ends every such picture \
                 at probe if the panel has `enable-gpios`, which happens to revive this one.",
        covers: |it| {
            let mut since_on = it.so_far().skip_while(|&step| !is_on(step));
            let cycled = since_on.any(|step| step == Step::Ask(Request::Off));
            it.is_hung_lvds() && it.has(&[EnablePin]) && it.is_dark() && !cycled
        },
    },
    Exception {
        reason: "Probe does not cut a shared rail for a hung LVDS panel, as the rail may carry \
                 another picture. If that panel cannot do without its EDID, it stays dark.",
        covers: |it| {
            let needs_edid = it.has(&[EepromOnVdd]) && it.has(&[Generic, Strict]);
            let fails = it.is_dark() || it.logged(&["probe with driver"]);
            it.is_hung_lvds() && it.has(&[ForeignPanel, SecondPanel]) && needs_edid && fails
        },
    },
    Exception {
        reason: "A panel driver cannot end firmware's video, nor undo what firmware has done. Until \
                 the first modeset, the limits between VDD and the video can therefore be broken.",
        covers: |it| {
            let video = it.left_on(&["video"]) && it.trace.falls("video").is_empty();
            // Tegra never makes a modeset on a hung panel whose VDD it holds on.
            let stuck = it.has(&[Hung]) && it.has(&[TegraWithSupply]);
            let broken = it.trial.rig.has_firmware() && it.breaks(&["video-without-vdd", "T2"]);
            video && it.has(&[Splash, Blanked]) || broken && (it.is_firmwares() || stuck)
        },
    },
    Exception {
        reason: "After a call to a regulator, a pin or a bus has failed, there may be no picture \
                 until the next modeset. The display driver is not told, and sends its video anyway.",
        covers: |it| {
            let fails = |step| matches!(step, Step::Fail(..));
            let logged = it.logged(&COMPLAINTS) && it.after(fails);
            logged || it.since_off(fails) && (it.is_dark() || it.breaks(&UNPOWERED))
        },
    },
    Exception {
        reason: "A panel that hangs, or whose link does not train, raises HPD late or gets its light \
                 without video. A display driver enables it all the same, and Tegra gives up on one \
                 that it finds hung.",
        covers: |it| {
            let hung = it.has(&[Hung]) || it.after(|it| matches!(it, Step::Hang | Step::LoseLink));
            hung && (it.breaks(&["light-without-video"])
                || it.breaks_span("VDD on to HPD")
                || it.logged(&["no HPD", "EDID absent", "Skipping", "*ERROR*"])
                || it.has(&[Host(Tegra), TegraWithSupply]) && (it.logged(&["with error -110"]) || it.left_on(&["video"])))
        },
    },
    Exception {
        reason: "A rail that something else holds on cannot keep the longest times, and stays on. \
                 So does a shared rail that firmware has left on, until the kernel cleans it up.",
        covers: |it| {
            let held = it.has(&[AlwaysOn, TegraWithSupply, Neighbour]);
            let lent = it.has(&[ForeignPanel, SecondPanel]) && it.trial.rig.has_firmware();
            let stays = it.left_on(&["supply", "vdd", "hpd"]) && (lent || it.has(&[AlwaysOn]));
            stays
                || lent && it.left_on(&["vled", "enable"])
                || it.has(&[Pin4On]) && it.left_on(&["edid_vdd"])
                || (held || lent) && it.is_too_long()
        },
    },
    Exception {
        reason: "If something else lets VDD fall while the driver is unbound, the next probe cannot \
                 know of that, and may cut the off time short.",
        covers: |it| it.has(&[TegraWithSupply]) && it.is(is_unbinding) && it.breaks(&["T12"]),
    },
    Exception {
        reason: "Some display drivers start the video before they ask for power, or ask for light \
                 before they start it.",
        covers: |it| {
            it.has(&[VideoFirst]) && it.breaks(&["video-without-vdd"])
                || it.has(&[Anx6345]) && it.breaks(&["light-without-video", "T7"])
        },
    },
    Exception {
        reason: "anx6345 prepares and unprepares the panel to read its EDID, which ends firmware's \
                 picture. The kernel's drivers leave the light on, so that the picture stays if \
                 something else holds VDD up.",
        covers: |it| {
            let asked = it.after(|it| matches!(it, Step::Ask(_) | Step::Fail(..)));
            it.has(&[Anx6345]) && it.is_dark() && it.is_firmwares() && asked
        },
    },
    Exception {
        reason: "Tegra without `vdd-supply` sends no video to a panel that is off when the modeset \
                 begins, and still asks for light.",
        covers: |it| it.has(&[Host(Tegra)]) && it.breaks(&["light-without-video"]),
    },
    Exception {
        reason: "`led-backlight` switches off only a light that it has switched on. So the driver \
                 switches firmware's light on before it switches it off, which can flash it for some \
                 microseconds. Even that fails if the brightness is set to 0 before the first modeset.",
        covers: |it| {
            let before = it.trial.steps.iter().take_while(|&&it| !is_on(it));
            let dimmed = before.copied().any(|it| it == Step::Brightness(false));
            let early = it.breaks(&["light-without-video"]) || it.breaks_span("video to light");
            let shines = early || it.breaks(&["T4", "T6"]) || it.left_on(&["bl_en", "lit"]);
            // Under the kernel's driver it then shines at a brightness of 0.
            let last = it.so_far().rfind(|it| matches!(it, Step::Brightness(_)));
            let shines = shines || it.is_dark() && last == Some(Step::Brightness(false));
            let flash = matches!(it.fault, Fault::Limit(light) if early && light.length() < 10_000);
            it.has(&[LedBacklight]) && it.has(&[Splash]) && dimmed && shines
                || it.has(&[LedBacklight]) && it.is_firmwares() && flash
        },
    },
    Exception {
        reason: "Until the first modeset, the backlight is left to the user if it may be firmware's \
                 or another panel's, or if the panel is not probed yet. It can then be on without video \
                 or without its supply. Unbinding a panel leaves it to the other one in the same way.",
        covers: |it| {
            let unprobed = it.has(&[LateDisplay]) && it.trial.rig.on_aux_bus();
            let free = it.trial.rig.has_firmware() || it.has(&[AlwaysOn, SecondPanel]) || unprobed;
            let lit = it.is(|it| matches!(it, Step::BlPower(true) | Step::Brightness(true)));
            let others = it.has(&[SecondPanel]) && it.has(&[Splash]);
            let shines = it.breaks(&["light-without-video"]) || it.breaks_span("PWM before LED supply") || it.breaks_span("LED supply off before PWM");
            shines && (it.is_firmwares() && (free && lit || others) || others && it.is(is_unbinding))
        },
    },
    Exception {
        reason: "An EDID that is missing or corrupt is logged.",
        covers: |it| {
            let second = it.has(&[SecondPanel]) && it.has(&[Strict]);
            it.has(&[NoEeprom, CorruptEdid]) && it.logged(&["EDID absent", "EDID corrupt"])
                || second && it.logged(&["panel2: EDID absent"])
        },
    },
];

/// What a display driver's video breaks on a panel that has no power or no link.
const UNPOWERED: [&str; 3] = [
    "video-without-vdd",
    "light-without-video",
    "aux-without-vdd",
];

/// What the driver and the kernel's cores say of a call that has failed.
const COMPLAINTS: [&str; 6] = [
    "cannot switch",
    "failed to disable",
    "is_enabled() failed",
    "Failed to",
    "no HPD",
    "Skipping",
];

pub(super) fn excuse(moment: &Moment) -> bool {
    ALL.iter().any(|exception| (exception.covers)(moment))
}

fn is_on(step: Step) -> bool {
    step == Step::Ask(Request::On)
}

fn is_unbinding(step: Step) -> bool {
    matches!(step, Step::Rebind | Step::Reload)
}

impl Moment<'_> {
    fn has(&self, traits: &[Trait]) -> bool {
        self.trial.rig.any(traits)
    }

    /// The steps up to this one, and with it.
    fn so_far(&self) -> impl DoubleEndedIterator<Item = Step> + '_ {
        self.trial.steps.iter().copied().take(self.step + 1)
    }

    fn is(&self, is_it: impl Fn(Step) -> bool) -> bool {
        self.trial.steps.get(self.step).copied().is_some_and(is_it)
    }

    fn after(&self, is_it: impl Fn(Step) -> bool) -> bool {
        self.so_far().any(is_it)
    }

    /// Whether such a step has come since the display was last switched off without a fault.
    fn since_off(&self, is_it: impl Fn(Step) -> bool) -> bool {
        let mut steps = self.so_far().rev();
        let present = steps.next();
        let before = steps.take_while(|&step| step != Step::Ask(Request::Off));
        present.into_iter().chain(before).any(is_it)
    }

    /// Whether no modeset has switched the display on before this step.
    fn is_firmwares(&self) -> bool {
        let before = self.trial.steps.iter().take(self.step);
        !before.copied().any(is_on)
    }

    fn firmware_has_expired(&self) -> bool {
        let asks = |step: &Step| matches!(step, Step::Ask(_) | Step::Fail(..));
        let from = match self.has(&[Blanked]) || self.after(|it| it == Step::BlPower(false)) {
            true => Some(0),
            false => self.trial.steps.iter().position(asks),
        };
        let start = from.map(|step| step.checked_sub(1).map_or(0.0, |it| self.ends[it]));
        let cut = self
            .trace
            .falls("vled")
            .into_iter()
            .chain(self.trace.falls("vdd"));
        let cut = cut
            .chain(self.trace.falls("lit"))
            .filter(|&at| at <= self.ends[self.step]);
        start.is_some_and(|start| cut.fold(0.0, f64::max) >= start + 30_000.0)
    }

    fn is_hung_lvds(&self) -> bool {
        self.has(&[Hung]) && !is_edp(self.trial.rig.model)
    }

    fn is_dark(&self) -> bool {
        matches!(self.fault, Fault::Dark | Fault::Blink)
    }

    fn breaks(&self, names: &[&str]) -> bool {
        matches!(self.fault, Fault::Limit(it) if names.contains(&it.name))
    }

    fn breaks_span(&self, what: &str) -> bool {
        matches!(self.fault, Fault::Limit(it) if it.what == what)
    }

    fn is_too_long(&self) -> bool {
        matches!(self.fault, Fault::Limit(it) if it.fault == Some(auo_judge::Fault::TooLong))
    }

    fn logged(&self, texts: &[&str]) -> bool {
        matches!(self.fault, Fault::Logged(line) if texts.iter().any(|it| line.contains(it)))
    }

    fn left_on(&self, lines: &[&str]) -> bool {
        matches!(self.fault, Fault::LeftOn(line) if lines.contains(&line))
    }
}
