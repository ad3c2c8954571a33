// SPDX-License-Identifier: GPL-2.0

//! HPD on a GPIO.

use super::{
    super::clock,
    pin, //
};
use crate::{
    abstractions::gpio::{
        Line,
        Setup, //
    },
    auo_core::time::Instant, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

/// How often the pin is read. It need not have an interrupt.
const POLL_NS: u64 = 250_000;

pub(super) struct HpdPin(Line);

impl HpdPin {
    pub(super) fn get(dev: &Device) -> Result<Option<Self>> {
        Ok(pin::request(dev, c"hpd", Setup::Input)?.map(Self))
    }

    pub(super) fn wait(&self, deadline: Instant) -> bool {
        loop {
            // The time first, so that the last look comes after the deadline.
            let now = clock::now();
            if self.0.is_active() == Ok(true) {
                return true;
            }
            if now >= deadline {
                return false;
            }
            clock::sleep_until(deadline.min(now.plus_ns(POLL_NS)));
        }
    }
}
