// SPDX-License-Identifier: GPL-2.0

//! Completion scripts and man pages, which are made from the definitions of the command line.
//!
//! The texts in `help/` end each subcommand's `--help` and its man page.

use std::{fs, iter, path::Path};

use auo_core::panels;
use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::{
    cli::{Cli, VERSION},
    output::{self, Status, NAME},
};

pub fn completions(shell: Shell) -> String {
    let generate = |name: &str| {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Cli::command(), name, &mut script);
        String::from_utf8_lossy(&script).into_owned()
    };
    match shell {
        // The generator spells a hyphen in the command's name in two ways, so that its labels do not
        // match. It gets a name without one, and only the lines that register it are put right.
        Shell::Bash => {
            let name = NAME.replace('-', "_");
            generate(&name).replace(&format!(" {name}\n"), &format!(" {NAME}\n"))
        }
        // The generator offers values only for options.
        Shell::Fish => {
            let models = panels::ALL.map(|panel| panel.model).join(" ");
            let show = format!("-n '__fish_seen_subcommand_from show' -f -a '{models}'");
            format!("{}complete -c {NAME} {show}\n", generate(NAME))
        }
        _ => generate(NAME),
    }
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
