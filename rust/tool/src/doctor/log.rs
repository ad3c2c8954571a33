// SPDX-License-Identifier: GPL-2.0

//! The kernel's log, and what to do about each of the driver's complaints in it.

use std::{
    fs::File,
    io::{self, ErrorKind, Read},
    os::unix::fs::OpenOptionsExt,
};

use auo_check::Found;
use auo_core::descriptor::Link;

use super::system::{System, LONGEST_FILE};

const KMSG: &str = "/dev/kmsg";

/// The kernel's level for a warning. Errors have lower numbers.
const WARNING: u8 = 4;

/// More than the kernel's records that fit into [`LONGEST_FILE`]. A copy may have shorter lines.
const MOST_MESSAGES: usize = 1 << 20;

/// How many of the latest complaints about a device are kept.
const COMPLAINTS: usize = 10;

/// The fixes for a panel that the strict policy refuses, and for one without a model or an EDID.
pub(super) const STRICT_FIX: &str =
    "name the right model in compatible, or load the module with edid_policy=warn";
pub(super) const NO_MODEL_FIX: &str =
    "name the model in compatible, or mend the bus that the EDID is read on";

/// A part of a message, and its fix for an eDP panel, which has no DDC lines.
const EDP_FIXES: [(&str, &str); 2] = [
    (
        "no answer",
        "check the cable, its AUX pair and the panel's VDD",
    ),
    ("EDID corrupt", "check the cable's AUX pair"),
];

/// The same for any panel. The first that fits counts.
const FIXES: [(&str, &str); 15] = [
    (
        "edid_policy is strict",
        STRICT_FIX,
    ),
    (
        "names no model",
        NO_MODEL_FIX,
    ),
    (
        "no HPD",
        "check the cable and the panel's VDD; only if the board leaves HPD unconnected, give the panel no-hpd",
    ),
    (
        "DDC bus may be shared",
        "give the panel an I2C bus of its own, or remove ddc-i2c-bus",
    ),
    (
        "EDID mismatch",
        "correct the compatible; `auo-panel edid` on this report names the panel",
    ),
    (
        "EDID corrupt",
        "check the DDC lines and their pull-ups, or slow that bus down",
    ),
    (
        "no answer from the EEPROM",
        "check the cable, ddc-i2c-bus, and the supply on the panel's pin 4",
    ),
    (
        "panel-timing refused",
        "keep panel-timing to the limits of `auo-panel show MODEL`",
    ),
    (": expected", "correct that property in the device tree"),
    (
        "cannot get",
        "correct that property, or free its pin if another device has it",
    ),
    (
        "DPCD backlight",
        "give the panel a backlight property, or mend the AUX lines and reboot",
    ),
    (
        "T2 (VDD to video)",
        "the picture comes, but outside the datasheet; see Documentation/hosts.md",
    ),
    (
        "cannot stop the video",
        "switch the output off before you unbind the panel",
    ),
    (
        "switch",
        "look for an error from the driver of that regulator, GPIO or backlight",
    ),
    (
        "cannot set up",
        "look for an error from the driver of the panel's regulators or GPIOs",
    ),
];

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

    /// The latest message that has `part`.
    pub fn last(&self, part: &str) -> Option<&str> {
        let mut texts = self.0.iter().rev().map(|message| &*message.text);
        texts.find(|text| text.contains(part))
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

    /// The latest error about `device`.
    pub fn last_error(&self, device: &str) -> Option<&str> {
        let error = self
            .about(device)
            .rfind(|(message, _)| message.level < WARNING);
        error.map(|(_, text)| text)
    }

    /// The latest warnings and errors about `device`, without those that only follow from another.
    pub fn complaints(&self, device: &str) -> Vec<&str> {
        let echoes = ["Skipping ", "probe with driver ", "deferred probe pending"];
        let complaints = self.about(device).filter(|(message, text)| {
            message.is_complaint() && !echoes.iter().any(|it| text.starts_with(it))
        });
        let mut texts = Vec::from_iter(complaints.rev().take(COMPLAINTS).map(|(_, text)| text));
        texts.reverse();
        texts
    }
}

/// What to do about a message of the panel driver's.
pub(super) fn fix(message: &str, panel: &Found) -> &'static str {
    let model = auo_core::panels::find(&panel.compatible);
    let is_edp = model.map_or(panel.compatible.ends_with("edp"), |it| it.link == Link::Edp);
    let mut fixes = EDP_FIXES.iter().filter(|_| is_edp).chain(&FIXES);
    let known = fixes.find(|(part, _)| message.contains(part));
    known.map_or("see Documentation/troubleshooting.md", |&(_, fix)| fix)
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
