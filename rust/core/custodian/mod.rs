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
        Question,
        Sequencer, //
    },
    time::Instant, //
};

mod overrun;

pub use overrun::Overrun;
use overrun::Watch;

/// How long a panel stays powered for a display driver that has not asked for it yet.
pub const HOLD_MS: u32 = 2000;

/// How long VDD lingers after `unprepare`: enough for one compositor to hand over to the next.
///
/// A picture that is asked for just afterwards comes this much later than without lingering.
pub const LINGER_MS: u32 = 240;

/// How long after the video it may do so at most. The rest of T10's 500 ms is for a late timer, or
/// for the link training of a `prepare` that comes at the last moment.
pub const LINGER_LIMIT_MS: u32 = 300;

/// Lane 0 has clock recovery, equalisation and symbol lock.
const LANE_TRAINED: u8 = 0b111;

/// On whose behalf the panel has power.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Claim {
    None,
    Firmware,
    Held {
        until: Instant,
    },
    Lingering {
        until: Instant,
        limit: Instant,
    },
    /// The display driver's `prepare` failed, which the DRM core does not tell it.
    Refused,
    /// The display driver has enabled the panel without preparing it.
    Implied,
    Prepared,
    /// Still prepared, after a picture that was good to its end.
    Darkened {
        at: Instant,
    },
}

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
    doubted: bool,
    asleep: bool,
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
            doubted: false,
            asleep: false,
            reports_link: false,
            watch: Watch::new(link),
        }
    }

    /// Carries on from the hand-over.
    pub fn inherit(&mut self, now: Instant, outcome: &Outcome) {
        self.doubted = outcome.doubted;
        self.claim = match outcome.keeper {
            Keeper::Nobody => Claim::None,
            Keeper::Firmware => Claim::Firmware,
            Keeper::Hold => Claim::Held {
                until: now.plus_ms(HOLD_MS),
            },
        };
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
        match self.claim {
            Claim::Held { until } | Claim::Lingering { until, .. } => Some(until),
            _ => None,
        }
    }

    /// Switches the panel off if its deadline has come.
    pub fn expire(&mut self, hw: &mut impl Hardware) {
        if self.deadline().is_some_and(|until| until <= hw.now()) {
            self.cut(hw);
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
            Claim::None | Claim::Refused | Claim::Held { .. } => {
                self.sequencer.try_power_up(hw)?;
                let until = hw.now().plus_ms(HOLD_MS);
                self.claim = Claim::Held { until };
            }
            _ => (),
        }
        Ok(())
    }

    /// Makes the panel ready for video.
    pub fn prepare(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        let asked = hw.now();
        self.enforce_limit(hw);
        if matches!(self.claim, Claim::Lingering { .. }) {
            self.takeover = if self.sequencer.wake(hw) {
                Takeover::OnTrial
            } else {
                self.cut(hw);
                Takeover::Failed
            };
        } else if self.doubted {
            self.cut(hw);
        }

        let fresh = !self.sequencer.is_powered();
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

    /// The first interval that the display driver has broken, once.
    pub fn take_overrun(&mut self) -> Option<Overrun> {
        self.watch.take()
    }

    fn cut(&mut self, hw: &mut impl Hardware) {
        self.sequencer.unprepare(hw);
        self.claim = Claim::None;
        self.doubted = false;
        if self.takeover == Takeover::OnTrial {
            self.takeover = Takeover::Trusted;
        }
        self.watch.unpowered();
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
