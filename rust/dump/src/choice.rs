// SPDX-License-Identifier: GPL-2.0

//! Has every reader try a text, and chooses among their readings.

use std::collections::HashSet;

use crate::{
    dump::{Doubt, Dump},
    error::Error,
    escapes,
    image::{self, BLOCK, HEADER, ROW},
    listing, margins,
    readers::{base64, hex, log, numbers, records, table},
};

/// The header, the product and the serial number, which tell one display from another.
const IDENTITY: usize = 16;

pub(crate) fn best_reading(text: &str) -> Result<Vec<Dump>, Error> {
    let unescaped = escapes::undo(text);
    let bare = margins::strip(&unescaped);
    let texts = [
        Some(text),
        (unescaped != text).then_some(&unescaped[..]),
        (bare != unescaped).then_some(&bare[..]),
    ];

    let mut readings = Vec::new();
    for text in texts.into_iter().flatten() {
        // Records carry their own checksums, so no other reading of them is wanted.
        let records = listing::dumps(&records::read(text)?)?;
        if !records.is_empty() {
            return Ok(records);
        }
        readings.push(listing::dumps(&hex::read(text)?)?);
        for read in [log::read, table::read, numbers::read] {
            readings.push(listing::dumps(&read(text))?);
        }
        readings.push(listing::dumps(&base64::read(text)?)?);
    }

    let best = (1..readings.len()).fold(0, |best, next| {
        if is_better(&readings[next], &readings[best]) {
            next
        } else {
            best
        }
    });
    let mut dumps = readings.remove(best);

    if let [only] = &mut dumps[..] {
        only.doubt = only.doubt.or_else(|| lost_rows(only, &readings));
    }
    let literal = string_literal(text);
    for doubt in dumps.iter_mut().filter_map(|dump| dump.doubt.as_mut()) {
        *doubt = literal.unwrap_or(*doubt);
    }

    // Other displays, which the same file has in another form.
    let mut known: HashSet<_> = dumps.iter().filter_map(identity).collect();
    let others = readings.into_iter().flatten().filter(is_sure);
    dumps.extend(others.filter(|dump| identity(dump).is_some_and(|id| known.insert(id))));
    Ok(dumps)
}

/// A wrong checksum proves nothing if another reading goes on from there, and ends amid a block.
fn lost_rows(dump: &Dump, readings: &[Vec<Dump>]) -> Option<Doubt> {
    let length = dump.bytes.len();
    if length < BLOCK || image::is_sound(&dump.bytes) {
        return None;
    }
    let others = readings.iter().flatten();
    let alike = others.filter(|other| other.bytes.starts_with(&dump.bytes));
    let mut doubts = alike.filter_map(|other| other.doubt);
    doubts.find(|doubt| matches!(*doubt, Doubt::Partial { bytes, .. } if bytes >= length + ROW))
}

/// Finds a string such as Python prints, in which some bytes are escaped and others are letters.
fn string_literal(text: &str) -> Option<Doubt> {
    let is_mixed = |line: &str| {
        let header = line.split_once(r"\x00\xff\xff\xff\xff\xff\xff\x00");
        let inside = header.and_then(|(_, rest)| rest.rsplit_once(r"\x"));
        inside.is_some_and(|(escapes, _)| escapes.split(r"\x").any(|piece| piece.len() > 2))
    };
    let line = 1 + text.lines().position(is_mixed)?;
    Some(Doubt::Literal { line })
}

fn is_better(new: &[Dump], old: &[Dump]) -> bool {
    // A reader that knows no addresses would find such an EDID in good order.
    let out_of_place = |dump: &Dump| match dump.doubt {
        None => dump.misplaced.is_some(),
        Some(doubt) => matches!(doubt, Doubt::Excerpt { .. } | Doubt::Gap { .. }),
    };
    if old.iter().any(out_of_place) {
        return false;
    }

    let is_complete = |dump: &Dump| is_sure(dump) && image::missing(&dump.bytes) == 0;
    let lacking = old.is_empty() || !old.iter().all(is_complete);
    let gain = intact_blocks(new).cmp(&intact_blocks(old));
    gain.is_gt() || gain.is_eq() && lacking && progress(new) > progress(old)
}

/// How many bytes can be judged. Where none can, the reading that got furthest knows best why.
fn progress(dumps: &[Dump]) -> (usize, Option<usize>, bool) {
    let length = |dump: &Dump| dump.bytes.len();
    let headed = dumps.iter().filter(|dump| dump.bytes.starts_with(&HEADER));
    match dumps.iter().filter(|dump| is_sure(dump)).map(length).sum() {
        0 => (0, headed.map(length).max(), !dumps.is_empty()),
        sure => (sure, None, true),
    }
}

/// How many different blocks have a right checksum, in the EDIDs whose base block has.
fn intact_blocks(dumps: &[Dump]) -> usize {
    let sound = |dump: &&Dump| is_sure(dump) && image::is_sound(&dump.bytes);
    let blocks = dumps
        .iter()
        .filter(sound)
        .flat_map(|d| d.bytes.chunks(BLOCK));
    let intact: HashSet<_> = blocks.filter(|block| image::sums_to_zero(block)).collect();
    intact.len()
}

fn is_sure(dump: &Dump) -> bool {
    dump.doubt.is_none()
}

fn identity(dump: &Dump) -> Option<[u8; IDENTITY]> {
    let start = dump.bytes.first_chunk::<IDENTITY>();
    start.filter(|start| start.starts_with(&HEADER)).copied()
}
