// SPDX-License-Identifier: GPL-2.0

//! Reads a sigrok session: a zip archive of `metadata` and numbered chunks of samples.

mod archive;

use std::{
    collections::BTreeMap,
    fmt::Display,
    io::{Read, Seek},
};

use rawzip::{ReaderAt, ZipArchive};

use super::{
    channels::{self, Channel},
    nanos,
    text::string,
};
use crate::{
    probe::{Bench, Probe},
    time::BEFORE,
    Error, Extent, Nanos, Options, Quantity, Setting,
};
use archive::Archive;

const LONGEST_METADATA: usize = 1 << 20;
/// The bytes of an analogue sample, a little-endian float.
const FLOAT: usize = 4;
/// The bytes that are compared at once, and so the most of a logic sample.
const WORD: usize = 8;

pub(super) fn read(
    file: impl Read + Seek,
    options: &Options,
    bench: &mut Bench,
) -> Result<Extent, Error> {
    let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
    let zip = ZipArchive::from_seekable(file, &mut buffer).map_err(unusable)?;
    let archive = Archive::new(zip, &mut buffer)?;
    let device = Device::read(&archive)?;

    let rate = device
        .get("samplerate")
        .and_then(|rate| Quantity::Rate.parse(rate));
    let Some(rate) = options.sample_rate.or(rate).filter(|&rate| rate > 0.0) else {
        return Err(Error::unsettled(
            "it gives no sample rate",
            Setting::SampleRate,
        ));
    };
    let clock = Clock { rate };

    let (channels, keys) = device.channels();
    let wires = channels::assign(&channels, options)?;
    let probes = bench.attach(wires.iter().map(|wire| (wire.signal, wire.inverted)), false);

    let (mut logic, mut counts) = (Vec::new(), Vec::new());
    for (wire, probe) in wires.iter().zip(probes) {
        match keys[wire.tap.source] {
            Key::Logic(number) => logic.push((number - 1, probe)),
            Key::Analogue(number) => counts.push(analogue(&archive, number, clock, probe)?),
        }
    }
    if !logic.is_empty() {
        counts.push(self::logic(&archive, &device, clock, &mut logic)?);
    }

    // An acquisition that was stopped may leave its channels a packet apart.
    let [fewest, most] = [counts.iter().min(), counts.iter().max()].map(|n| n.map_or(0, |&n| n));
    if fewest == 0 {
        return Err(unusable("a channel has no samples"));
    }
    if most - fewest > most / 100 {
        return Err(unusable(format!(
            "one channel has {fewest} samples, and another {most}"
        )));
    }
    Ok(Extent {
        end: clock.time(most)?,
        step: (1e9 / rate) as Nanos,
        ..Extent::default()
    })
}

#[derive(Clone, Copy)]
struct Clock {
    rate: f64,
}

impl Clock {
    fn time(self, sample: u64) -> Result<Nanos, Error> {
        nanos(sample as f64 / self.rate).ok_or_else(|| unusable("it lasts too long"))
    }
}

/// Feeds `probe` the samples of an analogue channel, and counts them.
fn analogue(
    archive: &Archive<impl ReaderAt>,
    number: u32,
    clock: Clock,
    probe: &mut Probe,
) -> Result<u64, Error> {
    let mut count = 0;
    archive.samples(&format!("analog-1-{number}"), FLOAT, |bytes| {
        for bytes in bytes.chunks_exact(FLOAT) {
            let value = f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
            probe.number(clock.time(count)?, value.into());
            count += 1;
        }
        Ok(())
    })?;
    Ok(count)
}

