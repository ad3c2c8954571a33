// SPDX-License-Identifier: GPL-2.0

//! The table itself, which has every driver in Linux 7.3 that sends LVDS or eDP to a panel of the
//! device tree. Each row was read in that source, and the Raspberry Pi 5's in its vendor's.

use super::{
    Clock,
    Driver,
    Link,
    Need::{
        self,
        *, //
    },
    Video::{
        self,
        *, //
    },
    OLDEST_LINUX, //
};
use core::ffi::CStr;

/// A controller, which has no input. `outputs` are for a panel that it feeds directly.
const fn controller(name: &'static str, outputs: &'static [u32]) -> Driver {
    Driver {
        compatible: c"",
        name,
        is_on_chip: true,
        has_parts: false,
        sends: None,
        inputs: &[],
        outputs,
        endpoint: Some(0),
        mappings: &[],
        aux_bus: None,
        splits: None,
        needs: &[],
        video: InTime,
        clock: Clock::Any,
    }
}

/// An SoC's own LVDS output.
const fn lvds(name: &'static str, inputs: &'static [u32], outputs: &'static [u32]) -> Driver {
    Driver {
        sends: Some(Link::Lvds),
        inputs,
        mappings: &["jeida-18", "jeida-24", "vesa-24"],
        needs: &[Input],
        ..controller(name, outputs)
    }
}

/// An SoC's own eDP output.
const fn edp(name: &'static str, inputs: &'static [u32], outputs: &'static [u32]) -> Driver {
    Driver {
        sends: Some(Link::Edp),
        inputs,
        aux_bus: Some(OLDEST_LINUX),
        needs: &[Input],
        ..controller(name, outputs)
    }
}

/// Gives each of these fields a method that sets it.
macro_rules! setters {
    ($($field:ident: $type:ty,)*) => {
        $(const fn $field(self, $field: $type) -> Self {
            Self { $field, ..self }
        })*
    };
}

impl Driver {
    setters! {
        compatible: &'static CStr,
        is_on_chip: bool,
        has_parts: bool,
        endpoint: Option<u32>,
        mappings: &'static [&'static str],
        aux_bus: Option<(u32, u32)>,
        splits: Option<[u32; 2]>,
        needs: &'static [Need],
        video: Video,
        clock: Clock,
    }

    /// Makes it a bridge chip with these needs.
    const fn chip(self, needs: &'static [Need]) -> Self {
        self.is_on_chip(false).needs(needs)
    }
}

/// Takes each driver's compatibles, and then the driver. Of two that fit a node, the first counts.
macro_rules! table {
    ($($($compatible:literal)|+ => $driver:expr,)*) => {
        /// Every driver that is known, once for each of its compatibles.
        pub const ALL: &[Driver] = &[$($($driver.compatible($compatible),)+)*];

        /// When the driver of a node starts the video. `is_compatible` says whether the node has
        /// the given compatible.
        pub fn video(is_compatible: impl Fn(&CStr) -> bool) -> Video {
            $({
                const VIDEO: Video = $driver.video;
                if !matches!(VIDEO, InTime) && ($(is_compatible($compatible))||+) {
                    return VIDEO;
                }
            })*
            InTime
        }
    };
}

const RESET: Need = Pin("reset");

