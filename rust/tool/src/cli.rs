// SPDX-License-Identifier: GPL-2.0

//! The command line.

use std::{ffi::OsStr, path::PathBuf};

use auo_core::{descriptor::Descriptor, panels};
use auo_judge::Signal;
use clap::{
    builder::{PossibleValue, TypedValueParser},
    Arg, Args, Parser, Subcommand,
};

pub const NAME: &str = env!("CARGO_PKG_NAME");

const STATUS: &str = "\
Exit status:
  0  every EDID is `match` or `compatible`; the tree has no error; the trace has no violation
  1  another verdict, an error, or a violation
  2  a wrong call, or a file that cannot be read";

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
    /// A binary EDID, or hex in any usual form, such as the output of edid-decode,
    /// xrandr --verbose, i2cdump, xxd or hexdump -C; - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
}

#[derive(Args)]
pub struct CheckArgs {
    /// Print one line of JSON for each file
    #[arg(long)]
    pub json: bool,
    /// A compiled device tree, with its overlays applied; - is standard input
    #[arg(value_name = "BOARD.dtb", default_value = crate::check::BOOTED)]
    pub files: Vec<PathBuf>,
}

#[derive(Args)]
pub struct TraceArgs {
    /// The model whose limits apply
    #[arg(long, value_name = "MODEL", value_parser = Model)]
    pub panel: &'static Descriptor,
    #[arg(long = "signal", value_name = "SIGNAL=CHANNEL", help = signal_help())]
    #[arg(value_parser = assignment, value_delimiter = ',')]
    pub signals: Vec<(String, String)>,
    /// Also draw a timing diagram into this file
    #[arg(long, value_name = "OUT")]
    pub svg: Option<PathBuf>,
    /// Print one line of JSON in place of the table
    #[arg(long)]
    pub json: bool,
    /// A Value Change Dump, as sigrok and PulseView export it; - is standard input
    #[arg(value_name = "FILE.vcd")]
    pub file: PathBuf,
}

fn signal_help() -> String {
    let signals = Signal::ALL.map(Signal::name).join(", ");
    format!("Name a signal's channel, as in vdd=D0; may be repeated [signals: {signals}]")
}

fn assignment(text: &str) -> Result<(String, String), String> {
    let (signal, channel) = text
        .split_once('=')
        .ok_or("expected SIGNAL=CHANNEL, as in vdd=D0")?;
    let signal: Signal = signal.trim().parse().map_err(|error| format!("{error}"))?;
    Ok((signal.to_string(), channel.into()))
}

/// Takes any spelling of a model, and offers the usual one to help and completions.
#[derive(Clone)]
struct Model;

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
            panels::find(name).ok_or(format!("no such model; the models are {models}"))
        };
        find.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let models = panels::ALL.iter().map(|panel| panel.model.into());
        Some(Box::new(models))
    }
}
