// SPDX-License-Identifier: GPL-2.0

//! Times one call of `auo-panel edid` on 10,000 files, and fails if it takes over 2 s.

use std::{
    fs,
    process::Command,
    time::{Duration, Instant},
};

const FILES: usize = 10_000;
const LIMIT: Duration = Duration::from_secs(2);
const RUNS: usize = 5;

/// Each is an EDID that matches.
const SAMPLES: [&[u8]; 5] = [
    include_bytes!("../../dump/tests/data/sample.bin"),
    include_bytes!("../../dump/tests/data/edid-decode.txt"),
    include_bytes!("../../dump/tests/data/hexdump-C.txt"),
    include_bytes!("../../dump/tests/data/xxd.txt"),
    include_bytes!("../../../tests/edid/b133ew01-v9.hex"),
];

fn main() -> std::io::Result<()> {
    if !std::env::args().any(|argument| argument == "--bench") {
        println!("skipped: the limit is for an optimised build; run `cargo bench -p auo-panel`");
        return Ok(());
    }

    let folder = tempfile::tempdir()?;
    let names: Vec<_> = (0..FILES).map(|index| format!("{index}.edid")).collect();
    for (name, sample) in names.iter().zip(SAMPLES.iter().cycle()) {
        fs::write(folder.path().join(name), sample)?;
    }

    for (call, verdict) in [
        ("edid", ": match\n"),
        ("edid --json", r#""verdict":"match""#),
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_auo-panel"));
        command
            .current_dir(&folder)
            .args(call.split(' '))
            .args(&names);

        let mut times = Vec::new();
        for _ in 0..RUNS {
            let start = Instant::now();
            let output = command.output()?;
            times.push(start.elapsed());
            let printed = String::from_utf8_lossy(&output.stdout);
            assert!(output.status.success());
            assert_eq!(printed.matches(verdict).count(), FILES);
        }
        times.sort();
        let (median, slowest) = (times[RUNS / 2], times[RUNS - 1]);
        println!("{call}: {FILES} files in {median:.0?} (median of {RUNS}; slowest {slowest:.0?})");
        assert!(slowest <= LIMIT, "the limit is {LIMIT:?}");
    }
    Ok(())
}