/// Feeds each probe the changes of its bit, and counts the samples.
fn logic(
    archive: &Archive<impl ReaderAt>,
    device: &Device,
    clock: Clock,
    probes: &mut [(u32, &mut Probe)],
) -> Result<u64, Error> {
    let size = device.get("unitsize").and_then(|size| size.parse().ok());
    let Some(size @ 1..=WORD) = size else {
        return Err(unusable(format!("its unitsize is not from 1 to {WORD}")));
    };
    if probes.iter().any(|&(bit, _)| bit as usize >= 8 * size) {
        return Err(unusable("a channel lies outside its samples"));
    }
    let mask = probes
        .iter()
        .fold(0_u64, |mask, (bit, _)| mask | (1 << bit));

    let (mut count, mut state) = (0, None);
    let name = device.get("capturefile").unwrap_or("logic-1");
    archive.samples(name, size, |bytes| {
        let mut at = 0;
        loop {
            if let Some(state) = state {
                at += unchanged(&bytes[at..], size, mask, state);
            }
            if at == bytes.len() {
                break;
            }
            let sample = word(&bytes[at..]) & mask;
            let (time, changed) = match state.replace(sample) {
                None => (BEFORE, mask),
                Some(old) => (clock.time(count + (at / size) as u64)?, old ^ sample),
            };
            for (bit, probe) in probes
                .iter_mut()
                .filter(|(bit, _)| (changed >> bit) & 1 == 1)
            {
                probe.logic(time, Some((sample >> *bit) & 1 == 1));
            }
        }
        count += (bytes.len() / size) as u64;
        Ok(())
    })?;
    Ok(count)
}

/// The bytes of the leading samples whose bits under `mask` are `state`.
#[inline]
fn unchanged(bytes: &[u8], size: usize, mask: u64, state: u64) -> usize {
    // Multiplying a sample by one of these repeats it as often as a word holds it.
    const REPEATS: [(u64, usize); WORD] = [
        (0x0101_0101_0101_0101, 8),
        (0x0001_0001_0001_0001, 8),
        (0x0100_0001, 6),
        (0x0001_0000_0001, 8),
        (1, 5),
        (1, 6),
        (1, 7),
        (1, 8),
    ];
    let (repeat, stride) = REPEATS[size - 1];
    let (mask, state) = (mask * repeat, state * repeat);
    let mut at = 0;
    while at < bytes.len() {
        let changed = (word(&bytes[at..]) & mask) ^ state;
        if changed != 0 {
            let byte = changed.trailing_zeros() / 8;
            at += (byte - byte % size as u32) as usize;
            break;
        }
        at += stride;
    }
    at.min(bytes.len())
}

/// The first bytes as a little-endian word, with zeros for those that are missing.
#[inline]
fn word(bytes: &[u8]) -> u64 {
    match bytes.first_chunk() {
        Some(&word) => u64::from_le_bytes(word),
        None => bytes
            .iter()
            .rfold(0, |word, &byte| (word << 8) | u64::from(byte)),
    }
}

/// A channel by its number in `metadata`, which counts from 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Logic(u32),
    Analogue(u32),
}

/// The keys and values of the first device in `metadata`.
struct Device(BTreeMap<String, String>);

impl Device {
    fn read(archive: &Archive<impl ReaderAt>) -> Result<Self, Error> {
        if !archive.has("metadata") {
            return Err(Error::unusable(
                "capture",
                "it is a zip archive, but no sigrok session; export it as VCD or CSV",
            ));
        }
        let mut text = Vec::new();
        archive.samples("metadata", 1, |bytes| {
            text.extend(bytes);
            let fits = text.len() <= LONGEST_METADATA;
            fits.then_some(())
                .ok_or_else(|| unusable("its metadata is too long"))
        })?;

        let text = string(&text);
        let lines = text.lines().map(str::trim);
        let device = lines.skip_while(|&line| line != "[device 1]").skip(1);
        let pairs = device
            .take_while(|line| !line.starts_with('['))
            .filter_map(|line| {
                let (key, value) = line.split_once('=')?;
                let parts = value
                    .trim()
                    .split(r"\\")
                    .map(|part| part.replace(r"\s", " "));
                Some((key.trim().into(), Vec::from_iter(parts).join(r"\")))
            });
        Ok(Self(pairs.collect()))
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    fn channels(&self) -> (Vec<Channel>, Vec<Key>) {
        let named = self.0.iter().filter_map(|(key, name)| {
            let number = |prefix| key.strip_prefix(prefix)?.parse().ok().filter(|&n| n > 0);
            let logic = number("probe").map(Key::Logic);
            Some((logic.or(number("analog").map(Key::Analogue))?, name))
        });
        let sorted = BTreeMap::from_iter(named).into_iter().enumerate();
        sorted
            .map(|(source, (key, name))| (Channel::single(name.clone(), source), key))
            .unzip()
    }
}

fn unusable(reason: impl Display) -> Error {
    Error::unusable("sigrok session", reason.to_string())
}
