// SPDX-License-Identifier: GPL-2.0

//! Decides which of a file's channels carries which signal.

use std::collections::BTreeMap;

use vcd::IdCode;

use crate::{Error, Signal};

/// A variable in a VCD file.
pub(super) struct Channel {
    pub scope: String,
    pub name: String,
    pub code: IdCode,
    pub one_bit: bool,
}

impl Channel {
    fn path(&self) -> String {
        match self.scope.as_str() {
            "" => self.name.clone(),
            scope => format!("{scope}.{}", self.name),
        }
    }
}

/// Gives each signal the channel that `names` assigns it, or else a free one of its own name.
pub(super) fn assign(
    channels: &[Channel],
    names: &[(String, String)],
) -> Result<BTreeMap<Signal, IdCode>, Error> {
    let missing = |signal, channel: &str| Error::NoChannel {
        signal,
        channel: channel.into(),
        available: channels.iter().map(|c| c.name.clone()).collect(),
    };

    let mut assigned = BTreeMap::new();
    for (signal, name) in names {
        let signal = signal.parse()?;
        let code = find(channels, name)?.ok_or_else(|| missing(signal, name))?;
        if assigned.insert(signal, code).is_some_and(|old| old != code) {
            return Err(Error::NamedTwice(signal));
        }
    }

    let taken: Vec<_> = assigned.values().copied().collect();
    for signal in Signal::ALL {
        if !assigned.contains_key(&signal) {
            let free = find(channels, signal.name())?.filter(|code| !taken.contains(code));
            assigned.extend(free.map(|code| (signal, code)));
        }
    }

    if !assigned.contains_key(&Signal::Vdd) {
        return Err(missing(Signal::Vdd, Signal::Vdd.name()));
    }
    Ok(assigned)
}

/// Finds a channel by its name, with or without its scope, in either case.
fn find(channels: &[Channel], name: &str) -> Result<Option<IdCode>, Error> {
    // As `sigrok::tidy` spells a name that has spaces.
    let wanted = name.split_whitespace().collect::<Vec<_>>().join("_");
    let found: Vec<_> = channels
        .iter()
        .filter(|c| c.name.eq_ignore_ascii_case(&wanted) || c.path().eq_ignore_ascii_case(&wanted))
        .collect();

    match found.first() {
        None => Ok(None),
        Some(first) if found.iter().any(|c| c.code != first.code) => Err(Error::AmbiguousChannel {
            channel: name.into(),
            candidates: found.iter().map(|c| c.path()).collect(),
        }),
        Some(first) if !first.one_bit => Err(Error::NotOneBit(name.into())),
        Some(first) => Ok(Some(first.code)),
    }
}
