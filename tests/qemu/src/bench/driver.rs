// SPDX-License-Identifier: GPL-2.0

//! The panel drivers that are compared.

use crate::Board;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Driver {
    Ours,
    Lvds,
    /// `panel-edp` with the real EDID, for which it takes its cautious delays.
    Edp,
    /// `panel-edp` with an EDID that it gives these panels' delays.
    EdpKnown,
}

impl Driver {
    /// Those that can drive an eDP panel.
    pub const FOR_EDP: [Self; 3] = [Self::Ours, Self::Edp, Self::EdpKnown];

    pub fn name(self) -> &'static str {
        match self {
            Self::Ours => "panel-auo",
            Self::Lvds => "panel-lvds",
            Self::Edp => "panel-edp",
            Self::EdpKnown => "panel-edp-known",
        }
    }

    pub fn module(self) -> &'static str {
        self.name().trim_end_matches("-known")
    }

    /// Describes `board` for it. The C drivers need the LED supply on from the start.
    pub fn describe(self, board: Board) -> Board {
        match self {
            Self::Ours => board,
            Self::Lvds => board.for_peer(),
            Self::Edp => board.knob("firmware-on", "L(VLED)").for_panel_edp(),
            Self::EdpKnown => board.knob("firmware-on", "L(VLED)").for_peer(),
        }
    }
}
