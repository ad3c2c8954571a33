// SPDX-License-Identifier: GPL-2.0

//! Files with no dump in them.

use std::fmt;

/// Why a file yields no EDID, not even a corrupt one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// It is larger than [`MAX_INPUT`](crate::MAX_INPUT), or stands for more bytes than that.
    TooLarge,
    /// It is text with no dump in it.
    NoHex,
    /// It is binary, has no EDID header, and is too large to be one damaged EDID.
    NoHeader,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooLarge => {
                "larger than 16 MiB, counting a whole block for each EDID header, which no dump is"
            }
            Self::NoHex => {
                "no EDID found: the text has no hex dump (00 ff ff ff ff ff ff 00 ...), base64, \
                 records or table of bytes; give the binary file, or its bytes alone in hex"
            }
            Self::NoHeader => {
                "no EDID found: the binary data has no EDID header; unpack it if it is compressed"
            }
        })
    }
}

impl std::error::Error for Error {}
