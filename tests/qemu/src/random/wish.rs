// SPDX-License-Identifier: GPL-2.0

//! What the user of a trial wants to see, by its script alone.

use super::{
    rig::Trait,
    script::{Request, Step},
    Trial,
};

/// What is wanted after a step.
#[derive(Clone, Copy, Default)]
pub struct Wish {
    /// The step whose modeset began the present picture, unless the output is off.
    pub modeset: Option<usize>,
    /// There has been no modeset yet, so the panel has whatever firmware left.
    pub is_firmwares: bool,
    /// The first step in which a display driver probed the connector.
    pub probed: Option<usize>,
    at_brightness_0: bool,
    blanked: bool,
}

impl Wish {
    /// Whether there should be a picture, on a board where firmware has left one or not.
    pub fn wants_picture(&self, has_splash: bool) -> bool {
        let shown = self.modeset.is_some() || self.is_firmwares && has_splash;
        shown && !self.at_brightness_0 && !self.blanked
    }

    fn begin(&mut self, step: usize) {
        (self.modeset, self.is_firmwares, self.blanked) = (Some(step), false, false);
    }
}

/// One for each step, and one for tearing the board down.
pub fn all(trial: &Trial) -> Vec<Wish> {
    let mut wish = Wish {
        is_firmwares: true,
        ..Wish::default()
    };
    let mut has_display = !trial.rig.has(Trait::LateDisplay);
    let mut wishes = Vec::new();

    for (index, &step) in trial.steps.iter().enumerate() {
        let rebinds = step == Step::Load || step.unbinds();
        let arrives = step.request().is_some() && !std::mem::replace(&mut has_display, true);
        if rebinds {
            wish.modeset = None;
        }
        if trial.rig.has(Trait::Console) && (arrives || rebinds && has_display) {
            wish.begin(index);
        }
        if step.request().is_some() {
            wish.probed.get_or_insert(index);
        }

        match (step, step.request()) {
            (_, Some(Request::On)) if wish.modeset.is_none() => wish.begin(index),
            (_, Some(Request::Off)) => wish.modeset = None,
            (Step::Suspend, _) if wish.modeset.is_some() => wish.begin(index),
            (Step::Brightness(up), _) => wish.at_brightness_0 = !up,
            (Step::BlPower(on), _) => wish.blanked = !on,
            _ => (),
        }
        wishes.push(wish);
    }

    wish.modeset = None;
    wishes.push(wish);
    wishes
}
