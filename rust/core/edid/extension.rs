// SPDX-License-Identifier: GPL-2.0

//! The timings in extension blocks, where fast panels keep those that the base block has no room for.

use super::{
    super::timing::Timing,
    detailed,
    is_extension,
    Block,
    BLOCK, //
};

/// The tags of the two kinds of block that hold timings.
const CTA: u8 = 0x02;
const DISPLAY_ID: u8 = 0x70;

/// Every usable timing in the intact blocks among `bytes`.
pub(super) fn timings(bytes: &[u8]) -> impl Iterator<Item = Timing> + '_ {
    let blocks = bytes.chunks_exact(BLOCK).filter_map(<[u8]>::first_chunk);
    blocks
        .filter(|block| is_extension(block))
        .flat_map(|block| in_cta(block).chain(in_display_id(block)))
}

/// They have the base block's layout, and start where the third byte says. 0 there means none.
fn in_cta(block: &Block) -> impl Iterator<Item = Timing> + '_ {
    let [tag, _, start, ..] = *block;
    let [content @ .., _checksum] = block;
    let area = content
        .get(start.into()..)
        .filter(|_| tag == CTA && start >= 4);

    let descriptors = area.unwrap_or_default().chunks_exact(18);
    descriptors.filter_map(|bytes| detailed::timing(bytes.first_chunk()?))
}

/// The block is a list of parts, each with a tag, a revision and a length.
fn in_display_id(block: &Block) -> impl Iterator<Item = Timing> + '_ {
    let [tag, _, length, _, _, parts @ ..] = block;
    let parts = parts
        .get(..usize::from(*length))
        .filter(|_| *tag == DISPLAY_ID);
    let mut rest = parts.unwrap_or_default();

    let parts = core::iter::from_fn(move || {
        let (&[tag, _, length], tail) = rest.split_first_chunk()?;
        let payload;
        (payload, rest) = tail.split_at_checked(length.into())?;
        Some((tag, payload))
    });
    parts.flat_map(|(tag, payload)| {
        // The second version of the standard counts the clock more finely.
        let unit_khz = match tag {
            0x03 => Some(10),
            0x22 => Some(1),
            _ => None,
        };
        let descriptors = payload.chunks_exact(20);
        descriptors.filter_map(move |bytes| detailed::long(bytes.first_chunk()?, unit_khz?))
    })
}
