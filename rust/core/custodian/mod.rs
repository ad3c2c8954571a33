// SPDX-License-Identifier: GPL-2.0

//! Who needs the panel's power, and until when.
//!
//! The [`Sequencer`] makes the edges. This turns a display driver's calls into requests to it, in
//! whichever order they come, and keeps VDD on between them where that is legal and saves time.
//!
//! A panel *lingers* when it keeps VDD for a moment after its picture, and a `prepare` in that time
//! *takes it over* without a power cycle. To the display driver it is then a panel whose VDD is
//! always on.

use super::{
    descriptor::Link,
    handover::{
        Keeper,
        Outcome, //
    },
    sequencer::{
        Error,
        Hardware,
        Lamp,
        Question,
        Sequencer, //
    },
    time::Instant, //
};

mod claim;
mod overrun;

use claim::Claim;
pub use overrun::Overrun;
use overrun::Watch;

/// How long a panel stays powered for a display driver that has not asked for it yet.
pub const HOLD_MS: u32 = 2000;

/// How long firmware's picture stays once a display driver knows the panel and does not use it. A
/// panel whose backlight is switched off gets as long from probe on, for the user to light it.
pub const INHERITED_MS: u32 = 30_000;

/// How long VDD lingers after `unprepare`: enough for one compositor to hand over to the next.
///
/// A picture that is asked for just afterwards comes this much later than without lingering.
pub const LINGER_MS: u32 = 240;

/// How long after the video it may do so at most. The rest of T10's 500 ms is for a late timer, or
/// for the link training of a `prepare` that comes at the last moment.
pub const LINGER_LIMIT_MS: u32 = 300;

/// Lane 0 has clock recovery, equalisation and symbol lock.
const LANE_TRAINED: u8 = 0b111;

/// What has come of takeovers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Takeover {
    /// None has failed.
    Trusted,
    /// The present picture began with one.
    OnTrial,
    /// One gave no good picture, so there are no more.
    Failed,
}

/// Serves a display driver. Calls are safe in any order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Custodian {
    /// The sequencer, for probe and for its figures.
    pub sequencer: Sequencer,
    /// Whether the panel is known to allow lingering.
    pub may_linger: bool,
    claim: Claim,
    takeover: Takeover,
    asleep: bool,
    /// The driver is being unbound or shut down.
    leaving: bool,
    /// The panel has been seen to report on its link.
    reports_link: bool,
    watch: Watch,
}

impl Custodian {
    /// A custodian for a panel that is off.
    pub fn new(sequencer: Sequencer, link: Link) -> Self {
        Self {
            sequencer,
            may_linger: false,
            claim: Claim::None,
            takeover: Takeover::Trusted,
            asleep: false,
            leaving: false,
            reports_link: false,
            watch: Watch::new(link),
        }
    }

    /// Carries on from the hand-over.
    pub fn inherit(&mut self, now: Instant, outcome: &Outcome) {
        self.claim = Claim::after(outcome, now);
    }

    /// The same, and gives a panel whose backlight is switched off an end of its own.
    pub fn inherit_from(&mut self, hw: &impl Hardware, outcome: &Outcome) {
        self.inherit(hw.now(), outcome);
        if let (Claim::Firmware { doubted, .. }, Lamp::Blanked) = (self.claim, hw.lamp()) {
            self.claim = Claim::Blanked {
                until: hw.now().plus_ms(INHERITED_MS),
                doubted,
                known_at: None,
            };
        }
    }

