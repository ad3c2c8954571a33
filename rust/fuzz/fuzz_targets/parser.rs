// SPDX-License-Identifier: GPL-2.0

//! No bytes make the parser panic, yield an impossible mode, or print a control character.

#![no_main]

use auo_core::{
    descriptor::Link,
    edid,
    identify::{Expected, Finding},
    panels,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(bytes);

    // Random bytes would hardly ever get past the header and the checksum.
    if let Some(mut block) = bytes.first_chunk().copied() {
        block[..8].copy_from_slice(&edid::HEADER);
        block[127] = edid::checksum(&block);
        check(&block);
    }
});

fn check(bytes: &[u8]) {
    let unnamed = [
        Expected::Any,
        Expected::Link(Link::Lvds),
        Expected::Link(Link::Edp),
    ];
    for expected in panels::ALL.map(Expected::Panel).into_iter().chain(unnamed) {
        let finding = Finding::new(expected, Ok(bytes));
        let modes = finding.modes();

        let mut printed = finding.to_string();
        if let Some(edid) = finding.edid() {
            printed.extend(edid.texts().map(|text| text.to_string()));
            let (width, height) = edid.size_mm();
            assert_eq!(width == 0, height == 0);
        }
        assert!(printed.bytes().all(|byte| matches!(byte, b' '..=b'~')));

        assert!(expected.panel().is_none() || modes.preferred().is_some());
        for axis in modes.iter().flat_map(|mode| [mode.h, mode.v]) {
            assert!(0 < axis.active && axis.active < axis.total && axis.sync_end() <= axis.total);
        }
        if let (Some(panel), Some(mode)) = (finding.panel, modes.preferred()) {
            assert!(panel.limits.allow(mode) && mode.same_resolution(&panel.preferred));
        }
    }
}
