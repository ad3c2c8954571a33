// SPDX-License-Identifier: GPL-2.0

//! No table makes the judge panic. The input's last byte picks the options.

#![no_main]

mod capture;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&choice, table)) = bytes.split_last() {
        capture::judge(table, choice.into());
    }
});
