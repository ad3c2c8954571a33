// SPDX-License-Identifier: GPL-2.0

//! The syntax of scripts.
//!
//! Steps follow each other by line or after `, `. `name = a` records the output of `a`, and `try a`
//! makes a failure the output. These start a line: `repeat 5 a`, `race a | b`, and
//! `sweep hardware a | b` or `sweep allocations a | b`.

use anyhow::{Context, Result};

#[derive(Debug, PartialEq)]
pub enum Step {
    Command(String),
    Sequence(Vec<Step>),
    /// Sends the step's output to the host under this name.
    Record(String, Box<Step>),
    /// Turns the step's failure into its output.
    Try(Box<Step>),
    Repeat(u32, Box<Step>),
    /// Runs both at once.
    Race(Box<Step>, Box<Step>),
    /// Runs the first with each point of a kind failing in turn, and the second after each.
    Sweep(String, Box<Step>, Box<Step>),
}

pub fn parse(script: &str) -> Result<Step> {
    let lines = script
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty());
    lines
        .map(parse_line)
        .collect::<Result<_>>()
        .map(Step::Sequence)
}

fn parse_line(line: &str) -> Result<Step> {
    let boxed = |text: &str| parse_line(text).map(Box::new);
    let split =
        |text, at| str::split_once(text, at).with_context(|| format!("no {at:?} in {line:?}"));
    let (word, rest) = line.split_once(' ').unwrap_or((line, ""));

    Ok(match word {
        "sh" => Step::Command(line.into()),
        "repeat" => {
            let (count, body) = split(rest, " ")?;
            Step::Repeat(count.parse()?, boxed(body)?)
        }
        "race" => {
            let (first, second) = split(rest, " | ")?;
            Step::Race(boxed(first)?, boxed(second)?)
        }
        "sweep" => {
            let (kind, rest) = split(rest, " ")?;
            let (faulty, check) = split(rest, " | ")?;
            Step::Sweep(kind.into(), boxed(faulty)?, boxed(check)?)
        }
        _ => match (rest.strip_prefix("= "), line.split_once(", ")) {
            (Some(step), _) => Step::Record(word.into(), boxed(step)?),
            (_, Some((first, rest))) => Step::Sequence(vec![parse_line(first)?, parse_line(rest)?]),
            _ if word == "try" => Step::Try(boxed(rest)?),
            _ => Step::Command(line.into()),
        },
    })
}
