// SPDX-License-Identifier: GPL-2.0

//! The same boards, described for the kernel's C drivers as well as they can be.

use crate::{edid, is_edp, Board, EW01, EW04, XW04};

/// The datasheet's off time, in milliseconds.
pub fn off_time(model: &str) -> u32 {
    if [EW01, EW04].contains(&model) {
        400
    } else {
        500
    }
}

/// The kernel's driver for this panel's link.
pub fn driver(model: &str) -> &'static str {
    if is_edp(model) {
        "panel-edp"
    } else {
        "panel-lvds"
    }
}

/// What `panel-lvds` needs in the panel's node.
pub fn lvds_properties(model: &str) -> String {
    let (clock, width, hback, height, vback) = match model {
        EW01 => (71_110_000, 1280, 80, 800, 14),
        EW04 => (72_500_000, 1280, 63, 800, 37),
        _ => (69_300_000, 1366, 10, 768, 16),
    };
    let (width_mm, height_mm) = if model == XW04 {
        (293, 165)
    } else {
        (286, 179)
    };

    format!(
        "width-mm = <{width_mm}>; height-mm = <{height_mm}>;
        panel-timing {{
            clock-frequency = <{clock}>;
            hactive = <{width}>; hfront-porch = <48>; hsync-len = <32>; hback-porch = <{hback}>;
            vactive = <{height}>; vfront-porch = <3>; vsync-len = <6>; vback-porch = <{vback}>;
        }};"
    )
}

impl Board {
    /// For `panel-lvds`, or for `panel-edp` with a panel that it knows.
    pub fn for_peer(self) -> Self {
        if is_edp(self.model) {
            // AUO 0x125c, which it gives these panels' delays: 200, 500 and 50 ms. The first frame
            // is left to the backlight.
            let known = edid::patched(self.edid.clone(), &[(10, &[0x5c, 0x12])]);
            self.for_panel_edp()
                .edid(known)
                .node("backlight", "post-pwm-on-delay-ms = <17>;")
        } else {
            // It has no delays at all, so the backlight has them.
            let properties = lvds_properties(self.model);
            self.with_waiting_regulators()
                .node(
                    "backlight",
                    "post-pwm-on-delay-ms = <217>; pwm-off-delay-ms = <200>;",
                )
                .panel(&format!("compatible = \"panel-lvds\"; {properties}"))
        }
    }

    /// For `panel-edp`, which does not know these panels and takes its cautious delays.
    pub fn for_panel_edp(self) -> Self {
        // Off the AUX bus it takes only named panels. This one has the same resolution.
        let compatible = if self.before.contains("NO_AUX_BUS") {
            "auo,b133htn01"
        } else {
            "edp-panel"
        };
        self.with_waiting_regulators().panel(&format!(
            "compatible = \"{compatible}\"; hpd-absent-delay-ms = <200>;"
        ))
    }

    /// The C drivers allow for no ramp, and cannot switch the LED supply in order.
    fn with_waiting_regulators(self) -> Self {
        let off_us = (off_time(self.model) + 10) * 1000;
        self.without("backlight-supply")
            .node("vled", "regulator-always-on;")
            .node(
                "vdd",
                &format!("startup-delay-us = <10000>; off-on-delay-us = <{off_us}>;"),
            )
    }
}
