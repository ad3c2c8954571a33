// SPDX-License-Identifier: GPL-2.0

//! Telling whether an eDP panel is ready, by HPD and by its answers on AUX.

use super::{
    Error,
    Hardware,
    Instant,
    Question,
    Sequencer, //
};

/// How long an embedded sink may leave AUX unanswered while it wakes from sleep.
const WAKE_MS: u32 = 20;

/// The pause between questions.
const POLL_MS: u32 = 1;

impl Sequencer {
    /// Wakes a panel that has kept its power, and says whether it is as after a power-up.
    pub fn wake(&mut self, hw: &mut impl Hardware) -> bool {
        let now = hw.now();
        let plugged = self.wiring.hpd_reliable.is_none() || hw.wait_hpd(now);

        // A controller that had no AUX in the last `prepare` has none in this one either.
        plugged && (!self.answered || answers(hw, Question::WakeUp, now))
    }

    pub(super) fn wait_ready(&mut self, hw: &mut impl Hardware) -> Result<(), Error> {
        let promised = self.valid_at.plus_ms(self.delays().ready);

        match self.wiring.hpd_reliable {
            None => hw.sleep_until(promised),
            Some(ms) => {
                hw.sleep_until(self.valid_at.plus_ms(ms));
                hw.wait_hpd(promised).then_some(()).ok_or(Error::NoHpd)?;
            }
        }

        let fittings = hw.fittings();
        if !fittings.aux {
            return Ok(());
        }

        // Some controllers claim HPD without looking, so the panel has its say. Others have no AUX
        // until they are enabled, so silence after a power-up of our own only costs the wait.
        let patience = if fittings.hpd_pin { hw.now() } else { promised };
        self.answered = answers(hw, Question::LaneStatus, patience);
        if self.inherited && !self.answered {
            return Err(Error::NoHpd);
        }
        Ok(())
    }
}

/// Asks until the panel answers, or until `deadline` and the time to wake up have both passed.
fn answers(hw: &mut impl Hardware, question: Question, deadline: Instant) -> bool {
    let deadline = deadline.max(hw.now().plus_ms(WAKE_MS));

    loop {
        // The time first, so that the last question comes after the deadline.
        let now = hw.now();
        if hw.ask(question).is_some() {
            return true;
        }
        if now >= deadline {
            return false;
        }
        hw.sleep_until(now.plus_ms(POLL_MS));
    }
}
