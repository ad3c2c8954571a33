// SPDX-License-Identifier: GPL-2.0

//! What sends LVDS to the panel.

use auo_core::{
    descriptor::Link,
    margins::VDD_TO_VIDEO_MS,
    neighbours::{
        self,
        drivers::{Need, Video},
    },
};

use super::{block, driver, has_compatible, needs};
use crate::{
    ddc,
    graph::{self, Endpoint},
    panel::Panel,
    report::Findings,
    tree::Node,
};

const ROCKCHIP: [&str; 2] = ["rockchip,rk3288-lvds", "rockchip,px30-lvds"];
const SN65DSI83: [&str; 2] = ["ti,sn65dsi83", "ti,sn65dsi84"];

const STANDARD_I2C_HZ: u32 = 100_000;
const FAST_I2C_HZ: u32 = 400_000;

const DUAL: &str = "dual-link LVDS, but the panel has a single link";
const MEASURE: &str = "no property changes that; measure it with `auo-panel trace`";

fn is_any(device: Node, compatibles: &[&str]) -> bool {
    compatibles.iter().any(|name| device.is_compatible(name))
}

/// The controllers that can split the pixels go by the panel's ports.
pub(super) fn check_ports(panel: &Panel, findings: &mut Findings) {
    let node = panel.node;
    let ports = Vec::from_iter(graph::ports(node));
    let marked =
        |port: &Node| port.has("dual-lvds-odd-pixels") || port.has("dual-lvds-even-pixels");

    if panel.descriptor.link == Link::Lvds && (ports.len() > 1 || ports.iter().any(marked)) {
        findings.error("dual-link", node, format!("its ports are those of {DUAL}"), "keep one port, without a dual-lvds property, and unlink the controller's second output");
    } else if ports.len() > 1 {
        findings.error(
            "graph",
            node,
            "it has more than one port, but the panel has one input",
            "keep the port that the controller names",
        );
    } else if let Some(&port) = ports.iter().find(|&&port| graph::number(port) != 0) {
        findings.advise(
            "binding",
            port,
            "the binding has the panel's port as number 0",
            "name it port@0, with reg = <0>",
        );
    }
}

pub(super) fn check(panel: &Panel, output: Endpoint, findings: &mut Findings) {
    let device = output.device;
    check_second_link(panel, output, findings);
    check_mapping(output, findings);
    check_offered_mapping(panel, device, findings);

    if needs(device, Need::Fallback) && !panel.has_fallback() {
        let problem = format!(
            "{} sends parallel RGB to a panel that is not compatible with panel-lvds",
            device.path()
        );
        findings.error("host", panel.node, problem, "add \"panel-lvds\" as the second compatible, with data-mapping, width-mm, height-mm and panel-timing");
    }
    if is_any(device, &ROCKCHIP) {
        check_rockchip(panel, device, findings);
    }

    check_start(device, findings);
    if is_any(device, &SN65DSI83) && device.has("reg") {
        check_bus_speed(device, findings);
    }
}

/// The driver of `chip` writes its settings between VDD and the video.
fn check_bus_speed(chip: Node, findings: &mut Findings) {
    let Some(bus) = chip.parent().and_then(|bus| ddc::with_trunks(bus).last()) else {
        return;
    };
    let hz = bus.cell("clock-frequency").unwrap_or(STANDARD_I2C_HZ);
    if hz < FAST_I2C_HZ {
        findings.advise(
            "host",
            bus,
            format!("at {hz} Hz, setting {} up can take more than the {VDD_TO_VIDEO_MS} ms that the datasheet allows from VDD to video", chip.path()),
            format!("set clock-frequency = <{FAST_I2C_HZ}>, if all devices on this bus allow it"),
        );
    }
}

/// The video must start after VDD, and soon after it.
fn check_start(device: Node, findings: &mut Findings) {
    let early = neighbours::sends_video_first(&device, |name| has_compatible(device, name));
    let (problem, fix) = match driver(device).map(|known| known.video) {
        Some(Video::EarlyUnlessSwitched) if early => (
            "nothing switches the encoder, so video may reach the panel while it has no VDD".into(),
            "if the board wires them, give it powerdown-gpios or power-supply",
        ),
        Some(Video::Late { ms }) => (
            format!("its driver takes {ms} ms or more from VDD to video, where the datasheet allows {VDD_TO_VIDEO_MS}"),
            MEASURE,
        ),
        _ if early => (
            "its driver sends video before the panel has VDD, and after".into(),
            MEASURE,
        ),
        _ => return,
    };
    findings.advise("host", device, problem, fix);
}

