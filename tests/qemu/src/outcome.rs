// SPDX-License-Identifier: GPL-2.0

//! What came back from the guest.

use crate::{flat::Flat, frame::Frame, kernel_log, machine::board_name, Case, Message, Trace};
use anyhow::{ensure, Context, Result};
use std::{collections::HashMap, fs, path::Path};

type Records = HashMap<String, Vec<u8>>;

/// One boot.
pub struct Boot {
    pub log: Vec<Message>,
    /// One for each case.
    pub outcomes: Vec<Outcome>,
    /// What kmemleak found at the end.
    pub leaks: String,
    /// Whether the guest got to its end, or to a shutdown that a script asked for.
    pub finished: bool,
    /// The device tree that it had.
    pub(crate) tree: Flat,
}

impl Boot {
    /// Reads the files that QEMU has left in `work`.
    pub(crate) fn read(cases: &[Case], work: &Path) -> Result<Self> {
        let mut records = parse_records(&fs::read(work.join("records"))?);
        let mut guest = records.remove("guest").unwrap_or_default();

        // The guest sends its log if the console was a user's.
        let console = fs::read(work.join("console.txt"))?;
        let log = String::from_utf8_lossy(guest.get("log").unwrap_or(&console));
        let log = Vec::from_iter(log.lines().map(Message::parse));

        let outcomes = cases.iter().enumerate().map(|(index, case)| {
            let name = index.to_string();
            let records = records.remove(&name).unwrap_or_default();
            Outcome::new(index, case, records, kernel_log::of_case(&log, &name))
        });
        let outcomes: Vec<Outcome> = outcomes.collect::<Result<_>>()?;

        Ok(Self {
            finished: guest.contains_key("end") || outcomes.last().is_some_and(Outcome::shut_down),
            leaks: String::from_utf8(guest.remove("leaks").unwrap_or_default())?,
            tree: Flat::read(&work.join("board.dtb"))?,
            outcomes,
            log,
        })
    }

    /// The whole log, as dmesg shows it.
    pub fn dmesg(&self) -> String {
        kernel_log::text(&self.log)
    }

    /// Fails on any report from the kernel's checkers, and if the guest stopped early.
    pub fn check_health(&self) -> Result<()> {
        let alarms = self.log.iter().filter(|message| message.is_alarm());
        let mut faults: Vec<String> = alarms
            .map(|alarm| format!("the kernel reported: {}", alarm.line))
            .collect();
        if !self.leaks.is_empty() {
            faults.push(format!("kmemleak reported: {}", self.leaks));
        }
        if !self.finished {
            faults.push("the guest stopped early".into());
        }

        ensure!(
            faults.is_empty(),
            "{}\n--- the kernel's log:\n{}",
            faults.join("\n"),
            self.dmesg()
        );
        Ok(())
    }
}

/// Takes a record from `stream`, if a whole one is there: a line `case key length`, and then that
/// many bytes.
pub(crate) fn next_record<'a>(stream: &mut &'a [u8]) -> Option<(&'a str, &'a str, &'a [u8])> {
    let (header, rest) = stream.split_at(stream.iter().position(|&byte| byte == b'\n')? + 1);
    let mut words = std::str::from_utf8(header).ok()?.split_whitespace();
    let (case, key, length) = (words.next()?, words.next()?, words.next()?.parse().ok()?);
    let data;
    (data, *stream) = rest.split_at_checked(length)?;
    Some((case, key, data))
}

fn parse_records(mut stream: &[u8]) -> HashMap<String, Records> {
    let mut records: HashMap<String, Records> = HashMap::new();
    while let Some((case, key, data)) = next_record(&mut stream) {
        records
            .entry(case.into())
            .or_default()
            .insert(key.into(), data.into());
    }
    records
}

/// One case.
pub struct Outcome {
    /// Its place among the cases of its boot.
    pub(crate) index: usize,
    records: Records,
    pub log: Vec<Message>,
    /// One for each board.
    pub traces: Vec<Trace>,
    /// How many milliseconds the board's rails took, unless the case set that itself.
    pub ramp: f64,
    /// The milliseconds in a tick of the kernel's, by which a timer may be late.
    pub tick: f64,
    /// What QEMU's own display controller showed.
    pub screens: Vec<Frame>,
}

impl Outcome {
    fn new(index: usize, case: &Case, records: Records, log: Vec<Message>) -> Result<Self> {
        let traces = (0..case.boards.len()).map(|number| {
            let board = board_name(index, number);
            // A board that is shut down prints its trace, as nobody can ask for it any more.
            let prefix = format!("{board}: trace: ");
            let printed = log
                .iter()
                .filter_map(|message| Some(message.line.split_once(&prefix)?.1));

            match records.get(&format!("{board}.trace")) {
                Some(trace) => Trace::parse(std::str::from_utf8(trace)?.lines()),
                None => Trace::parse(printed),
            }
            .with_context(|| format!("the trace of {board}"))
        });

        Ok(Self {
            traces: traces.collect::<Result<_>>()?,
            ramp: 0.0,
            tick: 0.0,
            screens: Vec::new(),
            index,
            records,
            log,
        })
    }

    fn shut_down(&self) -> bool {
        self.records.contains_key("shutdown") && self.error().is_none()
    }

    /// Why the script failed, if it did.
    pub fn error(&self) -> Option<String> {
        self.records
            .contains_key("error")
            .then(|| self.text("error"))
    }

    /// The first board's trace.
    pub fn trace(&self) -> &Trace {
        &self.traces[0]
    }

    /// What the script recorded as `key`, if it got that far.
    pub fn recorded(&self, key: &str) -> Option<&[u8]> {
        self.records.get(key).map(Vec::as_slice)
    }

    /// What the script recorded as `key`.
    pub fn bytes(&self, key: &str) -> &[u8] {
        self.recorded(key)
            .unwrap_or_else(|| panic!("the script did not record {key}"))
    }

    pub fn text(&self, key: &str) -> String {
        String::from_utf8_lossy(self.bytes(key)).trim().into()
    }

    pub fn fields(&self, key: &str) -> Fields {
        Fields(self.text(key))
    }

    /// What the driver itself logged.
    pub fn messages(&self) -> Vec<&Message> {
        let own = |message: &&Message| {
            message.line.contains("] panel-auo ") && !message.line.contains("probe with driver")
        };
        self.log.iter().filter(own).collect()
    }
}

/// Lines of `key: value`.
pub struct Fields(String);

impl Fields {
    pub fn all(&self, key: &str) -> Vec<&str> {
        self.0
            .lines()
            .filter_map(|line| line.strip_prefix(key)?.strip_prefix(": "))
            .collect()
    }

    /// The value of a key that must be there once.
    pub fn get(&self, key: &str) -> &str {
        match self.all(key)[..] {
            [value] => value,
            _ => panic!("expected one {key} in:\n{}", self.0),
        }
    }
}
