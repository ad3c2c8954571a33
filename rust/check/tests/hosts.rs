// SPDX-License-Identifier: GPL-2.0

//! The way from the panel to the controller, and what each driver on it needs.

mod common;

use common::{expect::*, *};

const DISABLED: &str = "status = \"disabled\";";
const SN65: &str = "ti-sn65dsi86";
const SN65_PANEL: &str = "/i2c/bridge@2c/aux-bus/panel";

/// Makes the example board's LVDS output a `compatible`.
fn lvds(compatible: &str, properties: &str) -> String {
    set(
        "{/lvds}",
        &format!("compatible = \"{compatible}\"; {properties}"),
    ) + EXCERPT
}

#[test]
fn a_broken_graph() {
    let head = ["error", "/panel", "graph"];
    one(
        XW04,
        &set("{/lvds}", DISABLED),
        head,
        ["through /lvds, which is disabled", "okay"],
    );
    one(
        "lvds-codec",
        &set("{/dpi}", DISABLED),
        head,
        ["through /dpi,", "okay"],
    );
    one(
        SN65,
        &set("{/dsi}", DISABLED),
        ["error", SN65_PANEL, "graph"],
        ["through /dsi,", "okay"],
    );

    let one_way = without("lvds_out", &["remote-endpoint"]);
    one(
        XW04,
        &one_way,
        ["error", "/lvds/port/endpoint", "graph"],
        ["does not name the panel", "/panel/port/endpoint"],
    );

    let unlinked = one_way + &set("panel", "/delete-node/ port;");
    one(XW04, &unlinked, head, ["none finds it", "port"]);
    advised(
        XW04,
        &(unlinked.clone() + EXCERPT),
        ["/panel", "graph"],
        ["none was checked", "port"],
    );
    silent(
        XW04,
        &(unlinked + &set("{/lvds}", "nvidia,panel = <&panel>;")),
    );
}

#[test]
fn one_enabled_input_of_a_bridge_is_enough() {
    let second = "second: endpoint@1 { remote-endpoint = <&dsi_out>; };";
    silent(
        "lvds-codec",
        &(set("{/lvds-encoder/ports/port@0}", second)
            + &set("dsi_out", "remote-endpoint = <&second>;")
            + &set("{/dpi}", DISABLED)),
    );
}

#[test]
fn the_wrong_link() {
    one(
        XW04,
        &lvds("rockchip,rk3399-edp", ""),
        ["error", "/panel", "host"],
        ["sends eDP, but the panel takes LVDS", "right panel"],
    );
    one(
        HAN02,
        &(set("edp", "compatible = \"ti,sn65dsi83\";") + EXCERPT),
        ["error", EDP_PANEL, "host"],
        ["sends LVDS", "right panel"],
    );
}

#[test]
fn the_wrong_place() {
    let panel = "second { compatible = \"auo,b133han02.3\"; power-supply = <&lcd_3v3>; no-hpd; };";
    one(
        HAN02,
        &(set("i2c1", panel) + EXCERPT),
        ["error", "/i2c/second", "place"],
        ["no device", "root"],
    );
    one(
        HAN02,
        &(set("{/edp/aux-bus}", panel) + EXCERPT),
        ["error", "/edp/aux-bus/second", "place"],
        ["only the first", "disable"],
    );
}

#[test]
fn dual_link() {
    let ports = |ports| {
        without("lvds_out", &["remote-endpoint"])
            + EXCERPT
            + &set(
                "panel",
                &format!("/delete-node/ port; ports {{ {ports} }};"),
            )
    };
    for wrong in [
        "port@0 { reg = <0>; }; port@1 { reg = <1>; };",
        "port@0 { reg = <0>; dual-lvds-odd-pixels; };",
    ] {
        one(
            XW04,
            &ports(wrong),
            ["error", "/panel", "dual-link"],
            ["single link", "one port"],
        );
    }
    silent(
        XW04,
        &(ports("port@0 { reg = <0>; only: endpoint { remote-endpoint = <&lvds_out>; }; };")
            + &set("lvds_out", "remote-endpoint = <&only>;")),
    );

    let head = ["error", "/lvds", "dual-link"];
    one(
        XW04,
        &lvds("fsl,imx6q-ldb", "fsl,dual-channel;"),
        head,
        ["single link", "remove fsl,dual-channel"],
    );
    one(
        "panel-lvds",
        &lvds("rockchip,rk3288-lvds", "rockchip,output = \"duallvds\";"),
        head,
        ["single link", "\"lvds\""],
    );

    let both = "clocks = <&refclk>; clock-names = \"ldb\"; assigned-clock-rates = <485100000>;
         port { reg = <1>; }; port@2 { reg = <2>; endpoint { remote-endpoint = <&dpi_out>; }; };";
    one(
        XW04,
        &lvds("fsl,imx8mp-ldb", both),
        head,
        ["single link", "only the output"],
    );
    silent(XW04, &lvds("fsl,imx6q-ldb", both));
    let twice = lvds("ti,sn65dsi84", &both.replace("dpi_out", "panel_in"));
    one(XW04, &twice, head, ["single link", "only the output"]);
    let toshiba = lvds(
        "toshiba,tc358775",
        &format!("reset-gpios = <&gpio1 7 0>; {both}"),
    );
    one(XW04, &toshiba, head, ["single link", "only the output"]);
    let ti = lvds("ti,oldi", "ti,companion-oldi = <&edp>;");
    one(XW04, &ti, head, ["single link", "remove ti,companion-oldi"]);
}

