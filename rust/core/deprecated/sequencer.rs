// SPDX-License-Identifier: GPL-2.0

//! Released items of the sequencer that the driver does not use.

#![allow(deprecated)]

use super::*;

impl Sequencer {
    /// Forgets, without an edge, that the panel is up. The next power-up asks for every line anew.
    #[deprecated(note = "a line that is counted cannot go off unasked")]
    pub fn forget(&mut self) {
        self.power = Power::Off;
        self.inherited = false;
        self.touch = Touch::Down;
        if self.light == Light::Lit {
            self.light = Light::Unknown;
        }
    }

    /// Inherits the lines as they were `found`.
    #[deprecated(note = "use `Custodian::probe`; a takeover is what follows lingering")]
    pub fn take_over(&mut self, hw: &mut impl Hardware, found: Found) -> Result<(), Error> {
        self.inherit(hw, found)
    }
}
