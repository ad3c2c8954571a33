// SPDX-License-Identifier: GPL-2.0

//! Whether a GPIO controller has the line, and a PWM controller the channel, that a node asks for.

use crate::{report::Findings, spelling::is_pin, tree::Node};

/// How many lines or channels the drivers of Linux 7.3 make, where the tree does not say.
#[rustfmt::skip]
const COUNTS: [(u32, &[&str]); 9] = [
    (1, &[
        "allwinner,sun50i-a64-pwm", "allwinner,sun5i-a13-pwm", "allwinner,sun8i-h3-pwm",
        "atmel,hlcdc-pwm", "fsl,imx27-pwm", "mediatek,mt8173-disp-pwm", "mediatek,mt8183-disp-pwm",
        "nvidia,tegra186-pwm", "renesas,pwm-rcar", "rockchip,rk2928-pwm", "rockchip,rk3288-pwm",
        "rockchip,rk3328-pwm", "ti,am3352-ecap",
    ]),
    (2, &["allwinner,sun4i-a10-pwm", "allwinner,sun7i-a20-pwm", "brcm,bcm2835-pwm", "ti,am3352-ehrpwm"]),
    (4, &["nvidia,tegra20-pwm", "renesas,tpu", "st,stm32-pwm", "st,stm32mp25-pwm"]),
    (8, &["nxp,pca9534", "nxp,pca9538", "nxp,pca9554", "ti,tca6408"]),
    (16, &["nxp,pca9535", "nxp,pca9539", "nxp,pca9555", "ti,tca6416", "ti,tca9539"]),
    (24, &["ti,tca6424"]),
    (32, &["fsl,imx35-gpio", "rockchip,gpio-bank", "ti,omap3-gpio", "ti,omap4-gpio"]),
    (54, &["brcm,bcm2835-gpio"]),
    (58, &["brcm,bcm2711-gpio"]),
];

/// Checks the first entry of `property`, which names `provider` with all of its cells.
pub(crate) fn check(node: Node, property: &str, provider: Node, findings: &mut Findings) {
    // With other numbers of cells, the first is a bank or a period.
    let kind = if is_pin(property) && provider.cell("#gpio-cells") == Some(2) {
        "line"
    } else if property == "pwms" && provider.cell("#pwm-cells") >= Some(2) {
        "channel"
    } else {
        return;
    };
    let (Some(&number), Some(last)) = (node.cells(property).get(1), last(provider)) else {
        return;
    };
    if number > last {
        let (name, path) = (property.escape_default(), provider.path());
        findings.error(
            "reference",
            node,
            format!("{name} asks for {kind} {number} of {path}, which has none past {last}"),
            format!("name the controller that has the pin, and its {kind} counted from that controller's first"),
        );
    }
}

/// The highest number that `provider` can have.
fn last(provider: Node) -> Option<u32> {
    let count_of = |name| Some(COUNTS.iter().find(|(_, all)| all.contains(&name))?.0);
    let stated = provider.cell("ngpios").or(provider.cell("ti,ngpio"));
    let count = stated.or_else(|| provider.strings("compatible").find_map(count_of));
    if let Some(count) = count {
        return count.checked_sub(1);
    }

    // Each range has a pin controller, its first line, its first pad and a count. The line just
    // after the last range may exist: Qualcomm's PMICs count from 1, and its SoCs add a reset line.
    let cells = provider.cells("gpio-ranges");
    let ends = cells.chunks_exact(4).map(|it| it[1].saturating_add(it[3]));
    // A range that is given by the name of a group has no count.
    ends.max()
        .filter(|_| !provider.has("gpio-ranges-group-names"))
}
