// SPDX-License-Identifier: GPL-2.0

//! No sigrok session makes the judge panic. The input's last byte picks the options.
//!
//! A changed archive seldom keeps its checksums, so an input that is no archive is packed into
//! one: its metadata up to the first 0, and then the samples of every channel.

#![no_main]

mod capture;

use std::io::Write;

fn pack(input: &[u8]) -> Vec<u8> {
    let end = input.iter().position(|&byte| byte == 0);
    let (metadata, samples) = input.split_at(end.unwrap_or(input.len()));
    let samples = samples.get(1..).unwrap_or_default();
    let (first, second) = samples.split_at(samples.len() / 2);

    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, contents) in [
        ("metadata", metadata),
        ("logic-1-1", first),
        ("logic-1-2", second),
        ("analog-1-9-1", samples),
    ] {
        let (mut entry, config) = archive.new_file(name).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        writer.write_all(contents).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match bytes.split_last() {
        Some((&choice, zip)) if zip.starts_with(b"PK") => capture::judge(zip, choice.into()),
        Some((&choice, parts)) => capture::judge(&pack(parts), choice.into()),
        None => {}
    }
});
