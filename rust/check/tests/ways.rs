// SPDX-License-Identifier: GPL-2.0

//! Trees in which the kernel would find no panel, or the wrong EDID, or make the wrong clock.

mod common;

use std::fs;

use auo_check::{check, Report};
use auo_core::neighbours::drivers::{self, Need};
use common::{expect::*, *};

const DISABLED: &str = "status = \"disabled\";";
const SN65: &str = "ti-sn65dsi86";
const CHIP: &str = "{/i2c/bridge@2c}";
const CHIP_IN: &str = "/i2c/bridge@2c/ports/port@0/endpoint";

fn case(name: &str, changes: &str) -> Report {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/cases");
    let source = fs::read_to_string(format!("{folder}/check-{name}.dts")).unwrap();
    check(&dtc(&(source + changes))).unwrap()
}

/// The severity, rule and node of each finding, and then of each piece of advice.
fn heads(report: &Report) -> Vec<String> {
    let findings = report.findings.iter().map(|it| (it.severity.name(), it));
    let all = findings.chain(report.advice.iter().map(|it| ("advice", it)));
    all.map(|(word, it)| format!("{word} {} {}", it.rule, it.node))
        .collect()
}

#[test]
fn the_cases() {
    let lanes = set("in", "data-lanes = <1 2 3 4>;");
    for (name, changes, expected) in [
        (
            "port-for-endpoint",
            "",
            &["error graph /lvds/ports/port@1"][..],
        ),
        (
            "bridge-without-lanes",
            "",
            &["error bridge /bridge/ports/port@0/endpoint"],
        ),
        ("bridge-without-lanes", &lanes, &[]),
        (
            "shared-ddc",
            "",
            &["note shared-ddc /panel", "advice pin-4 /panel"],
        ),
        ("logicvc", "", &["advice host /controller"]),
        ("jeida-24", "", &[]),
    ] {
        // These small trees leave out much that a board would have.
        let mut found = heads(&case(name, changes));
        found.retain(|it| {
            !it.starts_with("advice edid-bus") && !it.starts_with("advice led-supply")
        });
        assert_eq!(found, expected, "{name}");
    }
}

#[test]
fn each_link_joins_two_enabled_endpoints_that_name_each_other() {
    let unlinked = |label| without(label, &["remote-endpoint"]);
    let to = |label, path| set(label, &format!("remote-endpoint = <&{{{path}}}>;"));
    let panel = "/i2c/bridge@2c/aux-bus/panel";

    for (changes, node, problem) in [
        (unlinked("dsi_out"), "/dsi/port/endpoint", "does not name"),
        (unlinked("bridge_in"), CHIP_IN, "does not name"),
        (
            unlinked("panel_in"),
            &format!("{panel}/port/endpoint"),
            "does not name",
        ),
        (
            unlinked("dsi_out") + &unlinked("bridge_in"),
            "/i2c/bridge@2c",
            "nothing is linked",
        ),
        (
            unlinked("bridge_out") + &unlinked("panel_in"),
            panel,
            "none finds it",
        ),
        (
            to("bridge_in", "/dsi/port"),
            "/dsi/port",
            "ends at this port",
        ),
        (to("bridge_in", "/dsi"), "/dsi", "ends at this node"),
        (
            unlinked("panel_in") + &to("bridge_out", panel),
            panel,
            "ends at this node",
        ),
        (
            set("dsi_out", DISABLED),
            panel,
            "/dsi/port/endpoint, which is disabled",
        ),
        (
            set("panel_in", DISABLED),
            panel,
            "endpoint, which is disabled",
        ),
    ] {
        one(SN65, &changes, ["error", node, "graph"], [problem, ""]);
    }
}

#[test]
fn the_way_is_followed_through_a_dsi_host() {
    let fed = set("{/dsi}", "port { reg = <1>; }; port@0 { reg = <0>; dsi_in: endpoint { remote-endpoint = <&dpi_out>; }; };")
        + &set("dpi_out", "remote-endpoint = <&dsi_in>;");
    silent(SN65, &fed);
    let found = findings(SN65, &(fed + &set("{/dpi}", DISABLED)));
    assert!(found[0].problem.contains("/dpi, which is disabled"));
}

#[test]
fn a_touch_controller_is_no_display_controller() {
    let changes = without("lvds_out", &["remote-endpoint"])
        + &set("panel", "/delete-node/ port;")
        + &set("i2c1", "touch { panel = <&panel>; };");
    one(
        XW04,
        &changes,
        ["error", "/panel", "graph"],
        ["none finds it", "port"],
    );
}

/// The findings of the rule `bridge` on a board with `driver`, whose output is on port `output`.
fn bridge(driver: &drivers::Driver, output: u32, lacking: Option<Need>) -> Vec<String> {
    let (mut own, mut lanes) = (String::new(), "");
    for &need in driver.needs.iter().filter(|&&need| Some(need) != lacking) {
        match need {
            Need::I2c => own += "reg = <0x2c>;",
            Need::Pin(stem) => own += &format!("{stem}-gpios = <&gpio1 {} 0>;", 100 + own.len()),
            Need::Clock(name) => own += &format!("clocks = <&refclk>; clock-names = {name:?};"),
            Need::Property(name) => own += &format!("{name} = <1>;"),
            Need::Lanes | Need::LanesAtEitherEnd => lanes = "data-lanes = <1 2>;",
            _ => (),
        }
    }
    let (model, old) = match driver.sends.unwrap().name() {
        "LVDS" => (XW04, "lvds_out"),
        _ => (HAN02, "edp_out"),
    };
    let (name, input) = (driver.compatible, driver.inputs[0]);
    let chip = format!(
        "chip {{ compatible = {name:?}; {own}
            port@a {{ reg = <{input}>; in: endpoint {{ {lanes} remote-endpoint = <&dsi_out>; }}; }};
            port@b {{ reg = <{output}>; out: endpoint {{ remote-endpoint = <&panel_in>; }}; }}; }};"
    );
    let changes = set("i2c1", &chip)
        + &without(old, &["remote-endpoint"])
        + &set("dsi_out", "remote-endpoint = <&in>;")
        + &set("panel_in", "remote-endpoint = <&out>;");
    let errors = findings(model, &changes)
        .into_iter()
        .filter(|it| it.rule != "data-mapping");
    errors
        .map(|it| format!("{} {}", it.rule, it.problem))
        .collect()
}

