// SPDX-License-Identifier: GPL-2.0

//! The kernel's log.

use std::{
    fs::File,
    io::{self, ErrorKind, Read},
    os::unix::fs::OpenOptionsExt,
};

use super::system::{System, LONGEST_FILE};

const KMSG: &str = "/dev/kmsg";

/// Two of the kernel's levels. Errors have lower numbers.
const WARNING: u8 = 4;
const NOTICE: u8 = 5;

/// More than the kernel's records that fit into [`LONGEST_FILE`]. A copy may have shorter lines.
const MOST_MESSAGES: usize = 1 << 20;

/// How many of the latest complaints about a device are kept.
const COMPLAINTS: usize = 10;

/// How many messages a cause quotes.
const QUOTES: usize = 4;

/// Two messages that are closer together than this are taken for one event.
const MOMENT_US: u64 = 20_000;

pub(super) struct Message {
    level: u8,
    microseconds: u64,
    pub text: String,
}

impl Message {
    /// From a record such as `3,512,4100000,-;text`. Lines that continue one have no such start.
    fn parse(line: &str) -> Option<Self> {
        let (head, text) = line.split_once(';')?;
        let mut fields = head.split(',');
        // A higher number means that a program wrote it, not the kernel.
        let level = fields.next()?.parse().ok().filter(|&level| level < 8)?;
        Some(Self {
            level,
            microseconds: fields.nth(1)?.parse().ok()?,
            text: text.into(),
        })
    }

    pub fn is_complaint(&self) -> bool {
        self.level <= WARNING
    }

    /// The kernel logs some refusals as mere notices.
    pub fn is_notable(&self) -> bool {
        self.level <= NOTICE
    }

    /// Whether it says only that a probe will be tried again. Many drivers log that as an error.
    pub fn is_deferral(&self) -> bool {
        let signs = ["-517", "PROBE_DEFER", "eferr", "probe defer"];
        signs.iter().any(|sign| self.text.contains(sign)) && !self.text.contains("timeout")
    }

    /// The driver and the device, if it starts as a device's messages do.
    pub fn source(&self) -> Option<(&str, &str)> {
        let (driver, device) = self.text.split_once(": ")?.0.split_once(' ')?;
        (!device.contains(' ')).then_some((driver, device))
    }

    /// Whether it has all of `name`. A name that is a plain word, such as `panel`, could be part of
    /// any sentence, so it counts only before a colon.
    pub fn names(&self, name: &str) -> bool {
        let is_word = name.chars().all(char::is_alphabetic);
        let goes_on = |it: char| it.is_alphanumeric() || it == '-' || it == '_';
        self.text.match_indices(name).any(|(at, _)| {
            let (before, after) = (&self.text[..at], &self.text[at + name.len()..]);
            let ends = after.starts_with(':') || !is_word && !after.starts_with(goes_on);
            ends && !before.ends_with(goes_on)
        })
    }

    /// As dmesg shows it.
    pub fn line(&self) -> String {
        let (seconds, rest) = (self.microseconds / 1_000_000, self.microseconds % 1_000_000);
        format!("[{seconds:5}.{rest:06}] {}", self.text)
    }
}

pub(super) struct Log(pub Vec<Message>);

impl Log {
    /// An empty log if it cannot be read.
    pub fn read(system: &System) -> Self {
        let bytes = records(system).inspect_err(|error| system.miss(KMSG, error));
        let bytes = bytes.unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let messages = text.lines().filter_map(Message::parse);
        Self(messages.take(MOST_MESSAGES).collect())
    }

    /// The messages about `device`, each with its text after the device's name.
    pub fn about(&self, device: &str) -> impl DoubleEndedIterator<Item = (&Message, &str)> {
        let name = format!(" {device}: ");
        let texts = self.0.iter();
        texts.filter_map(move |message| Some((message, message.text.split_once(&name)?.1)))
    }

    /// How often the driver has probed `device`. It logs a verdict on the EDID each time.
    pub fn probes(&self, device: &str) -> usize {
        self.about(device)
            .filter(|(_, text)| text.starts_with("EDID "))
            .count()
    }

    /// The latest error about `device` since DRM announced the card with the number `minor`. Each
    /// probe on the way to that card has succeeded in the end, whatever it had logged before.
    pub fn error_since_start(&self, device: &str, minor: &str) -> Option<&str> {
        let announcement = format!(" on minor {minor}");
        let mut runs = self.0.rsplit(|it| it.text.ends_with(&announcement));
        let error = runs.next()?.iter().rfind(|it| {
            let is_own = it.source().is_some_and(|(_, own)| own == device);
            is_own && it.level < WARNING && !it.is_deferral()
        });
        error.map(|it| &*it.text)
    }

    /// Whether the last word on `device` is an error, as it is after a probe that has failed.
    pub fn ends_in_error(&self, device: &str) -> bool {
        let last = self.about(device).rfind(|(it, _)| !it.is_deferral());
        last.is_some_and(|(message, _)| message.level < WARNING)
    }

    /// The latest warnings and errors about `device`, without those that only follow from another.
    pub fn complaints(&self, device: &str) -> Vec<&str> {
        let echoes = ["Skipping ", "probe with driver "];
        let complaints = self.about(device).filter(|(message, text)| {
            let is_echo = echoes.iter().any(|it| text.starts_with(it));
            message.is_complaint() && !message.is_deferral() && !is_echo
        });
        let mut texts = Vec::from_iter(complaints.rev().take(COMPLAINTS).map(|(_, text)| text));
        texts.reverse();
        texts
    }
}

/// The latest of `messages` that `concern` the caller, each once and in their order.
///
/// A part of the kernel that fails often says why just before its caller says that it has failed,
/// and without naming the device. Such a line is quoted too.
pub(super) fn quote(messages: &[Message], concerns: impl Fn(&Message) -> bool) -> Vec<&str> {
    let mut quotes = Vec::new();
    let mut effect: Option<u64> = None;
    for message in messages.iter().rev().filter(|it| it.is_notable()) {
        let is_cause = effect.is_some_and(|at| at.abs_diff(message.microseconds) < MOMENT_US)
            && message.level < WARNING
            && message.source().is_none()
            && !message.is_deferral();
        effect = concerns(message).then_some(message.microseconds);
        if (is_cause || effect.is_some()) && !quotes.contains(&&*message.text) {
            quotes.insert(0, &*message.text);
        }
        if quotes.len() == QUOTES {
            break;
        }
    }
    quotes
}

/// Each read gives one record, and would wait at the end of the log if it were allowed to.
fn records(system: &System) -> io::Result<Vec<u8>> {
    let mut options = File::options();
    options.read(true).custom_flags(libc::O_NONBLOCK);
    let mut file = options.open(system.path(KMSG))?;
    let (mut bytes, mut record) = (Vec::new(), [0; 8192]);

    while (bytes.len() as u64) < LONGEST_FILE {
        match file
            .read(&mut record)
            .map_err(|error| (error.kind(), error))
        {
            Ok(0) | Err((ErrorKind::WouldBlock, _)) => break,
            Ok(length) => bytes.extend(&record[..length]),
            // The kernel has overwritten the record, and goes on with the oldest that it has.
            Err((ErrorKind::BrokenPipe | ErrorKind::Interrupted, _)) => (),
            Err((_, error)) => return Err(error),
        }
    }
    Ok(bytes)
}
