// SPDX-License-Identifier: GPL-2.0

//! What can destroy a panel.

use auo_core::{descriptor::Descriptor, panels::*};

/// One way to do that.
#[derive(Debug)]
#[non_exhaustive]
pub struct Hazard {
    /// The panels that it concerns.
    pub panels: &'static [&'static Descriptor],
    /// The warning.
    pub text: &'static str,
}

/// All of them, the worst first.
pub static HAZARDS: &[Hazard] = &[
    Hazard {
        panels: &[&B133XW04_V2, &B133HAB01_0],
        text: "B133XW04 and B133HAB01.0 have the same connector. The cable of B133XW04 puts up to 21 V on pins 38 to 40, the touch pins of B133HAB01.0, whose reset takes 3.6 V at most. Either cable shorts VDD to ground on the other panel.",
    },
    Hazard {
        panels: &[&B133EW04_V1],
        text: "B133EW04 has no LED driver. Its strings need a constant current, and never a fixed voltage.",
    },
    Hazard {
        panels: &[&B133EW01_V9],
        text: "B133EW01's lamp takes 1400 V to strike. Its table allows 7.0 mA, but its absolute maximum is 6.5.",
    },
    Hazard {
        panels: &[&B133XW04_V2, &B133HAN02_3, &B133HAB01_0],
        text: "An LED supply that rises in under 0.5 ms can blow the panel's fuse.",
    },
    Hazard {
        panels: &ALL,
        text: "VDD must never pass 4 V, and must take 0.5 to 10 ms to rise. No input may be high without it. Plug the cable only with the power off.",
    },
];
