// SPDX-License-Identifier: GPL-2.0

//! No Value Change Dump makes the judge panic. The input's last byte picks the options.

#![no_main]

mod capture;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&choice, dump)) = bytes.split_last() {
        capture::judge(&[b"$version $end\n", dump].concat(), choice.into());
        if let Ok(trace) = auo_judge::Trace::from_vcd(dump, &[]) {
            auo_judge::svg(&trace, &auo_judge::judge("b133hab01.0", &trace).unwrap());
        }
    }
});
