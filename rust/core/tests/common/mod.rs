// SPDX-License-Identifier: GPL-2.0

//! The datasheets' EDIDs, and ways to alter them.

#![allow(dead_code)] // Each test file uses a part.

use auo_core::{
    descriptor::Descriptor,
    edid::Block,
    identify::{Expected, Finding},
    timing::{Modes, Timing},
};

pub fn unhex(text: &str) -> Vec<u8> {
    let digits: Vec<_> = text.chars().filter_map(|c| c.to_digit(16)).collect();
    digits.chunks(2).map(|d| (d[0] * 16 + d[1]) as u8).collect()
}

/// The block in `tests/edid/NAME.hex`.
pub fn datasheet(name: &str) -> Block {
    let path = format!("{}/../../tests/edid/{name}.hex", env!("CARGO_MANIFEST_DIR"));
    unhex(&std::fs::read_to_string(path).unwrap())
        .try_into()
        .unwrap()
}

/// `block` with `bytes` at `offset`, and its checksum made good.
pub fn patched(mut block: Block, offset: usize, bytes: &[u8]) -> Block {
    block[offset..][..bytes.len()].copy_from_slice(bytes);
    let sum: u32 = block[..127].iter().copied().map(u32::from).sum();
    block[127] = (256 - sum % 256) as u8;
    block
}

/// `block` with `descriptors` in place of its own, and the remaining ones zero.
pub fn with_descriptors(block: Block, descriptors: &[[u8; 18]]) -> Block {
    patched(patched(block, 54, &[0; 72]), 54, descriptors.as_flattened())
}

/// A text descriptor, ended and padded as the standard asks.
pub fn text(tag: u8, content: &[u8]) -> [u8; 18] {
    let bytes = [&[0, 0, 0, tag, 0], content, b"\n            "].concat();
    bytes[..18].try_into().unwrap()
}

/// Encodes a progressive timing with separate sync and no image size.
pub fn detailed(timing: &Timing) -> [u8; 18] {
    let Timing { h, v, .. } = *timing;
    let clock = (timing.clock_khz / 10) as u16;
    let (hblank, vblank) = (h.total - h.active, v.total - v.active);
    [
        clock % 256,
        clock / 256,
        h.active % 256,
        hblank % 256,
        h.active / 256 * 16 + hblank / 256,
        v.active % 256,
        vblank % 256,
        v.active / 256 * 16 + vblank / 256,
        h.front % 256,
        h.sync % 256,
        v.front % 16 * 16 + v.sync % 16,
        h.front / 256 * 64 + h.sync / 256 * 16 + v.front / 16 * 4 + v.sync / 16,
        0,
        0,
        0,
        0,
        0,
        0x18 + 4 * u16::from(v.positive) + 2 * u16::from(h.positive),
    ]
    .map(|value| u8::try_from(value).unwrap())
}

pub fn against<'a>(panel: &'static Descriptor, bytes: &'a [u8]) -> Finding<'a> {
    Finding::new(Expected::Panel(panel), Ok(bytes))
}

pub fn listed(modes: Modes) -> Vec<Timing> {
    modes.iter().copied().collect()
}
