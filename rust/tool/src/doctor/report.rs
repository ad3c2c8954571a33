// SPDX-License-Identifier: GPL-2.0

//! What the doctor has found, as text and as JSON.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    mem,
};

use auo_check::Finding;
use serde::Serialize;

use crate::output::{field, safe, Status};

/// Lines of text under a heading.
pub(super) type Facts = BTreeMap<&'static str, Vec<String>>;

/// What software cannot see. The manual has the same list.
const UNSEEN: &str = include_str!("unseen.txt");

/// What ends a walk before the light.
#[derive(Serialize)]
pub(super) struct Stop {
    /// A word for scripts, which is `unknown` if too little could be read.
    name: &'static str,
    problem: String,
    fix: String,
    /// What the kernel has logged about it. This ends the problem, once the walk is over.
    #[serde(skip)]
    quotes: Vec<String>,
}

impl Stop {
    pub const UNKNOWN: &str = "unknown";

    pub fn wrong(name: &'static str, problem: impl Into<String>, fix: impl Into<String>) -> Self {
        Self {
            name,
            problem: problem.into(),
            fix: fix.into(),
            quotes: Vec::new(),
        }
    }

    pub fn unknown(problem: &str, fix: &str) -> Self {
        Self::wrong(Self::UNKNOWN, problem, fix)
    }

    pub fn from_tree(name: &'static str, finding: &Finding) -> Self {
        Self::wrong(
            name,
            format!("{}: {}", finding.node, finding.problem),
            &finding.fix,
        )
    }

    /// Puts what was seen before its cause.
    pub fn explaining(self, effect: &str) -> Self {
        let problem = format!("{effect}: {}", self.problem);
        Self { problem, ..self }
    }

    /// Adds what the tree has wrong to what was seen, and takes its fix.
    pub fn because_of(self, finding: &Finding) -> Self {
        let stop = Self::from_tree(self.name, finding).explaining(&self.problem);
        stop.quoting(self.quotes)
    }

    /// Adds what the user has set that bears on it.
    pub fn noting(mut self, settings: impl IntoIterator<Item = String>) -> Self {
        for setting in settings {
            self.problem += &format!("; {setting}");
        }
        self
    }

    pub fn quoting(mut self, messages: Vec<impl Into<String>>) -> Self {
        for message in messages.into_iter().map(Into::into) {
            if !self.quotes.contains(&message) {
                self.quotes.push(message);
            }
        }
        self
    }

    fn with_quotes_in_problem(mut self) -> Self {
        let quotes = mem::take(&mut self.quotes);
        if !quotes.is_empty() {
            self.problem += &format!("; the kernel said \"{}\"", quotes.join("\", then \""));
        }
        self
    }

    pub fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }
}

#[derive(Serialize)]
struct Step {
    stage: &'static str,
    seen: String,
}

#[derive(Serialize)]
struct Warning {
    problem: String,
    fix: String,
}

/// The way to one panel's light.
#[derive(Default, Serialize)]
pub(super) struct Walk {
    node: String,
    /// The stages that were passed.
    steps: Vec<Step>,
    /// What is amiss, but did not end the walk.
    warnings: Vec<Warning>,
    pub stopped_at: Option<&'static str>,
    cause: Option<Stop>,
    /// Whether the panel may show firmware's picture, whatever keeps Linux from showing one.
    #[serde(skip)]
    pub has_splash: bool,
}

impl Walk {
    pub fn new(node: &str) -> Self {
        Self {
            node: node.into(),
            ..Self::default()
        }
    }

    /// Runs a stage that yields only the words for what it saw.
    pub fn stage(
        &mut self,
        stage: &'static str,
        look: impl FnOnce(&mut Self) -> Result<String, Stop>,
    ) -> Result<(), Stop> {
        let result = look(self);
        self.record(stage, result, String::clone).map(drop)
    }

    /// Notes the result of a stage, and hands it on.
    pub fn record<T>(
        &mut self,
        stage: &'static str,
        result: Result<T, Stop>,
        words: impl FnOnce(&T) -> String,
    ) -> Result<T, Stop> {
        match &result {
            Ok(found) => self.steps.push(Step {
                stage,
                seen: words(found),
            }),
            Err(_) => self.stopped_at = Some(stage),
        }
        result
    }

    /// The log and the driver's state may tell the same, which is kept once.
    pub fn warn(&mut self, problem: impl Into<String>, fix: &str) {
        let problem = problem.into();
        if !self
            .warnings
            .iter()
            .any(|known| known.problem.starts_with(&problem))
        {
            let fix = fix.into();
            self.warnings.push(Warning { problem, fix });
        }
    }

    pub fn end(mut self, result: Result<(), Stop>) -> Self {
        self.cause = result.err().map(Stop::with_quotes_in_problem);
        if let Some(cause) = &self.cause {
            self.warnings
                .retain(|it| !cause.problem.contains(&it.problem));
        }
        self
    }

    fn status(&self) -> Status {
        match &self.cause {
            None => Status::Good,
            Some(cause) if cause.name == Stop::UNKNOWN => Status::Trouble,
            Some(_) => Status::Bad,
        }
    }

    fn explain(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "\n{}", safe(&self.node))?;
        for step in &self.steps {
            field(out, step.stage, safe(&step.seen))?;
        }
        for Warning { problem, fix } in &self.warnings {
            writeln!(out, "warning: {}\n  fix: {}", safe(problem), safe(fix))?;
        }
        let Some(Stop {
            name, problem, fix, ..
        }) = &self.cause
        else {
            return write!(
                out,
                "lit: software sees nothing that would keep this panel dark.\n{UNSEEN}"
            );
        };
        let word = if *name == Stop::UNKNOWN {
            "not judged"
        } else if self.has_splash {
            "no picture from Linux"
        } else {
            "dark"
        };
        writeln!(
            out,
            "{word}: {} [{name}]\n  fix: {}",
            safe(problem),
            safe(fix)
        )
    }
}

#[derive(Serialize)]
pub(super) struct Report {
    facts: Facts,
    /// The files that could not be read, each with the reason.
    unread: Vec<String>,
    panels: Vec<Walk>,
}

impl Report {
    pub fn new(facts: Facts, panels: Vec<Walk>, unread: Vec<String>) -> Self {
        Self {
            facts,
            unread,
            panels,
        }
    }

    pub fn status(&self) -> Status {
        let each = self.panels.iter().map(Walk::status);
        each.max().unwrap_or(Status::Trouble)
    }

    /// The diagnosis comes last, where it stays on the screen.
    pub fn explain(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "For a bug report, send all of this output.")?;
        let facts = self.facts.iter().map(|(&label, lines)| (label, lines));
        for (mut label, lines) in facts.chain([("not read", &self.unread)]) {
            for line in lines {
                field(out, mem::take(&mut label), safe(line))?;
            }
        }
        self.panels.iter().try_for_each(|walk| walk.explain(out))
    }
}
