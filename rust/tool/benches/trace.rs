// SPDX-License-Identifier: GPL-2.0

//! Times `auo-panel trace` on captures of 100 MB and 1 GB, in 256 MiB of address space. It fails
//! if the time does not grow in proportion, or if `sigrok-cli` merely reads the smaller one faster.
//!
//! Times are those of the processor, so that other work on the machine counts little.

use std::{
    error::Error,
    fs::{self, File},
    io::{self, BufWriter, Write},
    ops::RangeInclusive,
    path::Path,
    process::{Command, Stdio},
};

use flate2::{write::DeflateEncoder, Compression};
use rawzip::{CompressionMethod, ZipArchiveWriter};

const SMALL: usize = 100_000_000;
/// The time for ten times the size.
const GROWTH: RangeInclusive<f64> = 7.0..=13.0;
const RUNS: usize = 3;
/// The samples of one second, at 1 MHz.
const SECOND: usize = 1_000_000;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
/// Writes a capture of about this many bytes.
type Writer = fn(&mut dyn Write, usize) -> Result<()>;

/// Each form, with the options by which `sigrok-cli` reads it, if it is compared.
const FORMS: [(&str, Writer, Option<&[&str]>); 4] = [
    ("capture.vcd", vcd, Some(&["-I", "vcd"])),
    ("capture.sr", session, Some(&[])),
    (
        "logic.csv",
        logic,
        Some(&["-I", "csv:header=true:first_column=2:samplerate=1000000"]),
    ),
    ("analogue.csv", analogue, None),
];

/// One second of a lit panel: VDD in bit 0, a PWM of 5 kHz in bit 1, and noise in bits 2 to 5.
fn samples() -> impl Iterator<Item = u8> {
    (0..SECOND).scan(1_u64, |state, index| {
        *state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        Some(1 | (u8::from(index % 200 < 60) << 1) | (((*state >> 60) as u8) << 2))
    })
}

/// Writes `heading`, and then a `line` for each sample, in which `S` stands for the seconds.
fn text(
    out: &mut dyn Write,
    size: usize,
    heading: &str,
    line: impl Fn(usize, u8, u8) -> String,
) -> Result<()> {
    let mut last = u8::MAX;
    let lines = samples().enumerate().map(|(micros, sample)| {
        line(
            micros,
            sample,
            std::mem::replace(&mut last, sample) ^ sample,
        )
    });
    let second = String::from_iter(lines);
    out.write_all(heading.as_bytes())?;
    let (mut left, mut seconds) = (size, 100..);
    while left > 0 {
        let text = second.replace('S', &seconds.next().unwrap_or(0).to_string());
        let end = text
            .get(left..)
            .and_then(|rest| Some(left + rest.find('\n')? + 1));
        let part = &text[..end.unwrap_or(text.len())];
        out.write_all(part.as_bytes())?;
        left = left.saturating_sub(part.len());
    }
    Ok(())
}

fn vcd(out: &mut dyn Write, size: usize) -> Result<()> {
    let channels = ["vdd", "pwm", "D2", "D3", "D4", "D5"]
        .into_iter()
        .zip('a'..);
    let variables = channels.map(|(name, code)| format!("$var wire 1 {code} {name} $end\n"));
    let heading = format!(
        "$timescale 1 us $end\n{}$enddefinitions $end\n",
        String::from_iter(variables)
    );
    text(out, size, &heading, |micros, sample, changed| {
        let bits = (0..6)
            .zip('a'..)
            .filter(|(bit, _)| micros == 0 || (changed >> bit) & 1 == 1);
        let changes = bits.map(|(bit, code)| format!(" {}{code}", (sample >> bit) & 1));
        format!("#S{micros:06}{}\n", String::from_iter(changes))
    })
}

fn logic(out: &mut dyn Write, size: usize) -> Result<()> {
    text(
        out,
        size,
        "Time [s],vdd,pwm,D2,D3,D4,D5\n",
        |micros, sample, _| {
            let cells = (0..6).map(|bit| [",0", ",1"][usize::from((sample >> bit) & 1)]);
            format!("S.{micros:06}{}\n", String::from_iter(cells))
        },
    )
}

