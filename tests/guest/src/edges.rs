// SPDX-License-Identifier: GPL-2.0

//! The edges on a machine without a virtual board, as the kernel's own tracing has noted them.

use crate::system;
use anyhow::Result;
use std::fs;

const TRACING: &str = "/sys/kernel/tracing";

/// What a line of the panel's is on the board.
#[derive(PartialEq)]
pub enum Source<'a> {
    /// A pin, by the kernel's number for it.
    Gpio(u32),
    /// The one PWM channel that is in use.
    Pwm,
    /// A clock that runs for as long as the line is high.
    Clock(&'a str),
}

/// Starts noting `events`, such as `gpio/gpio_value`.
pub fn start(events: &[&str]) -> Result<()> {
    system::write(format!("{TRACING}/trace_clock"), "boot")?;
    let enable = |event| system::write(format!("{TRACING}/events/{event}/enable"), "1");
    events.iter().try_for_each(enable)
}

/// The time in microseconds, the source and the level of an event.
///
/// Its line ends as in `3.123456: gpio_value: 513 set 1`.
fn parse(line: &str) -> Option<(u64, Source<'_>, bool)> {
    let words = Vec::from_iter(line.split_whitespace().skip_while(|it| !it.ends_with(':')));
    let (source, high) = match words[..] {
        [_, "gpio_value:", pin, "set", level] => (Source::Gpio(pin.parse().ok()?), level == "1"),
        [_, "pwm_apply:", .., state, "err=0"] => (Source::Pwm, state == "enabled=1"),
        [_, "clk_enable:", name] => (Source::Clock(name), true),
        [_, "clk_disable:", name] => (Source::Clock(name), false),
        _ => return None,
    };
    Some((words[0].replace(['.', ':'], "").parse().ok()?, source, high))
}

/// The edges of those `lines` that were driven, in the form of the virtual board's trace.
pub fn so_far(lines: &[(&str, Source)]) -> Result<String> {
    let mut levels = vec![None; lines.len()];
    let (mut start, mut edges) = (String::new(), String::new());

    let events = fs::read_to_string(format!("{TRACING}/trace"))?;
    for (us, source, high) in events.lines().filter_map(parse) {
        let Some(index) = lines.iter().position(|(_, own)| *own == source) else {
            continue;
        };
        let (name, before) = (lines[index].0, levels[index].replace(high));
        if before.is_none() {
            start += &format!("0 {name} 0\n");
        }
        if before.unwrap_or(false) != high {
            edges += &format!("{} {name} {}\n", us * 1000, u8::from(high));
        }
    }
    Ok(start + "0 @start 1\n" + &edges)
}
