// SPDX-License-Identifier: GPL-2.0

//! Cuts the EDIDs out of a sequence of bytes.

pub(crate) const BLOCK: usize = 128;
pub(crate) const HEADER: [u8; 8] = [0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00];

/// A base block and 255 extension blocks.
pub(crate) const LARGEST: usize = 256 * BLOCK;

const VERSION: usize = 18;
const EXTENSION_COUNT: usize = 126;

pub(crate) fn find_header(bytes: &[u8]) -> Option<usize> {
    bytes.windows(HEADER.len()).position(|w| w == HEADER)
}

/// Whether `bytes` begin with the header, a part of it if they end there, or a damaged one.
pub(crate) fn starts_like_header(bytes: &[u8]) -> bool {
    let right = bytes.iter().zip(HEADER).filter(|&(&a, b)| a == b).count();
    // Padding of 0xff has six bytes right too, but no version after them.
    right >= 6 && has_version(bytes) || right >= 3 && right == bytes.len().min(HEADER.len())
}

/// Whether a block with no header is still likely to be an EDID: it is blank, or has a version.
pub(crate) fn is_wreck(bytes: &[u8]) -> bool {
    let blank = |value| bytes.iter().all(|&byte| byte == value);
    blank(0x00) || blank(0xff) || has_version(bytes)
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

fn announced(edid: &[u8]) -> usize {
    BLOCK * (1 + usize::from(edid.get(EXTENSION_COUNT).copied().unwrap_or(0)))
}

/// The EDIDs in `image`, without padding. An image with no header is one corrupt EDID.
pub(crate) fn split(image: &[u8]) -> Vec<Vec<u8>> {
    let mut edids = Vec::new();
    let mut rest = image;
    while let Some(start) = next_start(rest) {
        let (edid, after) = rest[start..].split_at(length(&rest[start..]));
        edids.push(edid);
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
    edids.into_iter().map(<[u8]>::to_vec).collect()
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
    let sum = |block: &[u8]| block.iter().fold(0, |sum: u8, &b| sum.wrapping_add(b));
    let intact = bytes.get(..BLOCK).is_some_and(|block| sum(block) == 0);
    let from = if intact { BLOCK } else { HEADER.len() };
    (from..end)
        .find(|&at| bytes[at..].starts_with(&HEADER))
        .unwrap_or(end)
}
