// SPDX-License-Identifier: GPL-2.0

//! Slips of the pen in the nodes around the panel, which the kernel passes over without a word.

mod common;

use auo_check::check;
use common::{expect::*, *};

const SN65: &str = "ti-sn65dsi86";
const CHIP: &str = "/i2c/bridge@2c";

/// Expects this severity, node and rule among all that is said, with `fix` in its fix.
#[track_caller]
fn among(model: &str, changes: &str, head: [&str; 3], fix: &str) {
    let report = check(&board(model, changes)).unwrap();
    let findings = report.findings.iter().map(|it| (it.severity.name(), it));
    let mut all = findings.chain(report.advice.iter().map(|it| ("advice", it)));
    assert!(
        all.any(|(word, it)| [word, &it.node, it.rule] == head && it.fix.contains(fix)),
        "{changes}: {report:#?}"
    );
}

#[test]
fn a_letter_too_few_too_many_or_swapped() {
    for wrong in [
        "enable-ative-high",
        "enable-activve-high",
        "enable-acitve-high",
    ] {
        let changes =
            without("lcd_3v3", &["enable-active-high"]) + &set("lcd_3v3", &format!("{wrong};"));
        let head = ["note", "/regulator-lcd", "misspelt"];
        among(XW04, &changes, head, "rename it to enable-active-high");
    }

    let compatible = set("lcd_3v3", "compatible = \"regulator-fxed\";");
    let head = ["note", "/regulator-lcd", "misspelt"];
    among(XW04, &compatible, head, "\"regulator-fixed\"");
}

#[test]
fn other_names_are_no_slips() {
    for name in [
        "vdd-supply",
        "vin1-supply",
        "pvin-supply",
        "enable-gpio",
        "ngpios",
    ] {
        let changes = set("bridge_1v2", &format!("{name} = <&bridge_3v3>;"));
        let found = findings(SN65, &changes);
        assert!(found.iter().all(|it| it.rule != "misspelt"), "{found:#?}");
    }
}

#[test]
fn a_node_without_a_compatible() {
    for (label, node) in [
        ("lcd_3v3", "/regulator-lcd"),
        ("backlight", "/backlight"),
        ("refclk", "/clock-19200000"),
        (&format!("{{{CHIP}}}"), CHIP),
    ] {
        let changes = without(label, &["compatible"]);
        among(
            SN65,
            &changes,
            ["error", node, "reference"],
            "add its compatible",
        );
    }

    let changes = without("panel", &["compatible"]);
    among(
        XW04,
        &changes,
        ["error", "/panel", "compatible"],
        "auo,MODEL",
    );
}

#[test]
fn a_fixed_clock_without_its_rate() {
    let changes = without("refclk", &["clock-frequency"]);
    let head = ["error", "/clock-19200000", "reference"];
    among(SN65, &changes, head, "add clock-frequency");
}

#[test]
fn a_port_whose_name_and_number_differ() {
    let port = format!("{CHIP}/ports/port@0");
    let changes = set(&format!("{{{port}}}"), "reg = <2>;");
    among(SN65, &changes, ["advice", &port, "binding"], "reg = <0>");
}

#[test]
fn pins_of_a_disabled_multiplexer() {
    let changes = "/ { mux { status = \"disabled\"; pads: pads { }; }; };".to_owned()
        + &set("lcd_3v3", "pinctrl-0 = <&pads>;");
    among(
        XW04,
        &changes,
        ["error", "/regulator-lcd", "reference"],
        "okay",
    );
}

#[test]
fn a_slow_bus_to_the_sn65dsi83() {
    let chip = "&i2c1 { bridge@2c { compatible = \"ti,sn65dsi83\"; reg = <0x2c>; ports {
            #address-cells = <1>; #size-cells = <0>;
            port@2 { reg = <2>; out: endpoint { remote-endpoint = <&panel_in>; }; };
        }; }; };
        &panel_in { remote-endpoint = <&out>; };
        &lvds_out { /delete-property/ remote-endpoint; };";
    among(XW04, chip, ["advice", "/i2c", "host"], "<400000>");

    let fast = chip.to_owned() + &set("i2c1", "clock-frequency = <400000>;");
    let advice = check(&board(XW04, &fast)).unwrap().advice;
    assert!(advice.iter().all(|it| it.node != "/i2c"), "{advice:#?}");
}

#[test]
fn a_fixed_regulator_that_does_not_bind() {
    for (label, node) in [
        ("bridge_1v8", "/regulator-bridge-io"),
        ("lcd_3v3", "/regulator-lcd"),
    ] {
        for property in [
            "regulator-name",
            "regulator-min-microvolt",
            "regulator-max-microvolt",
        ] {
            let changes = without(label, &[property]);
            among(SN65, &changes, ["error", node, "reference"], property);
        }
    }
}
