// SPDX-License-Identifier: GPL-2.0

//! Completion scripts and man pages, which are made from the definitions of the command line.
//!
//! The texts in `help/` end each subcommand's `--help` and its man page.

use std::{fs, iter, path::Path};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::{
    cli::{Cli, VERSION},
    output::{self, Status, NAME},
};

pub fn completions(shell: Shell) -> String {
    // For bash, the generator spells a hyphen in the command's name in two ways, so that its labels
    // do not match. It gets a name without one, and only the lines that register it are put right.
    let name = match shell {
        Shell::Bash => NAME.replace('-', "_"),
        _ => NAME.into(),
    };
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), &name, &mut script);
    String::from_utf8_lossy(&script).replace(&format!(" {name}\n"), &format!(" {NAME}\n"))
}

pub fn write_man_pages(folder: &Path) -> Status {
    let mut top = Cli::command().disable_help_subcommand(true);
    top.build();
    let write = |command: &clap::Command| {
        let page = Man::new(command.clone()).source(format!("{NAME} {}", *VERSION));
        page.generate_to(folder).map(drop)
    };
    let mut commands = iter::once(&top).chain(top.get_subcommands());
    match fs::create_dir_all(folder).and_then(|()| commands.try_for_each(write)) {
        Ok(()) => Status::Good,
        Err(error) => output::trouble(output::safe(&folder.to_string_lossy()), error),
    }
}