// After its name, a sender has its input ports and its output ports.
table! {
    c"allwinner,sun7i-a20-tcon0" | c"allwinner,sun8i-a23-tcon" | c"allwinner,sun8i-a33-tcon"
    | c"allwinner,sun8i-a83t-tcon-lcd" => controller("Allwinner A20, A23, A33, A64, A83T", &[1])
        .mappings(&["jeida-18", "vesa-24"]).needs(&[Fallback]).video(Early),
    c"allwinner,sun4i-a10-tcon" | c"allwinner,sun5i-a13-tcon" | c"allwinner,sun6i-a31-tcon"
    | c"allwinner,sun6i-a31s-tcon" | c"allwinner,sun7i-a20-tcon" | c"allwinner,sun7i-a20-tcon1"
    | c"allwinner,sun8i-v3s-tcon" | c"allwinner,sun9i-a80-tcon-lcd"
    | c"allwinner,sun20i-d1-tcon-lcd" => controller("Allwinner, others", &[1]).needs(&[Bridge]),
    c"brcm,bcm2711-dsi1" => controller("Raspberry Pi", &[0])
        .needs(&[Bridge]).clock(Clock::DividedDsi { pll_mhz: 3000 }),
    c"brcm,bcm2835-dsi1" => controller("Raspberry Pi", &[0])
        .needs(&[Bridge]).clock(Clock::DividedDsi { pll_mhz: 2000 }),
    c"raspberrypi,rp1dsi" => controller("Raspberry Pi", &[0]).needs(&[Bridge]),
    c"qcom,mdp4" => controller("Qualcomm MDP4", &[0]).mappings(&["jeida-18"]),
    c"ti,am65x-dss" => controller("AM65", &[0]).mappings(&["jeida-18", "jeida-24", "vesa-24"]),
    c"xylon,logicvc-3.02.a-display" | c"xylon,logicvc-4.01.a-display" =>
        controller("LogiCVC", &[0]).video(Early),

    c"fsl,imx6q-ldb" => lvds("i.MX6Q, i.MX6DL", &[0, 1, 2, 3], &[4]).has_parts(true),
    c"fsl,imx53-ldb" => lvds("i.MX53", &[0, 1], &[2]).has_parts(true),
    c"fsl,imx6sx-ldb" | c"fsl,imx93-ldb" => lvds("i.MX6SX, i.MX93", &[0], &[1]),
    c"fsl,imx8mp-ldb" => lvds("i.MX8MP", &[0], &[1, 2])
        .needs(&[Input, Need::Clock("ldb")]).splits(Some([1, 2])).clock(Clock::DividedLvds),
    c"fsl,imx8qm-ldb" | c"fsl,imx8qxp-ldb" => lvds("i.MX8QM, i.MX8QXP", &[0], &[1]).has_parts(true),
    c"microchip,sam9x75-lvds" => lvds("SAM9X75", &[0], &[1]),
    c"renesas,r8a7742-lvds" | c"renesas,r8a7743-lvds" | c"renesas,r8a7744-lvds"
    | c"renesas,r8a774a1-lvds" | c"renesas,r8a774b1-lvds" | c"renesas,r8a774c0-lvds"
    | c"renesas,r8a774e1-lvds" | c"renesas,r8a7790-lvds" | c"renesas,r8a7791-lvds"
    | c"renesas,r8a7793-lvds" | c"renesas,r8a7795-lvds" | c"renesas,r8a7796-lvds"
    | c"renesas,r8a77961-lvds" | c"renesas,r8a77965-lvds" | c"renesas,r8a77970-lvds"
    | c"renesas,r8a77980-lvds" | c"renesas,r8a77990-lvds" | c"renesas,r8a77995-lvds" =>
        lvds("R-Car, RZ/G", &[0], &[1]),
    c"rockchip,px30-lvds" | c"rockchip,rk3288-lvds" =>
        lvds("PX30, RK3288", &[0], &[1]).endpoint(None),
    c"rockchip,rk3568-lvds" => lvds("RK3568", &[], &[]).mappings(&[]).needs(&[VendorKernel]),
    c"st,stm32mp25-lvds" => lvds("STM32MP25", &[0], &[1])
        .mappings(&["jeida-24", "vesa-24"]).video(Early),
    c"ti,am625-dss" => lvds("AM62", &[0], &[1]).has_parts(true),

    c"lontium,lt9211" => lvds("LT9211", &[0], &[2]).chip(&[I2c, Input, Lanes]),
    c"lvds-encoder" | c"thine,thc63lvdm83d" => lvds("`lvds-encoder`", &[0], &[1])
        .chip(&[Input]).mappings(&[]).video(EarlyUnlessSwitched),
    c"nxp,ptn3460" => lvds("PTN3460", &[1], &[0])
        .chip(&[I2c, Input, Pin("powerdown"), RESET, Property("edid-emulation")]).mappings(&[]),
    c"parade,ps8622" | c"parade,ps8625" => lvds("PS8622, PS8625", &[1], &[0])
        .chip(&[I2c, Input, Pin("sleep"), RESET]).mappings(&["jeida-18"]),
    c"ti,sn65dsi83" | c"ti,sn65dsi84" => lvds("SN65DSI83, SN65DSI84", &[0], &[2])
        .chip(&[I2c, Input, Lanes]),
    c"toshiba,tc358764" => lvds("TC358764", &[0], &[1]).chip(&[RESET]).mappings(&["vesa-24"]),
    c"toshiba,tc358765" | c"toshiba,tc358775" => lvds("TC358765, TC358775", &[0], &[1])
        .chip(&[I2c, Input, LanesAtEitherEnd, RESET]).splits(Some([1, 2])).video(Late { ms: 60 }),

    c"mediatek,mt8188-edp-tx" | c"mediatek,mt8195-edp-tx" => edp("MT8188, MT8195", &[0], &[1])
        .needs(&[Input, OutputLanes, Property("max-linkrate-mhz")]),
    c"nvidia,tegra124-sor" | c"nvidia,tegra132-sor" | c"nvidia,tegra186-sor"
    | c"nvidia,tegra194-sor" | c"nvidia,tegra210-sor" | c"nvidia,tegra210-sor1" =>
        edp("Tegra", &[], &[]).endpoint(None).needs(&[]),
    c"qcom,glymur-dp" | c"qcom,sa8775p-dp" | c"qcom,sc7180-dp" | c"qcom,sc7280-dp"
    | c"qcom,sc7280-edp" | c"qcom,sc8180x-dp" | c"qcom,sc8180x-edp" | c"qcom,sc8280xp-dp"
    | c"qcom,sc8280xp-edp" | c"qcom,sdm845-dp" | c"qcom,sm8350-dp" | c"qcom,sm8650-dp"
    | c"qcom,x1e80100-dp" => edp("Qualcomm", &[0], &[1]),
    c"rockchip,rk3288-dp" | c"rockchip,rk3399-edp" | c"rockchip,rk3576-edp"
    | c"rockchip,rk3588-edp" =>
        edp("RK3288, RK3399, RK3576, RK3588", &[0], &[1]).aux_bus(Some((6, 16))),
    c"rockchip,rk3568-edp" => edp("RK3568", &[], &[]).aux_bus(None).needs(&[VendorKernel]),
    c"samsung,exynos5-dp" => edp("Exynos 5", &[], &[0]).aux_bus(Some((7, 2))).needs(&[]),

    c"analogix,anx6345" => edp("ANX6345", &[0], &[1]).chip(&[I2c, Input, RESET]).aux_bus(None),
    c"analogix,anx7625" => edp("ANX7625", &[0], &[1]).chip(&[I2c, Input]),
    c"parade,ps8640" => edp("PS8640", &[0], &[1]).chip(&[I2c, Input, Pin("powerdown"), RESET]),
    c"ti,sn65dsi86" => edp("SN65DSI86", &[0], &[1]).chip(&[I2c, Input]),
    c"toshiba,tc358767" => edp("TC358767", &[0, 1], &[2])
        .chip(&[I2c, Input, Lanes, Need::Clock("ref")]).aux_bus(None),
}
