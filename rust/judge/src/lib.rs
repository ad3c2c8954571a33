// SPDX-License-Identifier: GPL-2.0

//! Judges a recorded power sequence against the limits in a panel's datasheet.
//!
//! The limits are typed here a second time, apart from the driver's descriptors, so that one
//! typing error cannot pass on both sides. This crate must not depend on `auo-core`.
//!
//! A [`Trace`] holds the [`Signal`]s of one recording, which `auo-capture` reads by some
//! [`Options`]. One function applies the rules to it, and there are two ways in:
//!
//! - [`Trace::from_vcd`] and [`judge`] are for an exact record, such as a virtual board's. Every
//!   pulse counts. The [`Report`] has each [`Interval`] with its [`Limit`] and any [`Fault`], and
//!   each rule that went [`Unjudged`].
//! - [`Trace::read`] and [`assess`] are for an instrument's capture. The [`Assessment`] has such a
//!   report without what the samples cannot prove, a [`PwmFigure`] for the PWM's waveform and VDD's
//!   volts, and the [`Verdict`].
//!
//! [`svg`] draws a trace with its intervals.
//!
//! ```
//! use auo_judge::{judge, Fault, Trace};
//!
//! let vcd = b"$timescale 1 ms $end $var wire 1 ! D0 $end $enddefinitions $end
//!             #0 1! #100 0! #450 1! #460";
//! let trace = Trace::from_vcd(vcd, &[("vdd".into(), "D0".into())])?;
//! let report = judge("b133ew01-v9", &trace)?;
//!
//! let faults: Vec<_> = report.violations().map(|i| (i.name, i.fault)).collect();
//! assert_eq!(faults, [("T4", Some(Fault::TooShort))]);
//! # Ok::<(), auo_judge::Error>(())
//! ```

mod assess;
mod assessment;
mod axis;
mod diagram;
mod dimming;
mod interval;
mod limits;
mod line;
mod measure;
mod rate;
mod report;
mod rules;
mod sampling;
mod stillness;
mod supply;
mod trace;
mod wave;

pub use assess::{assess, judge};
pub use assessment::{Assessment, Verdict};
pub use auo_capture::{Decimal, Error, Levels, Nanos, Options, Quantity, Setting, Signal, MS};
pub use diagram::svg;
pub use dimming::{PwmFault, PwmFigure};
pub use interval::{Fault, Interval};
pub use limits::{unused_signals, Limit};
pub use report::{Report, Unjudged};
pub use trace::Trace;
