// SPDX-License-Identifier: GPL-2.0

//! Finds the EDIDs in a dump, whichever program wrote it.
//!
//! There is no parser for each program. A line of text is searched for a run of hex groups of
//! one width, adjacent lines are joined into a listing, and a listing or a binary file is cut at
//! its EDID headers. Whether an EDID is valid is for the caller to judge.
//!
//! ```
//! let edids = auo_dump::read(b"EDID: 0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0x06")?;
//! assert_eq!(edids, [[0, 255, 255, 255, 255, 255, 255, 0, 6]]);
//! # Ok::<(), auo_dump::Error>(())
//! ```

mod encoding;
mod image;
mod listing;
mod run;

use std::fmt;

pub use encoding::text;

/// The largest input that is accepted, in bytes.
pub const MAX_INPUT: usize = 16 << 20;

/// Why a file yields no EDID, not even a corrupt one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// It is larger than [`MAX_INPUT`], or its `*` lines stand for more than that.
    TooLarge,
    /// It is text with no hex dump in it.
    NoHex,
    /// It is binary, has no EDID header, and is too large to be one damaged EDID.
    NoHeader,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooLarge => "larger than 16 MiB, which no EDID dump is",
            Self::NoHex => "no EDID found: the text has no hex dump (00 ff ff ff ff ff ff 00 ...)",
            Self::NoHeader => "no EDID found: the binary data has no EDID header",
        })
    }
}

impl std::error::Error for Error {}

/// Returns each EDID in `bytes` with its extension blocks: at least one.
///
/// A dump that is recognisable but damaged, short or empty comes back as its bytes. An image that
/// only repeats one EDID, as an EEPROM does when its address wraps, holds that EDID once.
pub fn read(bytes: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
    if bytes.len() > MAX_INPUT {
        return Err(Error::TooLarge);
    }
    if image::find_header(bytes).is_some() {
        return Ok(image::split(bytes));
    }

    let edids = from_text(&encoding::without_colours(&text(bytes)))?;
    if !edids.is_empty() {
        Ok(edids)
    } else if !encoding::is_binary(bytes) {
        Err(Error::NoHex)
    } else if bytes.len() > image::LARGEST {
        Err(Error::NoHeader)
    } else {
        Ok(image::split(bytes))
    }
}

fn from_text(text: &str) -> Result<Vec<Vec<u8>>, Error> {
    let listing::Scan { listings, prose } = listing::scan(text)?;
    let mut edids: Vec<Vec<u8>> = Vec::new();

    let headed =
        |bytes: &[u8]| image::find_header(bytes).is_some() || image::starts_like_header(bytes);
    let any_headed = listings.iter().any(|bytes| headed(bytes));
    let only_hex = !prose && listings.len() == 1;

    for bytes in &listings {
        let whole_block = bytes.len() >= image::BLOCK;
        match edids.last_mut() {
            _ if only_hex || headed(bytes) => edids.extend(image::split(bytes)),
            // Extension blocks under a heading of their own.
            Some(last) if whole_block && image::missing(last) > 0 => {
                last.extend(bytes.iter().take(image::missing(last)));
            }
            _ if whole_block && (!any_headed || image::is_wreck(bytes)) => {
                edids.extend(image::split(bytes));
            }
            // An address, a quoted descriptor or a dump of something else, next to an EDID.
            _ => {}
        }
    }
    Ok(edids)
}
