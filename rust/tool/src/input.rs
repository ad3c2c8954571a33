// SPDX-License-Identifier: GPL-2.0

//! Reading a file or standard input, up to a limit.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

/// Reads `path`, or standard input for `-`. Refuses more than `limit` bytes: a file unread, and
/// a stream as soon as it passes the limit.
pub fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("refused: larger than {} MiB", limit >> 20));
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin().lock())
    } else {
        let file = File::open(path)?;
        if file.metadata()?.len() > limit as u64 {
            return Err(too_large());
        }
        Box::new(file)
    };

    let mut bytes = Vec::with_capacity(4096);
    source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

/// The name of a file, safe to print on a terminal.
pub fn name(path: &Path) -> String {
    let mut name = String::new();
    for character in path.to_string_lossy().chars() {
        match character.is_control() {
            true => name.extend(character.escape_default()),
            false => name.push(character),
        }
    }
    name
}
