// SPDX-License-Identifier: GPL-2.0

//! Reads the signals of a power sequence out of an instrument's capture.
//!
//! [`read`] takes a Value Change Dump, a sigrok session or a table, and [`Options`] for what the
//! file does not say. It returns a [`Capture`]: an [`Extent`] in time, and a [`Recorded`] for each
//! [`Signal`] that has a channel. A signal's [`Digest`] has the [`Span`]s in which it is high, the
//! [`Stretch`]es of a PWM's waveform and the [`Ramp`]s of an analogue supply. The samples
//! themselves are not kept. This crate knows no panel and no limit.
//!
//! ```
//! use auo_capture::{read, Options, Signal, Span, MS};
//!
//! let table = "Time (ms),vdd (V)\n0,0.02\n100,3.31\n450,0.01\n460,0.02\n";
//! let capture = read(std::io::Cursor::new(table), &Options::default())?;
//!
//! let vdd = &capture.signals[0];
//! assert_eq!(vdd.signal, Signal::Vdd);
//! assert_eq!(vdd.digest.spans, [Span { rise: 100 * MS, fall: 450 * MS }]);
//! # Ok::<(), auo_capture::Error>(())
//! ```

mod error;
mod import;
mod options;
mod probe;
mod quantity;
mod record;
mod signal;
mod time;

pub use error::Error;
pub use import::{read, read_exact_vcd};
pub use options::{Decimal, Levels, Options, Setting};
pub use probe::{Crossing, Curve, Ramp, Stretch, LONGEST_PERIOD};
pub use quantity::Quantity;
pub use record::{Analogue, Capture, Digest, Extent, Recorded, Source};
pub use signal::Signal;
pub use time::{ms, Nanos, Span, AFTER, BEFORE, MS};
