// SPDX-License-Identifier: GPL-2.0

//! Whether the commands have told the truth about a trial.

use super::{
    mistake::{self, How},
    trial::{Fault, Remark, Seen, Trial},
};
use crate::is_edp;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Harmless,
    ByCheck,
    ByDoctor,
    Unseen,
    NeedsBoot,
    Unnamed,
    FalseAllClear,
    FalseCause,
    Untried,
}
use Verdict::*;

impl Verdict {
    pub fn is_failure(self) -> bool {
        self >= Unnamed
    }

    pub fn name(self) -> &'static str {
        match self {
            Harmless => "harmless",
            ByCheck => "named by check",
            ByDoctor => "named by doctor",
            Unseen => "on the manual's list",
            NeedsBoot => "unknown without a boot",
            Unnamed => "UNNAMED",
            FalseAllClear => "DARK BUT CALLED LIT",
            FalseCause => "GIVEN A FALSE CAUSE",
            Untried => "NOT TRIED TO THE END",
        }
    }
}

/// The words with which the manual would say that software cannot see the fault of `trial`.
pub fn unseen_as(trial: &Trial) -> Option<&'static str> {
    let (board, _) = trial.right.hardware.as_ref()?;
    match &trial.fault {
        Fault::None => None,
        Fault::Wire(wire) => match wire.name {
            "LED supply" | "LED enable" | "PWM" => Some("does not reach the panel"),
            _ if !is_edp(board.model) => Some("An LVDS panel has a loose cable or no VDD"),
            "lanes" | "AUX" if board.before.contains("NO_AUX_BUS") => {
                Some("a broken lane or AUX pair")
            }
            _ => None,
        },
        Fault::Tree(it) => {
            let is_pin = mistake::is_pin(&it.property);
            match it.how {
                How::ChangeAddress if is_pin => Some("is not the one that the device tree names"),
                How::FlipPolarity => Some("has the other polarity"),
                How::Remove if is_pin || it.property.ends_with("-supply") => {
                    Some("that the device tree leaves out")
                }
                _ => None,
            }
        }
    }
}

/// Judges a trial that was booted. `list` is the manual's, of what software cannot see.
pub fn of_a_boot(trial: &Trial, checked: &[Remark], seen: &Seen, list: &str) -> Verdict {
    let names = |remark: &Remark| trial.is_named_by(remark);
    let is_false = |remark: &Remark| remark.is_sure && !names(remark);
    let called_dark = seen.cause.as_ref().is_some_and(|it| it.is_sure);
    let is_listed = unseen_as(trial).is_some_and(|words| list.contains(words));

    if checked.iter().chain(&seen.cause).any(is_false) || called_dark && seen.lit {
        FalseCause
    } else if seen.lit && seen.broken.is_empty() {
        Harmless
    } else if !seen.lit && seen.cause.is_none() && !is_listed {
        FalseAllClear
    } else if checked.iter().any(names) {
        ByCheck
    } else if seen.cause.iter().chain(&seen.warnings).any(names) {
        ByDoctor
    } else if is_listed {
        Unseen
    } else {
        Unnamed
    }
}

/// Judges a trial of a worked board.
pub fn of_a_tree(trial: &Trial, checked: &[Remark]) -> Verdict {
    let names = |remark: &Remark| trial.is_named_by(remark);
    if checked.iter().any(|it| it.is_sure && !names(it)) {
        FalseCause
    } else if checked.iter().any(names) {
        ByCheck
    } else {
        NeedsBoot
    }
}
