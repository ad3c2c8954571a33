// SPDX-License-Identifier: GPL-2.0

//! `auo-panel`: the driver's descriptors and EDID verdicts, and checks of boards and traces.

mod check;
mod cli;
mod describe;
mod doctor;
mod edid;
mod help;
mod input;
mod mode;
mod output;
mod trace;
mod values;

use std::{
    env,
    io::{self, Write},
    process::ExitCode,
};

use clap::Parser;

use cli::{Cli, Command};
use output::{Output, Status};

fn main() -> ExitCode {
    let command = parse().command;
    let mut out = Output::stdout();
    let status = run(command, &mut out).and_then(|status| out.flush().map(|()| status));
    let status = status.unwrap_or_else(|error| output::trouble("standard output", error));
    ExitCode::from(status as u8)
}

/// A usage error quotes the arguments, so it is made anew from ones that are safe to print.
fn parse() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        let safe = env::args_os().map(|argument| output::safe(&argument.to_string_lossy()));
        Cli::try_parse_from(safe).err().unwrap_or(error).exit()
    })
}

/// Fails only if `out` does.
fn run(command: Command, out: &mut impl Write) -> io::Result<Status> {
    match command {
        Command::Edid(args) => return edid::run(&args, out),
        Command::Check(args) => return check::run(&args, out),
        Command::Doctor(args) => return doctor::run(&args, out),
        Command::Trace(args) => return trace::run(&args, out),
        Command::List => describe::list(out)?,
        Command::Show { model } => describe::show(model, out)?,
        Command::Completions { shell } => out.write_all(help::completions(shell).as_bytes())?,
        Command::Man { folder } => return Ok(help::write_man_pages(&folder)),
    }
    Ok(Status::Good)
}
