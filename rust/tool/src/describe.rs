// SPDX-License-Identifier: GPL-2.0

//! `list` and `show`: the descriptors.

use std::io::{self, Write};

use auo_core::{
    descriptor::{BusFormat, Descriptor},
    panels,
    timing::{Limits, Range},
};

use crate::{mode, output::field};

pub fn list(out: &mut impl Write) -> io::Result<()> {
    let mut row = |[model, label, link, pixels, id]: [&str; 5]| {
        writeln!(out, "{model:13}{label:13}{link:6}{pixels:11}{id}")
    };
    row(["MODEL", "LABEL", "LINK", "PIXELS", "EDID ID"])?;
    for panel in panels::ALL {
        let pixels = format!("{}x{}", panel.preferred.h.active, panel.preferred.v.active);
        let id = panel.id.to_string();
        row([panel.model, panel.label, panel.link.name(), &pixels, &id])?;
    }
    Ok(())
}

pub fn show(panel: &Descriptor, out: &mut impl Write) -> io::Result<()> {
    let format = panel.link.bus_format();
    let mapping = match format {
        BusFormat::Rgb666Spwg => "RGB666_1X7X3_SPWG (jeida-18)",
        BusFormat::Rgb666 => "RGB666_1X18",
    };
    let (link, bpc, (width, height)) = (panel.link.name(), format.bpc(), panel.size_mm);

    writeln!(out, "{}: AUO {}", panel.model, panel.label)?;
    field(out, "compatible", panel.compatible.to_string_lossy())?;
    field(
        out,
        "link",
        format!("{link}, {bpc} bits per colour, {mapping}"),
    )?;
    field(out, "size", format!("{width} x {height} mm"))?;
    field(out, "EDID ID", panel.id)?;
    field(out, "limits", limits(&panel.limits))?;

    for (index, timing) in panel.timings().enumerate() {
        field(out, if index == 0 { "preferred" } else { "also" }, timing)?;
        field(out, "", mode::modeline(&timing))?;
    }

    let delays = panel.delays;
    let waits = [
        (delays.ready, "at most from VDD to HPD"),
        (delays.video_to_light, "from video to light"),
        (delays.dark_to_video_off, "from light off to video off"),
        (delays.off, "with VDD off"),
        (delays.led_gap, "between the LED supply and the PWM"),
    ];
    let mut label = "delays";
    for (ms, what) in waits.into_iter().filter(|&(ms, _)| ms > 0) {
        field(out, std::mem::take(&mut label), format!("{ms} ms {what}"))?;
    }
    Ok(())
}

/// The limits on a preferred timing, in words.
pub fn limits(limits: &Limits) -> String {
    let range = |range: Range| match (range.min, range.max) {
        (0, max) => format!("up to {max}"),
        (min, u32::MAX) => format!("from {min}"),
        (min, max) => format!("{min}-{max}"),
    };
    let [clock, htotal, vtotal] = [limits.clock_khz, limits.htotal, limits.vtotal].map(range);
    let mut text = format!("clock {clock} kHz, htotal {htotal}, vtotal {vtotal}");
    if limits.min_refresh_hz > 0 {
        text += &format!(", {} Hz or more", limits.min_refresh_hz);
    }
    text
}
