// SPDX-License-Identifier: GPL-2.0

//! Whether a display driver has a connector for the panel, with modes, and shows one of them.

use auo_check::Found;

use super::{
    advice,
    board::{is_within, Board},
    devices::{Device, FIRMWARES_DRIVER},
    report::{Stop, Walk},
    settings,
    status::State,
    system::DEBUGFS,
};

const CLASS: &str = "/sys/class/drm";

/// The types that display drivers give a panel's connector, the likeliest first.
const TYPES: [&str; 5] = ["eDP", "LVDS", "DPI", "DSI", "Unknown"];

pub(super) struct Connector {
    /// Such as `card0-eDP-1`.
    pub name: String,
    status: String,
    pub modes: Vec<String>,
    has_edid: bool,
    pub enabled: bool,
    pub awake: bool,
    /// The settings that replace its mode and its EDID.
    video: Option<String>,
    edid_firmware: Option<String>,
}

pub(super) fn connector(board: &Board, panel: &Found, walk: &mut Walk) -> Result<Connector, Stop> {
    let found = board.blame_unlinked(panel).and_then(|()| {
        let name = find(board, panel).ok_or_else(|| no_connector(board, panel))?;
        let read = |file| {
            board
                .system
                .needed(&format!("{CLASS}/{name}/{file}"))
                .unwrap_or_default()
        };
        let (_, own) = name.split_once('-').unwrap_or_default();
        Ok(Connector {
            video: settings::video(&board.system, own),
            edid_firmware: settings::edid_firmware(&board.system, own),
            status: read("status"),
            modes: read("modes").lines().map(String::from).collect(),
            has_edid: board
                .system
                .bytes(&format!("{CLASS}/{name}/edid"))
                .is_some_and(|edid| !edid.is_empty()),
            enabled: read("enabled") == "enabled",
            awake: read("dpms") == "On",
            name,
        })
    });
    if let Some(setting) = found.as_ref().ok().and_then(|it| it.edid_firmware.as_ref()) {
        walk.warn(
            format!("{setting} asks the kernel to replace the panel's EDID"),
            "if it is meant for another output, put that connector's name and a colon before the file",
        );
    }
    walk.record("connector", found, |it| format!("is {}", it.name))
}

impl Board {
    /// If nothing is linked to the panel, any connector that there is belongs to another.
    fn blame_unlinked(&self, panel: &Found) -> Result<(), Stop> {
        if panel.senders.is_empty() {
            self.blame_tree(panel, &["graph"])?;
        }
        Ok(())
    }
}

/// sysfs does not say which panel a connector has. This takes the one whose card is on the way to
/// the panel, and then the one of the panel's own type, and then one that is in use.
fn find(board: &Board, panel: &Found) -> Option<String> {
    let system = &board.system;
    let link = auo_core::panels::find(&panel.compatible).map(|model| model.link.name());

    let ranked = system.list(CLASS).into_iter().filter_map(|name| {
        let [card, kind, _] = Vec::from_iter(name.split('-'))[..] else {
            return None;
        };
        let likelihood = TYPES.iter().position(|&own| own == kind)?;
        let driver = system.link_name(&format!("{CLASS}/{card}/device/driver"));
        if driver.as_deref() == Some(FIRMWARES_DRIVER) {
            return None;
        }
        let node = system.node_of(&format!("{CLASS}/{card}/device"));
        let on_the_way =
            node.is_some_and(|node| panel.senders.iter().any(|it| is_within(it, &node)));
        let idle = system
            .text(&format!("{CLASS}/{name}/enabled"))
            .is_none_or(|it| it != "enabled");
        Some(((!on_the_way, link != Some(kind), idle, likelihood), name))
    });
    ranked.min().map(|(_, name)| name)
}

fn no_connector(board: &Board, panel: &Found) -> Stop {
    const PROBLEM: &str = "no display driver has a connector for the panel";

    if let Err(stop) = board.blame_tree(
        panel,
        &[
            "graph",
            "bridge",
            "host",
            "reference",
            "dual-link",
            "pin-taken",
        ],
    ) {
        return stop.explaining(PROBLEM);
    }
    if let Err(stop) = board.blame_nomodeset() {
        return stop.explaining(PROBLEM);
    }
    if let Some(sender) = board.devices.first_unbound(&panel.senders) {
        return board
            .lack(panel, sender)
            .explaining(PROBLEM)
            .named("no-connector");
    }
    Stop::wrong(
        "no-connector",
        format!("{PROBLEM}, although each device on the way to it has its driver"),
        "a display driver starts only when all of its outputs are there, so look for another that is deferred or has failed",
    )
}

