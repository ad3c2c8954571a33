// SPDX-License-Identifier: GPL-2.0

//! Holds the command to what its releases made of a corpus.
//!
//! A record has a character for each input: `+` if the release gave the right report, `-` if it
//! gave none, and `!` if it gave another. To record a release, run the test with `--nocapture` and
//! with `RELEASE` set to that release's `auo-panel`, and keep what it prints.

use std::env;

pub fn program() -> String {
    env::var("RELEASE").unwrap_or(env!("CARGO_BIN_EXE_auo-panel").into())
}

/// Takes each input, and whether its report was right if it had one.
#[track_caller]
pub fn hold(
    records: &[(&str, &str)],
    results: Vec<(&str, Option<bool>)>,
    exempt: fn(&str) -> bool,
) {
    let sign = |right: Option<bool>| right.map_or('-', |right| if right { '+' } else { '!' });
    if env::var("RELEASE").is_ok() {
        for row in results.chunks(90) {
            println!(
                "{}",
                String::from_iter(row.iter().map(|result| sign(result.1)))
            );
        }
        return;
    }
    for (commit, record) in records {
        let record = Vec::from_iter(record.lines().flat_map(str::chars));
        assert_eq!(record.len(), results.len(), "{commit}");
        let wrong = results
            .iter()
            .zip(record)
            .filter(|&(&(text, right), then)| {
                matches!((then, sign(right)), (_, '!') | ('+', '-')) && !exempt(text)
            });
        let wrong = Vec::from_iter(wrong.map(|((text, _), _)| text));
        assert!(
            wrong.is_empty(),
            "{commit}: {} lost or misread, such as:\n{:.600}",
            wrong.len(),
            wrong[0]
        );
    }
}
