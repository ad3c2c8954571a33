// SPDX-License-Identifier: GPL-2.0

//! The supported panels. A new one is a file here and a line in the table.

use super::{
    descriptor::{
        Delays,
        Descriptor,
        Link, //
    },
    edid::ProductId,
    electrical::{
        Electrical,
        LedDriver, //
    },
    timing::{
        Axis,
        Limits,
        Range,
        Timing, //
    },
};
use core::ffi::CStr;

/// Calls the macro `$then` with the table of panels: the file and the descriptor of each.
macro_rules! with_panels {
    ($then:ident) => {
        $then! {
            b133ew01_v9::B133EW01_V9,
            b133ew04_v1::B133EW04_V1,
            b133xw04_v2::B133XW04_V2,
            b133han02_3::B133HAN02_3,
            b133hab01_0::B133HAB01_0,
        }
    };
}
pub(crate) use with_panels;

macro_rules! declare {
    ($($file:ident::$panel:ident,)*) => {
        $(
            mod $file;
            pub use $file::$panel;
        )*

        /// How many panels are supported.
        pub const COUNT: usize = [$(stringify!($panel)),*].len();

        /// Every supported panel.
        pub static ALL: [&Descriptor; COUNT] = [$(&$panel),*];

        /// Whether `panel` makes black video of its own, and allows VDD for 500 ms without any.
        pub fn makes_black_video(panel: &Descriptor) -> bool {
            $($file::BLACK_VIDEO && panel.id == $panel.id)||*
        }

        /// What each of [`ALL`] asks of its board. Apart, so that the module does not carry it.
        pub const ELECTRICAL: [Electrical; COUNT] = [$($file::ELECTRICAL),*];
    };
}

self::with_panels!(declare);

const _: () = {
    let mut panels = ALL.as_slice();
    while let [panel, rest @ ..] = panels {
        assert!(panel.is_consistent());
        panels = rest;
    }
};

/// The compatibles that name a link, and leave the model to the EDID.
pub const GENERIC: [(&CStr, Link); 2] =
    [(c"auo,b133-lvds", Link::Lvds), (c"auo,b133-edp", Link::Edp)];

/// Looks a panel up by model, compatible or label, whatever the case and punctuation.
pub fn find(name: &str) -> Option<&'static Descriptor> {
    fn letters(text: &str) -> impl Iterator<Item = u8> + '_ {
        let alphanumeric = text.bytes().filter(u8::is_ascii_alphanumeric);
        alphanumeric.map(|byte| byte.to_ascii_lowercase())
    }

    ALL.iter().copied().find(|panel| {
        letters(name).eq(letters(panel.model))
            || letters(name).eq(letters("auo").chain(letters(panel.model)))
    })
}

/// The delays that are safe for every panel on `link`.
pub fn cautious_delays(link: Link) -> Delays {
    const NONE: Delays = Delays {
        ready: 0,
        video_to_light: 0,
        dark_to_video_off: 0,
        off: 0,
        led_gap: 0,
    };

    let panels = ALL.iter().filter(|panel| panel.link == link);
    panels.fold(NONE, |delays, panel| delays.longest(panel.delays))
}
