// SPDX-License-Identifier: GPL-2.0

//! Judging an EDID against what the board expects, and choosing what to offer.

use super::{
    descriptor::{
        Delays,
        Descriptor,
        Link, //
    },
    edid::{
        Corrupt,
        Edid, //
    },
    panels,
    timing::Modes,
};
use core::fmt;

/// The fastest clock that the receivers of one LVDS channel are made for.
const ONE_CHANNEL_KHZ: u32 = 112_000;

/// What the board says is connected.
#[derive(Clone, Copy, Debug)]
pub enum Expected {
    /// This model.
    Panel(&'static Descriptor),
    /// Some panel on this link.
    Link(Link),
    /// Anything.
    Any,
}

impl Expected {
    /// The model, if one is named.
    pub fn panel(self) -> Option<&'static Descriptor> {
        match self {
            Self::Panel(panel) => Some(panel),
            Self::Link(_) | Self::Any => None,
        }
    }

    /// Whether `edid` cannot be that of a panel on the expected link.
    ///
    /// An AUX channel leads to the panel alone, but a DDC bus may also reach a connector.
    fn rules_out(self, edid: &Edid<'_>) -> bool {
        let lvds = match self {
            Self::Panel(panel) => panel.link == Link::Lvds,
            Self::Link(link) => link == Link::Lvds,
            Self::Any => false,
        };
        lvds && (edid.preferred().clock_khz > ONE_CHANNEL_KHZ || edid.is_monitors())
    }

    /// The supported panel that `edid` is, if it is among those expected.
    fn recognise(self, edid: &Edid<'_>) -> Option<&'static Descriptor> {
        recognise(edid).filter(|found| match self {
            Self::Panel(panel) => panel.id == found.id,
            Self::Link(link) => link == found.link,
            Self::Any => true,
        })
    }
}

/// The supported panel that `edid` belongs to: its product code and resolution, and no other
/// model's name.
pub fn recognise(edid: &Edid<'_>) -> Option<&'static Descriptor> {
    panels::ALL.iter().copied().find(|panel| {
        let names = || panel.aliases.iter().chain([&panel.label]);

        edid.id() == panel.id
            && edid.preferred().same_resolution(&panel.preferred)
            && edid
                .model_names()
                .all(|found| names().any(|name| found.abbreviates(name)))
    })
}

/// How an EDID relates to what was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is the expected panel.
    Match,
    /// It is another product that the named panel's description fits.
    Compatible,
    /// It is valid, and the named panel's description does not fit.
    Mismatch,
    /// It is valid, no panel was named, and it is none of the supported ones.
    Unknown,
    /// It is not valid.
    Corrupt,
    /// There is none.
    Absent,
}

impl Verdict {
    /// The word in logs and reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Match => "match",
            Self::Compatible => "compatible",
            Self::Mismatch => "mismatch",
            Self::Unknown => "unknown",
            Self::Corrupt => "corrupt",
            Self::Absent => "absent",
        }
    }

    /// Whether the EDID confirms the board's description.
    pub const fn is_confirmed(self) -> bool {
        matches!(self, Self::Match | Self::Compatible)
    }
}

/// Why there is no EDID.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    /// The board has no bus to read it on.
    NoBus,
    /// Nothing answered on the bus.
    NoAnswer,
    /// The panel never raised HPD.
    NoHpd,
    /// The panel or its EEPROM could not be powered.
    NoPower,
    /// The user asked for it not to be read.
    Ignored,
}

impl fmt::Display for Absence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoBus => "no DDC bus or AUX channel",
            Self::NoAnswer => "no answer from the EEPROM",
            Self::NoHpd => "no HPD from the panel; check its cable and supply",
            Self::NoPower => "the supply did not switch on",
            Self::Ignored => "not read, as edid_policy is ignore",
        })
    }
}

#[derive(Clone, Copy, Debug)]
enum Evidence<'a> {
    Valid(Edid<'a>),
    Corrupt(Corrupt),
    Absent(Absence),
}

