// SPDX-License-Identifier: GPL-2.0

//! No file makes a reader of dumps panic, and an EDID that one finds reads back as itself.
//!
//! Every reader is given every text. The seeds are in `dump/tests/{data,cases}`.

#![no_main]

use auo_core::edid::{Edid, BLOCK};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(dumps) = auo_dump::find(bytes) else {
        return;
    };
    assert!(!dumps.is_empty());

    for dump in dumps {
        assert!(dump.bytes.len() <= 256 * BLOCK);
        if let Some(doubt) = dump.doubt {
            assert!(!doubt.to_string().is_empty());
        }
        if let Some(misplaced) = dump.misplaced {
            assert!(misplaced.offset > 0 && Edid::parse(&dump.bytes).is_err());
        }
        if Edid::parse(&dump.bytes).is_ok() {
            let base = &dump.bytes[..BLOCK];
            let hex: String = base.iter().map(|byte| format!("{byte:02x} ")).collect();
            assert_eq!(auo_dump::read(base).unwrap(), [base]);
            assert_eq!(auo_dump::read(hex.as_bytes()).unwrap(), [base]);
        }
    }
});
