// SPDX-License-Identifier: GPL-2.0

//! Numbers with units, as instruments and people write them.

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// In seconds.
    Time,
    /// In hertz, or samples a second.
    Rate,
    /// In volts.
    Voltage,
}

const PREFIXES: [(&[&str], f64); 9] = [
    (&[""], 1.0),
    (&["m", "milli"], 1e-3),
    (&["u", "\u{b5}", "\u{3bc}", "micro"], 1e-6),
    (&["n", "nano"], 1e-9),
    (&["p", "pico"], 1e-12),
    (&["f", "femto"], 1e-15),
    (&["k", "kilo"], 1e3),
    (&["mega"], 1e6),
    (&["g", "giga"], 1e9),
];

impl Quantity {
    /// The size of a unit such as `ms`, in either case.
    pub fn unit(self, text: &str) -> Option<f64> {
        let names: &[&str] = match self {
            Self::Time => &["s", "sec", "secs", "second", "seconds"],
            Self::Rate => &["hz", "sa/s", "s/s", "sps", "samples/s", ""],
            Self::Voltage => &["v", "volt", "volts", "v dc", "vdc"],
        };
        let text = text.trim().to_lowercase();
        let mut prefixes = names.iter().filter_map(|name| text.strip_suffix(name));
        prefixes.find_map(|prefix| match (self, prefix) {
            (Self::Rate, "m") => Some(1e6),
            _ => PREFIXES
                .iter()
                .find_map(|(spellings, size)| spellings.contains(&prefix).then_some(*size)),
        })
    }

    /// The value of a text such as `2.5 ms`. Only a rate may lack its unit.
    pub fn parse(self, text: &str) -> Option<f64> {
        let (number, unit) = split(text);
        let value = number.parse::<f64>().ok()? * self.unit(unit)?;
        value.is_finite().then_some(value)
    }
}

/// Cuts a text after its last digit.
pub(crate) fn split(text: &str) -> (&str, &str) {
    let text = text.trim();
    let digit = text.rfind(|c: char| c.is_ascii_digit());
    let (number, unit) = text.split_at(digit.map_or(0, |at| at + 1));
    (number, unit.trim_start_matches('.').trim_start())
}
