// SPDX-License-Identifier: GPL-2.0

//! The compatible to write for a panel that is none of ours, but that one of ours describes.

use auo_core::{
    descriptor::{Descriptor, Link},
    edid::Edid,
    identify::{recognise, Expected, Finding, Verdict},
    panels,
};

/// The model under which the driver would call the EDID in `bytes` compatible. Of several, it is
/// the one whose name is most like the EDID's, or else the first.
pub fn nearest(bytes: &[u8]) -> Option<&'static Descriptor> {
    let edid = Edid::parse(bytes).ok()?;
    if recognise(&edid).is_some() || edid.is_monitors() {
        return None;
    }
    // From version 1.4 on, an EDID may say that its input is DisplayPort.
    let is_edp = bytes[0x13] >= 4 && bytes[0x14] & 0x8f == 0x85;
    let fits = |&panel: &&'static Descriptor| {
        let verdict = Finding::new(Expected::Panel(panel), Ok(bytes)).verdict;
        verdict == Verdict::Compatible && (panel.link == Link::Edp || !is_edp)
    };
    let name = edid
        .model_names()
        .next()
        .map(|name| name.to_string())
        .unwrap_or_default();
    let likeness = |panel: &&Descriptor| {
        let letters = name.bytes().zip(panel.label.bytes());
        letters.take_while(|(own, ours)| own == ours).count()
    };
    panels::ALL
        .into_iter()
        .rev()
        .filter(fits)
        .max_by_key(likeness)
}

/// What to write, and what an EDID cannot tell.
pub fn advice(panel: &Descriptor) -> String {
    let (model, label, link) = (panel.model, panel.label, panel.link.name());
    format!(
        "Write compatible = \"auo,{model}\", and the driver uses this panel's own timings with the \
         delays of the {label}. First compare its datasheet with `auo-panel show {model}`: the link \
         ({link}), the connector and each pin, the voltages, the backlight and the delays. An EDID \
         tells none of these, and a wrong pin can destroy the panel."
    )
}
