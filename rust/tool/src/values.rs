// SPDX-License-Identifier: GPL-2.0

//! The values of `trace`'s options.

use auo_judge::{Decimal, Levels, Nanos, Quantity, Signal};

/// Pairs of a signal and its channel.
pub type Assignments = Vec<(String, String)>;

/// Reads `vdd=D0,hpd=D1`. A comma belongs to the channel's name unless a signal and `=` follow it.
pub fn assignments(text: &str) -> Result<Assignments, String> {
    let mut pairs = Assignments::new();
    for part in text.split(',') {
        match (pair(part, "SIGNAL=CHANNEL, as in vdd=D0"), pairs.last_mut()) {
            (Ok((signal, channel)), _) => pairs.push((signal.to_string(), channel.into())),
            (Err(_), Some((_, channel))) => channel.extend([",", part]),
            (Err(error), None) => return Err(error),
        }
    }
    Ok(pairs)
}

pub fn levels(text: &str) -> Result<(Signal, Levels), String> {
    let form = "SIGNAL=LOW:HIGH in volts, as in vdd=0:3.3";
    let (signal, range) = pair(text, form)?;
    let volts = |text: &str| {
        Quantity::Voltage
            .parse(text)
            .or(Quantity::Voltage.parse(&format!("{text}V")))
    };
    match range
        .split_once(':')
        .map(|(low, high)| (volts(low), volts(high)))
    {
        Some((Some(low), Some(high))) if low < high => Ok((signal, Levels { low, high })),
        _ => Err(format!("expected {form}")),
    }
}

pub fn scale(text: &str) -> Result<(Signal, f64), String> {
    let form = "SIGNAL=FACTOR, as in vdd=10 or vdd=0.1";
    let (signal, factor) = pair(text, form)?;
    let factor = factor
        .trim()
        .parse()
        .ok()
        .filter(|factor| (1e-9..=1e9).contains(factor));
    Ok((signal, factor.ok_or(format!("expected {form}"))?))
}

fn pair<'a>(text: &'a str, form: &str) -> Result<(Signal, &'a str), String> {
    let (signal, value) = text.split_once('=').ok_or(format!("expected {form}"))?;
    let signal = signal.trim().parse().map_err(|error| format!("{error}"))?;
    Ok((signal, value))
}

pub fn width(text: &str) -> Result<Nanos, &'static str> {
    let seconds = Quantity::Time.parse(text).or((text == "0").then_some(0.0));
    let seconds = seconds.filter(|seconds| (0.0..=1.0).contains(seconds));
    let seconds = seconds.ok_or("expected 0, or up to 1 s with its unit, as in 20us")?;
    Ok((seconds * 1e9).round() as Nanos)
}

pub fn time_unit(text: &str) -> Result<f64, &'static str> {
    let seconds = Quantity::Time.unit(text).or(Quantity::Time.parse(text));
    let seconds = seconds.filter(|&seconds| seconds > 0.0);
    seconds.ok_or("expected a unit of time, as in ms or 10ns")
}

pub fn rate(text: &str) -> Result<f64, &'static str> {
    let hertz = Quantity::Rate.parse(text).filter(|&hertz| hertz > 0.0);
    hertz.ok_or("expected samples a second, as in 50000 or 1MHz")
}

pub fn decimal(text: &str) -> Result<Decimal, &'static str> {
    match text {
        "point" | "." => Ok(Decimal::Point),
        "comma" | "," => Ok(Decimal::Comma),
        _ => Err("expected point or comma"),
    }
}
