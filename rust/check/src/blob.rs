// SPDX-License-Identifier: GPL-2.0

//! Reading a flattened device tree, and saying what a file is if it is none.

use std::fmt;

use dtb::{Reader, StructItem};

use crate::tree::{Entry, Tree};

/// The largest input: several times what any architecture boots with.
pub const MAX_INPUT: usize = 16 << 20;

const MAGIC: [u8; 4] = [0xd0, 0x0d, 0xfe, 0xed];
const HEADER: usize = 40;

/// The kernel drops nodes that lie deeper.
const MAX_DEPTH: usize = 64;

/// Why a file cannot be checked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// It has no bytes.
    Empty,
    /// It is a device tree's source.
    Source,
    /// It is something else than a device tree.
    Foreign,
    /// It ends early.
    Short {
        /// Its length.
        has: usize,
        /// The length that it should have.
        needs: usize,
    },
    /// It is damaged in this way.
    Damaged(&'static str),
    /// It is an overlay, whose references lead nowhere yet.
    Overlay,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("the file is empty"),
            Self::Source => f.write_str("this is a device tree's source; compile it with dtc, and check the .dtb"),
            Self::Foreign => f.write_str("not a compiled device tree: it does not start with d00dfeed"),
            Self::Short { has, needs } => write!(f, "the device tree is cut short: {has} of {needs} bytes"),
            Self::Damaged(how) => write!(f, "the device tree is damaged: {how}"),
            Self::Overlay => f.write_str("this is an overlay; check the result of: fdtoverlay -i BOARD.dtb -o BOTH.dtb OVERLAY.dtbo"),
        }
    }
}

impl std::error::Error for Error {}

fn damaged(error: dtb::Error) -> Error {
    use dtb::Error::*;

    Error::Damaged(match error {
        BadVersion | UnsupportedCompVersion => "its header has an unknown version",
        BadNodeName | BadPropertyName | BadStrEncoding(_) => "a name is not text",
        BadStructToken => "there is an unknown token among its nodes",
        UnexpectedEndOfStruct | NoMoreStructItems => "its nodes end unclosed",
        UnexpectedEndOfBlob => "a property's name lies outside it",
        _ => "the offsets and sizes in its header do not fit together",
    })
}

/// The tree's own bytes. A flash image has padding after them.
fn trim(bytes: &[u8]) -> Result<&[u8], Error> {
    if !bytes.starts_with(&MAGIC) {
        let text = String::from_utf8_lossy(bytes).replace('\0', "");
        return Err(match bytes {
            [] => Error::Empty,
            _ if ["/dts-v1/", "compatible = \""]
                .iter()
                .any(|mark| text.contains(mark)) =>
            {
                Error::Source
            }
            _ => Error::Foreign,
        });
    }

    let size = bytes[MAGIC.len()..]
        .first_chunk()
        .map_or(0, |&size| u32::from_be_bytes(size));
    let needs = HEADER.max(size as usize);
    bytes.get(..needs).ok_or(Error::Short {
        has: bytes.len(),
        needs,
    })
}

pub(crate) fn parse(bytes: &[u8]) -> Result<Tree, Error> {
    // The reader wants a multiple of 8 for an address.
    let bytes = trim(bytes)?;
    let mut buffer = vec![0; bytes.len() + 8];
    let start = buffer.as_ptr().align_offset(8);
    let aligned = &mut buffer[start..][..bytes.len()];
    aligned.copy_from_slice(bytes);

    let mut items = Reader::read(aligned).map_err(damaged)?.struct_items();
    let mut entries: Vec<Entry> = Vec::new();
    let mut open: Vec<usize> = Vec::new();

    while entries.is_empty() || !open.is_empty() {
        match (items.next_item().map_err(damaged)?, open.last().copied()) {
            (StructItem::BeginNode { .. }, _) if open.len() == MAX_DEPTH => {
                return Err(Error::Damaged("its nodes lie more than 64 deep"));
            }
            (StructItem::BeginNode { name }, parent) => {
                open.push(entries.len());
                entries.push(Entry::new(name, parent));
            }
            (StructItem::Property { name, value }, Some(node)) => {
                entries[node].properties.push((name.into(), value.into()));
            }
            (StructItem::EndNode, Some(_)) => drop(open.pop()),
            (_, None) => return Err(Error::Damaged("it does not start with a root node")),
        }
    }
    if items.next_item() != Err(dtb::Error::NoMoreStructItems) {
        return Err(Error::Damaged("it does not end with its root node"));
    }

    let tree = Tree::new(entries);
    if tree
        .root()
        .children()
        .any(|node| node.child("__overlay__").is_some())
    {
        return Err(Error::Overlay);
    }
    Ok(tree)
}
