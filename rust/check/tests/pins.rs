// SPDX-License-Identifier: GPL-2.0

//! Pins with two users, polarities that contradict themselves, and distant nodes that are disabled.

mod common;

use auo_check::check;
use common::{expect::*, *};

fn taken(node: &str) -> [&str; 3] {
    ["error", node, "pin-taken"]
}

/// The cells of `property` in the XW04's example.
fn cells(property: &str) -> String {
    let source = example(XW04);
    let (_, rest) = source.split_once(&format!("\t{property} = <&")).unwrap();
    let (_, cells) = rest.split_once('>').unwrap().0.split_once(' ').unwrap();
    cells.into()
}

#[test]
fn the_cases() {
    for (source, severity, rule, words) in [
        (
            include_str!("data/cases/check-polarity.dts"),
            "note",
            "polarity",
            "drives the pin low",
        ),
        (
            include_str!("data/cases/check-pin-taken.dts"),
            "error",
            "pin-taken",
            "the hog /gpio/left-over-hog",
        ),
        (
            include_str!("data/cases/check-pwm-cells.dts"),
            "error",
            "reference",
            "2 of the 3 cells",
        ),
    ] {
        let found = check(&dtc(source)).unwrap().findings;
        let [finding] = &found[..] else {
            panic!("{found:#?}")
        };
        assert_eq!((finding.severity.name(), finding.rule), (severity, rule));
        assert!(finding.problem.contains(words), "{finding}");
    }
}

#[test]
fn a_gpio_has_one_user() {
    let (enable, vdd) = (cells("enable-gpios"), cells("gpio"));
    let lid = |status, pin: &str| {
        format!(
            "/ {{ keys {{ status = \"{status}\"; lid {{ gpios = <0>, <&gpio1 {pin}>; }}; }}; }};"
        )
    };
    one(
        XW04,
        &lid("okay", &enable),
        taken("/backlight"),
        ["gpios of /keys/lid", "another pin"],
    );
    one(
        XW04,
        &lid("okay", &vdd),
        taken("/regulator-lcd"),
        ["of /gpio,", "disable /keys/lid"],
    );
    silent(XW04, &lid("disabled", &enable));

    let twice = set(
        "panel",
        "enable-gpios = <&gpio1 30 0>; dcr-gpios = <&gpio1 30 1>;",
    );
    one(XW04, &twice, taken("/panel"), ["GPIO 30", "its own pin"]);
}

#[test]
fn regulators_and_our_own_panels_may_share_a_gpio() {
    silent(
        XW04,
        &set("touch_5v", &format!("gpio = <&gpio1 {}>;", cells("gpio"))),
    );

    let second = |compatible| {
        let pin = "enable-gpios = <&gpio1 30 0>;";
        let both = format!("/ {{ second {{ compatible = \"{compatible}\"; {pin} }}; }};");
        let found = findings(EW01, &(both + &set("panel", pin)));
        found.iter().filter(|it| it.rule == "pin-taken").count()
    };
    assert_eq!(["auo,b133ew01-v9", "panel-lvds"].map(second), [0, 1]);
}

#[test]
fn a_pwm_channel_has_one_user() {
    let fan = |channel| format!("/ {{ fan {{ pwms = <&pwm1 {channel} 40000 0>; }}; }};");
    one(
        XW04,
        &fan(0),
        taken("/backlight"),
        ["channel 0 of /pwm", "/fan"],
    );
    silent(XW04, &fan(1));
}

