// SPDX-License-Identifier: GPL-2.0

//! The delays of each panel, from the judge's table, which is typed apart from the descriptors.

const TABLE: &str = include_str!("../../../judge/limits.txt");

/// The milliseconds until HPD, from video to light, from dark to no video, without VDD, and
/// between the LED supply and the PWM. A panel without such an interval has 0.
pub fn datasheet_delays(model: &str) -> [u32; 5] {
    let section = TABLE.split(&format!("\n[{model}]\n")).nth(1);
    let section = section.unwrap_or_else(|| panic!("{model} is missing in rust/judge/limits.txt"));
    let rows = Vec::from_iter(section.lines().take_while(|line| !line.starts_with('[')));

    // The last number of a row is the maximum or the advised minimum, if it has one.
    let number = |interval, last: bool| {
        let row = rows
            .iter()
            .find(|row| row.split(' ').next() == Some(interval))?;
        let mut numbers = row.split([' ', '.']).filter_map(|word| word.parse().ok());
        if last || row.contains("advised") {
            numbers.next_back()
        } else {
            numbers.next()
        }
    };
    [
        number("vdd-to-hpd", true),
        number("video-to-light", false),
        number("dark-to-video-off", false),
        number("vdd-off", false),
        number("vled-to-pwm", false),
    ]
    .map(Option::unwrap_or_default)
}
