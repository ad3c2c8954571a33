// SPDX-License-Identifier: GPL-2.0

//! `list` and `show`: the descriptors, and the wiring.

use std::io::{self, Write};

use auo_check::wiring::{self, Wiring};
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
    let wiring = Wiring::of(panel);
    for hazard in wiring.iter().flat_map(|wiring| wiring.hazards()) {
        paragraph(out, "DANGER", hazard.text)?;
    }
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
    wiring.map_or(Ok(()), |wiring| show_wiring(wiring, out))
}

/// What the driver would do with `name`, if that is another revision of a supported model.
pub fn other_revision(name: &str) -> Option<String> {
    let letters = |text: &str| {
        text.replace(|it: char| !it.is_ascii_alphanumeric(), "")
            .to_uppercase()
    };
    let given = letters(name);
    let given = given.strip_prefix("AUO").unwrap_or(&given);
    let panel = panels::ALL.into_iter().find(|panel| {
        let family = panel.label.split([' ', '.']).next();
        family.is_some_and(|family| given.starts_with(family))
    })?;

    let (label, model) = (panel.label, panel.model);
    let (width, height) = (panel.preferred.h.active, panel.preferred.v.active);
    let verdicts = if panel.aliases.iter().any(|alias| letters(alias) == given) {
        format!("The EDID of the {label} calls itself by this name, so the verdict may well be `match`.\n")
    } else {
        String::new()
    };
    Some(format!(
        "

This looks like another revision of the {label}. The driver takes it if the device tree says
compatible = \"auo,{model}\", and then goes by the panel's EDID:
  - If that gives {width}x{height} within the limits of the {label}, the driver uses the panel's own
    timings and the delays of the {label}. The verdict is `compatible`.
  - If it gives anything else, the driver logs the verdict `mismatch`, and uses the panel's own
    timings and the most cautious delays.
  - If there is no valid EDID, it uses the timings and the delays of the {label}.
{verdicts}`auo-panel edid --expect {model} FILE` gives the verdict on your panel's EDID.
A revision may have other pins or voltages. Compare its datasheet with `auo-panel show {model}`
before you connect it."
    ))
}

fn show_wiring(wiring: &Wiring, out: &mut impl Write) -> io::Result<()> {
    for (name, supply) in wiring.supplies() {
        paragraph(out, name, &supply)?;
    }
    if let Some(levels) = wiring.levels {
        paragraph(out, "high levels", levels)?;
    }
    if let Some(levels) = wiring.low_levels {
        paragraph(out, "low levels", levels)?;
    }
    paragraph(out, "ramps", wiring.ramps)?;
    field(out, "connector", wiring.connector)?;
    if let Some(plug) = wiring.plug {
        field(out, "plug", plug)?;
    }
    paragraph(out, "pin 1", Wiring::LEGEND)?;
    for line in wiring.drawing() {
        field(out, "", line)?;
    }
    if let Some([first, second]) = wiring.meter_pins() {
        let check = format!("Plug the cable into the panel alone. A meter must find the wires for pins {first} and {second} joined; if it does not, the cable may be mirrored.");
        paragraph(out, "make sure", &check)?;
    }

    let rows = wiring
        .pins
        .iter()
        .map(|(signal, pins)| (wiring::list(pins), signal));
    let width = rows.clone().map(|(pins, _)| pins.len()).max().unwrap_or(0);
    let mut label = "pins";
    for (pins, signal) in rows {
        let row = format!(
            "{pins:width$}  {:25}{}",
            signal.name,
            signal.properties.join(", ")
        );
        field(out, std::mem::take(&mut label), row.trim_end())?;
    }
    Ok(())
}

/// A field whose text is wrapped.
pub fn paragraph(out: &mut impl Write, mut label: &str, text: &str) -> io::Result<()> {
    const WIDTH: usize = 80;

    let mut line = String::new();
    for word in text.split(' ') {
        if line.len() + word.len() > WIDTH {
            field(
                out,
                std::mem::take(&mut label),
                std::mem::take(&mut line).trim_end(),
            )?;
        }
        line.extend([word, " "]);
    }
    field(out, label, line.trim_end())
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
