// SPDX-License-Identifier: GPL-2.0

//! Properties and compatibles that the driver does not read, and the `panel-lvds` fallback.

mod common;

use common::{expect::*, *};

const FALLBACK: &str = "panel-lvds";

#[test]
fn a_property_that_is_meant_for_the_driver() {
    for (model, name, value, right) in [
        (XW04, "vcc-supply", "<&lcd_3v3>", "power-supply"),
        (XW04, "vdd-supply", "<&lcd_3v3>", "power-supply"),
        (XW04, "power_supply", "<&lcd_3v3>", "power-supply"),
        (XW04, "pwoer-supply", "<&lcd_3v3>", "power-supply"),
        (XW04, "vled-supply", "<&led_12v>", "backlight-supply"),
        (XW04, "vedid-supply", "<&edid_3v3>", "edid-supply"),
        (XW04, "backligth", "<&backlight>", "backlight"),
        (XW04, "power-gpios", "<&gpio1 7 0>", "enable-gpios"),
        (XW04, "lcd-en-gpio", "<&gpio1 7 0>", "enable-gpios"),
        (XW04, "ddc", "<&i2c1>", "ddc-i2c-bus"),
        (XW04, "nvidia,ddc-i2c-bus", "<&i2c1>", "ddc-i2c-bus"),
        (XW04, "rotate", "<90>", "rotation"),
        (HAB01, "hpd-absent-delay", "<200>", "hpd-absent-delay-ms"),
        (HAB01, "hotplug-gpios", "<&gpio1 2 0>", "hpd-gpios"),
        (HAB01, "tp-rst-gpios", "<&gpio1 4 1>", "touch-reset-gpios"),
        (HAB01, "tp-supply", "<&touch_5v>", "touch-supply"),
    ] {
        let node = if model == HAB01 { EDP_PANEL } else { "/panel" };
        let changes = without("panel", &[right]) + &set("panel", &format!("{name} = {value};"));
        one(
            model,
            &changes,
            ["error", node, "unread"],
            [
                &format!("does not read {name}; it is {right}"),
                &format!("rename it to {right}"),
            ],
        );
    }
}

#[test]
fn one_that_must_not_be_renamed() {
    let head = ["note", "/panel", "unread"];
    for (property, problem) in [
        (
            "vcc-supply = <&bridge_3v3>;",
            "does not switch that rail on",
        ),
        ("reset-gpios = <&gpio1 7 0>;", "does not drive that pin"),
        ("pd-gpios = <&gpio1 7 0>;", "does not drive that pin"),
        ("hotplug-gpios = <&gpio1 7 0>;", "does not drive that pin"),
        ("bl-en-gpios = <&gpio1 7 0>;", "a backlight's"),
        ("pwm-off-delay-ms = <10>;", "a backlight's"),
        ("prepare-delay-ms = <10>;", "the datasheet's delays"),
        ("data-mirror;", "does not read data-mirror"),
        ("bus-format = <0x1009>;", "does not read bus-format"),
    ] {
        one(XW04, &set("panel", property), head, [problem, "move"]);
    }

    // Renamed, the first would put 5 V on VDD.
    let two = without("panel", &["power-supply"])
        + &set(
            "panel",
            "avdd-supply = <&touch_5v>; dvdd-supply = <&lcd_3v3>;",
        );
    let found = findings(XW04, &two);
    assert!(
        found[0]
            .problem
            .ends_with("is 5 V, where power-supply takes 3 to 3.6 V"),
        "{found:#?}"
    );
    assert!(
        found.len() == 2
            && found[1]
                .problem
                .ends_with("dvdd-supply; it is power-supply")
    );
}

#[test]
fn one_that_is_harmless() {
    silent(XW04, &set("panel", "label = \"a\"; pinctrl-names = \"default\"; status = \"okay\"; width-mm = <290>; height-mm = <170>;"));
    advised(
        XW04,
        &set("panel", "acme,slot = <1>;"),
        ["/panel", "binding"],
        ["acme,slot", "remove it"],
    );
    advised(
        XW04,
        &set("panel", "width-mm = <153>; height-mm = <90>;"),
        ["/panel", "size"],
        ["size", "<293>"],
    );
    advised(
        XW04,
        &set("panel", "touch-supply = <&touch_5v>;"),
        ["/panel", "pins"],
        ["no pin for touch-supply", "cable"],
    );
    one(
        XW04,
        &set("panel", "no-hpd;"),
        ["note", "/panel", "property"],
        ["only for an eDP panel", "remove no-hpd"],
    );
    one(
        XW04,
        &set("panel", "panel-timings { };"),
        ["note", "/panel/panel-timings", "timing"],
        ["does not read", "panel-timing"],
    );
}

#[test]
fn the_older_spelling_counts() {
    let older = |label, stem| {
        without(label, &[&format!("{stem}-gpios")])
            + &set(label, &format!("{stem}-gpio = <&gpio1 7 0>;"))
    };
    let head = ["note", EDP_PANEL, "spelling"];

    for stem in [
        "enable",
        "hpd",
        "self-test",
        "dcr",
        "touch-reset",
        "touch-enable",
    ] {
        one(
            HAB01,
            &older("panel", stem),
            head,
            ["which the driver takes", &format!("to {stem}-gpios")],
        );
    }
    one(
        HAB01,
        &(older("panel", "hpd") + &set("edp", "no-hpd;")),
        head,
        ["hpd-gpio is", ""],
    );
    one(
        HAB01,
        &(older("panel", "enable") + &without("panel", &["power-supply"])),
        head,
        ["enable-gpio is", ""],
    );
    one(
        HAB01,
        &set("panel", "hpd-gpio = <&gpio1 7 0>;"),
        head,
        ["as there is hpd-gpios", "remove hpd-gpio"],
    );
    one(
        XW04,
        &older("panel", "hpd"),
        ["error", "/panel", "property"],
        ["only on an eDP panel", "remove hpd-gpio"],
    );
    silent(HAB01, &older("backlight", "enable"));
}

#[test]
fn what_the_fallback_needs() {
    let head = ["error", "/panel", "fallback"];
    for (name, fix) in [
        ("data-mapping", "\"jeida-18\""),
        ("width-mm", "<293>"),
        ("height-mm", "<165>"),
    ] {
        one(
            FALLBACK,
            &without("panel", &[name]),
            head,
            [&format!("{name} is missing"), fix],
        );
    }
    one(
        FALLBACK,
        &set("panel", "/delete-node/ panel-timing;"),
        head,
        ["panel-timing is missing", "show b133xw04-v2"],
    );
    one(
        FALLBACK,
        &without("backlight", &["power-supply"]),
        ["note", "/panel", "fallback"],
        ["stays dark", "to /backlight too"],
    );
    one(
        HAN02,
        &set("panel", "compatible = \"auo,b133han02.3\", \"panel-lvds\";"),
        ["error", EDP_PANEL, "fallback"],
        ["eDP", "remove"],
    );
    advised(
        FALLBACK,
        &set("panel", "compatible = \"panel-lvds\", \"auo,b133xw04-v2\";"),
        ["/panel", "binding"],
        ["list of compatibles", "first"],
    );
}

#[test]
fn no_fix_takes_away_what_the_fallback_needs() {
    one(
        FALLBACK,
        &without("panel", &["backlight-supply"]),
        ["error", "/backlight", "led-supply"],
        ["must come first", "keep it here"],
    );
    let found = findings(
        FALLBACK,
        &set("panel", "panel-timing { hactive = <800>; };"),
    );
    assert_eq!(
        found[0].fix,
        "keep to the limits of `auo-panel show b133xw04-v2`"
    );
}
