// SPDX-License-Identifier: GPL-2.0

//! What a scenario may need, and not every kernel has.

use crate::{is_edp, Board, Case, Kernel};
use anyhow::{Context, Result};
use std::fs;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    /// A firmware node for each device on an AUX bus, by which the driver core finds its suppliers.
    AuxNodes,
    Debugfs,
    /// Suspend to RAM, and runtime power management.
    PowerManagement,
    /// Unloading modules.
    Unloading,
    /// A console, input devices and all else that Weston uses.
    Desktop,
    /// The `panel_enabled` and `panel_disabling` callbacks of a panel's followers.
    FollowersOfTheLight,
    /// Suspend to disk.
    Hibernation,
    /// `led-backlight` and `gpio-backlight`.
    OtherBacklights,
    /// debugfs files that can stay open while their module is unloaded.
    ShortDebugfs,
    /// A reference on a bridge for the display driver that it is attached to.
    CountedBridges,
    /// A reference on a panel for each display driver that has found it.
    CountedPanels,
    /// Checking the signatures of modules.
    Signatures,
    /// Unpacking modules, which is otherwise left to modprobe.
    Unpacking,
    /// An error from a regulator whose GPIO could not be set.
    RegulatorPinErrors,
    /// A driver for the SN65DSI83 that restarts the picture when the chip reports an error.
    Sn65dsi83Recovery,
}

impl Feature {
    /// Those that `case` needs by the look of its script and its boards.
    pub(crate) fn used_by(case: &Case) -> Vec<Self> {
        let says = |words: &[&str]| words.iter().any(|word| case.script.contains(word));
        // The drivers of the eDP bridge chips switch them on by runtime power management.
        let sleeps = |board: &Board| {
            board.after.contains("RUNTIME_PM")
                || is_edp(board.model) && board.before.contains("BRIDGE")
        };
        let uses = [
            (
                Self::Debugfs,
                says(&["= status", "$DRIVER", "/sys/kernel/debug"]),
            ),
            (
                Self::PowerManagement,
                says(&["suspend ", "panel-edp"]) || case.boards.iter().any(sleeps),
            ),
            (Self::Unloading, says(&["unload"])),
        ];
        uses.into_iter().filter(|it| it.1).map(|it| it.0).collect()
    }

    /// Why a case that needs it is skipped on a kernel without it.
    pub(crate) fn absence(self) -> &'static str {
        match self {
            Self::AuxNodes => "this kernel gives a device on the AUX bus no firmware node",
            Self::Debugfs => "this kernel is built without CONFIG_DEBUG_FS",
            Self::PowerManagement => "this kernel is built without CONFIG_PM",
            Self::Unloading => "this kernel is built without CONFIG_MODULE_UNLOAD",
            Self::Desktop => "this kernel is built without a console and input devices",
            Self::FollowersOfTheLight => "this kernel has no panel_enabled for a panel's followers",
            Self::Hibernation => "this kernel is built without CONFIG_HIBERNATION",
            Self::OtherBacklights => "this kernel has no backlight driver but pwm-backlight",
            Self::ShortDebugfs => "this kernel has no short debugfs operations",
            Self::CountedBridges => "this kernel does not count a bridge's users",
            Self::CountedPanels => "this kernel does not count a panel's users",
            Self::Signatures => "this kernel is built without CONFIG_MODULE_SIG",
            Self::Unpacking => "this kernel is built without CONFIG_MODULE_DECOMPRESS",
            Self::RegulatorPinErrors => "this kernel's regulators do not notice a failing GPIO",
            Self::Sn65dsi83Recovery => "this kernel's ti-sn65dsi83 does not recover from errors",
        }
    }

    /// Looks at the kernel itself, and not at what the module's own probes made of it.
    pub(crate) fn is_in(self, kernel: Kernel) -> Result<bool> {
        let (file, text) = match self {
            Self::AuxNodes => (
                "drivers/gpu/drm/display/drm_dp_aux_bus.c",
                "device_set_node",
            ),
            Self::Debugfs => (".config", "\nCONFIG_DEBUG_FS=y"),
            Self::PowerManagement => (".config", "\nCONFIG_PM=y"),
            Self::Unloading => (".config", "\nCONFIG_MODULE_UNLOAD=y"),
            Self::Desktop => (".config", "\nCONFIG_VT=y"),
            Self::FollowersOfTheLight => ("include/drm/drm_panel.h", "(*panel_enabled)"),
            Self::Hibernation => (".config", "\nCONFIG_HIBERNATION=y"),
            Self::OtherBacklights => (".config", "\nCONFIG_BACKLIGHT_LED=m"),
            Self::ShortDebugfs => ("include/linux/debugfs.h", "debugfs_get_aux"),
            Self::CountedBridges => ("drivers/gpu/drm/drm_bridge.c", "drm_bridge_get(bridge);"),
            // In the loop that looks a panel up.
            Self::CountedPanels => ("drivers/gpu/drm/drm_panel.c", "\t\t\tdrm_panel_get(panel);"),
            Self::Signatures => (".config", "\nCONFIG_MODULE_SIG=y"),
            Self::Unpacking => (".config", "\nCONFIG_MODULE_DECOMPRESS=y"),
            Self::RegulatorPinErrors => ("drivers/regulator/core.c", "= gpiod_set_value_cansleep("),
            Self::Sn65dsi83Recovery => (
                "drivers/gpu/drm/bridge/ti-sn65dsi83.c",
                "sn65dsi83_monitor_start",
            ),
        };
        let folder = if file == ".config" {
            "build"
        } else {
            "build/source"
        };
        let path = kernel.folders()?.0.join(folder).join(file);
        let contents = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
        Ok(contents.contains(text))
    }
}