impl Connector {
    /// The card, and the connector's name on that.
    pub fn parts(&self) -> (&str, &str) {
        self.name.split_once('-').unwrap_or_default()
    }

    /// The card's number.
    pub fn minor(&self) -> &str {
        self.parts().0.trim_start_matches("card")
    }

    /// The card's folder in debugfs.
    pub fn debugfs(&self) -> String {
        format!("{DEBUGFS}/dri/{}", self.minor())
    }

    /// The fix for a wrong or a missing mode, if the user has set something that would explain it.
    pub fn undo_overrides(&self) -> Option<String> {
        let set = Vec::from_iter(self.video.iter().chain(&self.edid_firmware).cloned());
        (!set.is_empty()).then(|| format!("remove or correct {}, and reboot", set.join(" and ")))
    }

    /// The name of the card's device.
    pub fn device(&self, board: &Board) -> Option<String> {
        board
            .system
            .link_name(&format!("{CLASS}/{}/device", self.parts().0))
    }

    pub fn modes(
        &self,
        board: &Board,
        panel: &Found,
        device: &Device,
        state: &State,
    ) -> Result<String, Stop> {
        let (name, own) = (&self.name, self.parts().1);
        let force = board
            .system
            .text(&format!("{}/{own}/force", self.debugfs()));
        let for_good = self.video.as_ref().filter(|video| video.ends_with('d'));
        if force.map_or(for_good.is_some(), |force| force == "off") {
            let mut fix = format!("run `echo detect > {CLASS}/{name}/status` as root");
            fix.extend(
                for_good.map(|it| format!(", and remove {it} from the kernel's command line")),
            );
            return Err(Stop::wrong(
                "forced-off",
                format!("{name} was forced off"),
                fix,
            ));
        }
        // Where the driver has no mode, the kernel may offer standard ones that are not the panel's.
        if state.get("modes") == Some("0") && !self.has_edid {
            let [verdict, reason] =
                ["verdict", "reason"].map(|key| state.get(key).unwrap_or_default());
            let policy = board
                .system
                .text("/sys/module/panel_auo/parameters/edid_policy");
            let fix = match policy.as_deref() {
                Some("strict") => advice::STRICT_FIX,
                _ => advice::NO_MODEL_FIX,
            };
            let problem = format!("the driver has no mode for the panel: EDID {verdict}: {reason}");
            let set = self
                .edid_firmware
                .iter()
                .map(|it| format!("{it} has given none either"));
            return Err(Stop::wrong("edid", problem, fix).noting(set));
        }
        if let Some(first) = self.modes.first() {
            return Ok(format!("{first} is offered"));
        }

        let problem = format!("{} offers no mode", self.name);
        board
            .blame_tree(panel, &["edid-bus", "timing", "clock"])
            .map_err(|stop| stop.explaining(&problem))?;
        was_replaced(board, device).map_err(|stop| stop.explaining(&problem))?;

        if self.status == "unknown" {
            return Ok(format!("no program has asked {name} for its modes yet"));
        }
        if self.status == "disconnected" {
            let problem = format!("the display driver takes {name} for disconnected");
            let fix = if name.contains("eDP") {
                "check the HPD line to the controller, and what Documentation/hosts.md says of its driver"
            } else {
                "see what Documentation/hosts.md says of the display driver"
            };
            return Err(Stop::wrong("disconnected", problem, fix));
        }
        let fix = self.undo_overrides().unwrap_or("run `modetest -c`, which asks again; if it lists none, the controller refuses the clock or a porch, so give the panel a panel-timing that it can make".into());
        Err(Stop::wrong("no-mode", problem, fix))
    }
}

/// After a second probe, a display driver may still hold the first panel.
pub(super) fn was_replaced(board: &Board, device: &Device) -> Result<(), Stop> {
    if board.log.probes(&device.name) < 2 {
        return Ok(());
    }
    Err(Stop::wrong(
        "stale-panel",
        "the panel was bound a second time, and the display driver may still use the first",
        "reboot; or unbind and bind the display driver, which taints the kernel from Linux 7.4 on",
    ))
}
