// SPDX-License-Identifier: GPL-2.0

//! The options of `trace`.

use std::path::PathBuf;

use auo_core::descriptor::Descriptor;
use auo_judge::{Decimal, Levels, Nanos, Signal};
use clap::Args;

use crate::{cli::Model, values};

const UNSAID: &str = "Where the file does not say";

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
    /// What a probe's numbers must be multiplied by to give volts, as in vdd=10; may be repeated
    #[arg(long = "scale", help_heading = UNSAID, value_name = "SIGNAL=FACTOR")]
    #[arg(value_parser = values::scale, value_delimiter = ',')]
    pub scales: Vec<(Signal, f64)>,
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
    format!(
        "Name a signal's channel, as in vdd=D0, or vdd=!D0 if it is active low; \
         may be repeated [signals: {signals}]"
    )
}
