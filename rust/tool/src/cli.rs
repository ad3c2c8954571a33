// SPDX-License-Identifier: GPL-2.0

//! The command line.

use std::{ffi::OsStr, path::PathBuf};

use auo_core::{descriptor::Descriptor, panels};
use auo_judge::{Decimal, Levels, Nanos, Signal};
use clap::{
    builder::{PossibleValue, TypedValueParser},
    Arg, Args, Parser, Subcommand,
};

use crate::{output::NAME, values};

/// The device tree that the running kernel was booted with.
pub const BOOTED: &str = "/sys/firmware/fdt";

const STATUS: &str = "\
Exit status:
  0  judged and right: every EDID is `match` or `compatible`; no error; no violation
  1  judged and wrong: another verdict, an error in the tree, or a violation in the trace
  2  not judged: a wrong call, or a file that cannot be read or does not tell enough";

const UNSAID: &str = "Where the file does not say";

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

#[derive(Args)]
pub struct TraceArgs {
    /// The model whose limits apply
    #[arg(long, value_name = "MODEL", value_parser = Model)]
    pub panel: &'static Descriptor,
    #[arg(long = "signal", value_name = "SIGNAL=CHANNEL", help = signal_help())]
    #[arg(value_parser = values::assignments)]
    pub signals: Vec<values::Assignments>,
    /// Ignore shorter pulses on a level signal, as bounce or crosstalk; 0 keeps all
    #[arg(long, value_name = "WIDTH", default_value = "100us", value_parser = values::width)]
    pub glitch: Nanos,
    /// Also draw a timing diagram into this file
    #[arg(long, value_name = "OUT")]
    pub svg: Option<PathBuf>,
    /// Print one line of JSON in place of the table
    #[arg(long)]
    pub json: bool,
    /// A capture: VCD, a sigrok session (.sr) or CSV; - is standard input
    #[arg(value_name = "FILE")]
    pub file: PathBuf,
    /// An analogue signal's levels in volts, as in vdd=0:3.3; may be repeated
    #[arg(long, help_heading = UNSAID, value_name = "SIGNAL=LOW:HIGH")]
    #[arg(value_parser = values::levels, value_delimiter = ',')]
    pub levels: Vec<(Signal, Levels)>,
    /// The column that holds the times
    #[arg(long, help_heading = UNSAID, value_name = "NAME")]
    pub time_column: Option<String>,
    /// The unit of the times, as in ms or 10ns
    #[arg(long, help_heading = UNSAID, value_name = "UNIT", value_parser = values::time_unit)]
    pub time_unit: Option<f64>,
    /// The rate of samples that have no times, as in 1MHz
    #[arg(long, help_heading = UNSAID, value_name = "RATE", value_parser = values::rate)]
    #[arg(conflicts_with = "time_unit")]
    pub sample_rate: Option<f64>,
    /// The decimal mark: point or comma
    #[arg(long, help_heading = UNSAID, value_name = "MARK", value_parser = values::decimal)]
    pub decimal: Option<Decimal>,
}

fn signal_help() -> String {
    let signals = Signal::ALL.map(Signal::name).join(", ");
    format!("Name a signal's channel, as in vdd=D0, or vdd=!D0 if it is active low; may be repeated [signals: {signals}]")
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
