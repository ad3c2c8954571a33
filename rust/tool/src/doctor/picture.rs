// SPDX-License-Identifier: GPL-2.0

//! Whether a display driver has a connector for the panel, with modes, and shows one of them.

use auo_check::Found;

use super::{
    board::{is_within, Board},
    devices::Device,
    log,
    report::{Stop, Walk},
    status::State,
    system::DEBUGFS,
};

const CLASS: &str = "/sys/class/drm";

/// The types that display drivers give a panel's connector, the likeliest first.
const TYPES: [&str; 5] = ["eDP", "LVDS", "DPI", "DSI", "Unknown"];

const MODETEST: &str = "start a desktop, or show a pattern: `modetest -c` gives the connector's ID for `modetest -s ID:#0`";

pub(super) struct Connector {
    /// Such as `card0-eDP-1`.
    name: String,
    status: String,
    modes: Vec<String>,
    has_edid: bool,
    enabled: bool,
    awake: bool,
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
        Ok(Connector {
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
    walk.record("connector", found, |it| format!("is {}", it.name))
}

impl Board {
    /// If nothing is linked to the panel, any connector that there is belongs to another.
    fn blame_unlinked(&self, panel: &Found) -> Result<(), Stop> {
        match panel.senders.is_empty() {
            true => self.blame_tree(panel, &["graph"]),
            false => Ok(()),
        }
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

    /// The card's folder in debugfs.
    pub fn debugfs(&self) -> String {
        format!(
            "{DEBUGFS}/dri/{}",
            self.parts().0.trim_start_matches("card")
        )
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
        if force.is_some_and(|force| force == "off") {
            return Err(Stop::wrong(
                "forced-off",
                format!("{name} was forced off"),
                format!("run `echo detect > {CLASS}/{name}/status` as root, and remove any video={own}:d from the kernel's command line"),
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
                Some("strict") => log::STRICT_FIX,
                _ => log::NO_MODEL_FIX,
            };
            let problem = format!("the driver has no mode for the panel: EDID {verdict}: {reason}");
            return Err(Stop::wrong("edid", problem, fix));
        }
        if let Some(first) = self.modes.first() {
            return Ok(format!("{first} is offered"));
        }

        let problem = format!("{} offers no mode", self.name);
        board
            .blame_tree(panel, &["edid-bus", "timing", "clock"])
            .map_err(|stop| stop.explaining(&problem))?;
        was_replaced(board, device).map_err(|stop| stop.explaining(&problem))?;

        Err(match self.status.as_str() {
            "unknown" => Stop::wrong("no-modeset", format!("no program has asked {} for its modes yet", self.name), MODETEST),
            "disconnected" => Stop::wrong(
                "disconnected",
                format!("the display driver takes {} for disconnected", self.name),
                match self.name.contains("eDP") {
                    true => "check the HPD line to the controller, and what Documentation/hosts.md says of its driver",
                    false => "see what Documentation/hosts.md says of the display driver",
                },
            ),
            _ => Stop::wrong(
                "no-mode",
                problem,
                "run `modetest -c`, which asks again; if it lists none, the controller refuses the clock or a porch, so give the panel a panel-timing that it can make",
            ),
        })
    }

    pub fn modeset(&self) -> Result<(), Stop> {
        let name = &self.name;
        match (self.enabled, self.awake) {
            (true, true) => Ok(()),
            (true, false) => Err(Stop::wrong(
                "blanked",
                format!("a program or the console has switched {name} off"),
                "press a key, or switch the screen saver off",
            )),
            (false, _) => Err(Stop::wrong(
                "no-modeset",
                format!("no program has a mode set on {name}"),
                MODETEST,
            )),
        }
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
        "unbind and bind the display driver, or reboot",
    ))
}
