// SPDX-License-Identifier: GPL-2.0

//! What is known of the kernel's drivers for display controllers and bridge chips.
//!
//! The panel driver and `auo-panel check` both read this one table. The module calls [`video`]
//! alone, and so does not carry the rest.

mod table;

pub use table::{
    video,
    ALL, //
};

use super::super::descriptor::Link;
use core::ffi::CStr;

/// The oldest Linux that the module builds for.
pub const OLDEST_LINUX: (u32, u32) = (6, 12);

/// When a driver starts LVDS video, which the panels want within 50 ms after VDD.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Video {
    /// Nothing is known against it.
    InTime,
    /// It starts the video before it has the panel powered.
    Early,
    /// It passes its input on at all times, unless the board can switch the chip off.
    EarlyUnlessSwitched,
    /// It sleeps for too long between powering the panel and starting the video.
    Late {
        /// The least time that it takes.
        ms: u8,
    },
}

/// Which pixel clocks a driver can make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clock {
    /// Nothing is known against any.
    Any,
    /// It divides a PLL by a whole number to get its DSI bit clock, and rounds the clock up.
    DividedDsi {
        /// The rate at which the firmware leaves that PLL.
        pll_mhz: u16,
    },
    /// It divides a PLL that it cannot tune to get its LVDS bit clock, 7 times the pixel clock.
    DividedLvds,
}

/// Something without which a driver does not bind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Need {
    /// An address on an I2C bus.
    I2c,
    /// A link on one of its input ports.
    Input,
    /// `data-lanes` on its DSI input, which is port 0.
    Lanes,
    /// `data-lanes` at either end of the link to its DSI input.
    LanesAtEitherEnd,
    /// The GPIO of this name.
    Pin(&'static str),
    /// The clock of this name.
    Clock(&'static str),
    /// This property.
    Property(&'static str),
    /// `data-lanes` on its output.
    OutputLanes,
    /// `panel-lvds` among the compatibles of a panel that it feeds directly.
    Fallback,
    /// A bridge between it and the panel, as its driver sends neither LVDS nor eDP.
    Bridge,
    /// A vendor's kernel, as Linux itself has no driver for it.
    VendorKernel,
}

/// One driver, for one compatible.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Driver {
    /// What it binds to.
    pub compatible: &'static CStr,
    /// What the manual calls it.
    pub name: &'static str,
    /// Whether it is an SoC's own output, whose driver comes with that of the controller before it.
    pub is_on_chip: bool,
    /// Whether its ports are in nodes inside its own, which have no compatible.
    pub has_parts: bool,
    /// What it sends, unless it can send several things.
    pub sends: Option<Link>,
    /// The numbers of its input ports. A controller has none.
    pub inputs: &'static [u32],
    /// The ports on which it looks for a panel. Empty if that is not known, or if any will do.
    pub outputs: &'static [u32],
    /// The endpoint of such a port at which it looks. `None` if any will do.
    pub endpoint: Option<u32>,
    /// The values of `data-mapping` that it can send. If it has one, it sends that whatever the
    /// panel asks for. It has none if the board alone decides, or if it sends no LVDS.
    pub mappings: &'static [&'static str],
    /// The oldest Linux, from [`OLDEST_LINUX`] on, that is known to make a device of a panel under
    /// its `aux-bus`. `None` if none does.
    pub aux_bus: Option<(u32, u32)>,
    /// The two ports that make one dual LVDS link as soon as both lead anywhere.
    pub splits: Option<[u32; 2]>,
    /// What it needs to bind.
    pub needs: &'static [Need],
    /// When it starts the video.
    pub video: Video,
    /// Which clocks it makes.
    pub clock: Clock,
}

/// The driver of a node. `is_compatible` says whether the node has the given compatible.
pub fn find(is_compatible: impl Fn(&CStr) -> bool) -> Option<&'static Driver> {
    ALL.iter().find(|driver| is_compatible(driver.compatible))
}
