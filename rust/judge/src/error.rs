// SPDX-License-Identifier: GPL-2.0

//! Why a trace could not be read or judged.

use std::fmt;

use crate::{limits::DATASHEETS, Signal};

/// Why a trace could not be read or judged.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The judge has no limits for this model.
    UnknownModel(String),
    /// A channel was assigned to a name that is no [`Signal`].
    UnknownSignal(String),
    /// A signal was assigned two channels.
    NamedTwice(Signal),
    /// The file lacks the channel for a signal that was assigned, or for `vdd`.
    NoChannel {
        /// The signal.
        signal: Signal,
        /// The channel that was looked for.
        channel: String,
        /// The channels that the file has.
        available: Vec<String>,
    },
    /// Several channels answer to one name.
    AmbiguousChannel {
        /// The name.
        channel: String,
        /// Their names with their scopes.
        candidates: Vec<String>,
    },
    /// The channel is a bus or an analogue value.
    NotOneBit(String),
    /// The file is not a usable VCD, for this reason.
    Malformed(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Names come from the file, so they are printed with `Debug`, which escapes them.
        match self {
            Self::UnknownModel(model) => {
                let known = Vec::from_iter(DATASHEETS.iter().map(|sheet| sheet.model)).join(", ");
                write!(f, "no limits for the model {model:?}; there are: {known}")
            }
            Self::UnknownSignal(name) => {
                let known = Signal::ALL.map(Signal::name).join(", ");
                write!(f, "{name:?} is not a signal; the signals are: {known}")
            }
            Self::NamedTwice(signal) => write!(f, "{signal} is assigned more than one channel"),
            Self::NoChannel {
                signal,
                channel,
                available,
            } => write!(
                f,
                "no channel {channel:?} for the signal {signal}; the channels are {available:?}"
            ),
            Self::AmbiguousChannel {
                channel,
                candidates,
            } => write!(f, "the channel {channel:?} could be any of {candidates:?}"),
            Self::NotOneBit(channel) => write!(f, "the channel {channel:?} is not one bit wide"),
            Self::Malformed(reason) => write!(f, "not a usable VCD file: {reason}"),
        }
    }
}

impl std::error::Error for Error {}
