// SPDX-License-Identifier: GPL-2.0

//! Cuts the EDIDs out of a sequence of bytes.

use crate::{error::Error, MAX_INPUT};

pub(crate) const BLOCK: usize = 128;
pub(crate) const HEADER: [u8; 8] = [0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00];

/// The bytes in a row of most listings.
pub(crate) const ROW: usize = 16;

/// A base block and 255 extension blocks.
pub(crate) const LARGEST: usize = 256 * BLOCK;

const VERSION: usize = 18;
const EXTENSION_COUNT: usize = 126;

/// CTA, video timings, display information, strings, packet link, DisplayID, map and vendor's.
const EXTENSION_TAGS: [u8; 8] = [0x02, 0x10, 0x40, 0x50, 0x60, 0x70, 0xf0, 0xff];

/// How files begin that carry an EDID among other things: a device tree, a property list, a
/// program, a video BIOS and its table, and a registry hive.
const CONTAINERS: [&[u8]; 6] = [
    b"\xd0\x0d\xfe\xed",
    b"bplist",
    b"\x7fELF",
    b"\x55\xaa",
    b"$VBT",
    b"regf",
];

pub(crate) fn find_header(bytes: &[u8]) -> Option<usize> {
    bytes.windows(HEADER.len()).position(|w| w == HEADER)
}

/// Whether `bytes` begin with the header, a part of it if they end there, or a damaged one.
pub(crate) fn starts_like_header(bytes: &[u8]) -> bool {
    let right = bytes.iter().zip(HEADER).filter(|&(&a, b)| a == b).count();
    // Padding of 0xff has six bytes right too, but no version after them.
    right >= 6 && has_version(bytes) || right >= 3 && right == bytes.len().min(HEADER.len())
}

/// Whether `bytes` have a header anywhere, or begin with what is left of one.
pub(crate) fn is_headed(bytes: &[u8]) -> bool {
    find_header(bytes).is_some() || starts_like_header(bytes)
}

/// Whether a block with no header is still likely to be an EDID: it is blank, or has a version.
pub(crate) fn is_wreck(bytes: &[u8]) -> bool {
    is_blank(bytes) || has_version(bytes)
}

pub(crate) fn is_blank(bytes: &[u8]) -> bool {
    let all = |value| bytes.iter().all(|&byte| byte == value);
    all(0x00) || all(0xff)
}

/// Whether `bytes` begin with a block that has the header and the right checksum.
pub(crate) fn is_sound(bytes: &[u8]) -> bool {
    bytes.starts_with(&HEADER) && sums_to_zero(bytes)
}

/// Whether the first header begins a sound block, and what follows that shows that it ends there:
/// padding, the next EDID, the extension that it announces, or less than a row.
pub(crate) fn ends_well(bytes: &[u8]) -> bool {
    let edid = &bytes[find_header(bytes).unwrap_or(0)..];
    let rest = edid.get(BLOCK..).unwrap_or_default();
    let extends = || announced(edid) > BLOCK && EXTENSION_TAGS.contains(&rest[0]);
    is_sound(edid) && (rest.len() < ROW || is_blank(rest) || rest.starts_with(&HEADER) || extends())
}

pub(crate) fn sums_to_zero(bytes: &[u8]) -> bool {
    let sum = |block: &[u8]| block.iter().fold(0, |sum: u8, &b| sum.wrapping_add(b));
    bytes.get(..BLOCK).is_some_and(|block| sum(block) == 0)
}

/// Where the first EDID begins, if `image` is an EEPROM's and that is not at address 0.
pub(crate) fn misplaced(image: &[u8]) -> Option<usize> {
    let start = next_start(image).filter(|&start| start > 0)?;
    let before = &image[..start];
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let transcript = start > HEADER.len() && before.ends_with(b"\n") && before.iter().all(is_text);
    let container = CONTAINERS.iter().any(|magic| before.starts_with(magic))
        || transcript
        || image.len() > LARGEST && !is_blank(before);
    (!container).then_some(start)
}

/// Whether an EDID's version follows the header at `start`, in an EEPROM whose address wraps.
pub(crate) fn continues_as_edid(image: &[u8], start: usize) -> bool {
    let onwards = image[start..].iter().chain(image).copied();
    has_version(&Vec::from_iter(onwards.take(BLOCK)))
}

fn has_version(bytes: &[u8]) -> bool {
    matches!(bytes.get(VERSION..), Some([1, 0..=4, ..]))
}

/// How many more bytes of extension blocks an EDID announces than it has.
pub(crate) fn missing(edid: &[u8]) -> usize {
    match edid.len() % BLOCK {
        0 => announced(edid).saturating_sub(edid.len()),
        _ => 0,
    }
}

pub(crate) fn announced(edid: &[u8]) -> usize {
    BLOCK * (1 + usize::from(edid.get(EXTENSION_COUNT).copied().unwrap_or(0)))
}

/// The EDIDs in `image`, without padding. An image with no header is one corrupt EDID.
pub(crate) fn split(image: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
    let mut edids = Vec::new();
    let mut rest = image;
    while let Some(start) = next_start(rest) {
        let (edid, after) = rest[start..].split_at(length(&rest[start..]));
        edids.push(edid);
        limit(edids.len())?;
        rest = after;
    }

    match edids[..] {
        [] => edids.push(&image[..image.len().min(announced(image))]),
        [first, ref others @ ..] => {
            if first.len() >= BLOCK && others.iter().all(|other| first.starts_with(other)) {
                edids.truncate(1);
            }
        }
    }
    Ok(edids.into_iter().map(<[u8]>::to_vec).collect())
}

/// Each EDID stands for a block at least, however little of it a file has.
pub(crate) fn limit(edids: usize) -> Result<(), Error> {
    (edids <= MAX_INPUT / BLOCK)
        .then_some(())
        .ok_or(Error::TooLarge)
}

/// The next header: an exact one anywhere, or a damaged one at the start of a whole block.
fn next_start(bytes: &[u8]) -> Option<usize> {
    (0..bytes.len()).find(|&at| {
        let rest = &bytes[at..];
        let damaged = || {
            let overlapping = &rest[..rest.len().min(BLOCK + HEADER.len() - 1)];
            rest.len() >= BLOCK && starts_like_header(rest) && find_header(overlapping).is_none()
        };
        rest.starts_with(&HEADER) || at % BLOCK == 0 && damaged()
    })
}

/// The length of the EDID at the start of `bytes`: as announced, unless another begins sooner.
fn length(bytes: &[u8]) -> usize {
    let end = bytes.len().min(announced(bytes));
    let intact = sums_to_zero(bytes);
    let from = if intact { BLOCK } else { HEADER.len() };
    (from..end)
        .find(|&at| bytes[at..].starts_with(&HEADER))
        .unwrap_or(end)
}