#[test]
fn a_pad_has_one_user_in_each_notation() {
    let board = |controller: &str, ours: &str, theirs: &str| {
        format!(
            "/ {{ pinctrl {{ compatible = \"{controller}\"; ours: a {{ {ours} }}; theirs: b {{ {theirs} }}; }};
                 uart {{ compatible = \"uart\"; pinctrl-0 = <&theirs>; }}; }};
             &backlight {{ pinctrl-names = \"default\"; pinctrl-0 = <&ours>; }};"
        )
    };
    for (controller, group) in [
        ("sunxi", "pins = \"PD#\"; function = \"pwm\";"),
        ("qcom", "mux { pins = \"gpio#\"; function = \"gpio\"; };"),
        ("brcm", "brcm,pins = <#>; brcm,function = <1>;"),
        ("rockchip", "rockchip,pins = <1 # 0 0>;"),
        ("fsl,imx8mp-iomuxc", "fsl,pins = <#0 1 2 3 4 5>;"),
        ("pinctrl-single", "pinctrl-single,pins = <#0 7>;"),
        ("mediatek,pinctrl", "pins { pinmux = <0x#01>; };"),
    ] {
        let [four, five] = ["4", "5"].map(|pad| group.replace('#', pad));
        let words = ["pinctrl-0 of /uart", "disable /uart"];
        one(
            XW04,
            &board(controller, &four, &four),
            taken("/backlight"),
            words,
        );
        silent(XW04, &board(controller, &four, &five));
    }
}

#[test]
fn a_gpio_is_lost_if_its_pad_has_another_function() {
    let number = cells("enable-gpios").replace(" 0", "");
    let uart = |function| {
        format!(
            "&gpio1 {{ compatible = \"gpio\"; tx: tx {{ brcm,pins = <{number}>; brcm,function = <{function}>; }}; }};
             / {{ uart {{ compatible = \"uart\"; pinctrl-0 = <&tx>; }}; }};"
        )
    };
    one(
        XW04,
        &uart(4),
        taken("/backlight"),
        ["pinctrl-0 of /uart", "another pin"],
    );
    silent(XW04, &uart(1));
}

#[test]
fn a_polarity_that_contradicts_itself_is_named_with_the_real_level() {
    for (label, node) in [("lcd_3v3", "/regulator-lcd"), ("led_12v", "/regulator-led")] {
        let head = ["note", node, "polarity"];
        let low = set(label, "gpio = <&gpio1 30 1>;");
        let forgotten = without(label, &["enable-active-high"]);
        one(
            XW04,
            &forgotten,
            head,
            ["drives the pin low", "add enable-active-high"],
        );
        one(
            XW04,
            &low,
            head,
            ["drives the pin high", "remove enable-active-high"],
        );
        silent(XW04, &(low + &forgotten));
    }
}

#[test]
fn a_bus_needs_the_one_that_it_branches_from() {
    let mux = |status| {
        format!(
            "/ {{ trunk: trunk {{ status = \"{status}\"; }}; mux {{ i2c-parent = <&trunk>; branch: i2c {{ }}; }}; }};
             &panel {{ ddc-i2c-bus = <&branch>; }};"
        )
    };
    one(
        XW04,
        &mux("disabled"),
        ["error", "/mux", "reference"],
        ["i2c-parent needs /trunk", "okay"],
    );
    silent(XW04, &mux("okay"));
}

#[test]
fn a_controller_needs_its_parts_that_no_link_leads_to() {
    for (sender, part) in [
        ("brcm,bcm2711-dsi1", "brcm,bcm2711-hvs"),
        (
            "allwinner,sun50i-a64-tcon-lcd",
            "allwinner,sun50i-a64-display-engine",
        ),
        ("rockchip,px30-lvds", "rockchip,display-subsystem"),
    ] {
        let named = |status| {
            let board = format!("/ {{ lvds {{ compatible = \"{sender}\"; }}; part {{ compatible = \"{part}\"; status = \"{status}\"; }}; }};");
            let found = findings(EW01, &board);
            found
                .iter()
                .any(|it| it.problem.contains("needs /part, which is disabled"))
        };
        assert_eq!(["disabled", "okay"].map(named), [true, false], "{part}");
    }
}

#[test]
fn what_a_tree_leaves_out_is_said() {
    let no_bus = without("panel", &["ddc-i2c-bus"]);
    advised(
        XW04,
        &no_bus,
        ["/panel", "edid-bus"],
        ["no way to read its EDID", "ddc-i2c-bus"],
    );
    let no_supply = without("panel", &["backlight-supply"]);
    advised(
        XW04,
        &no_supply,
        ["/panel", "led-supply"],
        ["nothing switches the LED supply", "backlight-supply"],
    );
    let no_light = without("panel", &["backlight"]);
    one(
        XW04,
        &no_light,
        ["note", "/panel", "backlight"],
        ["nothing names /backlight", "backlight"],
    );
}

#[test]
fn a_laptops_own_panel_is_named() {
    for (model, compatible, ours) in [
        (HAN02, "edp-panel", "auo,b133-edp"),
        (XW04, "panel-lvds", "auo,b133-lvds"),
        (XW04, "boe,nv140fhmn49", "auo-panel list"),
    ] {
        let found = findings(
            model,
            &set("panel", &format!("compatible = \"{compatible}\";")),
        );
        let [own, none] = &found[..] else {
            panic!("{found:#?}")
        };
        assert_eq!([own.rule, none.rule], ["other-panel", "no-panel"]);
        assert!(
            own.node.ends_with("/panel")
                && own.problem.contains(compatible)
                && own.fix.contains(ours),
            "{own}"
        );
    }
}

#[test]
fn a_state_that_the_kernel_never_applies() {
    let state = |names: &str| {
        "/ { mux { pads: pads { }; }; };".to_owned()
            + &set("pwm1", &format!("pinctrl-0 = <&pads>; {names}"))
    };
    for names in [
        "",
        "pinctrl-names = \"defalt\";",
        "pinctrl-names = \"sleep\", \"default\";",
    ] {
        one(
            XW04,
            &state(names),
            ["note", "/pwm", "pin-state"],
            ["never applies", "default"],
        );
    }
    silent(XW04, &state("pinctrl-names = \"default\", \"sleep\";"));
}

#[test]
fn a_line_or_a_channel_that_its_provider_does_not_have() {
    let gpio = |line| set("backlight", &format!("enable-gpios = <&gpio1 {line} 0>;"));
    let pwm = |channel| set("backlight", &format!("pwms = <&pwm1 {channel} 1000000 0>;"));
    let head = ["error", "/backlight", "reference"];

    for (provider, last) in [
        ("compatible = \"rockchip,gpio-bank\";", 31),
        ("ngpios = <20>;", 19),
        ("gpio-ranges = <&pwm1 0 0 8>, <&pwm1 16 40 8>;", 24),
    ] {
        let provider = set("gpio1", provider);
        silent(XW04, &(gpio(last) + &provider));
        one(
            XW04,
            &(gpio(last + 1) + &provider),
            head,
            ["asks for line", ""],
        );
    }
    let provider = set(
        "pwm1",
        "compatible = \"rockchip,rk3588-pwm\", \"rockchip,rk3328-pwm\";",
    );
    silent(XW04, &(pwm(0) + &provider));
    one(
        XW04,
        &(pwm(1) + &provider),
        head,
        ["asks for channel 1", ""],
    );
}
