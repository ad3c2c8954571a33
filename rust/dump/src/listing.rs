// SPDX-License-Identifier: GPL-2.0

//! What a reader yields, and the rule for when that may be judged.

use crate::{
    dump::{Doubt, Dump, Misplaced},
    error::Error,
    image::{self, BLOCK, HEADER, LARGEST},
};

/// How far its layout shows that a listing was read as it was meant.
///
/// One misreading in 256 has a right checksum, so that alone is never enough.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trust {
    /// It takes both a right checksum and a length of whole blocks.
    Loose,
    /// Nothing in it was passed over. It takes a length of whole blocks.
    Counted,
    /// Its rows are alike. It takes whole blocks, or a right checksum at the end of one.
    Regular,
    /// These are the bytes, whatever they are.
    Whole,
}

/// Bytes that stand together in a file.
pub(crate) struct Listing {
    pub bytes: Vec<u8>,
    /// Where it begins.
    pub line: usize,
    pub trust: Trust,
    /// What the reader itself has against it.
    pub doubt: Option<Doubt>,
}

impl Listing {
    pub fn new(bytes: Vec<u8>, line: usize, trust: Trust) -> Self {
        Self {
            bytes,
            line,
            trust,
            doubt: None,
        }
    }

    pub fn is_blocks(&self) -> bool {
        self.bytes.len() % BLOCK == 0
    }

    /// Whether it yields a dump whatever stands around it.
    pub fn stands_alone(&self) -> bool {
        self.trust == Trust::Whole || self.doubt.is_some() || image::is_headed(&self.bytes)
    }

    pub fn dumps(&self) -> Result<Vec<Dump>, Error> {
        if let Some(offset) = image::misplaced(&self.bytes) {
            return Ok(vec![self.misplaced(offset)]);
        }
        let dump = |bytes: Vec<u8>| Dump {
            doubt: self.doubt.or_else(|| self.doubt_about(&bytes)),
            misplaced: None,
            bytes,
        };
        Ok(image::split(&self.bytes)?.into_iter().map(dump).collect())
    }

    fn doubt_about(&self, edid: &[u8]) -> Option<Doubt> {
        let sound = image::is_sound(edid);
        let blocks = self.is_blocks() && edid.len() % BLOCK == 0;
        let sure = match self.trust {
            Trust::Loose => sound && blocks,
            Trust::Counted => blocks,
            Trust::Regular => blocks || sound && image::ends_well(&self.bytes),
            Trust::Whole => true,
        };
        let (line, bytes) = (self.line, self.bytes.len());
        (!sure).then(|| {
            if image::is_headed(edid) {
                Doubt::Partial { line, bytes }
            } else {
                Doubt::Headerless { line }
            }
        })
    }

    fn misplaced(&self, offset: usize) -> Dump {
        let sure = self.trust == Trust::Whole
            || self.trust > Trust::Loose
                && self.is_blocks()
                && image::continues_as_edid(&self.bytes, offset);
        let preceded = Doubt::Preceded {
            line: self.line,
            bytes: offset,
        };
        Dump {
            bytes: self.bytes[..self.bytes.len().min(LARGEST)].to_vec(),
            misplaced: Some(Misplaced {
                offset,
                after_blank: image::is_blank(&self.bytes[..offset]),
            }),
            doubt: self.doubt.or((!sure).then_some(preceded)),
        }
    }
}

/// The dumps in the listings of one text.
pub(crate) fn dumps(listings: &[Listing]) -> Result<Vec<Dump>, Error> {
    let any_headed = listings.iter().any(|l| image::is_headed(&l.bytes));
    let mut dumps: Vec<Dump> = Vec::new();

    for listing in listings {
        let bytes = &listing.bytes;
        let whole_block = bytes.len() >= BLOCK;
        match dumps.last_mut() {
            // A sentence that quotes the header.
            _ if *bytes == HEADER && listings.len() > 1 => {}
            _ if listing.stands_alone() => dumps.extend(listing.dumps()?),
            // Extension blocks under a heading of their own.
            Some(Dump { bytes: last, .. }) if whole_block && image::missing(last) > 0 => {
                if listing.is_blocks() {
                    last.extend(bytes.iter().take(image::missing(last)));
                }
            }
            _ if whole_block && (!any_headed || image::is_wreck(bytes)) => {
                dumps.extend(listing.dumps()?);
            }
            // An address, a quoted descriptor or a dump of something else, next to an EDID.
            _ => {}
        }
        image::limit(dumps.len())?;
    }
    Ok(dumps)
}
