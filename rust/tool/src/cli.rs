// SPDX-License-Identifier: GPL-2.0

//! The command line.

use std::{ffi::OsStr, path::PathBuf, sync::LazyLock};

use auo_core::{descriptor::Descriptor, panels};
use clap::{
    builder::{PossibleValue, TypedValueParser},
    Arg, Args, Parser, Subcommand,
};

use crate::{describe, doctor::DoctorArgs, output::NAME, trace::TraceArgs};

/// The device tree that the running kernel was booted with.
pub const BOOTED: &str = "/sys/firmware/fdt";

/// The version, and the commit if the build was told of it.
pub static VERSION: LazyLock<String> = LazyLock::new(|| {
    let version = env!("CARGO_PKG_VERSION");
    match option_env!("AUO_COMMIT") {
        None | Some("") => version.into(),
        Some(commit) => format!("{version} ({commit})"),
    }
});

#[derive(Parser)]
#[command(name = NAME, version = VERSION.as_str(), about)]
#[command(after_help = include_str!("help/auo-panel.txt"))]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the supported panels
    List,
    /// Show a panel's pins, limits, delays and timings
    ///
    /// For another revision of a model, it says what the driver would do, and exits with 2.
    Show {
        /// The model, also as its label spells it
        #[arg(value_parser = Model)]
        model: &'static Descriptor,
    },
    /// Decode EDIDs, and explain the driver's verdict on each
    #[command(after_long_help = include_str!("help/edid.txt"))]
    Edid(EdidArgs),
    /// Find the panels in a compiled device tree, and report what their datasheets forbid
    #[command(after_long_help = include_str!("help/check.txt"))]
    Check(CheckArgs),
    /// On the board, find out why the screen is dark; changes nothing, and sees most as root
    #[command(after_long_help = include_str!("help/doctor.txt"))]
    Doctor(DoctorArgs),
    /// Judge a recorded power sequence against the datasheet
    #[command(after_long_help = include_str!("help/trace.txt"))]
    Trace(TraceArgs),
    /// Print a completion script for a shell
    ///
    /// In bash, run `source <(auo-panel completions bash)`.
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the man pages into a folder
    Man {
        /// The folder, such as ~/.local/share/man/man1
        folder: PathBuf,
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