/// Where the modes and the delays come from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Offer {
    /// The unit's own timings, and its datasheet's delays.
    Own,
    /// The datasheet's timings and delays.
    Datasheet,
    /// The unit's own timings, and the most cautious delays.
    Cautious,
    /// There is no mode.
    Nothing,
}

/// A verdict and what follows from it. Displays as the reason for the verdict.
#[derive(Clone, Copy, Debug)]
pub struct Finding<'a> {
    /// The verdict.
    pub verdict: Verdict,
    /// The descriptor in force: none if the EDID is another panel's that it does not fit, or if no
    /// panel was named or recognised.
    pub panel: Option<&'static Descriptor>,
    expected: Expected,
    evidence: Evidence<'a>,
}

impl<'a> Finding<'a> {
    /// Judges what was read.
    pub fn new(expected: Expected, read: Result<&'a [u8], Absence>) -> Self {
        let evidence = match read.map(Edid::parse) {
            Ok(Ok(edid)) => Evidence::Valid(edid),
            Ok(Err(corrupt)) => Evidence::Corrupt(corrupt),
            Err(absence) => Evidence::Absent(absence),
        };

        let named = expected.panel();
        let (verdict, panel) = match &evidence {
            Evidence::Valid(edid) => match (expected.recognise(edid), named) {
                (Some(panel), _) => (Verdict::Match, Some(panel)),
                (None, Some(_)) if expected.rules_out(edid) => (Verdict::Mismatch, named),
                (None, Some(panel)) if fits(edid, panel) => (Verdict::Compatible, named),
                (None, Some(_)) => (Verdict::Mismatch, None),
                (None, None) => (Verdict::Unknown, None),
            },
            Evidence::Corrupt(_) => (Verdict::Corrupt, named),
            Evidence::Absent(_) => (Verdict::Absent, named),
        };

        Self {
            verdict,
            panel,
            expected,
            evidence,
        }
    }

