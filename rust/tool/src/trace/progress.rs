// SPDX-License-Identifier: GPL-2.0

//! A progress bar for a long file, on a terminal.

use std::io::{self, IsTerminal, Read, Seek, SeekFrom, Stderr, Write};

/// The bar is drawn each time that so much more has been read.
const STRIDE: u64 = 4 << 20;
const BAR: usize = 30;
/// Goes to the start of the line, and clears it.
const CLEAR: &str = "\r\x1b[K";

/// A file that shows how far it has been read, and clears that when it is dropped.
pub struct Progress<R, W: Write> {
    file: R,
    /// A pipe has none.
    length: Option<u64>,
    terminal: Option<W>,
    position: u64,
    /// All that has been read, which may be the file twice.
    total: u64,
}

/// Standard error, if it is a terminal.
pub fn terminal() -> Option<Stderr> {
    Some(io::stderr()).filter(IsTerminal::is_terminal)
}

impl<R, W: Write> Progress<R, W> {
    pub fn new(file: R, length: Option<u64>, terminal: Option<W>) -> Self {
        Self {
            file,
            length,
            terminal,
            position: 0,
            total: 0,
        }
    }

    fn line(&self) -> String {
        let read = self.position >> 20;
        let Some(length) = self.length else {
            return format!("reading: {read} MiB");
        };
        let done = (self.position as f64 / length as f64).min(1.0);
        let bar = "#".repeat((done * BAR as f64) as usize);
        format!("reading [{bar:BAR$}] {read} of {} MiB", length >> 20)
    }

    fn show(&mut self, line: &str) {
        if let Some(terminal) = &mut self.terminal {
            // A bar that cannot be drawn is no reason to stop.
            let _ = terminal.write_all(format!("{CLEAR}{line}").as_bytes());
        }
    }
}

impl<R: Read, W: Write> Read for Progress<R, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        let strides = self.total / STRIDE;
        self.position += count as u64;
        self.total += count as u64;
        if self.total / STRIDE > strides {
            self.show(&self.line());
        }
        Ok(count)
    }
}

impl<R: Seek, W: Write> Seek for Progress<R, W> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(to)?;
        Ok(self.position)
    }
}

impl<R, W: Write> Drop for Progress<R, W> {
    fn drop(&mut self) {
        if self.total >= STRIDE {
            self.show("");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(length: u64, known: bool) -> String {
        let (file, mut screen) = (io::repeat(0).take(length), Vec::new());
        let mut progress = Progress::new(file, known.then_some(length), Some(&mut screen));
        io::copy(&mut progress, &mut io::sink()).unwrap();
        drop(progress);
        String::from_utf8(screen).unwrap().replace(CLEAR, "|")
    }

    #[test]
    fn a_long_file_has_a_bar_that_is_cleared() {
        let (half, full) = ("#".repeat(15), "#".repeat(30));
        let bars = format!("|reading [{half:30}] 4 of 8 MiB|reading [{full}] 8 of 8 MiB|");
        assert_eq!(shown(8 << 20, true), bars);
        assert_eq!(shown(5 << 20, false), "|reading: 4 MiB|");
        assert_eq!(shown(1 << 20, true), "");
    }
}
