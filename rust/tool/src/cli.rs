// SPDX-License-Identifier: GPL-2.0

//! The command line.

use std::{ffi::OsStr, path::PathBuf};

use auo_core::{descriptor::Descriptor, panels};
use clap::{
    builder::{PossibleValue, TypedValueParser},
    Arg, Args, Parser, Subcommand,
};

use crate::{describe, doctor::DoctorArgs, output::NAME, trace::TraceArgs};

/// The device tree that the running kernel was booted with.
pub const BOOTED: &str = "/sys/firmware/fdt";

const STATUS: &str = "\
Exit status:
  0  judged and right: every EDID is `match` or `compatible`; no error; no violation
  1  judged and wrong: another verdict, an error in the tree, or a violation in the trace
  2  not judged: a wrong call, or a file that cannot be read or does not tell enough";

const DOCTOR_STATUS: &str = "\
Exit status:
  0  the panel is lit, as far as software can see
  1  something keeps it dark, and is named
  2  not judged: a wrong call, no device tree, or too little could be read";

#[derive(Parser)]
#[command(name = NAME, version, about, after_help = STATUS)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the supported panels
    List,
    /// Show a panel's descriptor, with X modelines
    Show {
        /// The model, also as its label spells it
        #[arg(value_parser = Model)]
        model: &'static Descriptor,
    },
    /// Decode EDIDs, and explain the driver's verdict on each
    #[command(after_help = STATUS)]
    Edid(EdidArgs),
    /// Find the panels in a compiled device tree, and report what their datasheets forbid
    #[command(after_help = STATUS)]
    Check(CheckArgs),
    /// On the board, find out why the screen is dark; changes nothing, and sees most as root
    #[command(after_help = DOCTOR_STATUS)]
    Doctor(DoctorArgs),
    /// Judge a recorded power sequence against the datasheet
    #[command(after_help = STATUS)]
    Trace(TraceArgs),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct EdidArgs {
    /// Judge against this model, as if the device tree named it
    #[arg(long, value_name = "MODEL", value_parser = Model)]
    pub expect: Option<&'static Descriptor>,
    /// Print one line of JSON for each EDID
    #[arg(long)]
    pub json: bool,
    /// A binary EDID, or text that holds one: hex in any usual form, a log, base64, Intel HEX or
    /// a datasheet's table; - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
}

#[derive(Args)]
pub struct CheckArgs {
    /// Print one line of JSON for each file
    #[arg(long)]
    pub json: bool,
    /// A compiled device tree, with its overlays applied; - is standard input
    #[arg(value_name = "BOARD.dtb", default_value = BOOTED)]
    pub files: Vec<PathBuf>,
}

/// Takes any spelling of a model, and offers the usual one to help and completions.
#[derive(Clone)]
pub struct Model;

impl TypedValueParser for Model {
    type Value = &'static Descriptor;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Self::Value, clap::Error> {
        let find = |name: &str| {
            let models = panels::ALL.map(|panel| panel.model).join(", ");
            let more = describe::other_revision(name).unwrap_or_default();
            panels::find(name).ok_or(format!("no such model; the models are {models}{more}"))
        };
        find.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let models = panels::ALL.iter().map(|panel| panel.model.into());
        Some(Box::new(models))
    }
}
