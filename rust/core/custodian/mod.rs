// SPDX-License-Identifier: GPL-2.0

//! Who needs the panel's power, and until when.
//!
//! The driver speaks to the [`Custodian`] alone. That turns its calls into requests to the
//! [`Sequencer`], in whichever order they come, and keeps VDD on between them where that is legal
//! and saves time. Whenever the panel has power, somebody has a *claim* on it.
//!
//! A panel *lingers* when it keeps VDD for a moment after its picture, and a `prepare` in that time
//! *takes it over* without a power cycle. To the display driver it is then a panel whose VDD is
//! always on.
//!
//! Lingering, power-cycling a panel and ending firmware's picture go beyond what the kernel's own
//! drivers do. Each is done only on evidence.

// The field `sequencer` is deprecated only for those outside.
#![allow(deprecated)]

use super::{
    descriptor::{
        Delays,
        Link, //
    },
    sequencer::{
        Error,
        Hardware,
        Sequencer, //
    },
    time::Instant, //
};

mod claim;
#[cfg(not(CONFIG_RUST))]
#[path = "../deprecated/custodian.rs"]
mod deprecated;
mod overrun;
mod probe;

use claim::Claim;
pub use overrun::Overrun;
use overrun::Watch;

/// How long a panel stays powered for a display driver that has not asked for it yet.
pub const HOLD_MS: u32 = 2000;

/// How long firmware's picture stays once a display driver knows the panel and does not use it. A
/// panel that is found with VDD and without its LED supply gets as long from probe on.
pub const INHERITED_MS: u32 = 30_000;

/// How long VDD lingers after `unprepare`: enough for one compositor to hand over to the next.
///
/// A picture that is asked for just afterwards comes this much later than without lingering.
pub const LINGER_MS: u32 = 240;

/// How long after the video it may do so at most. The rest of T10's 500 ms is for a late timer, or
/// for the link training of a `prepare` that comes at the last moment.
pub const LINGER_LIMIT_MS: u32 = 300;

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
    /// The sequencer.
    #[deprecated(note = "ask the custodian, which cannot keep its claim if it is passed by")]
    pub sequencer: Sequencer,
    /// Whether the panel is known to allow lingering.
    pub may_linger: bool,
    link: Link,
    claim: Claim,
    /// The panel may be hung, or another kernel has had it. Unless it answers on AUX by then, the first
    /// modeset cycles it.
    doubted: bool,
    /// The display driver enables the panel before it prepares it, if it ever does.
    enables_first: bool,
    takeover: Takeover,
    asleep: bool,
    watch: Watch,
}

impl Custodian {
    /// A custodian for a panel that is off.
    pub fn new(sequencer: Sequencer, link: Link) -> Self {
        Self {
            sequencer,
            may_linger: false,
            link,
            claim: Claim::None,
            doubted: false,
            enables_first: false,
            takeover: Takeover::Trusted,
            asleep: false,
            watch: Watch::new(link),
        }
    }

