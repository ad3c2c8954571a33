// SPDX-License-Identifier: GPL-2.0

//! The runs on QEMU's i.MX machines, where every driver but the panel's is the kernel's own.

use crate::{
    card::Card,
    edges::{self, Source::*},
    modetest, system, visit,
};
use anyhow::{Context, Result};
use std::{fs, io::stdin, path::Path};

const CARD: &str = "/dev/dri/card0";
const STATUS: &str = "/sys/kernel/debug/panel-auo-panel/status";

/// The i.MX6UL of `imx6ul.dts`. The host takes its pictures.
pub fn imx6ul() -> Result<()> {
    let look = || {
        system::log("look")?;
        Ok(stdin().read_line(&mut String::new()).map(drop)?)
    };
    let lines = ["vdd", "vled", "bl_en", "video"].into_iter().zip(512..);
    let lines = Vec::from_iter(lines.map(|(name, pin)| (name, Gpio(pin))));

    begin(&["gpio/gpio_value"])?;
    let result = show("lvds-codec", "mxsfb-drm", look);
    end(&edges::so_far(&lines)?, result)
}

/// The worked board `imx8mp-evk`. QEMU has no LCDIF there, so the clocks stand for the picture.
pub fn imx8mp() -> Result<()> {
    const MODULES: &str = "fixed governor_userspace imx-bus imx8mp-interconnect i2c-imx pwm-imx27 \
                           pwm_bl fsl-ldb imx-lcdif";
    let look = || {
        for clock in ["media_disp2_pix", "media_ldb"] {
            record(clock, &format!("/sys/kernel/debug/clk/{clock}/clk_rate"))?;
        }
        let doctor = "chmod +x /bin/auo-panel; auo-panel doctor --json; true";
        system::send("0", "doctor", &system::run("/bin/sh", &["-c", doctor])?)
    };

    begin(&[
        "gpio/gpio_value",
        "pwm/pwm_apply",
        "clk/clk_enable",
        "clk/clk_disable",
    ])?;
    let result = show(MODULES, "imx-lcdif", look);
    // Each of the SoC's banks has 32 pins. Without the expander, the result says what went wrong.
    let lines = [
        ("vdd", Gpio(4 * 32 + 13)),
        ("vled", Gpio(expanders_first_pin().unwrap_or(512) + 1)),
        ("bl_en", Gpio(10)),
        ("pwm", Pwm),
        ("video", Clock("media_ldb_root_clk")),
    ];
    end(&edges::so_far(&lines)?, result)
}

fn expanders_first_pin() -> Option<u32> {
    let mut chips = fs::read_dir("/sys/bus/i2c/devices/2-0020/gpio").ok()?;
    let number = chips.find_map(|chip| fs::read_to_string(chip.ok()?.path().join("base")).ok());
    number?.trim().parse().ok()
}

fn record(key: &str, path: &str) -> Result<()> {
    system::send("0", key, &system::read(path)?)
}

fn begin(events: &[&str]) -> Result<()> {
    system::log("case 0")?;
    system::await_precise_timers()?;
    edges::start(events)
}

fn end(edges: &str, result: Result<()>) -> Result<()> {
    system::send("0", "board0-0.trace", edges.as_bytes())?;
    if let Err(error) = result {
        system::send("0", "error", format!("{error:#}").as_bytes())?;
    }
    system::finish()
}

/// Shows modetest's pattern on the DRM `driver`, switches off, and shows it straight away again.
fn show(modules: &str, driver: &str, look: impl Fn() -> Result<()>) -> Result<()> {
    let modules = ["-a"].into_iter().chain(modules.split_whitespace());
    system::run(
        "/bin/modprobe",
        &Vec::from_iter(modules.chain(["panel-auo"])),
    )?;
    let is = |state: &str| {
        fs::read_to_string(STATUS).is_ok_and(|status| status.contains(&format!("power: {state}")))
    };
    if visit::is_wanted() {
        // The host takes the picture, where QEMU has one.
        let is_shown = || driver == "mxsfb-drm" && is("lit");
        visit::receive(|| Ok(if is_shown() { "screendump" } else { "" }.into()))?;
        return system::wait_for("the power to go", || !is("lit") && !is("prepared"));
    }
    system::wait_for("the DRM device", || Path::new(CARD).exists())?;

    let card = Card::open(Path::new(CARD))?;
    let (connector, modes) = (card.connector_id(), card.describe()?);
    drop(card);
    let depth = fs::read_to_string("/sys/kernel/debug/dri/0/LVDS-1/output_bpc");
    let modes = modes + &depth.context("output_bpc")?.replace("Maximum", "bpc");
    system::send("0", "modes", modes.as_bytes())?;
    record("status", STATUS)?;

    for _ in 0..2 {
        modetest::showing(driver, connector, || {
            system::wait_for("the light", || is("lit"))?;
            look()
        })?;
        system::wait_for("the power to go", || is("off"))?;
    }
    Ok(())
}
