// SPDX-License-Identifier: GPL-2.0

//! Formatting that can show a [`CStr`].

use core::ffi::CStr;
pub use core::fmt::*;

/// An argument of `fmt!`. Its own `shown` is preferred to that of [`AsItIs`].
pub struct Argument<'a, T: ?Sized>(pub &'a T);

impl<'a> Argument<'a, &CStr> {
    /// The string, with any byte that is not printable escaped.
    pub fn shown(self) -> impl Display + 'a {
        self.0.to_bytes().escape_ascii()
    }
}

/// Leaves any other argument alone.
pub trait AsItIs<'a, T: ?Sized> {
    /// The argument itself.
    fn shown(self) -> &'a T;
}

impl<'a, T: ?Sized> AsItIs<'a, T> for Argument<'a, T> {
    fn shown(self) -> &'a T {
        self.0
    }
}

/// `fmt!`. It cannot look into the format, so a [`CStr`] must come after that, as an argument.
macro_rules! arguments {
    ($format:literal $(, $argument:expr)* $(,)?) => {
        ::core::format_args!($format $(, ::kernel::fmt::Argument(&$argument).shown())*)
    };
}
pub(crate) use arguments;
