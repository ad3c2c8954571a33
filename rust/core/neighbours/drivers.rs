// SPDX-License-Identifier: GPL-2.0

//! What is known of the kernel's drivers for display controllers and bridge chips.
//!
//! The panel driver and `auo-panel check` both read this one table. Each row was read in the source
//! of Linux 7.3.

use super::super::descriptor::Link::{
    self,
    Edp,
    Lvds, //
};
use core::ffi::CStr;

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
}

/// One driver, for one compatible.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Driver {
    /// What it binds to.
    pub compatible: &'static CStr,
    /// What it sends, unless it can send several things.
    pub sends: Option<Link>,
    /// The numbers of its input ports. A controller has none.
    pub inputs: &'static [u32],
    /// The ports on which it looks for a panel. Empty if that is not known.
    pub outputs: &'static [u32],
    /// The two ports that make one dual LVDS link as soon as both lead anywhere.
    pub splits: Option<[u32; 2]>,
    /// What it needs to bind.
    pub needs: &'static [Need],
    /// When it starts the video.
    pub video: Video,
    /// Which clocks it makes.
    pub clock: Clock,
}

const fn controller(compatible: &'static CStr) -> Driver {
    Driver {
        compatible,
        sends: None,
        inputs: &[],
        outputs: &[],
        splits: None,
        needs: &[],
        video: Video::InTime,
        clock: Clock::Any,
    }
}

const fn bridge(
    compatible: &'static CStr,
    link: Link,
    inputs: &'static [u32],
    outputs: &'static [u32],
    needs: &'static [Need],
) -> Driver {
    Driver {
        sends: Some(link),
        inputs,
        outputs,
        needs,
        ..controller(compatible)
    }
}

impl Driver {
    const fn video(self, video: Video) -> Self {
        Self { video, ..self }
    }

    const fn clock(self, clock: Clock) -> Self {
        Self { clock, ..self }
    }

    const fn splits(self, ports: [u32; 2]) -> Self {
        Self {
            splits: Some(ports),
            ..self
        }
    }
}

/// Every driver that is known.
#[rustfmt::skip]
pub const ALL: &[Driver] = {
    use Need::{I2c, Input, Lanes, LanesAtEitherEnd, Pin, Property};
    use Video::{Early, EarlyUnlessSwitched, Late};

    const RESET: Need = Pin("reset");
    const PTN3460: &[Need] = &[I2c, Input, Pin("powerdown"), RESET, Property("edid-emulation")];
    const TC358775: &[Need] = &[I2c, Input, LanesAtEitherEnd, RESET];

    &[
        controller(c"allwinner,sun7i-a20-tcon0").video(Early),
        controller(c"allwinner,sun8i-a23-tcon").video(Early),
        controller(c"allwinner,sun8i-a33-tcon").video(Early),
        controller(c"allwinner,sun8i-a83t-tcon-lcd").video(Early),
        controller(c"brcm,bcm2711-dsi1").clock(Clock::DividedDsi { pll_mhz: 3000 }),
        controller(c"brcm,bcm2835-dsi1").clock(Clock::DividedDsi { pll_mhz: 2000 }),
        controller(c"st,stm32mp25-lvds").video(Early),
        controller(c"xylon,logicvc-3.02.a-display").video(Early),
        controller(c"xylon,logicvc-4.01.a-display").video(Early),

        // The compatible, what it sends, its input ports, its output ports, and its needs.
        bridge(c"analogix,anx6345", Edp, &[0], &[1], &[I2c, Input, RESET]),
        bridge(c"analogix,anx7625", Edp, &[0], &[1], &[I2c, Input]),
        bridge(c"fsl,imx8mp-ldb", Lvds, &[0], &[1, 2], &[Input, Need::Clock("ldb")])
            .splits([1, 2]).clock(Clock::DividedLvds),
        bridge(c"lontium,lt9211", Lvds, &[0], &[2], &[I2c, Input, Lanes]),
        bridge(c"lvds-encoder", Lvds, &[0], &[1], &[Input]).video(EarlyUnlessSwitched),
        bridge(c"nxp,ptn3460", Lvds, &[1], &[0], PTN3460),
        bridge(c"parade,ps8622", Lvds, &[1], &[0], &[I2c, Input, Pin("sleep"), RESET]),
        bridge(c"parade,ps8625", Lvds, &[1], &[0], &[I2c, Input, Pin("sleep"), RESET]),
        bridge(c"parade,ps8640", Edp, &[0], &[1], &[I2c, Input, Pin("powerdown"), RESET]),
        bridge(c"rockchip,rk3288-dp", Edp, &[0], &[1], &[Input]),
        bridge(c"rockchip,rk3399-edp", Edp, &[0], &[1], &[Input]),
        bridge(c"thine,thc63lvdm83d", Lvds, &[0], &[1], &[Input]).video(EarlyUnlessSwitched),
        bridge(c"ti,sn65dsi83", Lvds, &[0], &[2], &[I2c, Input, Lanes]),
        bridge(c"ti,sn65dsi84", Lvds, &[0], &[2], &[I2c, Input, Lanes]),
        bridge(c"ti,sn65dsi86", Edp, &[0], &[1], &[I2c, Input]),
        bridge(c"toshiba,tc358764", Lvds, &[0], &[1], &[RESET]),
        bridge(c"toshiba,tc358765", Lvds, &[0], &[1], TC358775).splits([1, 2]).video(Late { ms: 60 }),
        bridge(c"toshiba,tc358767", Edp, &[0, 1], &[2], &[I2c, Input, Lanes, Need::Clock("ref")]),
        bridge(c"toshiba,tc358775", Lvds, &[0], &[1], TC358775).splits([1, 2]).video(Late { ms: 60 }),
    ]
};

/// The driver of a node. `is_compatible` says whether the node has the given compatible.
pub fn find(is_compatible: impl Fn(&CStr) -> bool) -> Option<&'static Driver> {
    ALL.iter().find(|driver| is_compatible(driver.compatible))
}
