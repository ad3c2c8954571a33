// SPDX-License-Identifier: GPL-2.0

//! Who has a claim on the panel's power, and until when.

use super::{
    Instant,
    Keeper,
    Outcome,
    HOLD_MS, //
};

/// On whose behalf the panel has power. A panel that is `doubted` has had it since before probe and
/// may be silent, so the first modeset cycles it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Claim {
    None,
    /// Firmware's picture. It has no end until a display driver has come to know the panel.
    Firmware {
        until: Option<Instant>,
        doubted: bool,
    },
    /// The user, who may switch the backlight on again over firmware's video.
    Blanked {
        until: Instant,
        doubted: bool,
        /// Since when a display driver knows the panel.
        known_at: Option<Instant>,
    },
    /// A display driver that is expected to ask soon.
    Held {
        until: Instant,
        doubted: bool,
    },
    /// The next modeset, if it comes in time.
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

impl Claim {
    /// The claim that probe has left at `now`.
    pub(super) fn after(outcome: &Outcome, now: Instant) -> Self {
        let doubted = outcome.doubted;

        match outcome.keeper {
            Keeper::Nobody => Self::None,
            Keeper::Firmware => Self::Firmware {
                until: None,
                doubted,
            },
            Keeper::Hold => Self::Held {
                until: now.plus_ms(HOLD_MS),
                doubted,
            },
        }
    }

    /// When it runs out.
    pub(super) fn deadline(self) -> Option<Instant> {
        match self {
            Self::Blanked { until, .. }
            | Self::Held { until, .. }
            | Self::Lingering { until, .. } => Some(until),
            Self::Firmware { until, .. } => until,
            _ => None,
        }
    }
}
