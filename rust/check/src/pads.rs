// SPDX-License-Identifier: GPL-2.0

//! What a pin is, and the pads that a device multiplexes, as the common pin controllers write them.

use crate::{report::Findings, tree::Node};

/// The state that a device's pads get before its probe.
pub(crate) const STATE: &str = "pinctrl-0";

/// These write `fsl,pins` with other than six cells for a pad.
const OTHER_FSL: [&str; 4] = ["vf610", "ulp", "imx8q", "imx8dx"];

/// Something that only one device can have. Each begins with its controller.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Pin<'a> {
    /// With the cells that choose it, which are all but the flags.
    Gpio(Node<'a>, Vec<u32>),
    Pwm(Node<'a>, Option<u32>),
    /// A pin of the package, whose function is multiplexed.
    Pad(Node<'a>, String),
    /// With the cells that choose it, if its controller has several.
    Phy(Node<'a>, Vec<u32>),
}

impl Pin<'_> {
    pub fn gpio<'a>(controller: Node<'a>, cells: &[u32]) -> Pin<'a> {
        let chosen = cells.len().saturating_sub(1).max(1);
        Pin::Gpio(controller, cells.iter().copied().take(chosen).collect())
    }

    pub fn describe(&self) -> String {
        let (controller, name) = match self {
            Self::Gpio(controller, cells) => {
                let cells = Vec::from_iter(cells.iter().map(u32::to_string));
                (controller, format!("GPIO {}", cells.join(" ")))
            }
            Self::Pwm(controller, Some(channel)) => (controller, format!("channel {channel}")),
            Self::Pwm(controller, None) => (controller, "the output".into()),
            Self::Phy(controller, _) => (controller, "the PHY".into()),
            Self::Pad(controller, name) => (controller, format!("pad {}", name.escape_default())),
        };
        format!("{name} of {}", controller.path())
    }
}

/// Before a probe, the kernel applies the state that is named "default", or else none. Only a few
/// drivers choose another themselves, of which Rockchip's for LVDS takes "lcdc".
pub(crate) fn check_state(node: Node, findings: &mut Findings) {
    let mut names = node.strings("pinctrl-names").enumerate();
    let is_applied = names.any(|(number, name)| {
        ["default", "init", "lcdc"].contains(&name) && node.has(&format!("pinctrl-{number}"))
    });
    // The pads may be right all the same, as the boot loader or a GPIO's driver may set them.
    if !is_applied && !node.cells(STATE).is_empty() {
        findings.note(
            "pin-state",
            node,
            format!(
                "the kernel never applies {STATE}, as pinctrl-names does not call it \"default\""
            ),
            "set pinctrl-names = \"default\"",
        );
    }
}

/// The pads of `device`, and each GPIO that one of them shuts out by having another function.
pub(crate) fn of(device: Node) -> Vec<Pin> {
    let mut pins = Vec::new();
    // The kernel applies a state only for a node that becomes a device.
    let states = device.cells(STATE).into_iter();
    let states = states.filter_map(|phandle| device.with_phandle(phandle));
    for state in states.filter(|_| device.has("compatible")) {
        let Some(controller) = state.lineage().find(|node| node.has("compatible")) else {
            continue;
        };
        let groups = [state].into_iter().chain(state.children());
        for group in groups.take_while(|group| group.spend_on_cells()) {
            named(controller, group, &mut pins);
            rockchip(controller, group, &mut pins);
            numbered(controller, group, &mut pins);
        }
    }
    pins
}

/// The generic notation, and the Raspberry Pi's own.
fn named<'a>(controller: Node<'a>, group: Node, pins: &mut Vec<Pin<'a>>) {
    let mut add = |name: String, is_gpio: bool| {
        let number = name.strip_prefix("gpio").and_then(|it| it.parse().ok());
        let shut_out = number.filter(|_| !is_gpio);
        pins.extend(shut_out.map(|number| Pin::Gpio(controller, vec![number])));
        pins.push(Pin::Pad(controller, name));
    };

    if let Some(function) = group.strings("function").next() {
        let is_gpio = function.starts_with("gpio") || function == "normal";
        group
            .strings("pins")
            .for_each(|name| add(name.into(), is_gpio));
    }
    // One function may stand for all pins. The functions 0 and 1 are input and output.
    let functions = group.cells("brcm,function").into_iter().cycle();
    for (number, function) in group.cells("brcm,pins").into_iter().zip(functions) {
        add(format!("gpio{number}"), function <= 1);
    }
}

/// Each pad has a bank, a number, a function and a setting. The banks are the controller's children.
fn rockchip<'a>(controller: Node<'a>, group: Node, pins: &mut Vec<Pin<'a>>) {
    for pad in group.cells("rockchip,pins").chunks_exact(4) {
        let mut banks = controller.children().filter(|it| it.has("gpio-controller"));
        let bank = banks.nth(pad[0] as usize).filter(|_| pad[2] != 0);
        pins.extend(bank.map(|bank| Pin::Gpio(bank, vec![pad[1]])));
        pins.push(Pin::Pad(controller, format!("{} {}", pad[0], pad[1])));
    }
}

/// The notations whose first cell tells the pad, as its register or above its function.
fn numbered<'a>(controller: Node<'a>, group: Node, pins: &mut Vec<Pin<'a>>) {
    let is = |part: &str| controller.strings("compatible").any(|it| it.contains(part));
    let single = controller.cell("#pinctrl-cells").unwrap_or(1) as usize;

    for (property, size, shift, applies) in [
        ("fsl,pins", 6, 0, !OTHER_FSL.into_iter().any(is)),
        ("pinctrl-single,pins", single.saturating_add(1), 0, true),
        ("pinmux", 1, 8, is("mediatek,") || is("st,stm32")),
    ] {
        let cells = group.cells(property);
        let pads = cells.chunks_exact(size).filter(|_| applies);
        pins.extend(pads.map(|pad| Pin::Pad(controller, format!("{:#x}", pad[0] >> shift))));
    }
}
