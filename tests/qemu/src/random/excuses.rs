// SPDX-License-Identifier: GPL-2.0

//! All that the oracle lets pass. Each excuse needs its evidence in the run, and ends with its cause.
//!
//! `Documentation/exceptions.md` says what these cost a user.

use super::{rig::Trait, run::Run, script::Step, wish::Wish, Trial};
use auo_judge::{Fault::TooShort, Interval};

/// Something that is wrong with a run under our driver.
#[derive(Clone, Copy)]
pub enum Fault<'a> {
    /// A picture is wanted after the step, and there is none.
    Dark,
    /// It went away during the step, and came back.
    Blink,
    /// The backlight shines after the step, and the panel has no VDD.
    Unpowered,
    Limit(&'a Interval),
    /// A warning or an error in the kernel's log.
    Logged(&'a str),
    LeftOn(&'a str),
}

/// A fault, and the step in which it began.
pub struct Moment<'a> {
    pub trial: &'a Trial,
    pub wishes: &'a [Wish],
    pub ours: &'a Run<'a>,
    pub theirs: &'a Run<'a>,
    pub step: usize,
    pub fault: Fault<'a>,
}

pub struct Excuse {
    pub name: &'static str,
    covers: fn(&Moment) -> bool,
}

pub const ALL: &[Excuse] = &[
    Excuse {
        name: "a call has failed since the modeset",
        covers: a_call_has_failed,
    },
    Excuse {
        name: "the panel has hung or lost its link, and VDD has not fallen since",
        covers: the_panel_is_unwell,
    },
    Excuse {
        name: "the panel was hung as it was probed",
        covers: the_panel_was_hung_at_probe,
    },
    Excuse {
        name: "the display driver sends no video, under the kernel's driver too",
        covers: the_host_sends_no_video,
    },
    Excuse {
        name: "the driver has ended what firmware left on",
        covers: firmwares_picture_has_ended,
    },
    Excuse {
        name: "the driver was unbound under a console",
        covers: the_console_goes_on,
    },
    Excuse {
        name: "the display driver starts the video before it asks for power",
        covers: the_video_comes_first,
    },
    Excuse {
        name: "led-backlight has to be switched on before it can be switched off",
        covers: the_light_flashes,
    },
    Excuse {
        name: "the panel has not been probed",
        covers: the_driver_has_not_come,
    },
];

/// The name of the first excuse that covers the fault.
pub fn find(moment: &Moment) -> Option<&'static str> {
    let excuse = ALL.iter().find(|excuse| (excuse.covers)(moment))?;
    Some(excuse.name)
}

/// The display driver is not told of that, and goes on with its modeset.
fn a_call_has_failed(it: &Moment) -> bool {
    it.follows_from_trouble() && it.ours.marks_in("@fault", it.picture_began()..=it.step)
}

fn the_panel_is_unwell(it: &Moment) -> bool {
    let Some(since) = it.unwell_since() else {
        return false;
    };
    if !it.is_dark() {
        // Nothing can switch a backlight that is in the DPCD of a hung panel.
        let in_dpcd = it.trial.rig.has(Trait::DpcdBacklight);
        return it.follows_from_trouble() || in_dpcd && matches!(it.fault, Fault::LeftOn("bl_en"));
    }

    // A panel that has kept its power is not asked, so a hang as it lingers costs one picture.
    let began = it.picture_began();
    let lingered = (since..began).all(|step| it.wishes[step].modeset.is_none());
    let lingered = lingered && it.trial.steps[since] == Step::Hang;
    lingered || !it.theirs.is_high_after("lit", it.step)
}

/// Tegra then gives up on it, and a backlight in its DPCD is not found. Both last until the next probe.
fn the_panel_was_hung_at_probe(it: &Moment) -> bool {
    let lasting = ["failed with error -110", "cannot look for a DPCD backlight"];
    let unbound = (0..=it.step).rev().find(|&step| it.unbinds(step));
    let since_probe = unbound.unwrap_or(0)..=it.step;

    let mut logged = it
        .ours
        .messages()
        .filter(|(step, _)| since_probe.contains(step));
    it.trial.rig.has(Trait::Hung)
        && it.is_dark()
        && logged.any(|(_, message)| lasting.iter().any(|text| message.line.contains(text)))
}

/// Either it has not even started its output, or the panel has power and light and still gets none.
fn the_host_sends_no_video(it: &Moment) -> bool {
    let (ours, step) = (it.ours, it.step);
    let asked = it.wishes[step].modeset;
    let refused = |run: &Run| asked.is_some_and(|asked| !run.marks_in("@modeset", asked..=step));
    let waits = ours.is_high_after("vdd", step) && ours.shines_after(step);

    // The kernel's driver may be lit by firmware's video, which no modeset has ended there.
    (refused(it.theirs) || !it.theirs.is_high_after("lit", step))
        && match it.fault {
            Fault::Dark => refused(ours) || waits && !ours.is_high_after("video", step),
            Fault::Limit(limit) => refused(ours) && limit.name == "light-without-video",
            _ => false,
        }
}

