// SPDX-License-Identifier: GPL-2.0

//! The run on QEMU's i.MX6UL, which has no virtual board: the kernel's tracing notes the edges of
//! its GPIOs, and the host takes the pictures.

use crate::{card::Card, modetest, system};
use anyhow::{Context, Result};
use std::{fs, io::stdin, path::Path};

const TRACING: &str = "/sys/kernel/tracing";
const CARD: &str = "/dev/dri/card0";
const STATUS: &str = "/sys/kernel/debug/panel-auo-panel/status";

/// What the pins of the first GPIO bank switch, as `imx6ul.dts` has them.
const PINS: [&str; 4] = ["vdd", "vled", "bl_en", "video"];

pub fn run() -> Result<()> {
    system::log("case 0")?;
    system::await_precise_timers()?;
    system::write(format!("{TRACING}/trace_clock"), "boot")?;
    system::write(format!("{TRACING}/events/gpio/gpio_value/enable"), "1")?;

    let result = show();
    system::send("0", "board0-0.trace", edges()?.as_bytes())?;
    if let Err(error) = result {
        system::send("0", "error", format!("{error:#}").as_bytes())?;
    }
    system::log("case end")?;
    system::send("guest", "end", b"")
}

/// Shows modetest's pattern, switches off, and shows it straight away again.
fn show() -> Result<()> {
    system::run("/bin/modprobe", &["-a", "lvds-codec", "panel-auo"])?;
    system::wait_for("the DRM device", || Path::new(CARD).exists())?;

    let card = Card::open(Path::new(CARD))?;
    let (connector, modes) = (card.connector_id(), card.describe()?);
    drop(card);
    let depth = fs::read_to_string("/sys/kernel/debug/dri/0/LVDS-1/output_bpc")?;
    let modes = modes + &depth.replace("Maximum", "bpc");
    system::send("0", "modes", modes.as_bytes())?;
    system::send("0", "status", &system::read(STATUS)?)?;

    let is = |state: &str| {
        fs::read_to_string(STATUS).is_ok_and(|status| status.contains(&format!("power: {state}")))
    };
    for _ in 0..2 {
        modetest::showing("mxsfb-drm", connector, || {
            system::wait_for("the light", || is("lit"))?;
            system::log("look")?;
            Ok(stdin().read_line(&mut String::new())?)
        })?;
        system::wait_for("the power to go", || is("off"))?;
    }
    Ok(())
}

/// The edges so far, in the form of the virtual board's trace.
fn edges() -> Result<String> {
    let mut levels = [false; PINS.len()];
    let mut edges = String::new();
    let mut used = [false; PINS.len()];

    // Lines end as in `3.123456: gpio_value: 513 set 1`.
    for line in fs::read_to_string(format!("{TRACING}/trace"))?.lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        let [.., time, "gpio_value:", gpio, "set", level] = words[..] else {
            continue;
        };
        let us: u64 = time.replace(['.', ':'], "").parse()?;
        let pin = gpio.parse::<usize>()? % 32;
        let name = PINS.get(pin).context("an unknown pin")?;

        used[pin] = true;
        if std::mem::replace(&mut levels[pin], level == "1") != levels[pin] {
            edges += &format!("{} {name} {level}\n", us * 1000);
        }
    }

    let start = PINS.iter().zip(used).filter(|&(_, used)| used);
    let start = start.fold(String::new(), |text, (name, _)| text + "0 " + name + " 0\n");
    Ok(start + "0 @start 1\n" + &edges)
}
