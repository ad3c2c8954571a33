// SPDX-License-Identifier: GPL-2.0

//! Finds a file's format, and has its reader feed the probes.

mod channels;
mod csv;
mod session;
mod text;
mod vcd;

use std::io::{BufReader, Read, Seek};

use crate::{probe::Bench, Capture, Error, Extent, Nanos, Options};

/// The latest time accepted, 146 years, which leaves room to add a limit to any time.
const LATEST: Nanos = Nanos::MAX / 2;
/// How much of a file tells its format.
const HEAD: u64 = 1 << 16;
const ZIP: &[u8] = b"PK\x03\x04";

/// Lets the readers be compiled once, whatever they read from.
trait File: Read + Seek {}

impl<T: Read + Seek> File for T {}

/// Reads a Value Change Dump, a sigrok session or a table.
///
/// It takes the same memory for a file of any size, and reads one with analogue channels twice.
pub fn read(mut file: impl Read + Seek, options: &Options) -> Result<Capture, Error> {
    any(&mut file, options)
}

fn any(mut file: &mut dyn File, options: &Options) -> Result<Capture, Error> {
    let mut head = Vec::new();
    (&mut file).take(HEAD).read_to_end(&mut head)?;
    let mut text = Vec::new();
    auo_text::decoded(&head, head.as_slice()).read_to_end(&mut text)?;

    if !head.starts_with(ZIP) {
        refuse_binary(&head, &text)?;
    }
    record(Bench::new(options), |bench| {
        file.rewind()?;
        if head.starts_with(ZIP) {
            return session::read(&mut file, options, bench);
        }
        let source = auo_text::decoded(&head, BufReader::new(&mut file));
        if vcd::is_dump(&text) {
            vcd::read(source, options, bench)
        } else {
            csv::read(source, options, bench)
        }
    })
}

/// Reads a Value Change Dump, and keeps every pulse of it.
pub fn read_exact_vcd(bytes: &[u8], options: &Options) -> Result<Capture, Error> {
    if bytes.starts_with(ZIP) {
        return Err(Error::Malformed(
            "it is a zip archive; export a sigrok session with `sigrok-cli -i FILE.sr -O vcd`"
                .into(),
        ));
    }
    let capture = record(Bench::exact(options), |bench| {
        vcd::read(auo_text::decoded(bytes, bytes), options, bench)
    });
    // The caller has no options with which to settle anything.
    capture.map_err(|error| match error {
        Error::Unsettled { reason, .. } | Error::Unusable { reason, .. } => {
            Error::Malformed(reason)
        }
        other => other,
    })
}

/// Reads the file once, and once more if the levels of an analogue channel had to be found first.
fn record(
    mut bench: Bench,
    mut pass: impl FnMut(&mut Bench) -> Result<Extent, Error>,
) -> Result<Capture, Error> {
    let mut extent = pass(&mut bench)?;
    if bench.calibrate(&extent)? {
        extent = pass(&mut bench)?;
    }
    let signals = bench.finish(&mut extent)?;
    Ok(Capture { extent, signals })
}

fn refuse_binary(head: &[u8], text: &[u8]) -> Result<(), Error> {
    let packed: [&[u8]; 4] = [b"\x1f\x8b", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"BZh9"];
    let controls = text.iter().filter(|&&byte| byte < b'\t').count();
    let reason = if text.trim_ascii().is_empty() {
        "it is empty"
    } else if packed.iter().any(|magic| head.starts_with(magic)) {
        "it is compressed; unpack it first"
    } else if controls > text.len() / 100 && !vcd::is_dump(text) {
        "it is binary, and no sigrok session; export it as VCD or CSV"
    } else {
        return Ok(());
    };
    Err(Error::unusable("capture", reason))
}

/// A time in whole nanoseconds, unless it is out of range.
fn nanos(seconds: f64) -> Option<Nanos> {
    let nanos = (seconds * 1e9).round();
    (nanos.abs() <= (LATEST / 2) as f64).then_some(nanos as Nanos)
}
