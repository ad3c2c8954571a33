// SPDX-License-Identifier: GPL-2.0

//! Reading a flattened device tree, and saying what a file is if it is none.

use std::fmt;

use dtb::{Reader, StructItem};

use crate::tree::{Entry, Property, Tree, MAX_NAME};

/// The largest input: several times what any architecture boots with.
pub const MAX_INPUT: usize = 16 << 20;

const MAGIC: [u8; 4] = [0xd0, 0x0d, 0xfe, 0xed];
const HEADER: usize = 40;

/// How compressed files start, and what unpacks each.
const COMPRESSED: [(&[u8], &str); 3] = [
    (b"\x1f\x8b", "zcat"),
    (b"\xfd7zXZ", "xzcat"),
    (b"\x28\xb5\x2f\xfd", "zstdcat"),
];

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
    /// It is a FIT image, which has the form of a device tree and describes no board.
    Fit,
    /// It is compressed, in a way that this command undoes.
    Compressed(&'static str),
    /// It is an image with a device tree at this offset.
    Inside(usize),
    /// It has a second device tree, at this offset.
    Several(usize),
    /// Checking it would take many times the work that a board's tree takes.
    Intricate,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("the file is empty"),
            Self::Source => f.write_str("this is a device tree's source; compile it with dtc, and check the .dtb"),
            Self::Foreign => f.write_str("not a compiled device tree: it does not start with d00dfeed; name the board's .dtb"),
            Self::Short { has, needs } => write!(f, "the device tree is cut short: {has} of {needs} bytes"),
            Self::Damaged(how) => write!(f, "the device tree is damaged: {how}"),
            Self::Overlay => f.write_str("this is an overlay; check the result of: fdtoverlay -i BOARD.dtb -o BOTH.dtb OVERLAY.dtbo"),
            Self::Fit => f.write_str("this is a FIT image; take the board's tree out of it with dumpimage, and check that"),
            Self::Compressed(command) => write!(f, "the file is compressed; try: {command} FILE | auo-panel check -"),
            Self::Inside(at) => write!(f, "not a compiled device tree, but there is one at byte {at}; try: tail -c +{} FILE | auo-panel check -", at + 1),
            Self::Several(at) => write!(f, "the file holds more than one device tree; check each alone: head -c {at} FILE is the first, and tail -c +{} FILE the rest", at + 1),
            Self::Intricate => f.write_str("the device tree is too intricate to check: it has far more panels, pins or links than any board"),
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

/// The word of the header at `offset`, or 0 if the bytes end before.
fn word(bytes: &[u8], offset: usize) -> usize {
    let word = bytes.get(offset..).and_then(<[u8]>::first_chunk);
    word.map_or(0, |&word| u32::from_be_bytes(word) as usize)
}

/// Whether a whole tree starts here, and not just the magic number, which boot code has too.
fn starts_with_tree(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
        && (HEADER..=bytes.len()).contains(&word(bytes, 4))
        && matches!(word(bytes, 20), 16 | 17)
}

/// What a file is that does not start as a tree.
fn identify(bytes: &[u8]) -> Error {
    if bytes.is_empty() {
        return Error::Empty;
    }
    if let Some((_, command)) = COMPRESSED
        .iter()
        .find(|(magic, _)| bytes.starts_with(magic))
    {
        return Error::Compressed(command);
    }
    if let Some(at) = (0..bytes.len()).find(|&at| starts_with_tree(&bytes[at..])) {
        return Error::Inside(at);
    }
    let text = String::from_utf8_lossy(bytes).replace('\0', "");
    if ["/dts-v1/", "compatible = \""]
        .iter()
        .any(|mark| text.contains(mark))
    {
        Error::Source
    } else {
        Error::Foreign
    }
}

/// The tree's own bytes. A flash image has padding after them.
fn trim(bytes: &[u8]) -> Result<&[u8], Error> {
    if !bytes.starts_with(&MAGIC) {
        return Err(identify(bytes));
    }

    let (has, needs) = (bytes.len(), HEADER.max(word(bytes, 4)));
    let (tree, rest) = bytes
        .split_at_checked(needs)
        .ok_or(Error::Short { has, needs })?;
    match rest.iter().position(|byte| !matches!(byte, 0 | 0xff)) {
        Some(gap) if starts_with_tree(&rest[gap..]) => Err(Error::Several(needs + gap)),
        _ => Ok(tree),
    }
}

/// The tree borrows from `buffer`, which gets a copy of it.
pub(crate) fn parse<'a>(bytes: &[u8], buffer: &'a mut Vec<u8>) -> Result<Tree<'a>, Error> {
    // The reader wants a multiple of 8 for an address.
    let bytes = trim(bytes)?;
    buffer.resize(bytes.len() + 8, 0);
    let start = buffer.as_ptr().align_offset(8);
    let aligned = &mut buffer[start..][..bytes.len()];
    aligned.copy_from_slice(bytes);

    let mut items = Reader::read(aligned).map_err(damaged)?.struct_items();
    let (mut entries, mut properties) = (Vec::new(), Vec::new());
    let mut open: Vec<usize> = Vec::new();

    while entries.is_empty() || !open.is_empty() {
        match (items.next_item().map_err(damaged)?, open.last().copied()) {
            (StructItem::BeginNode { .. }, _) if open.len() == MAX_DEPTH => {
                return Err(Error::Damaged("its nodes lie more than 64 deep"));
            }
            (StructItem::BeginNode { name } | StructItem::Property { name, .. }, _)
                if name.len() > MAX_NAME =>
            {
                return Err(Error::Damaged("a name is longer than 255 bytes"));
            }
            (StructItem::BeginNode { name }, parent) => {
                open.push(entries.len());
                entries.push(Entry { name, parent });
            }
            (StructItem::Property { name, value }, Some(node)) => {
                properties.push(Property { node, name, value });
            }
            (StructItem::EndNode, Some(_)) => drop(open.pop()),
            (_, None) => return Err(Error::Damaged("it does not start with a root node")),
        }
    }
    if items.next_item() != Err(dtb::Error::NoMoreStructItems) {
        return Err(Error::Damaged("it does not end with its root node"));
    }

    let tree = Tree::new(entries, properties);
    let root = tree.root();
    if root.child("__fixups__").is_some()
        || root
            .children()
            .any(|node| node.child("__overlay__").is_some())
    {
        return Err(Error::Overlay);
    }
    if root.child("images").is_some() && !root.has("compatible") {
        return Err(Error::Fit);
    }
    Ok(tree)
}
