// SPDX-License-Identifier: GPL-2.0

//! The table of senders: each of its columns has its effect, and the manual shows it.

mod common;

use auo_check::check;
use auo_core::{
    descriptor::Link,
    neighbours::drivers::{self, Driver, Need, ALL, OLDEST_LINUX},
};
use common::{expect::*, *};

/// Has the example board's controller feed a `compatible`, and that the panel from port `output`.
fn behind(compatible: &str, output: u32, in_a_channel: bool) -> String {
    let mut ports = format!(
        "port@0 {{ reg = <0>; in: endpoint {{ remote-endpoint = <&dpi_out>; }}; }};
         port@{output} {{ reg = <{output}>; out: endpoint {{ remote-endpoint = <&panel_in>; }}; }};"
    );
    if in_a_channel {
        ports = format!("lvds-channel@0 {{ {ports} }};");
    }
    format!("/ {{ sender {{ compatible = {compatible:?}; {ports} }}; }};")
        + &without("lvds_out", &["remote-endpoint"])
        + &set("dpi_out", "remote-endpoint = <&in>;")
        + &set("panel_in", "remote-endpoint = <&out>;")
}

#[test]
fn the_port_of_the_panel() {
    for (compatible, port) in [
        ("fsl,imx6q-ldb", 4),
        ("fsl,imx53-ldb", 2),
        ("fsl,imx8qxp-ldb", 1),
    ] {
        silent(XW04, &behind(compatible, port, true));
        let head = ["error", "/sender/lvds-channel@0/port@5/endpoint", "bridge"];
        one(
            XW04,
            &behind(compatible, 5, true),
            head,
            ["only at", &format!("port@{port}")],
        );
    }
}

#[test]
fn the_mappings() {
    let asks = |name| set("panel", &format!("data-mapping = {name:?};"));
    let head = ["error", "/panel", "data-mapping"];

    let allwinner = behind("allwinner,sun8i-a33-tcon", 1, false) + &asks("jeida-24");
    one(
        "panel-lvds",
        &allwinner,
        head,
        ["cannot send jeida-24", "jeida-18"],
    );
    let toshiba =
        behind("toshiba,tc358764", 1, false) + &set("{/sender}", "reset-gpios = <&gpio1 7 0>;");
    one(XW04, &toshiba, head, ["only vesa-24", "another sender"]);
    // It sends 18 bits whatever the panel asks for.
    silent(
        XW04,
        &(set("{/lvds}", "compatible = \"qcom,mdp4\";") + &asks("jeida-24")),
    );
}

#[test]
fn a_driver_without_aux_bus() {
    let chip =
        "compatible = \"analogix,anx6345\"; reset-gpios = <&gpio1 7 0>; port { reg = <1>; };";
    let head = ["error", EDP_PANEL, "place"];
    one(
        HAN02,
        &(set("edp", chip) + EXCERPT),
        head,
        ["no device", "root"],
    );
}

#[test]
fn an_unknown_encoder_that_nothing_feeds() {
    let unfed = behind("acme,soc-lvds", 1, false)
        + &without("in", &["remote-endpoint"])
        + &without("dpi_out", &["remote-endpoint"]);
    one(
        XW04,
        &unfed,
        ["error", "/sender", "graph"],
        ["nothing is linked", ""],
    );
}

#[test]
fn what_is_not_known_is_named() {
    let controller = set("{/dpi}", "compatible = \"acme,lcdc\";");
    for (sender, expected) in [
        ("renesas,r8a7795-lvds", &[][..]),
        ("lvds-encoder", &["acme,lcdc"]),
        ("acme,soc-lvds", &["acme,soc-lvds", "acme,lcdc"]),
        ("acme,box", &["acme,box"]),
        (
            "rockchip,rk3568-lvds",
            &["rockchip,rk3568-lvds", "acme,lcdc"],
        ),
    ] {
        let report = check(&board(XW04, &(behind(sender, 1, false) + &controller))).unwrap();
        let unknown = report.panels[0].unknown.iter();
        let named = Vec::from_iter(unknown.filter_map(|it| it.compatible.as_deref()));
        assert_eq!((report.errors(), &named[..]), (0, expected));
    }
}

#[test]
fn a_compatible_of_the_kernels_is_no_slip() {
    for name in [
        "allwinner,sun7i-a20-tcon",
        "qcom,sc7180-dpu",
        "rockchip,rk3588-dp",
    ] {
        silent(
            "lvds-codec",
            &set("{/dpi}", &format!("compatible = {name:?};")),
        );
    }
}

#[test]
fn the_module_sees_the_same_video() {
    for driver in ALL {
        assert_eq!(
            drivers::video(|name| name == driver.compatible),
            driver.video
        );
    }
}

fn row(driver: &Driver) -> String {
    let ports = Vec::from_iter(driver.outputs.iter().map(|port| format!("port@{port}")));
    let place = match driver.endpoint {
        _ if ports.is_empty() => "any port".into(),
        Some(0) => ports.join(" or "),
        _ => ports.join(" or ") + ", any endpoint",
    };
    let link = match (driver.sends, driver.aux_bus, driver.mappings) {
        (Some(Link::Edp), None, _) => "eDP, no `aux-bus`".into(),
        (Some(Link::Edp), Some(OLDEST_LINUX), _) => "eDP".into(),
        (Some(Link::Edp), Some((major, minor)), _) => {
            format!("eDP, `aux-bus` from {major}.{minor}")
        }
        (.., []) => "LVDS, mapped by the board".into(),
        (.., [_, _, _]) => "LVDS".into(),
        (.., some) => format!("LVDS, only {}", some.join(" or ")),
    };
    let cells = match driver.needs {
        [Need::VendorKernel] => "| Linux has no driver for its LVDS or eDP.".into(),
        [Need::Bridge] => "| It needs a bridge.".into(),
        _ => format!("{place} | {link}"),
    };
    format!("| {} | {cells} |\n", driver.name)
}

#[test]
fn the_manual_shows_the_table() {
    let mut rows = Vec::new();
    for row in ALL.iter().map(row) {
        if !rows.contains(&row) {
            rows.push(row);
        }
    }
    let (page, table) = (
        include_str!("../../../Documentation/hosts.md"),
        rows.concat(),
    );
    assert!(
        page.contains(&format!("--- |\n{table}\n")),
        "Documentation/hosts.md must have:\n{table}"
    );
}
