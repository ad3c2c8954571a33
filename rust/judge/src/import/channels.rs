// SPDX-License-Identifier: GPL-2.0

//! Decides which of a file's channels carries which signal.

use std::{collections::BTreeMap, rc::Rc};

use crate::{Error, Signal};

/// A variable of a dump, a probe of a session or a column of a table.
pub(super) struct Channel {
    pub scope: Rc<str>,
    pub name: String,
    /// A shorter name that it answers to, such as one without its unit.
    pub alias: Option<String>,
    /// The reader's number for its values. Channels with the same number are one.
    pub source: usize,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A bit or a voltage.
    Single,
    /// Bits, with the numbers of the first and the last as they are written.
    Bus(i64, i64),
    Text,
}

/// Where a signal's values come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tap {
    pub source: usize,
    /// Which bit of a bus, counted from the last.
    pub bit: u64,
}

/// A signal with its channel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Wire {
    pub signal: Signal,
    pub tap: Tap,
    pub inverted: bool,
}

impl Channel {
    pub fn single(name: String, source: usize) -> Self {
        Self {
            scope: "".into(),
            name,
            alias: None,
            source,
            kind: Kind::Single,
        }
    }

    fn path(&self) -> String {
        self.scoped(&self.name)
    }

    fn scoped(&self, name: &str) -> String {
        match &*self.scope {
            "" => name.into(),
            scope => format!("{scope}.{name}"),
        }
    }

    /// Whether `name`, with or without this channel's scope, is the `wanted` spelling.
    fn goes_by(&self, name: &str, wanted: &str) -> bool {
        let name = spelling(name);
        name == wanted || wanted.ends_with(&name) && spelling(&self.scoped(&name)) == wanted
    }
}

/// Gives each signal the channel that `names` assigns it, or else a free one of its own name.
pub(super) fn assign(channels: &[Channel], names: &[(String, String)]) -> Result<Vec<Wire>, Error> {
    let missing = |signal, channel: &str| Error::NoChannel {
        signal,
        channel: channel.into(),
        available: channels.iter().map(|c| c.name.clone()).collect(),
    };

    let mut assigned = BTreeMap::new();
    for (signal, name) in names {
        let signal = signal.parse()?;
        // A channel's own name may begin with the mark.
        let (tap, inverted) = match (find(channels, name)?, name.trim().strip_prefix('!')) {
            (None, Some(plain)) => (find(channels, plain)?, true),
            (tap, _) => (tap, false),
        };
        let wire = Wire {
            signal,
            tap: tap.ok_or_else(|| missing(signal, name))?,
            inverted,
        };
        if assigned.insert(signal, wire).is_some_and(|old| old != wire) {
            return Err(Error::NamedTwice(signal));
        }
    }

    let taken: Vec<_> = assigned.values().map(|wire| wire.tap).collect();
    for signal in Signal::ALL {
        if !assigned.contains_key(&signal) {
            let free = find(channels, signal.name())?.filter(|tap| !taken.contains(tap));
            let wire = |tap| Wire {
                signal,
                tap,
                inverted: false,
            };
            assigned.extend(free.map(|tap| (signal, wire(tap))));
        }
    }

    if !assigned.contains_key(&Signal::Vdd) {
        return Err(missing(Signal::Vdd, Signal::Vdd.name()));
    }
    Ok(assigned.into_values().collect())
}

/// Finds a channel by its name, else by its alias, else as a bit of a bus.
fn find(channels: &[Channel], name: &str) -> Result<Option<Tap>, Error> {
    let wanted = spelling(name);
    let by_name = |c: &Channel| c.goes_by(&c.name, &wanted).then_some(0);
    let by_alias = |c: &Channel| {
        let fits = c.kind == Kind::Single && c.goes_by(c.alias.as_ref()?, &wanted);
        fits.then_some(0)
    };
    let by_bit = |c: &Channel| {
        let Kind::Bus(first, last) = c.kind else {
            return None;
        };
        let (bus, bit) = wanted.strip_suffix(']')?.rsplit_once('[')?;
        let bit: i64 = bit.parse().ok()?;
        let inside = first.min(last) <= bit && bit <= first.max(last);
        (inside && c.goes_by(c.alias.as_ref().unwrap_or(&c.name), bus)).then(|| bit.abs_diff(last))
    };

    type Way<'a> = &'a dyn Fn(&Channel) -> Option<u64>;
    let ways: [(Way, _); 3] = [(&by_name, true), (&by_alias, true), (&by_bit, false)];
    for (way, whole) in ways {
        let found = channels.iter().filter_map(|c| Some((c, way(c)?)));
        let found: Vec<_> = found.collect();
        let Some(&(first, bit)) = found.first() else {
            continue;
        };
        if found.iter().any(|(c, _)| c.source != first.source) {
            return Err(Error::AmbiguousChannel {
                channel: name.into(),
                candidates: found.iter().take(100).map(|(c, _)| c.path()).collect(),
            });
        }
        if whole && first.kind != Kind::Single {
            return Err(Error::NotOneBit(name.into()));
        }
        let source = first.source;
        return Ok(Some(Tap { source, bit }));
    }
    Ok(None)
}

/// A name without what writers and users vary: case, spaces, and Verilog's escape.
pub(super) fn spelling(name: &str) -> String {
    let words: Vec<_> = name.trim_start_matches('\\').split_whitespace().collect();
    words.join("_").replace("_[", "[").to_lowercase()
}
