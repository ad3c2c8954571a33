// SPDX-License-Identifier: GPL-2.0

//! The guest's console, which has each message's level in front.

/// Parts of what the kernel prints when something is wrong with it.
const ALARMS: [&str; 9] = [
    "WARNING:",
    "BUG:",
    "UBSAN:",
    "Oops",
    "Internal error",
    "Call trace:",
    "blocked for more than",
    "detected stall",
    "Kernel panic",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Error,
    Warning,
    Notice,
    Info,
}

#[derive(Clone, Debug)]
pub struct Message {
    pub level: Level,
    /// As dmesg shows it, with its time.
    pub line: String,
}

impl Message {
    pub fn parse(line: &str) -> Self {
        let prefixed = line.strip_prefix('<').and_then(|rest| rest.split_once('>'));
        let (priority, line) = prefixed.unwrap_or(("6", line));
        let level = match priority.parse::<u8>().unwrap_or(6) % 8 {
            0..=3 => Level::Error,
            4 => Level::Warning,
            5 => Level::Notice,
            _ => Level::Info,
        };
        Self {
            level,
            line: line.into(),
        }
    }

    pub fn is_alarm(&self) -> bool {
        ALARMS.iter().any(|alarm| self.line.contains(alarm))
    }
}

/// The messages from the start of the case `name` to the start of the next.
pub fn of_case(log: &[Message], name: &str) -> Vec<Message> {
    let start = format!("guest: case {name}");
    let rest = log
        .iter()
        .skip_while(|message| !message.line.ends_with(&start))
        .skip(1);
    rest.take_while(|message| !message.line.contains("guest: case "))
        .cloned()
        .collect()
}

pub fn text(log: &[Message]) -> String {
    log.iter()
        .fold(String::new(), |text, message| text + &message.line + "\n")
}
