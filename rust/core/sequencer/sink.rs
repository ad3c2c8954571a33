// SPDX-License-Identifier: GPL-2.0

//! Telling whether an eDP panel is ready, by HPD and by its answers on AUX.
//!
//! Neither can be relied on alone. Some controllers claim HPD without looking at it. Others have no
//! AUX until their link is on, and log each transfer that fails or take half a second over it. So
//! the panel is asked only where HPD leaves a doubt, and only until the controller is found silent.

use super::{
    Error,
    Hardware,
    Instant,
    Question,
    Sequencer, //
};

/// How long an embedded sink may leave AUX unanswered while it wakes from sleep. A controller that
/// has just been resumed gets as long to notice HPD.
const WAKE_MS: u32 = 20;

/// A controller that reports HPD within this time has not had to wait for it.
const AT_ONCE_MS: u32 = 1;

/// The most questions that a power-up asks.
const QUESTIONS: u32 = 9;

/// The shortest pause between two questions.
const LEAST_PAUSE_MS: u32 = 4;

/// Lane 0 has clock recovery, equalisation and symbol lock.
const LANE_TRAINED: u8 = 0b111;

/// What the AUX channel did when the panel was last asked in a power-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Channel {
    Untried,
    Answered,
    Silent,
}

impl Sequencer {
    /// Says whether a panel that has kept its power still has HPD. It makes no AUX transfer.
    ///
    /// A display driver that has put the sink to sleep wakes it itself, as it must on a board whose
    /// VDD is always on.
    pub fn wake(&mut self, hw: &mut impl Hardware) -> bool {
        // The first look has no time to wait, as some controllers sleep for all that they get.
        let now = hw.now();
        self.wiring.hpd_reliable.is_none() || hw.wait_hpd(now) || hw.wait_hpd(now.plus_ms(WAKE_MS))
    }

    /// Whether the AUX channel gave no answer in a power-up.
    pub fn aux_was_silent(&self) -> bool {
        self.channel == Channel::Silent
    }

    /// Whether the panel has power and answers on AUX now, by a single transfer.
    pub fn panel_answers(&self, hw: &mut impl Hardware) -> bool {
        self.is_powered() && hw.fittings().aux && hw.ask(Question::LaneStatus).is_some()
    }

    /// Like [`Self::panel_answers`], with a second try for a sink that the first has woken from sleep.
    pub(in super::super) fn panel_wakes(&self, hw: &mut impl Hardware) -> bool {
        if self.panel_answers(hw) {
            return true;
        }
        if self.is_powered() && hw.fittings().aux {
            hw.sleep_until(hw.now().plus_ms(WAKE_MS));
        }
        self.panel_answers(hw)
    }

    /// Whether the panel says that its link is trained, or `None` if it gives no answer.
    pub(in super::super) fn is_trained(hw: &mut impl Hardware) -> Option<bool> {
        let status = hw.ask(Question::LaneStatus)?;
        Some(status & LANE_TRAINED == LANE_TRAINED)
    }

    pub(super) fn wait_ready(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        let sure_at = self.wait_hpd(hw)?;
        if !hw.fittings().aux {
            return Ok(());
        }

        let answered = match self.channel {
            // Reading the EDID depends on an answer. So the channel is not called silent before a
            // question has failed that came after the panel was sure to be ready.
            Channel::Untried => self.poll(hw, sure_at, sure_at.max(hw.now().plus_ms(WAKE_MS))),
            Channel::Answered if hw.now() < sure_at => self.poll(hw, hw.now(), sure_at),
            Channel::Answered | Channel::Silent => {
                hw.sleep_until(sure_at);
                return Ok(());
            }
        };

        self.channel = if answered {
            Channel::Answered
        } else {
            Channel::Silent
        };
        Ok(())
    }

    /// Waits for HPD, and returns from when on the panel is sure to be ready.
    fn wait_hpd(&mut self, hw: &mut impl Hardware) -> Result<Instant, Error> {
        let promised = self.valid_at.plus_ms(self.delays().ready);
        let Some(reliable_ms) = self.wiring.hpd_reliable else {
            hw.sleep_until(promised);
            return Ok(promised);
        };

        hw.sleep_until(self.valid_at.plus_ms(reliable_ms));
        let asked = hw.now();
        hw.wait_hpd(promised).then_some(()).ok_or(Error::NoHpd)?;
        self.hasty |= !self.inherited && hw.now() < asked.plus_ms(AT_ONCE_MS);

        // A controller that has always had to wait does look at HPD, unless it was only starting up.
        let looked = self.channel != Channel::Untried && !self.hasty && !hw.host_needs_cycle();
        Ok(if looked || hw.fittings().hpd_pin {
            hw.now()
        } else {
            promised
        })
    }

    /// Asks until the panel answers. It gives up at `deadline`, if it has asked since `not_before`.
    ///
    /// Each pause is a third of the time since VDD, so an answer is noticed at most that much late.
    fn poll(&self, hw: &mut impl Hardware, not_before: Instant, deadline: Instant) -> bool {
        for left in (0..QUESTIONS).rev() {
            let asked = hw.now();
            if hw.ask(Question::LaneStatus).is_some() {
                return true;
            }
            let now = hw.now();
            if asked >= not_before && now >= deadline {
                break;
            }

            // Four seconds are past any deadline, and 32-bit kernels have no wider division.
            let pause = u32::try_from(now.since(self.valid_at)).unwrap_or(u32::MAX) / 3;
            let next = now.plus_ns(pause.into()).max(now.plus_ms(LEAST_PAUSE_MS));
            hw.sleep_until(if left == 1 {
                deadline
            } else {
                next.min(deadline)
            });
        }
        false
    }
}