#[test]
fn the_controllers_mapping() {
    let imx = |name, width| {
        lvds(
            "fsl,imx6q-ldb",
            &format!("fsl,data-mapping = \"{name}\"; fsl,data-width = <{width}>;"),
        )
    };
    silent(XW04, &imx("SPWG", 18));
    for (name, width, severity) in [
        ("spwg", 24, "error"),
        ("jeida", 18, "error"),
        ("jeida", 24, "note"),
    ] {
        one(
            XW04,
            &imx(name, width),
            [severity, "/lvds", "data-mapping"],
            [&format!("{width} bits as \"{name}\""), "<18>"],
        );
    }
    one(
        XW04,
        &set("lvds_out", "data-mapping = \"vesa-24\";"),
        ["error", "/lvds/port/endpoint", "data-mapping"],
        ["vesa-24", "jeida-18"],
    );
}

#[test]
fn rockchip() {
    let right = lvds("rockchip,px30-lvds", "rockchip,output = \"lvds\";");
    one(
        XW04,
        &right,
        ["error", "/panel", "data-mapping"],
        ["another default", "add data-mapping = \"jeida-18\""],
    );
    silent("panel-lvds", &right);
    one(
        "panel-lvds",
        &lvds("rockchip,px30-lvds", ""),
        ["error", "/lvds", "host"],
        ["rockchip,output", "\"lvds\""],
    );
}

#[test]
fn allwinner() {
    let (with, without) = (
        lvds("allwinner,sun8i-a33-tcon", ""),
        lvds("allwinner,sun8i-v3s-tcon", ""),
    );
    let head = ["error", "/panel", "host"];
    one(XW04, &with, head, ["parallel RGB", "add \"panel-lvds\""]);
    advised(
        "panel-lvds",
        &with,
        ["/lvds", "host"],
        ["before the panel has VDD", "measure"],
    );

    // The fallback would keep this one from binding.
    one(XW04, &without, head, ["no LVDS", "lvds-encoder"]);
    one("panel-lvds", &without, head, ["no LVDS", "lvds-encoder"]);
    silent(
        "lvds-codec",
        &set("{/dpi}", "compatible = \"allwinner,sun8i-v3s-tcon\";"),
    );
}

#[test]
fn no_fix_takes_away_what_allwinner_will_need() {
    let changes = [
        lvds("allwinner,sun8i-a33-tcon", ""),
        set("backlight", "power-supply = <&led_12v>;"),
        set(
            "panel",
            "/delete-property/ backlight-supply; panel-timing { };",
        ),
    ];
    let found = findings(XW04, &changes.concat());
    assert!(found
        .iter()
        .map(|finding| finding.rule)
        .eq(["led-supply", "timing", "host"]));
    assert!(found.iter().all(|finding| !finding.fix.contains("remove")));
}

#[test]
fn senders_that_break_the_sequence() {
    advised(
        XW04,
        &lvds(
            "toshiba,tc358775",
            "reset-gpios = <&gpio1 7 0>; port { reg = <1>; };",
        ),
        ["/lvds", "host"],
        ["60 ms", "measure"],
    );
    advised(
        "lvds-codec",
        &without("{/lvds-encoder}", &["power-supply", "powerdown-gpios"]),
        ["/lvds-encoder", "host"],
        ["nothing switches", "powerdown-gpios"],
    );
}

#[test]
fn edp_needs_two_lanes() {
    one(
        HAN02,
        &set("edp_out", "data-lanes = <0>;"),
        ["error", "/edp/port/endpoint", "lanes"],
        ["one lane", "second lane"],
    );
    silent(HAN02, &set("edp_out", "data-lanes = <0 1 2 3>;"));
}

#[test]
fn sn65dsi86() {
    let no_clock = without("{/i2c/bridge@2c}", &["clocks", "clock-names"]);
    let generic = set("panel", "compatible = \"auo,b133-edp\";");
    silent(SN65, &no_clock);
    silent(SN65, &generic);
    one(
        SN65,
        &(no_clock.clone() + &generic),
        ["error", SN65_PANEL, "edid-bus"],
        ["without refclk", "name the model"],
    );

    let timing = |porch| {
        set(
            "panel",
            &format!(
                "panel-timing {{ clock-frequency = <141000000>;
                hactive = <1920>; hfront-porch = <16>; hsync-len = <16>; hback-porch = <{porch}>;
                vactive = <1080>; vfront-porch = <3>; vsync-len = <14>; vback-porch = <19>; }};"
            ),
        )
    };
    silent(SN65, &timing(255));
    let timed = findings(SN65, &(timing(152) + &no_clock + &generic));
    assert_eq!(timed, []);
    one(
        SN65,
        &timing(256),
        ["error", &format!("{SN65_PANEL}/panel-timing"), "timing"],
        ["no porch over 255", "hsync-len"],
    );
}
