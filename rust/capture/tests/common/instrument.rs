// SPDX-License-Identifier: GPL-2.0

//! Writes a recording as instruments would.

use std::{fmt::Write as _, io::Write as _};

use auo_capture::{Nanos, MS};
use flate2::{write::DeflateEncoder, Compression};
use rawzip::{CompressionMethod, ZipArchiveWriter};

use super::{Recording, US};

/// An oscilloscope on a board. Each edge passes 90 % at its time in the recording.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub step: Nanos,
    /// From 10 % to 90 %: on VDD, and on the other signals.
    pub vdd_ramp: Nanos,
    pub ramp: Nanos,
    pub volts: f64,
    /// The greatest noise, as a share of `volts`.
    pub noise: f64,
    pub seed: u64,
}

impl Scope {
    pub const USUAL: Self = Self {
        step: 100 * US,
        vdd_ramp: 2 * MS,
        ramp: 20 * US,
        volts: 3.3,
        noise: 0.04,
        seed: 1,
    };

    /// The samples of each signal.
    pub fn sample(mut self, recording: &Recording) -> Vec<Vec<f64>> {
        let signals = recording.signals.iter().map(|(name, edges)| {
            let ramp = if *name == "vdd" {
                self.vdd_ramp
            } else {
                self.ramp
            };
            let samples = recording.times(self.step).map(|time| {
                self.volts * (share(edges, ramp, time) + self.noise * random(&mut self.seed))
            });
            samples.collect()
        });
        signals.collect()
    }

    pub fn csv(self, recording: &Recording) -> String {
        table(recording, self.step, &self.sample(recording))
    }
}

/// From -1 to 1.
pub fn random(state: &mut u64) -> f64 {
    *state = state
        .wrapping_mul(6_364_136_223_846_793_005)
        .wrapping_add(1);
    (*state >> 32) as f64 / f64::from(1_u32 << 31) - 1.0
}

/// How high a signal is at `time`: the most that any of its pulses makes it.
fn share(edges: &[Nanos], ramp: Nanos, time: Nanos) -> f64 {
    let slope = |distance: Nanos| (0.9 + 0.8 * distance as f64 / ramp as f64).clamp(0.0, 1.0);
    let passed = edges.partition_point(|&edge| edge <= time);
    let near = edges.chunks(2).skip((passed / 2).saturating_sub(1)).take(2);
    let pulses = near.map(|pulse| {
        let rise = if pulse[0] == 0 {
            1.0
        } else {
            slope(time - pulse[0])
        };
        rise.min(pulse.get(1).map_or(1.0, |fall| slope(fall - time)))
    });
    pulses.fold(0.0, f64::max)
}

/// Columns of volts, as comma-separated values.
pub fn table(recording: &Recording, step: Nanos, columns: &[Vec<f64>]) -> String {
    let mut text = recording.heading();
    for (row, time) in recording.times(step).enumerate() {
        write!(text, "{:.6}", time as f64 / 1e9).unwrap();
        for column in columns {
            let millivolts = (column[row] * 1e3).round() as i64;
            let (sign, size) = (if millivolts < 0 { "-" } else { "" }, millivolts.abs());
            write!(text, ",{sign}{}.{:03}", size / 1000, size % 1000).unwrap();
        }
        text.push('\n');
    }
    text
}

pub fn zip(members: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = ZipArchiveWriter::new(&mut bytes);
    for (name, contents) in members {
        let file = archive
            .new_file(name.as_str())
            .compression_method(CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start().unwrap();
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Compression::fast()));
        writer.write_all(contents).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// The members `name-1`, `name-2` and so on: enough of them that 10 must come after 9.
pub fn chunks(name: &str, bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    let chunks = bytes.chunks(bytes.len() / 12 + 1).zip(1..);
    chunks
        .map(|(chunk, number)| (format!("{name}-{number}"), chunk.into()))
        .collect()
}

impl Recording {
    pub fn times(&self, step: Nanos) -> impl Iterator<Item = Nanos> {
        (0..=self.end).step_by(step as usize)
    }

    fn levels(&self, time: Nanos) -> impl Iterator<Item = usize> + '_ {
        let signals = self.signals.iter();
        signals.map(move |(_, edges)| edges.partition_point(|&edge| edge <= time) % 2)
    }

    fn heading(&self) -> String {
        let names = Vec::from_iter(self.signals.iter().map(|signal| signal.0));
        format!("Time [s],{}\n", names.join(","))
    }

    /// A logic analyser's table: a row for each sample, or else for each change.
    pub fn csv(&self, step: Option<Nanos>) -> String {
        let edges = self
            .signals
            .iter()
            .flat_map(|signal| signal.1.iter().copied());
        let mut times = match step {
            Some(step) => Vec::from_iter(self.times(step)),
            None => Vec::from_iter(edges.chain([0, self.end])),
        };
        times.sort_unstable();
        times.dedup();
        let mut text = self.heading();
        for time in times {
            write!(text, "{}.{:09}", time / (1000 * MS), time % (1000 * MS)).unwrap();
            text.extend(self.levels(time).map(|level| [",0", ",1"][level]));
            text.push('\n');
        }
        text
    }

    /// The members of a sigrok session with samples of `size` bytes, the signals in their top bits
    /// and noise in the others.
    pub fn members(&self, step: Nanos, size: usize) -> Vec<(String, Vec<u8>)> {
        let unused = 8 * size - self.signals.len();
        let rate = 1e6 / step as f64;
        let mut metadata =
            format!("[device 1]\ncapturefile=logic-1\nsamplerate={rate} kHz\nunitsize={size}\n");
        for ((name, _), number) in self.signals.iter().zip(unused + 1..) {
            writeln!(metadata, "probe{number}={name}").unwrap();
        }
        let mut samples = Vec::new();
        for time in self.times(step).filter(|&time| time < self.end) {
            let bits = self
                .levels(time)
                .zip(unused..)
                .map(|(level, bit)| (level as u64) << bit);
            let noise = (time / step) as u64 & ((1 << unused) - 1);
            samples.extend(&(bits.sum::<u64>() | noise).to_le_bytes()[..size]);
        }
        [
            vec![("metadata".into(), metadata.into())],
            chunks("logic-1", &samples),
        ]
        .concat()
    }
}
