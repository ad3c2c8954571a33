// SPDX-License-Identifier: GPL-2.0

//! A reader for each shape of text.

pub(crate) mod base64;
pub(crate) mod hex;
mod layout;
pub(crate) mod log;
pub(crate) mod numbers;
pub(crate) mod records;
pub(crate) mod table;

/// The rows of `text`, each with the number of the line that it is on.
fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.split('\n'));
    lines.flat_map(|(number, line)| line.split('\r').map(move |row| (number, row)))
}
