// SPDX-License-Identifier: GPL-2.0

//! Finds the EDIDs in a dump, whichever program wrote it.
//!
//! [`find`] takes a file and returns a [`Dump`] for each EDID in it, or an [`Error`] if there is
//! none. A dump has the bytes that a driver would read. It says if the EDID is [`Misplaced`] in its
//! EEPROM, and carries a [`Doubt`] if the bytes may not be the display's. [`read`] returns the
//! bytes alone.
//!
//! There is a reader for each shape of text, not for each program. Every reader yields listings
//! of bytes and says how far their layout vouches for them. A listing or a binary file is cut at
//! its EDID headers, and the reading with the most intact blocks is taken. What neither layout nor
//! checksum vouches for carries a [`Doubt`]. Whether an EDID is valid is for the caller to judge.
//!
//! ```
//! let dumps = auo_dump::find(b"EDID: 0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0x06")?;
//! assert_eq!(dumps[0].bytes, [0, 255, 255, 255, 255, 255, 255, 0, 6]);
//! assert_eq!(dumps[0].doubt, Some(auo_dump::Doubt::Partial { line: 1, bytes: 9 }));
//! # Ok::<(), auo_dump::Error>(())
//! ```

mod choice;
mod dump;
mod encoding;
mod error;
mod escapes;
mod image;
mod listing;
mod margins;
mod readers;
mod run;

pub use dump::{Doubt, Dump, Misplaced};
pub use encoding::text;
pub use error::Error;

use listing::{Listing, Trust};

/// The largest input that is accepted, in bytes.
pub const MAX_INPUT: usize = 16 << 20;

/// Returns each EDID in `bytes` with its extension blocks: at least one.
///
/// An image that only repeats one EDID, as an EEPROM does when its address wraps, holds it once.
pub fn find(bytes: &[u8]) -> Result<Vec<Dump>, Error> {
    if bytes.len() > MAX_INPUT {
        return Err(Error::TooLarge);
    }
    let whole = || Listing::new(bytes.to_vec(), 1, Trust::Whole).dumps();
    if image::find_header(bytes).is_some() {
        return whole();
    }

    let dumps = choice::best_reading(&encoding::plain(bytes))?;
    if !dumps.is_empty() {
        Ok(dumps)
    } else if !encoding::is_binary(bytes) {
        Err(Error::NoHex)
    } else if bytes.len() > image::LARGEST {
        Err(Error::NoHeader)
    } else if bytes.len() % image::BLOCK == 0 || image::is_headed(bytes) || image::is_wreck(bytes) {
        whole()
    } else {
        let doubt = Doubt::NoImage { bytes: bytes.len() };
        Ok(vec![Dump::doubtful(bytes.to_vec(), doubt)])
    }
}

/// The bytes of each dump that [`find`] returns, whether or not they were all read.
///
/// A dump that is recognisable but damaged, short or empty comes back as its bytes. Use [`find`]
/// to tell a damaged EDID from a damaged listing.
pub fn read(bytes: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
    Ok(find(bytes)?.into_iter().map(|dump| dump.bytes).collect())
}