    /// The sequencer's state, or `lingering`.
    pub fn state(&self) -> &'static str {
        match self.claim {
            Claim::Lingering { .. } => "lingering",
            _ => self.sequencer.state(),
        }
    }

    /// Whether VDD can linger after a good picture, if the user lets it.
    pub fn can_linger(&self, hw: &impl Hardware) -> bool {
        self.may_linger && !self.takeover_failed() && !hw.host_needs_cycle()
    }

    /// Whether a takeover has failed to give a good picture.
    pub fn takeover_failed(&self) -> bool {
        self.takeover == Takeover::Failed
    }

    /// When [`Self::expire`] is next due. Any other call may change this.
    pub fn deadline(&self) -> Option<Instant> {
        self.claim.deadline()
    }

    /// Switches the panel off if its deadline has come.
    pub fn expire(&mut self, hw: &mut impl Hardware) {
        self.look_at_lamp(hw);
        if self.deadline().is_some_and(|until| until <= hw.now()) {
            self.cut(hw);
        }
    }

    /// A display driver is probing the panel's connector, and so knows of the panel from now on.
    pub fn introduce(&mut self, now: Instant) {
        match &mut self.claim {
            Claim::Firmware { until, .. } => *until = until.or(Some(now.plus_ms(INHERITED_MS))),
            Claim::Blanked { known_at, .. } => *known_at = known_at.or(Some(now)),
            _ => (),
        }
    }

    /// Gives a panel on an AUX channel VDD for a while, so that its DPCD can be read.
    ///
    /// A panel that gave no HPD is not tried again before the next [`Self::prepare`].
    pub fn hold(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        if self.asleep || !hw.fittings().aux {
            return Ok(());
        }
        self.enforce_limit(hw);

        match &mut self.claim {
            Claim::Lingering { until, limit } => *until = *limit,
            Claim::Held { until, .. } => *until = hw.now().plus_ms(HOLD_MS),
            Claim::None | Claim::Refused => {
                self.sequencer.try_power_up(hw)?;
                self.claim = Claim::Held {
                    until: hw.now().plus_ms(HOLD_MS),
                    doubted: false,
                };
            }
            _ => (),
        }
        Ok(())
    }

    /// Makes the panel ready for video.
    pub fn prepare(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        let asked = hw.now();
        self.enforce_limit(hw);
        self.look_at_lamp(hw);

        match self.claim {
            Claim::Lingering { .. } if self.sequencer.wake(hw) => self.takeover = Takeover::OnTrial,
            Claim::Lingering { .. } => {
                self.cut(hw);
                self.takeover = Takeover::Failed;
            }
            Claim::Blanked { doubted: true, .. } => {
                self.sequencer.note_dark();
                self.cut(hw);
            }
            Claim::Firmware { doubted: true, .. } | Claim::Held { doubted: true, .. } => {
                self.cut(hw)
            }
            _ => (),
        }
        // Video that was there before has no T2 to keep.
        let fresh = !self.sequencer.is_powered();
        if self.sequencer.is_inherited() && hw.fittings().shared {
            self.sequencer.forget();
        }

        self.claim = Claim::Refused;
        self.sequencer.prepare(hw)?;
        self.claim = Claim::Prepared;
        if fresh {
            self.watch.powered(hw, asked, self.sequencer.valid_at());
        }
        Ok(())
    }

    /// Lights the panel. Some display drivers prepare it only afterwards, or never.
    pub fn enable(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        match self.claim {
            Claim::Refused | Claim::Implied => (),
            Claim::Prepared | Claim::Darkened { .. } => self.claim = Claim::Prepared,
            _ => {
                self.prepare(hw)?;
                self.claim = Claim::Implied;
            }
        }
        self.watch.enabled(hw.now());
        self.sequencer.enable(hw).inspect_err(|_| {
            // No `disable` will follow.
            if matches!(self.claim, Claim::Implied) {
                self.cut(hw);
            }
        })
    }

    /// Darkens the panel, and returns when video may end.
    pub fn disable(&mut self, hw: &mut impl Hardware) {
        if !self.leaving {
            hw.end_inheritance();
        }
        let judged = matches!(self.claim, Claim::Prepared) && self.can_linger(hw);
        let good = judged && self.shows_picture(hw);
        if judged && !good && self.takeover == Takeover::OnTrial {
            self.takeover = Takeover::Failed;
        }
        self.sequencer.disable(hw);

        if good {
            self.claim = Claim::Darkened { at: hw.now() };
        } else if matches!(self.claim, Claim::Implied) {
            self.cut(hw);
        }
    }

    /// Switches the panel off: at once, or after a while if the user lets it `linger`.
    pub fn unprepare(&mut self, hw: &mut impl Hardware, linger: bool) {
        match self.claim {
            Claim::Darkened { at } if linger && !self.asleep => {
                let limit = at.plus_ms(LINGER_LIMIT_MS);
                let until = hw.now().plus_ms(LINGER_MS).min(limit);
                self.sequencer.park(hw);
                self.claim = Claim::Lingering { until, limit };
                self.expire(hw);
            }
            _ => self.cut(hw),
        }
    }

    /// Switches the panel off unless it is prepared, and has nothing linger until [`Self::resume`].
    pub fn suspend(&mut self, hw: &mut impl Hardware) {
        self.asleep = true;
        if !self.sequencer.is_prepared() {
            self.cut(hw);
        }
    }

    /// The system is awake again.
    pub fn resume(&mut self) {
        self.asleep = false;
    }

    /// The driver is about to go. The picture that it takes down must not take another with it.
    pub fn leave(&mut self) {
        self.leaving = true;
    }

    /// The first interval that the display driver has broken, once.
    pub fn take_overrun(&mut self) -> Option<Overrun> {
        self.watch.take()
    }

    fn cut(&mut self, hw: &mut impl Hardware) {
        self.sequencer.unprepare(hw);
        self.claim = Claim::None;
        if self.takeover == Takeover::OnTrial {
            self.takeover = Takeover::Trusted;
        }
        self.watch.unpowered();
    }

    /// If the user has switched the backlight on again, there is a picture as if firmware had lit it.
    fn look_at_lamp(&mut self, hw: &impl Hardware) {
        if let Claim::Blanked { known_at, .. } = self.claim {
            if hw.lamp() != Lamp::Blanked {
                self.claim = Claim::Firmware {
                    until: known_at.map(|at| at.plus_ms(INHERITED_MS)),
                    doubted: false,
                };
            }
        }
    }

    /// Keeps T10 if the timer is late.
    fn enforce_limit(&mut self, hw: &mut impl Hardware) {
        if matches!(self.claim, Claim::Lingering { limit, .. } if limit <= hw.now()) {
            self.cut(hw);
        }
    }

    /// Whether the panel is lit, and has nothing to complain of as far as it can be asked.
    fn shows_picture(&mut self, hw: &mut impl Hardware) -> bool {
        if !self.sequencer.is_lit() {
            return false;
        }
        if !hw.fittings().aux {
            return true;
        }

        match hw.ask(Question::LaneStatus) {
            None => false,
            // A link that came up without the handshake may leave no trace there.
            Some(0) => !self.reports_link,
            Some(status) => {
                self.reports_link = true;
                status & LANE_TRAINED == LANE_TRAINED
            }
        }
    }
}