fn analogue(out: &mut dyn Write, size: usize) -> Result<()> {
    text(out, size, "Time [s],vdd,pwm\n", |micros, sample, _| {
        let noise = f32::from(sample >> 2) / 100.0;
        let pwm = 3.2 * f32::from((sample >> 1) & 1);
        format!("S.{micros:06},{:.3},{:.3}\n", 3.2 + noise, pwm + noise)
    })
}

fn session(out: &mut dyn Write, size: usize) -> Result<()> {
    let mut archive = ZipArchiveWriter::new(out);
    let mut add = |name: &str, (plain, packed): &(Vec<u8>, Vec<u8>)| -> Result<()> {
        let file = archive
            .new_file(name)
            .compression_method(CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start()?;
        let mut summed = config.wrap(io::sink());
        summed.write_all(plain)?;
        entry.write_all(packed)?;
        entry.finish(summed.finish()?.1)?;
        Ok(())
    };
    let pack = |plain: Vec<u8>| -> Result<_> {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(&plain)?;
        Ok((plain, encoder.finish()?))
    };
    let metadata = "[device 1]\ncapturefile=logic-1\ntotal probes=8\nsamplerate=1 MHz\n\
                    probe1=vdd\nprobe2=pwm\nunitsize=1\n";
    add("version", &pack("2".into())?)?;
    add("metadata", &pack(metadata.into())?)?;
    let chunk = pack(samples().collect())?;
    for number in 1..=size / chunk.1.len() {
        add(&format!("logic-1-{number}"), &chunk)?;
    }
    archive.finish()?;
    Ok(())
}

/// The processor's seconds for all children that have ended.
fn children() -> Result<f64> {
    let stat = fs::read_to_string("/proc/self/stat")?;
    let fields = stat.rsplit(')').next().unwrap_or("").split_whitespace();
    let ticks: f64 = fields
        .skip(13)
        .take(2)
        .map(str::parse::<f64>)
        .sum::<std::result::Result<_, _>>()?;
    Ok(ticks / 100.0)
}

/// The least time of several runs, each of which must succeed and print `expected`.
fn time(command: &mut Command, expected: &str) -> Result<f64> {
    let mut least = f64::MAX;
    for _ in 0..RUNS {
        let before = children()?;
        let output = command.stderr(Stdio::piped()).output()?;
        least = least.min(children()? - before);
        let printed = String::from_utf8_lossy(&output.stdout);
        let clean = output.status.success() && output.stderr.is_empty();
        assert!(
            clean && printed.contains(expected),
            "{command:?}: {output:?}"
        );
    }
    Ok(least)
}

fn judge(path: &Path, write: Writer, size: usize) -> Result<f64> {
    let mut file = BufWriter::new(File::create(path)?);
    write(&mut file, size)?;
    file.flush()?;

    let mut command = Command::new("sh");
    command.args(["-c", r#"ulimit -v 262144 && exec "$@""#, "sh"]);
    command.args([
        env!("CARGO_BIN_EXE_auo-panel"),
        "trace",
        "--panel",
        "b133han02.3",
    ]);
    time(command.arg(path), "5000 Hz")
}

fn main() -> Result<()> {
    if !std::env::args().any(|argument| argument == "--bench") {
        println!("skipped: the limits are for an optimised build; run `cargo bench -p auo-panel`");
        return Ok(());
    }
    let has_sigrok = Command::new("sigrok-cli").arg("--version").output().is_ok();
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;

    let mut failures = Vec::new();
    for (name, write, options) in FORMS {
        let path = folder.path().join(name);
        let small = judge(&path, write, SMALL)?;
        let sigrok = match options {
            Some(options) if has_sigrok => {
                let mut command = Command::new("sigrok-cli");
                let seconds = time(
                    command.args(options).args(["-O", "null", "-i"]).arg(&path),
                    "",
                )?;
                failures
                    .extend((seconds < small).then(|| format!("{name}: slower than sigrok-cli")));
                format!("{seconds:.2} s")
            }
            Some(_) => "skipped, as it is not installed".into(),
            None => "not compared".into(),
        };
        let large = judge(&path, write, 10 * SMALL)?;
        fs::remove_file(path)?;

        let growth = large / small;
        println!("{name}: 100 MB in {small:.2} s (sigrok-cli: {sigrok}), 1 GB in {large:.2} s, {growth:.1} times that");
        failures.extend((!GROWTH.contains(&growth)).then(|| format!("{name}: out of proportion")));
    }
    assert!(failures.is_empty(), "{failures:?}");
    Ok(())
}
