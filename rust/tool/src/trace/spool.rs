// SPDX-License-Identifier: GPL-2.0

//! Lets a pipe be read again, as analogue channels and sigrok's sessions need.

use std::io::{self, Read, Seek, SeekFrom, Write};

use tempfile::SpooledTempFile;

/// So much is kept in memory, and more in a temporary file.
const IN_MEMORY: usize = 8 << 20;
/// It keeps an endless stream from filling the disk.
const MOST_KEPT: u64 = 4 << 30;

/// A stream, and a copy of what has been read of it.
pub struct Spool<R> {
    stream: R,
    /// Or why it was given up. That matters only if it is asked for.
    copy: Result<SpooledTempFile, String>,
    position: u64,
    /// How much has been taken from the stream.
    taken: u64,
}

impl<R: Read> Spool<R> {
    pub fn new(stream: R) -> Self {
        Self {
            stream,
            copy: Ok(SpooledTempFile::new(IN_MEMORY)),
            position: 0,
            taken: 0,
        }
    }

    fn copy(&mut self) -> io::Result<&mut SpooledTempFile> {
        self.copy.as_mut().map_err(|cause| {
            io::Error::other(format!(
                "cannot keep a copy to read it twice ({cause}); save it to a file"
            ))
        })
    }

    fn keep(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.taken > MOST_KEPT {
            return Err(io::Error::other(format!("over {} GiB", MOST_KEPT >> 30)));
        }
        let copy = self.copy()?;
        copy.seek(SeekFrom::End(0))?;
        copy.write_all(bytes)
    }
}

impl<R: Read> Read for Spool<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let position = self.position;
        let count = if position < self.taken {
            let copy = self.copy()?;
            copy.seek(SeekFrom::Start(position))?;
            copy.read(buffer)?
        } else {
            let count = self.stream.read(buffer)?;
            self.taken += count as u64;
            if self.copy.is_ok() {
                if let Err(error) = self.keep(&buffer[..count]) {
                    self.copy = Err(error.to_string());
                }
            }
            count
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl<R: Read> Seek for Spool<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let target = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
            SeekFrom::End(offset) => {
                self.position = self.taken;
                io::copy(&mut self.by_ref().take(MOST_KEPT + 1), &mut io::sink())?;
                self.copy()?;
                self.taken.checked_add_signed(offset)
            }
        };
        let target = target.filter(|&target| target <= self.taken);
        self.position = target.ok_or(io::ErrorKind::UnexpectedEof)?;
        Ok(self.position)
    }
}
