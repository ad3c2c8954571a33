// SPDX-License-Identifier: GPL-2.0

//! Decides which of a file's channels carries which signal.

use std::{collections::BTreeMap, rc::Rc};

use crate::{Error, Options, Signal};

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
        let from_top = wanted.strip_prefix('.').unwrap_or(wanted);
        name == wanted || wanted.ends_with(&name) && spelling(&self.scoped(&name)) == from_top
    }
}

/// Gives each signal the channel that `names` assigns it, or else a free one of its own name.
pub(super) fn assign(channels: &[Channel], options: &Options) -> Result<Vec<Wire>, Error> {
    let is_wanted = |signal: &Signal| *signal == Signal::Vdd || !options.ignored.contains(signal);
    let missing = |signal, channel: &str| Error::NoChannel {
        signal,
        channel: channel.into(),
        available: channels.iter().map(|c| c.name.clone()).collect(),
    };

    let mut assigned = BTreeMap::new();
    for (signal, name) in &options.signals {
        let signal = signal.parse()?;
        // A channel's own name may begin with the mark.
        let (tap, inverted) = match (find(channels, name, true)?, name.trim().strip_prefix('!')) {
            (None, Some(plain)) => (find(channels, plain, true)?, true),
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
    assigned.retain(|signal, _| is_wanted(signal));
    for signal in Signal::ALL.into_iter().filter(is_wanted) {
        if !assigned.contains_key(&signal) {
            let free = find(channels, signal.name(), false)?.filter(|tap| !taken.contains(tap));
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

/// Finds a channel by its name, else by its alias, else as a bit of a bus. A name that the user has
/// `chosen` is first taken for a whole path, as [`offered`] writes it.
fn find(channels: &[Channel], name: &str, chosen: bool) -> Result<Option<Tap>, Error> {
    let wanted = spelling(name);
    let twin = name.rsplit_once('#').and_then(|(path, number)| {
        let mut twins = channels.iter().filter(|c| c.path() == path);
        twins.nth(number.parse::<usize>().ok()?.checked_sub(1)?)
    });
    let by_path =
        |c: &Channel| (chosen && name.ends_with(&c.name) && c.path() == name).then_some(0);
    let by_number = |c: &Channel| twin.filter(|&twin| std::ptr::eq(twin, c)).map(|_| 0);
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
    let ways: [(Way, _); 5] = [
        (&by_path, true),
        (&by_name, true),
        (&by_alias, true),
        (&by_number, true),
        (&by_bit, false),
    ];
    for (way, whole) in ways {
        let found = channels.iter().filter_map(|c| Some((c, way(c)?)));
        let found: Vec<_> = found.collect();
        let Some(&(first, bit)) = found.first() else {
            continue;
        };
        if found.iter().any(|(c, _)| c.source != first.source) {
            return Err(Error::AmbiguousChannel {
                channel: name.into(),
                candidates: found
                    .iter()
                    .take(100)
                    .map(|(c, bit)| offered(channels, c, (!whole).then_some(*bit)))
                    .collect(),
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

/// The name by which `channel` or its `bit` can be chosen: its path, and a number if others have
/// the same.
fn offered(channels: &[Channel], channel: &Channel, bit: Option<u64>) -> String {
    if let (Some(bit), Kind::Bus(first, last)) = (bit, channel.kind) {
        let bus = channel.scoped(channel.alias.as_ref().unwrap_or(&channel.name));
        let bit = i128::from(last) + i128::from(bit) * if first < last { -1 } else { 1 };
        return format!(
            "{}{bus}[{bit}]",
            if channel.scope.is_empty() { "." } else { "" }
        );
    }
    let path = channel.path();
    let twins = Vec::from_iter(
        channels
            .iter()
            .filter(|c| path.ends_with(&c.name) && c.path() == path),
    );
    match twins.iter().position(|&twin| std::ptr::eq(twin, channel)) {
        Some(index) if twins.len() > 1 => format!("{path}#{}", index + 1),
        _ => path,
    }
}

/// A name without what writers and users vary: case, spaces, and Verilog's escape.
pub(super) fn spelling(name: &str) -> String {
    let words: Vec<_> = name.trim_start_matches('\\').split_whitespace().collect();
    let joined = words.join("_").replace("_[", "[").replace("_.", ".");
    joined.replace(".\\", ".").to_lowercase()
}