fn check_second_link(panel: &Panel, output: Endpoint, findings: &mut Findings) {
    let device = block(output.device);
    let leads_on = |port| {
        Endpoint::all(device).any(|own| {
            own.port == port
                && own
                    .remote()
                    .is_some_and(|remote| remote.device.is_enabled())
        })
    };

    let splits = driver(device)
        .and_then(|known| known.splits)
        .is_some_and(|ports| ports.into_iter().all(leads_on));
    let twice = Endpoint::leading_to(panel.node)
        .iter()
        .any(|other| other.device == device && other.port != output.port);

    let fix = if device.has("fsl,dual-channel") {
        "remove fsl,dual-channel"
    } else if device.has("ti,companion-oldi") {
        "remove ti,companion-oldi"
    } else if device.strings("rockchip,output").next() == Some("duallvds") {
        "set rockchip,output = \"lvds\""
    } else if graph::ports(panel.node).count() == 1 && (twice || splits) {
        "link only the output that the panel is wired to"
    } else {
        return;
    };
    findings.error("dual-link", device, format!("it sends {DUAL}"), fix);
}

/// A mapping that the sender is given wins over the panel's.
fn check_mapping(output: Endpoint, findings: &mut Findings) {
    let mut report = |node, given: String, jeida_24, fix| {
        let problem =
            format!("it is set to send {given}, but the panel takes 18 bits on three lanes");
        if jeida_24 {
            let problem = problem + ", and shows the upper 6 bits of each colour";
            findings.note("data-mapping", node, problem, fix);
        } else {
            findings.error("data-mapping", node, problem, fix);
        }
    };

    let device = output.device;
    if let Some(mapping) = device.strings("fsl,data-mapping").next() {
        let width = device.cell("fsl,data-width").unwrap_or(0);
        let given = (mapping.to_lowercase(), width);
        if given != ("spwg".into(), 18) {
            report(
                device,
                format!("{width} bits as {mapping:?}"),
                given == ("jeida".into(), 24),
                "set fsl,data-mapping = \"spwg\" and fsl,data-width = <18>",
            );
        }
    }
    for node in [output.node, device] {
        if let Some(mapping) = node
            .strings("data-mapping")
            .next()
            .filter(|&name| name != "jeida-18")
        {
            report(
                node,
                format!("{mapping:?}"),
                mapping == "jeida-24",
                "have it send \"jeida-18\", and set its data-mapping to that",
            );
        }
    }
}

/// A sender with several mappings takes the one that the panel's node asks for.
fn check_offered_mapping(panel: &Panel, sender: Node, findings: &mut Findings) {
    const SHOWN: [&str; 2] = ["jeida-18", "jeida-24"];

    let offered = driver(sender).map_or(&[][..], |known| known.mappings);
    let asked = panel.node.strings("data-mapping").next();
    let asked = asked.unwrap_or(SHOWN[0]);
    // A mapping that the panel cannot show is an error of its own.
    if offered.is_empty() || offered.contains(&asked) || !SHOWN.contains(&asked) {
        return;
    }
    let fix = match SHOWN.iter().find(|name| offered.contains(name)) {
        Some(_) if offered.len() == 1 => return,
        Some(name) => format!("set data-mapping = {name:?}"),
        None => "use another sender, as the panel shows none of its mappings".into(),
    };
    let (sender, offered) = (sender.path(), offered.join(" or "));
    let problem = format!("{sender} cannot send {asked}, but only {offered}");
    findings.error("data-mapping", panel.node, problem, fix);
}

fn check_rockchip(panel: &Panel, encoder: Node, findings: &mut Findings) {
    if !matches!(
        encoder.strings("rockchip,output").next(),
        Some("lvds" | "duallvds")
    ) {
        findings.error(
            "host",
            encoder,
            "it sends LVDS only if rockchip,output says so",
            "set rockchip,output = \"lvds\"",
        );
    }
    if !panel.node.has("data-mapping") && !panel.has_fallback() {
        findings.error(
            "data-mapping",
            panel.node,
            format!(
                "{} reads data-mapping from this node, and has another default than \"jeida-18\"",
                encoder.path()
            ),
            "add data-mapping = \"jeida-18\"",
        );
    }
}
