// SPDX-License-Identifier: GPL-2.0

//! The mode that is really set, and whether the controller sends frames in it.

use auo_core::{
    descriptor::Descriptor,
    identify::{Expected, Finding},
    panels,
    timing::Timing,
};

use super::{
    board::Board,
    picture::Connector,
    report::{Stop, Walk},
    status::State,
};

/// What DRM logs when a frame that it waits for does not come.
const TIMEOUTS: [&str; 2] = ["flip_done timed out", "wait timed out"];

struct Mode {
    clock_khz: u32,
    size: (u32, u32),
}

pub(super) fn examine(
    board: &Board,
    connector: &Connector,
    state: &State,
    walk: &mut Walk,
) -> Result<String, Stop> {
    if !connector.awake {
        return Err(Stop::wrong(
            "blanked",
            format!(
                "a program or the console has switched {} off",
                connector.name
            ),
            "press a key, or switch the screen saver off",
        ));
    }

    let dump = board.system.text(&format!("{}/state", connector.debugfs()));
    let mode = dump.and_then(|dump| Mode::of(&dump, connector.parts().1));
    // After a mismatch, the limits of the model say nothing of the panel that is there.
    let model = state.get("panel").and_then(panels::find);
    let model = model.filter(|_| state.get("verdict") != Some("mismatch"));
    if let Some((mode, model)) = mode.as_ref().zip(model) {
        if let Some(problem) = mode.misfit(model, &state.edid) {
            let fix = connector.undo_overrides();
            let fix = fix
                .unwrap_or("have the program that shows the picture set the preferred mode".into());
            return Err(Stop::wrong("wrong-mode", problem, fix));
        }
    }
    sends_frames(board, connector, walk)?;

    Ok(
        mode.map_or("a mode is set, which could not be read".into(), |mode| {
            format!(
                "{}x{} at {} kHz is set",
                mode.size.0, mode.size.1, mode.clock_khz
            )
        }),
    )
}

impl Mode {
    /// That of `connector`, in a `dump` of a card's state. Each object there has a heading such as
    /// `crtc[36]: crtc-0`, and then its indented fields.
    fn of(dump: &str, connector: &str) -> Option<Self> {
        let field = |kind: &str, name: &str, start: &str| {
            let is_heading = |line: &str| {
                line.starts_with(kind) && line.split_once("]: ").is_some_and(|(_, own)| own == name)
            };
            let fields = dump.lines().skip_while(|line| !is_heading(line)).skip(1);
            let mut fields = fields.map_while(|line| line.strip_prefix('\t'));
            fields.find_map(|line| line.strip_prefix(start))
        };
        let crtc = field("connector[", connector, "crtc=")?;
        let (_, numbers) = field("crtc[", crtc, "mode: ")?.rsplit_once("\": ")?;

        // The refresh rate and the clock come first, and then four numbers for each direction.
        let number = |index| numbers.split(' ').nth(index)?.parse().ok();
        Some(Self {
            clock_khz: number(1)?,
            size: (number(2)?, number(6)?),
        })
    }

    /// Why the panel does not take it.
    fn misfit(&self, model: &'static Descriptor, edid: &[u8]) -> Option<String> {
        let Self {
            clock_khz,
            size: (width, height),
        } = *self;
        let own = (
            model.preferred.h.active.into(),
            model.preferred.v.active.into(),
        );
        // A panel may list a slower mode of its own below its limits.
        let listed = Finding::new(Expected::Panel(model), Ok(edid)).modes();
        let is_listed = listed.iter().any(|it: &Timing| it.clock_khz == clock_khz);

        if self.size != own {
            return Some(format!(
                "{width}x{height} is set, but the panel takes only {}x{}",
                own.0, own.1
            ));
        }
        (!is_listed && !model.limits.clock_khz.contains(clock_khz)).then(|| {
            format!("a pixel clock of {clock_khz} kHz is set, which is outside the limits of `auo-panel show {}`", model.model)
        })
    }
}

/// A controller that works may miss one frame.
fn sends_frames(board: &Board, connector: &Connector, walk: &mut Walk) -> Result<(), Stop> {
    let Some(device) = connector.device(board) else {
        return Ok(());
    };
    let texts = board.log.about(&device).map(|(_, text)| text);
    let mut timeouts = texts.filter(|text| TIMEOUTS.iter().any(|it| text.contains(it)));
    let Some(last) = timeouts.next_back() else {
        return Ok(());
    };

    let problem = format!("the commits of {device} time out");
    let fix =
        "check the controller's pixel clock, its power domain and its interrupt, and then reboot";
    if timeouts.next().is_some() {
        return Err(Stop::wrong("timeout", problem, fix));
    }
    walk.warn(format!("{problem}: {last}"), fix);
    Ok(())
}