/// A panel driver cannot end firmware's video, which then runs without VDD until the first modeset.
fn firmwares_picture_has_ended(it: &Moment) -> bool {
    let before = it.step.saturating_sub(1);
    it.firmware_is_over()
        && match it.fault {
            Fault::Dark => it.wishes[it.step].is_firmwares,
            Fault::Blink => it.wishes[before].is_firmwares,
            Fault::Limit(limit) => limit.name == "video-without-vdd" && it.has_firmwares_video(),
            Fault::LeftOn(line) => line == "video" && it.has_firmwares_video(),
            Fault::Unpowered | Fault::Logged(_) => false,
        }
}

/// It sets its mode again, until its display driver is unbound later in the same step.
fn the_console_goes_on(it: &Moment) -> bool {
    it.trial.rig.has(Trait::Console)
        && it.unbinds(it.step)
        && !it.is_dark()
        && it.follows_from_trouble()
}

/// It then also ends the video after VDD. Whether the kernel's driver gets away with that is luck.
fn the_video_comes_first(it: &Moment) -> bool {
    let brief = |limit| it.ours.steps_of(limit) == (it.step..=it.step);
    it.trial.rig.has(Trait::VideoFirst)
        && matches!(it.fault, Fault::Limit(limit) if limit.name == "video-without-vdd" && brief(limit))
}

fn the_light_flashes(it: &Moment) -> bool {
    let flash = |limit: &Interval| limit.name == "light-without-video" && limit.length() < 10_000;
    it.trial.rig.has(Trait::LedBacklight) && matches!(it.fault, Fault::Limit(limit) if flash(limit))
}

/// Each probe logs a line.
fn the_driver_has_not_come(it: &Moment) -> bool {
    let is_ours = |line: &str| line.contains("] panel-auo ") && !line.contains("panel2");
    let mut so_far = it.ours.messages().filter(|&(step, _)| step <= it.step);
    !it.is_dark() && !so_far.any(|(_, message)| is_ours(&message.line))
}

impl Moment<'_> {
    fn unbinds(&self, step: usize) -> bool {
        self.trial.steps.get(step).is_some_and(|it| it.unbinds())
    }

    fn is_dark(&self) -> bool {
        matches!(self.fault, Fault::Dark | Fault::Blink)
    }

    /// Whether trouble can have this fault as its result. It never cuts a wait short, and leaves
    /// nothing on.
    fn follows_from_trouble(&self) -> bool {
        match self.fault {
            Fault::Dark | Fault::Blink | Fault::Logged(_) => true,
            Fault::Limit(limit) => limit.fault != Some(TooShort),
            Fault::Unpowered | Fault::LeftOn(_) => false,
        }
    }

    /// The step of the modeset that the fault belongs to, or else its own. What goes wrong in the
    /// ending of a picture still belongs to that picture.
    fn picture_began(&self) -> usize {
        let before = self.step.checked_sub(1).filter(|_| !self.is_dark());
        let before = before.and_then(|step| self.wishes[step].modeset);
        before
            .or(self.wishes[self.step].modeset)
            .unwrap_or(self.step)
    }

    /// The step since which the panel is hung or without a link, if it was so when the picture began
    /// or has become so since.
    fn unwell_since(&self) -> Option<usize> {
        let strikes = |&step: &usize| match self.trial.steps.get(step) {
            Some(Step::Load) => self.trial.rig.has(Trait::Hung),
            Some(Step::Hang | Step::LoseLink) => self.ours.is_high_after("vdd", step),
            _ => false,
        };
        let began = self.picture_began();
        let cured = |&since: &usize| began > 0 && self.ours.falls_in("vdd", since..=began - 1);
        (0..=self.step).filter(strikes).find(|since| !cured(since))
    }

    /// Whether the time has come to end what firmware left on, and VDD has not fallen before it.
    fn firmware_is_over(&self) -> bool {
        let (ours, rig) = (self.ours, &self.trial.rig);
        let unbound = (0..=self.step).find(|&step| self.unbinds(step));
        let unbound = ours.start(unbound.unwrap_or(self.trial.steps.len()));

        // anx6345 unprepares the panel as soon as it has read the EDID.
        let unused_ms = if rig.has(Trait::Anx6345) {
            0.0
        } else {
            30_000.0
        };
        let probed = self.wishes[self.step].probed;
        let due = probed.map_or(unbound, |step| unbound.min(ours.start(step) + unused_ms));

        // A panel that firmware has left hung has no picture to keep.
        let due = if rig.has(Trait::Hung) { 0.0 } else { due };

        let early = ours.trace.falls("vdd").first().is_some_and(|&at| at < due);
        due < ours.end(self.step) && !early
    }

    fn has_firmwares_video(&self) -> bool {
        let ended = self.step > 0 && self.ours.falls_in("video", 0..=self.step - 1);
        self.ours.trace.is_high_at("video", 0.0) && !ended
    }
}
