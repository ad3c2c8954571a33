// SPDX-License-Identifier: GPL-2.0

//! The kernel's display drivers that have an AUX bus.

use crate::{Board, Chip};

/// One of them, modelled by its manners or run on a modelled chip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Host {
    Msm,
    Analogix,
    Mediatek,
    Tegra,
    Chip(Chip),
}

impl Host {
    pub fn all() -> impl Iterator<Item = Self> {
        let chips = Chip::ALL.into_iter().filter(|chip| chip.edp);
        [Self::Msm, Self::Analogix, Self::Mediatek, Self::Tegra]
            .into_iter()
            .chain(chips.map(Self::Chip))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Msm => "msm",
            Self::Analogix => "analogix_dp",
            Self::Mediatek => "mtk_dp",
            Self::Tegra => "tegra",
            Self::Chip(chip) => chip.name,
        }
    }

    /// Whether its driver asks for a power cycle between pictures.
    pub fn needs_cycle(self) -> bool {
        ["ps8640", "anx7625"].contains(&self.name())
    }

    /// Its manners, from `dts/virtual/manners.h`.
    pub fn manners(self) -> &'static [&'static str] {
        match self {
            Self::Msm => &["RUNTIME_PM"],
            Self::Analogix => &["RUNTIME_PM", "AUTOSUSPENDS", "AUX_AWAITS_HPD"],
            Self::Mediatek => &["HPD_READS_DPCD", "AUX_WITH_LINK", "SLEEPS_SINK"],
            Self::Tegra => &["DPCD_FIRST", "SLEEPS_SINK", "AUX_ON_DEMAND", "NEEDS_HPD"],
            Self::Chip(_) => &[],
        }
    }

    /// A board with it. A transfer on a dead channel takes as long as its driver waits at most.
    pub fn board(self, model: &'static str) -> Board {
        let board = Board::new(model);
        let modelled = |dead_us| {
            let manners = [self.manners(), &["RESUMES_LAST"]].concat();
            let board = board.clone().manners(&manners);
            board.knob("aux-dead-us", dead_us)
        };

        match self {
            Self::Msm => modelled(250_000),
            Self::Analogix => modelled(500_000),
            Self::Mediatek => modelled(400),
            Self::Tegra => modelled(250_000)
                .node("display", "/delete-property/ senses-hpd;")
                .panel("no-hpd;"),
            Self::Chip(chip) => board.behind(chip),
        }
    }

    /// The steps that load it and the panel driver `module`, and wait for the DRM device.
    pub fn load(self, module: &str) -> String {
        let own = match self {
            Self::Chip(chip) => format!("modprobe {}, ", chip.module),
            _ => String::new(),
        };
        format!("{own}modprobe {module}, read $HARDWARE/await-display")
    }

    /// The steps that light a panel which has been off for long.
    ///
    /// Tegra reads the DPCD before it prepares the panel, and sees no connector while the panel is
    /// off. So a user has to force the connector on, which probes it and so powers the panel.
    pub fn wake(self) -> &'static str {
        match self {
            Self::Tegra => "write /sys/class/drm/card0-eDP-1/status on, modes, on",
            _ => "on",
        }
    }
}
