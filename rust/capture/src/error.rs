// SPDX-License-Identifier: GPL-2.0

//! Why a trace could not be read or judged.

use std::{fmt, io};

use crate::{Setting, Signal};

/// The most channels that a message lists.
const MOST_LISTED: usize = 64;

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
    /// The channel is a bus or a text.
    NotOneBit(String),
    /// The file is not a usable VCD, for this reason.
    Malformed(String),
    /// The file is of no use in another format.
    Unusable {
        /// What it was taken for.
        format: &'static str,
        /// What is wrong with it.
        reason: String,
    },
    /// The file can be read in more than one way.
    Unsettled {
        /// What is in doubt.
        reason: String,
        /// What settles it.
        setting: Setting,
    },
    /// Reading failed, with this message.
    Io(String),
}

impl Error {
    pub(crate) fn unusable(format: &'static str, reason: impl Into<String>) -> Self {
        let reason = reason.into();
        Self::Unusable { format, reason }
    }

    pub(crate) fn unsettled(reason: impl Into<String>, setting: Setting) -> Self {
        let reason = reason.into();
        Self::Unsettled { reason, setting }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Names come from the file, so they are printed with `Debug`, which escapes them.
        match self {
            Self::UnknownModel(model) => write!(f, "no limits for the model {model:?}"),
            Self::UnknownSignal(name) => {
                let known = Signal::ALL.map(Signal::name).join(", ");
                write!(f, "{name:?} is not a signal; the signals are: {known}")
            }
            Self::NamedTwice(signal) => write!(f, "{signal} is assigned more than one channel"),
            Self::NoChannel {
                signal,
                channel,
                available,
            } => {
                let (listed, rest) = available.split_at(available.len().min(MOST_LISTED));
                write!(
                    f,
                    "no channel {channel:?} for the signal {signal}; the channels are {}",
                    list(listed)
                )?;
                match rest.len() {
                    0 => Ok(()),
                    more => write!(f, " and {more} more"),
                }
            }
            Self::AmbiguousChannel {
                channel,
                candidates,
            } => write!(
                f,
                "the channel {channel:?} could be any of {}",
                list(candidates)
            ),
            Self::NotOneBit(channel) => write!(f, "the channel {channel:?} is not one bit wide"),
            Self::Malformed(reason) => write!(f, "not a usable VCD file: {reason}"),
            Self::Unusable { format, reason } => write!(f, "not a usable {format}: {reason}"),
            Self::Unsettled { reason, .. } | Self::Io(reason) => f.write_str(reason),
        }
    }
}

/// Names in quotes. A backslash stays single, so that a name can be typed as it is shown.
fn list(names: &[String]) -> String {
    format!("{names:?}").replace(r"\\", r"\")
}

impl std::error::Error for Error {}
