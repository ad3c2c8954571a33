// SPDX-License-Identifier: GPL-2.0

//! What is found in a file.

use std::fmt;

use crate::image::BLOCK;

/// One EDID, or what stands in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dump {
    /// What a driver would read: the base block and its extension blocks.
    pub bytes: Vec<u8>,
    /// Where the EDID is, if `bytes` begin with something else.
    pub misplaced: Option<Misplaced>,
    /// Why `bytes` may not be the display's. Such a dump must not be judged.
    pub doubt: Option<Doubt>,
}

impl Dump {
    pub(crate) fn doubtful(bytes: Vec<u8>, doubt: Doubt) -> Self {
        Self {
            bytes,
            misplaced: None,
            doubt: Some(doubt),
        }
    }
}

/// An EDID that is not at address 0 of its EEPROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Misplaced {
    /// The address of its header.
    pub offset: usize,
    /// Whether all before it is 0x00, or all 0xff.
    pub after_blank: bool,
}

impl fmt::Display for Misplaced {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.offset;
        if self.after_blank && offset > 1 {
            write!(f, "0x00 to {:#04x} are blank, ", offset - 1)?;
        }
        write!(
            f,
            "the header is at offset {offset} ({offset:#04x}), and the driver reads from 0"
        )
    }
}

/// Why a dump cannot be judged. Lines count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// Bytes of the listing are missing, or other numbers were taken for bytes.
    Partial {
        /// Where it begins.
        line: usize,
        /// How many bytes were read.
        bytes: usize,
    },
    /// The listing's addresses jump.
    Gap {
        /// Where it begins.
        line: usize,
        /// How many bytes come before the jump.
        bytes: usize,
    },
    /// Numbers precede the header, and may or may not be bytes of the EEPROM.
    Preceded {
        /// Where they begin.
        line: usize,
        /// How many bytes they make.
        bytes: usize,
    },
    /// The listing leaves out the start of the EEPROM.
    Excerpt {
        /// Where it begins.
        line: usize,
        /// Its first address.
        address: usize,
    },
    /// Nothing shows that the numbers are an EEPROM's bytes.
    Headerless {
        /// Where they begin.
        line: usize,
    },
    /// A line of Intel HEX or an S-record is damaged, or overlaps another.
    Record {
        /// Which.
        line: usize,
    },
    /// A table's row gives its byte twice, and differently.
    Columns {
        /// Which.
        line: usize,
    },
    /// A binary file has neither a header nor an EEPROM's size.
    NoImage {
        /// Its size.
        bytes: usize,
    },
    /// A string literal gives some bytes as escapes and others as characters.
    Literal {
        /// Where it is.
        line: usize,
    },
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const WAY_OUT: &str = "give the binary file, or the EDID's bytes alone in hex";
        match self {
            Self::Partial { line, bytes } if bytes % BLOCK == 0 => write!(
                f,
                "line {line}: {bytes} bytes were read, but they make no intact EDID, and the \
                 layout is too irregular to show that they are the right ones; {WAY_OUT}"
            ),
            Self::Partial { line, bytes } if *bytes > BLOCK => write!(
                f,
                "line {line}: {bytes} bytes were read, which are not whole blocks of 128: other \
                 numbers stand among them, or some are missing; {WAY_OUT}"
            ),
            Self::Literal { line } => write!(
                f,
                "line {line}: this is a string literal, as Python prints bytes, with characters \
                 among its escapes; print it with .hex(), or {WAY_OUT}"
            ),
            Self::Partial { line, bytes } => write!(
                f,
                "line {line}: the listing was read only in part, as {bytes} bytes where a block \
                 has 128: rows are missing, cut or in an unknown layout; {WAY_OUT}"
            ),
            Self::Gap { line, bytes } => write!(
                f,
                "line {line}: the listing was read only in part, as its addresses jump after \
                 {bytes} bytes: rows are missing or out of order; {WAY_OUT}"
            ),
            Self::Preceded { line, bytes } => write!(
                f,
                "line {line}: the header is at offset {bytes}, after numbers that may not be the \
                 EEPROM's; remove them, or give the whole EEPROM with its addresses"
            ),
            Self::Excerpt { line, address } => write!(
                f,
                "line {line}: the listing begins at address {address:#04x}, and the driver reads \
                 from 0; give the EEPROM from its start"
            ),
            Self::Headerless { line } => write!(
                f,
                "line {line}: no EDID found: the numbers have no header (00 ff ff ff ff ff ff 00), \
                 or are in an unknown layout; {WAY_OUT}"
            ),
            Self::Record { line } => write!(
                f,
                "line {line}: this Intel HEX or S-record line has a wrong length or checksum, or \
                 repeats an address; export the file again"
            ),
            Self::Columns { line } => write!(
                f,
                "line {line}: the table's columns give different values; correct the row, or keep \
                 one column of values"
            ),
            Self::NoImage { bytes } => write!(
                f,
                "no EDID found: the binary data has no EDID header, and {bytes} bytes is no \
                 EEPROM's size; unpack it if it is compressed"
            ),
        }
    }
}

impl std::error::Error for Doubt {}
