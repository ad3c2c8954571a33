// SPDX-License-Identifier: GPL-2.0

//! No file makes the dump reader panic, and an EDID that it finds reads back as itself.

#![no_main]

use auo_core::edid::{Edid, BLOCK};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(edids) = auo_dump::read(bytes) else {
        return;
    };
    assert!(!edids.is_empty());

    for edid in edids {
        assert!(edid.len() <= 256 * BLOCK);
        if Edid::parse(&edid).is_ok() {
            let base = &edid[..BLOCK];
            let hex: String = base.iter().map(|byte| format!("{byte:02x} ")).collect();
            assert_eq!(auo_dump::read(base).unwrap(), [base]);
            assert_eq!(auo_dump::read(hex.as_bytes()).unwrap(), [base]);
        }
    }
});
