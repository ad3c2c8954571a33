// SPDX-License-Identifier: GPL-2.0

//! A board's `panel-timing` node, for a controller that cannot make the panel's own timing.

use super::{
    node::{
        Node,
        Unexpected,
        Value, //
    },
    timing::{
        Axis,
        Limits,
        Range,
        Timing, //
    }, //
};
use core::{
    ffi::CStr,
    fmt, //
};

/// The node's name.
pub const NODE: &CStr = c"panel-timing";

/// Not every datasheet has a least clock, and one in kHz must not pass for one in Hz.
const LEAST_REFRESH_HZ: u32 = 20;

/// The longest part of a line or frame. Four of them fit the 16 bits of a mode's total.
const LONGEST: u32 = 0x3fff;

/// For each axis: the picture, the front porch, the pulse, the back porch, and the polarity.
const AXES: [[&CStr; 5]; 2] = [
    [
        c"hactive",
        c"hfront-porch",
        c"hsync-len",
        c"hback-porch",
        c"hsync-active",
    ],
    [
        c"vactive",
        c"vfront-porch",
        c"vsync-len",
        c"vback-porch",
        c"vsync-active",
    ],
];

/// Why a `panel-timing` is not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// It does not describe a timing that a panel takes.
    Property(Unexpected),
    /// It breaks a limit.
    Limit {
        /// What is limited.
        what: &'static str,
        /// Its value.
        value: u32,
        /// The values allowed.
        range: Range,
    },
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Property(unexpected) => unexpected.fmt(f),
            Self::Limit { what, value, range } => {
                let bound = value.max(range.min).min(range.max);
                let relation = match (bound == range.min, bound == range.max) {
                    (true, true) => "",
                    (true, false) => "at least ",
                    (false, _) => "at most ",
                };
                write!(f, "{what} is {value}, but must be {relation}{bound}")
            }
        }
    }
}

/// Reads `node` as the only timing of a panel of which nothing else is known.
pub fn read_alone(node: &impl Node) -> Result<Timing, Refusal> {
    let [h, v] = AXES.map(|[active, ..]| match node.value(active) {
        Value::One(size) | Value::Typical(size) => Axis::new(size as u16, 0, 0, 0),
        Value::Missing | Value::Other => Axis::new(0, 0, 0, 0),
    });
    read(node, &Timing::new(0, h, v), None)
}

/// Reads `node` as a replacement for `default`, whose polarities it keeps unless it has its own.
///
/// Without `limits`, as for a panel that has no descriptor, any timing of that resolution will do.
pub fn read(
    node: &impl Node,
    default: &Timing,
    limits: Option<&Limits>,
) -> Result<Timing, Refusal> {
    let unexpected = |property, expected| Refusal::Property(Unexpected { property, expected });
    let number = |property, most| match node.value(property) {
        Value::One(number) | Value::Typical(number) if number <= most => Ok(number),
        Value::One(_) | Value::Typical(_) => Err(unexpected(property, "a smaller number")),
        Value::Missing | Value::Other => Err(unexpected(property, "one cell, or three")),
    };
    let keep = |what, value, range: Range| {
        range
            .contains(value)
            .then_some(())
            .ok_or(Refusal::Limit { what, value, range })
    };

    for property in [c"interlaced", c"doublescan", c"doubleclk"] {
        if node.has(property) {
            return Err(unexpected(property, "none"));
        }
    }
    if !matches!(node.value(c"de-active"), Value::Missing | Value::One(1)) {
        return Err(unexpected(c"de-active", "1"));
    }

    let hertz = number(c"clock-frequency", u32::MAX)?;
    let mut timing = default.at(hertz / 1000);

    for (axis, [active, front, sync, back, polarity]) in
        [&mut timing.h, &mut timing.v].into_iter().zip(AXES)
    {
        let (name, size) = (active.to_str().unwrap_or_default(), axis.active.into());
        let length = |property| number(property, LONGEST).map(|length| length as u16);
        keep(name, length(active)?.into(), Range::new(size, size))?;

        let (front, sync) = (length(front)?, length(sync)?);
        if node.has(polarity) {
            axis.positive = number(polarity, 1)? == 1;
        }
        *axis = Axis {
            front,
            sync,
            total: axis.active + front + sync + length(back)?,
            ..*axis
        };
    }

    let (htotal, vtotal) = (u32::from(timing.h.total), u32::from(timing.v.total));
    let mut least_hz = LEAST_REFRESH_HZ;
    if let Some(limits) = limits {
        keep("the clock in kHz", timing.clock_khz, limits.clock_khz)?;
        keep("htotal", htotal, limits.htotal)?;
        keep("vtotal", vtotal, limits.vtotal)?;
        least_hz = least_hz.max(limits.min_refresh_hz);
    }

    let refresh = (timing.clock_khz * 1000)
        .checked_div(htotal * vtotal)
        .unwrap_or(0);
    keep(
        "the frame rate in Hz",
        refresh,
        Range::new(least_hz, u32::MAX),
    )?;
    Ok(timing)
}
