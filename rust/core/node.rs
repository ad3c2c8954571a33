// SPDX-License-Identifier: GPL-2.0

//! A device-tree node, so that the driver and `auo-panel check` read one by the same rules.

use core::{
    ffi::CStr,
    fmt, //
};

/// What a property holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// The node has no such property.
    Missing,
    /// One cell.
    One(u32),
    /// Three cells, of which this is the middle one: a timing's typical value.
    Typical(u32),
    /// Nothing, or anything else.
    Other,
}

/// A node's properties.
pub trait Node {
    /// What the property `name` holds.
    fn value(&self, name: &CStr) -> Value;

    /// Whether the first string of the property `name` is `text`.
    fn is(&self, name: &CStr, text: &CStr) -> bool;

    /// Whether there is a property `name`.
    fn has(&self, name: &CStr) -> bool {
        self.value(name) != Value::Missing
    }
}

/// A property that is missing, malformed or out of place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unexpected {
    /// Its name.
    pub property: &'static CStr,
    /// What would be right.
    pub expected: &'static str,
}

impl fmt::Display for Unexpected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let property = self.property.to_str().unwrap_or_default();
        write!(f, "{property}: expected {}", self.expected)
    }
}
