// SPDX-License-Identifier: GPL-2.0

//! The worked board `imx8mp-evk` on QEMU's machine of that name.

use crate::{
    flat::{self, Flat},
    outcome::Boot,
    worked, Board, Case, Kernel, Outcome, XW04,
};
use anyhow::{ensure, Context, Result};
use serde_json::Value;
use std::{fs, path::Path};

pub const NAME: &str = "imx8mp-evk";

/// The panel in its overlay.
pub const MODEL: &str = XW04;

pub const UNSEEN: &str = "QEMU has no LCDIF and no panel here. So there is no picture, the commits \
    time out, and the edges are those that the kernel's drivers ask of the pins, the PWM and the clock.";

/// The second EEPROM stands in for the registers of the expander that switches the LED supply.
pub(crate) const OPTIONS: [&str; 6] = [
    "-drive",
    "if=none,id=edid,format=raw,file=eeprom.bin",
    "-device",
    "at24c-eeprom,bus=i2c-bus.2,address=0x50,rom-size=512,address-size=1,drive=edid",
    "-device",
    "at24c-eeprom,bus=i2c-bus.2,address=0x20,rom-size=256,address-size=1",
];

/// Each clock, and how many of its cycles a pixel takes.
const CLOCKS: [(&str, u32); 2] = [("media_disp2_pix", 1), ("media_ldb", 7)];

/// The labels that a user's overlay may use on any board, and the panel's property for each part.
const LABELS: [(&str, &str); 3] = [
    ("backlight", "backlight"),
    ("vdd", "power-supply"),
    ("vled", "backlight-supply"),
];

/// The edges of one picture.
const ORDER: &str = "+vdd +video +vled +pwm +bl_en -bl_en -pwm -vled -video -vdd";

/// Writes `board.dtb`: the tree of `make boards`, less the interrupt that the stand-in would hold.
pub(crate) fn write_tree(work: &Path) -> Result<()> {
    let [_, file] = worked::compile(NAME, work)?;
    let tree = Flat::read(&file)?;
    let expander = tree.text("/__symbols__", "pca6416");
    for property in ["interrupts", "interrupt-controller"] {
        flat::put(&file, expander.context("no expander")?, property, None)?;
    }
    for (label, property) in LABELS {
        let node = tree.follow("/panel", property).context(property)?;
        let path = format!("{node}\0");
        flat::put(&file, "/__symbols__", label, Some(path.as_bytes()))?;
    }
    Ok(())
}

/// The pixel clock of the tree's `panel-timing` in Hz, and its mode as the guest describes one.
fn mode_in(tree: &Flat) -> Result<(u32, String)> {
    let typical = |property: &str| {
        let cells = flat::cells(
            tree.get("/panel/panel-timing", property)
                .unwrap_or_default(),
        );
        let middle = cells.get(cells.len() / 2).copied();
        middle.with_context(|| format!("the panel-timing has no {property}"))
    };
    let khz = typical("clock-frequency")? / 1000;
    let mut mode = format!("{khz} ");
    for axis in ["h", "v"] {
        let mut position = 0;
        for part in ["active", "front-porch", "sync-len", "back-porch"] {
            position += typical(&format!("{axis}{part}"))?;
            mode += &format!("{position} ");
        }
    }
    Ok((khz * 1000, mode))
}

/// The case of `board`, which brings the doctor.
pub fn case(board: Board) -> Result<Case> {
    let command = fs::read(Kernel::Stock.folders()?.1.join("auo-panel"))?;
    Ok(board.case(NAME, "").file("/bin/auo-panel", command))
}

/// Holds a boot to all that can be seen of it, and says what that was.
pub fn verify(boot: &Boot) -> Result<String> {
    ensure!(boot.finished, "the guest stopped early");
    let outcome = &boot.outcomes[0];
    if let Some(error) = outcome.error() {
        anyhow::bail!(error);
    }

    let lines = ["vdd", "video", "vled", "pwm", "bl_en"];
    let order = outcome.trace().order(&lines).join(" ");
    ensure!(
        order == [ORDER; 2].join(" "),
        "the edges of two pictures were {order}, but each must have {ORDER}"
    );
    if let Some(violation) = outcome.trace().violations(MODEL)?.first() {
        anyhow::bail!("the power sequence is out of limits: {violation}");
    }

    let (status, connector) = (outcome.fields("status"), outcome.fields("modes"));
    let (verdict, mode) = (status.get("verdict"), connector.get("mode"));
    ensure!(
        verdict == "match",
        "EDID {verdict}: {}",
        status.get("reason")
    );
    let (pixel_hz, wanted) = mode_in(&boot.tree)?;
    ensure!(
        mode.starts_with(&wanted),
        "the mode is {mode}, but the tree has {wanted}"
    );
    let clocks = CLOCKS.map(|(clock, cycles)| (clock, pixel_hz * cycles));
    for (clock, hz) in clocks {
        let rate = outcome.text(clock);
        ensure!(
            rate == hz.to_string(),
            "{clock} runs at {rate} Hz, not {hz}"
        );
    }

    Ok(format!(
        "EDID {verdict}; the mode {wanted}is set; the clocks run at {} and {} Hz\n    edges: {ORDER}, no violation\n    doctor: {}",
        clocks[0].1,
        clocks[1].1,
        doctors_answer(outcome)?
    ))
}

/// It must find all well as far as the frames that QEMU does not send.
fn doctors_answer(outcome: &Outcome) -> Result<String> {
    let report: Value = serde_json::from_slice(outcome.bytes("doctor"))?;
    let cause = &report["panels"][0]["cause"];
    ensure!(cause["name"] == "timeout", "the doctor says {cause}");
    Ok(cause["problem"].as_str().unwrap_or_default().into())
}
