// SPDX-License-Identifier: GPL-2.0

//! Who has a claim on the panel's power, and until when.

use super::{
    super::time::Instant,
    HOLD_MS, //
};

/// On whose behalf the panel has power. This is the driver's state machine, and
/// `Documentation/architecture.md` has its diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Claim {
    /// Nobody's, so the panel is off.
    None,
    /// Firmware's, which left the panel with power. It has no end for as long as there may be a
    /// picture that no display driver knows of.
    Firmware { until: Option<Instant> },
    /// That of a display driver which is expected to ask soon.
    Held { until: Instant },
    /// That of the next modeset. Probing the connector puts `until` off as far as `limit`.
    Lingering { until: Instant, limit: Instant },
    /// Nobody's, as `prepare` has failed. The display driver is not told, and the `enable` that it
    /// goes on to must not light the panel.
    Unready,
    /// That of a display driver which has enabled the panel without preparing it.
    Implied,
    /// That of a display driver which has prepared the panel.
    Prepared,
    /// Still that driver's, after a picture that was good until it ended `at` this time.
    Darkened { at: Instant },
}

impl Claim {
    pub(super) fn held(now: Instant) -> Self {
        Self::Held {
            until: now.plus_ms(HOLD_MS),
        }
    }

    /// When it runs out.
    pub(super) fn deadline(self) -> Option<Instant> {
        match self {
            Self::Firmware { until } => until,
            Self::Held { until } | Self::Lingering { until, .. } => Some(until),
            _ => None,
        }
    }
}
