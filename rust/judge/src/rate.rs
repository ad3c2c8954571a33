// SPDX-License-Identifier: GPL-2.0

//! Names the sample rate that would settle a doubt.

use crate::Nanos;

/// A rate at which samples are no more than `step` apart, rounded up to 1, 2 or 5.
pub(crate) fn rate(step: Nanos) -> String {
    let least = 1_000_000_000 / step.max(1);
    let mut rates = (0..10).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)));
    match rates.find(|&rate| rate >= least).unwrap_or(least) {
        rate @ 1_000_000.. => format!("{} MS/s", rate / 1_000_000),
        rate @ 1000.. => format!("{} kS/s", rate / 1000),
        rate => format!("{rate} S/s"),
    }
}

/// What a figure lacks that is within the error of its samples from a limit.
pub(crate) fn near_limit(step: Nanos) -> String {
    format!("samples at {} or more, so close to a limit", rate(step))
}