    /// The EDID, if it is valid.
    pub fn edid(&self) -> Option<&Edid<'a>> {
        match &self.evidence {
            Evidence::Valid(edid) => Some(edid),
            Evidence::Corrupt(_) | Evidence::Absent(_) => None,
        }
    }

    /// Whether the EDID comes from something else on the bus, and so says nothing of the panel.
    pub fn is_stray(&self) -> bool {
        self.verdict != Verdict::Match && self.edid().is_some_and(|it| self.expected.rules_out(it))
    }

    /// The EDID, if it is valid and can be the panel's.
    pub fn panels_edid(&self) -> Option<&Edid<'a>> {
        self.edid().filter(|_| !self.is_stray())
    }

    /// Why there is no EDID, if there is none.
    pub fn absence(&self) -> Option<Absence> {
        match self.evidence {
            Evidence::Absent(absence) => Some(absence),
            Evidence::Valid(_) | Evidence::Corrupt(_) => None,
        }
    }

    /// Whether the unit's own timings take the place of its descriptor's.
    pub fn uses_own_timings(&self) -> bool {
        self.panel
            .zip(self.panels_edid())
            .is_some_and(|(panel, edid)| fits(edid, panel))
    }

    /// The modes to offer. Empty only if there is neither a descriptor nor a panel's EDID.
    pub fn modes(&self) -> Modes {
        match (self.panel, self.panels_edid()) {
            (_, Some(edid)) if self.uses_own_timings() => edid.all_native_modes(),
            (Some(panel), _) => panel.timings().collect(),
            (None, Some(edid)) => edid.all_native_modes(),
            (None, None) => Modes::default(),
        }
    }

    pub(super) fn offer(&self) -> Offer {
        match self.panel {
            _ if self.modes().preferred().is_none() => Offer::Nothing,
            Some(_) if self.uses_own_timings() => Offer::Own,
            Some(_) => Offer::Datasheet,
            None => Offer::Cautious,
        }
    }

    /// What the driver does about it, in words that follow "the driver".
    pub fn action(&self) -> &'static str {
        match (self.offer(), self.verdict) {
            (Offer::Nothing, _) => "has no mode, unless the device tree names a model",
            (Offer::Own, Verdict::Compatible) => "logs a notice, and offers the unit's own timings",
            (Offer::Own, _) => "offers the unit's own timings",
            (Offer::Datasheet, Verdict::Mismatch) => {
                "logs an error, and offers the datasheet's timings"
            }
            (Offer::Datasheet, _) => "offers the datasheet's timings",
            (Offer::Cautious, Verdict::Mismatch) => {
                "logs an error, and offers its native timings with cautious delays"
            }
            (Offer::Cautious, _) => "offers its native timings with cautious delays",
        }
    }

    /// Width and height in millimetres. The descriptor's active area is the more exact.
    pub fn size_mm(&self) -> (u16, u16) {
        let known = self.panel.map(|panel| panel.size_mm);
        let own = self.panels_edid().map(Edid::size_mm);
        known.or(own).unwrap_or_default()
    }

    /// The bits per colour on `link`. Another product than ours gets its own, if the link can
    /// carry them.
    pub fn bpc(&self, link: Link) -> u8 {
        let stranger = link == Link::Edp && self.verdict != Verdict::Match;
        let own = self.edid().filter(|_| stranger).and_then(Edid::bpc);
        own.unwrap_or(link.bus_format().bpc())
    }

    /// Whether VDD may outlast the video, which takes the word of the panel's own EDID.
    pub fn may_linger(&self) -> bool {
        self.verdict == Verdict::Match && self.panel.is_some_and(panels::makes_black_video)
    }

    /// The delays to keep on `link`.
    pub fn delays(&self, link: Link) -> Delays {
        self.panel
            .map_or_else(|| panels::cautious_delays(link), |panel| panel.delays)
    }
}

/// Whether `edid` prefers a timing that `panel` could show.
fn fits(edid: &Edid<'_>, panel: &Descriptor) -> bool {
    let timing = edid.preferred();
    timing.same_resolution(&panel.preferred) && panel.limits.allow(&timing)
}

impl fmt::Display for Finding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let edid = match &self.evidence {
            Evidence::Valid(edid) => edid,
            Evidence::Corrupt(corrupt) => return corrupt.fmt(f),
            Evidence::Absent(absence) => return absence.fmt(f),
        };

        write!(f, "{}", edid.id())?;
        if let Some(name) = edid.model_names().next() {
            write!(f, " \"{name}\"")?;
        }
        write!(f, ", {}, ", edid.preferred())?;

        if self.is_stray() {
            let cause = if edid.is_monitors() {
                "is a monitor or a television"
            } else {
                "is too fast for one LVDS channel"
            };
            write!(f, "{cause}")?;
            if let Some(panel) = self.panel {
                write!(f, ", and so is not the {} ({})", panel.label, panel.id)?;
            }
            return f.write_str("; the DDC bus may be shared");
        }

        let Some(panel) = self.panel.or(self.expected.panel()) else {
            return f.write_str(match self.expected {
                Expected::Link(_) => "is none of the supported panels for this link",
                _ => "is none of the supported panels",
            });
        };
        let same_resolution = edid.preferred().same_resolution(&panel.preferred);
        let (relation, remark) = match (self.verdict, fits(edid, panel)) {
            (Verdict::Match, true) => ("is", ""),
            (Verdict::Match, false) => ("is", ", but that timing is outside its limits"),
            (_, true) => ("is not", ", but fits its resolution and limits"),
            (_, false) if same_resolution => ("is not", ", and is outside its limits"),
            (_, false) => ("is not", ", and has another resolution"),
        };
        write!(f, "{relation} the {} ({}){remark}", panel.label, panel.id)
    }
}