#[test]
fn each_known_bridge_gets_what_it_needs() {
    for driver in drivers::ALL.iter().filter(|it| !it.is_on_chip) {
        let (name, output) = (driver.compatible, driver.outputs[0]);
        assert_eq!(bridge(driver, output, None), [""; 0], "{name:?}");

        let misplaced = bridge(driver, 7, None);
        assert!(misplaced[0].contains(&format!("port@{output}")), "{name:?}");
        for &need in driver.needs.iter().filter(|&&need| need != Need::Input) {
            let found = bridge(driver, output, Some(need));
            assert!(
                matches!(&found[..], [only] if only.contains("does not bind without")),
                "{name:?} {need:?} {found:?}"
            );
        }
    }
}

#[test]
fn what_a_bridge_refers_to_is_there() {
    one(
        SN65,
        &set("refclk", DISABLED),
        ["error", "/i2c/bridge@2c", "reference"],
        ["clocks needs", "okay"],
    );
    one(
        SN65,
        &set(CHIP, "vcc-supply = <&gpio1>;"),
        ["error", "/i2c/bridge@2c", "reference"],
        ["no regulator", "label"],
    );
    one(
        SN65,
        &set("refclk", "clock-frequency = <25000000>;"),
        ["error", "/i2c/bridge@2c", "bridge"],
        ["25000000 Hz", "19.2"],
    );
}

#[test]
fn what_else_is_on_the_ddc_bus() {
    let head = ["note", "/panel", "shared-ddc"];
    let eeprom = |more| set("i2c1", &format!("eeprom@50 {{ reg = <0x50>; {more} }};"));
    one(
        XW04,
        &eeprom(""),
        head,
        ["/i2c/eeprom@50", "bus of its own"],
    );
    silent(XW04, &eeprom(DISABLED));
    silent(XW04, &set("{/lvds}", "ddc-i2c-bus = <&i2c1>;"));
    one(
        XW04,
        &set("{/dpi}", "ddc = <&i2c1>;"),
        head,
        ["also reaches /dpi", "bus of its own"],
    );

    let branch = set("i2c1", "mux@70 { reg = <0x70>; branch: i2c@0 { }; };")
        + &set("panel", "ddc-i2c-bus = <&branch>;");
    one(XW04, &(branch + &eeprom("")), head, ["/i2c/eeprom@50", ""]);
}

#[test]
fn a_raspberry_pi_rounds_the_clock_up() {
    let pi = |model: &str, lanes: &str| {
        let changes = set("{/dsi}", "compatible = \"brcm,bcm2711-dsi1\";")
            + &set("in", &format!("data-lanes = <{lanes}>;"))
            + &set("{/panel}", &format!("compatible = \"auo,{model}\";"));
        let report = case("bridge-without-lanes", &changes);
        let all = report.findings.iter().chain(&report.advice);
        String::from_iter(all.filter(|it| it.rule == "clock").map(ToString::to_string))
    };

    let too_fast = pi(EW04, "1 2 3 4");
    assert!(too_fast.starts_with("error") && too_fast.contains("72500 kHz to 83333 kHz"));
    assert!(too_fast.ends_with("clock-frequency = <71400000>"));
    assert!(pi(EW04, "1 2 3").contains("75000 kHz, with lines of 1472 clocks, which is within"));
    assert_eq!(pi(EW01, "1 2 3 4"), "");

    let edp = set("{/dsi}", "compatible = \"brcm,bcm2711-dsi1\";")
        + &set("panel", "compatible = \"auo,b133hab01.0\";");
    let head = ["error", "/i2c/bridge@2c/aux-bus/panel", "clock"];
    one(
        SN65,
        &edp,
        head,
        ["166666 kHz", "no clock that the host makes"],
    );
}

#[test]
fn a_timing_that_cannot_be_read_has_no_clock_to_judge() {
    let changes = set("{/dsi}", "compatible = \"brcm,bcm2711-dsi1\";")
        + &set("panel", "panel-timing { clock-frequency = <124900000>; };");
    let head = [
        "error",
        "/i2c/bridge@2c/aux-bus/panel/panel-timing",
        "timing",
    ];
    one(SN65, &changes, head, ["expected one cell", ""]);
}

#[test]
fn an_imx8mp_needs_seven_times_the_clock_from_its_pll() {
    let clocks = |pll_hz: u32| {
        let ldb = format!("compatible = \"fsl,imx8mp-ldb\"; assigned-clock-rates = <0 {pll_hz}>;");
        let report = case("jeida-24", &set("{/controller}", &ldb));
        report
            .findings
            .iter()
            .filter(|it| it.rule == "clock")
            .count()
    };
    assert_eq!([clocks(1_039_500_000), clocks(14 * 71_110_000)], [1, 0]);
}
