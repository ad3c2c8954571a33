// SPDX-License-Identifier: GPL-2.0

//! `make test-mistakes`: makes the mistakes whose name contains ONLY, or one of its parts between `|`.

fn main() -> anyhow::Result<()> {
    let only = std::env::args().nth(1).unwrap_or_default();
    auo_qemu::mistakes::test(|_, name| only.split('|').any(|part| name.contains(part)))
}
