// SPDX-License-Identifier: GPL-2.0

//! Builds if `module!` takes a list of authors.

use kernel::prelude::*;

struct Probe;

impl kernel::Module for Probe {
    fn init(_: &'static ThisModule) -> Result<Self> {
        Ok(Self)
    }
}

module! {
    type: Probe,
    name: "probe",
    authors: ["Probe"],
    license: "GPL",
}