    /// The sequencer's state, or `lingering`.
    pub fn state(&self) -> &'static str {
        match self.claim {
            Claim::Lingering { .. } => "lingering",
            _ => self.sequencer.state(),
        }
    }

    /// What a panel that a display driver has lit says of its link: `trained` or `untrained`. It is
    /// `silent` if it gives no answer, and `unknown` if it cannot be asked.
    ///
    /// A controller need have no AUX channel under firmware's picture. One whose channel was silent
    /// in a power-up may switch it off under its own picture too.
    pub fn sink(&self, hw: &mut impl Hardware) -> &'static str {
        if !self.sequencer.is_lit() || !hw.fittings().aux || self.shows_firmware() {
            return "unknown";
        }
        match Sequencer::is_trained(hw) {
            Some(true) => "trained",
            Some(false) => "untrained",
            None if self.aux_was_silent() => "unknown",
            None => "silent",
        }
    }

    /// The datasheet's delays in force.
    pub fn delays(&self) -> Delays {
        self.sequencer.delays()
    }

    /// The milliseconds allowed for the first frame.
    pub fn frame_ms(&self) -> u32 {
        self.sequencer.frame_ms()
    }

    /// Whether VDD can linger after a good picture, if the user lets it. Only a panel on an AUX bus
    /// can show that its picture is good.
    pub fn can_linger(&self, hw: &impl Hardware) -> bool {
        self.may_linger && hw.fittings().aux && !self.takeover_failed() && !hw.host_needs_cycle()
    }

    /// Whether a takeover has failed to give a good picture.
    pub fn takeover_failed(&self) -> bool {
        self.takeover == Takeover::Failed
    }

    /// When [`Self::expire`] is next due. Any other call may change this.
    ///
    /// Nothing is due while the system sleeps, as the panel's suppliers may be asleep too.
    pub fn deadline(&self) -> Option<Instant> {
        self.claim.deadline().filter(|_| !self.asleep)
    }

    /// Switches the panel off if its deadline has come.
    pub fn expire(&mut self, hw: &mut impl Hardware) {
        if self.deadline().is_some_and(|until| until <= hw.now()) {
            self.cut(hw);
        }
    }

    /// A display driver asks for the modes. It gets a panel with power, as some read the DPCD before
    /// they prepare it.
    ///
    /// If there can be no picture without an EDID that is still `missing`, no `prepare` will come to
    /// cycle the panel or to try it again. So that is done here.
    pub fn get_modes(&mut self, hw: &mut impl Hardware, missing: bool) {
        self.introduce(hw.now());
        if self.claim == Claim::Unready {
            self.claim = Claim::None;
        }
        if hw.fittings().aux {
            self.settle_doubt(hw, missing);
        }
        if missing {
            self.sequencer.forget_unplugged();
        }
        // `prepare` reports a failure.
        let _ = self.hold(hw);
    }

    /// A display driver is probing the panel's connector, and so knows of the panel from now on.
    pub fn introduce(&mut self, now: Instant) {
        if let Claim::Firmware { until } = &mut self.claim {
            until.get_or_insert(now.plus_ms(INHERITED_MS));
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
            Claim::None | Claim::Unready | Claim::Held { .. } => {
                self.sequencer.try_power_up(hw)?;
                self.claim = Claim::held(hw.now());
            }
            _ => (),
        }
        Ok(())
    }

    /// Makes the panel ready for video.
    pub fn prepare(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        let asked = hw.now();
        self.enforce_limit(hw);
        self.settle_doubt(hw, true);

        // Video that was there before has no T2 to keep.
        let fresh = !self.sequencer.is_powered();
        match self.claim {
            Claim::Lingering { .. } if self.sequencer.wake(hw) => self.takeover = Takeover::OnTrial,
            Claim::Lingering { .. } => {
                self.cut(hw);
                self.takeover = Takeover::Failed;
            }
            _ => (),
        }

        self.claim = Claim::None;
        self.sequencer.insist(hw).inspect_err(|_| {
            if !self.enables_first {
                self.claim = Claim::Unready;
            }
        })?;
        self.claim = Claim::Prepared;
        if fresh {
            self.watch.powered(hw, asked, self.sequencer.valid_at());
        }
        Ok(())
    }

    /// Lights the panel. Some display drivers prepare it only afterwards, or never.
    pub fn enable(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        match self.claim {
            Claim::Unready | Claim::Implied => (),
            Claim::Prepared | Claim::Darkened { .. } => self.claim = Claim::Prepared,
            _ => {
                self.enables_first = true;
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
        let judged = self.claim == Claim::Prepared && self.can_linger(hw);
        let good = judged && self.judge_picture(hw);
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

    /// Switches off a panel that only waits for a picture, and has nothing linger until
    /// [`Self::resume`]. Firmware's picture stays, as nothing would bring it back.
    pub fn suspend(&mut self, hw: &mut impl Hardware) {
        self.asleep = true;
        if matches!(self.claim, Claim::Held { .. } | Claim::Lingering { .. }) {
            self.cut(hw);
        }
    }

    /// The system is being restored from hibernation. The kernel that loaded the image may have had
    /// the panel on until a moment ago, and may have left it in any state.
    pub fn restore(&mut self) {
        self.sequencer.restart_off_time();
        self.doubted = matches!(self.claim, Claim::Firmware { .. });
    }

    /// The system is awake again.
    pub fn resume(&mut self) {
        self.asleep = false;
    }

    /// Switches the panel off and waits out the off time, which the next owner cannot know of.
    pub fn finish(&mut self, hw: &mut impl Hardware) {
        self.cut(hw);
        self.sequencer.wait_off_time(hw);
    }

    /// The first interval that the display driver has broken, once.
    pub fn take_overrun(&mut self) -> Option<Overrun> {
        self.watch.take()
    }

    /// Whether the picture that is ending was good. If a takeover began it and it is known to be bad,
    /// there are no more takeovers.
    fn judge_picture(&mut self, hw: &mut impl Hardware) -> bool {
        let trained = if self.sequencer.is_lit() {
            Sequencer::is_trained(hw)
        } else {
            Some(false)
        };
        let bad = trained == Some(false) || trained.is_none() && !self.aux_was_silent();
        if bad && self.takeover == Takeover::OnTrial {
            self.takeover = Takeover::Failed;
        }
        trained == Some(true)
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

    /// Asks a panel that may be hung, now that its display driver is at work and AUX may be too. If
    /// it gives no answer and `may_cut`, it is switched off, for the next power-up to start it anew.
    fn settle_doubt(&mut self, hw: &mut impl Hardware, may_cut: bool) {
        self.doubted = self.doubted && !self.sequencer.panel_wakes(hw);
        if self.doubted && may_cut {
            self.cut(hw);
        }
    }

    /// Keeps T10 if the timer is late.
    fn enforce_limit(&mut self, hw: &mut impl Hardware) {
        if matches!(self.claim, Claim::Lingering { limit, .. } if limit <= hw.now()) {
            self.cut(hw);
        }
    }
}
