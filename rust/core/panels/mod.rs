// SPDX-License-Identifier: GPL-2.0

//! The supported panels. A new one is a file here, an entry in [`ALL`] and a compatible.

use super::{
    descriptor::{
        Delays,
        Descriptor,
        Link, //
    },
    edid::ProductId,
    timing::{
        Axis,
        Limits,
        Range,
        Timing, //
    },
};

mod b133ew01_v9;
mod b133ew04_v1;
mod b133hab01_0;
mod b133han02_3;
mod b133xw04_v2;

pub use b133ew01_v9::B133EW01_V9;
pub use b133ew04_v1::B133EW04_V1;
pub use b133hab01_0::B133HAB01_0;
pub use b133han02_3::B133HAN02_3;
pub use b133xw04_v2::B133XW04_V2;

/// Every supported panel.
pub static ALL: [&Descriptor; 5] = [
    &B133EW01_V9,
    &B133EW04_V1,
    &B133XW04_V2,
    &B133HAN02_3,
    &B133HAB01_0,
];

const _: () = {
    let mut panels = ALL.as_slice();
    while let [panel, rest @ ..] = panels {
        assert!(panel.is_consistent());
        panels = rest;
    }
};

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
