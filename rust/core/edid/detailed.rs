// SPDX-License-Identifier: GPL-2.0

//! Detailed timing descriptors.

use super::super::timing::{
    Axis,
    Timing, //
};

/// Anything smaller is filler, such as a descriptor full of 0x01.
const LEAST_ACTIVE: u16 = 64;

const INTERLACED: u8 = 0x80;
const SEPARATE_SYNC: u8 = 0x18;
const VSYNC_POSITIVE: u8 = 0x04;
const HSYNC_POSITIVE: u8 = 0x02;

/// Puts `high` above the `bits` bits of `low`.
fn join(high: u8, low: u8, bits: u8) -> u16 {
    (u16::from(high) << bits) + u16::from(low)
}

/// Builds an axis, cutting a porch or pulse that runs past the end of the blanking.
fn axis(active: u16, blank: u16, front: u16, sync: u16, positive: bool) -> Option<Axis> {
    let front = front.min(blank);

    (active >= LEAST_ACTIVE && blank != 0).then_some(Axis {
        active,
        front,
        sync: sync.min(blank - front),
        total: active + blank,
        positive,
    })
}

/// Decodes `d`, if it is a timing that could be sent.
pub(super) fn timing(d: &[u8; 18]) -> Option<Timing> {
    let clock_khz = u32::from(u16::from_le_bytes([d[0], d[1]])) * 10;
    if clock_khz == 0 {
        return None;
    }

    // Panels take separate sync or data enable whatever the flags say; one vendor keeps a
    // revision number there. The polarity bits mean something else for other kinds of sync.
    let flags = d[17];
    let positive = |bit: u8| flags & SEPARATE_SYNC == SEPARATE_SYNC && flags & bit != 0;

    let h = axis(
        join(d[4] >> 4, d[2], 8),
        join(d[4] & 0xf, d[3], 8),
        join(d[11] >> 6, d[8], 8),
        join((d[11] >> 4) & 3, d[9], 8),
        positive(HSYNC_POSITIVE),
    )?;
    let mut v = axis(
        join(d[7] >> 4, d[5], 8),
        join(d[7] & 0xf, d[6], 8),
        join((d[11] >> 2) & 3, d[10] >> 4, 4),
        join(d[11] & 3, d[10] & 0xf, 4),
        positive(VSYNC_POSITIVE),
    )?;

    // An interlaced descriptor counts the lines of one field, less its half line.
    let interlaced = flags & INTERLACED != 0;
    if interlaced {
        v.active *= 2;
        v.front *= 2;
        v.sync *= 2;
        v.total = v.total * 2 + 1;
    }

    Some(Timing {
        clock_khz,
        h,
        v,
        interlaced,
    })
}

/// Decodes the longer descriptor of DisplayID, if it is a progressive timing that could be sent.
///
/// Each of its numbers is one less than what it stands for.
pub(super) fn long(d: &[u8; 20], unit_khz: u32) -> Option<Timing> {
    const LONG_INTERLACED: u8 = 0x10;

    let decode = |d: &[u8; 8]| {
        // No panel needs the 15th bit, and without it no sum overflows.
        let number = |low, high: u8| join(high & 0x3f, low, 8) + 1;
        axis(
            number(d[0], d[1]),
            number(d[2], d[3]),
            number(d[4], d[5]),
            number(d[6], d[7]),
            d[5] >= 0x80,
        )
    };

    let clock = u32::from_le_bytes([d[0], d[1], d[2], 0]) + 1;
    let [_, _, _, flags, axes @ ..] = d;
    let (h, v) = (decode(axes.first_chunk()?)?, decode(axes.last_chunk()?)?);
    (flags & LONG_INTERLACED == 0).then_some(Timing::new(clock * unit_khz, h, v))
}

/// The image size that the timing `d` gives.
pub(super) fn size_mm(d: &[u8; 18]) -> (u16, u16) {
    (join(d[14] >> 4, d[12], 8), join(d[14] & 0xf, d[13], 8))
}
