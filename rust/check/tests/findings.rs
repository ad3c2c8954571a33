// SPDX-License-Identifier: GPL-2.0

//! Each finding, on an example board with one thing changed, and each limit on its bound.

mod common;

use auo_check::{check, Finding};
use auo_core::panels;
use common::{expect::*, *};

fn period(ns: u32) -> String {
    set("backlight", &format!("pwms = <&pwm1 0 {ns} 0>;"))
}

fn levels(table: &str, steps: u32) -> String {
    set(
        "backlight",
        &format!("brightness-levels = <{table}>; num-interpolated-steps = <{steps}>;"),
    )
}

#[test]
fn every_panel_has_an_example_without_a_finding() {
    for panel in panels::ALL {
        let report = check(&board(panel.model, "")).unwrap();
        assert_eq!([report.findings, report.advice].concat(), []);
        assert_eq!(report.panels.len(), 1);
        assert_eq!(report.panels[0].compatible, format!("auo,{}", panel.model));
    }
}

#[test]
fn the_other_examples_have_no_finding() {
    silent("lvds-codec", "");
    silent("panel-lvds", "");
    silent("ti-sn65dsi86", "");
}

#[test]
fn vdd() {
    let head = ["error", "/regulator-lcd", "vdd"];
    for panel in panels::ALL {
        clean(
            panel.model,
            &(volts("lcd_3v3", 3_000_000, 3_600_000) + &adjustable("lcd_3v3")),
        );
        one(
            panel.model,
            &volts("lcd_3v3", 5_000_000, 5_000_000),
            head,
            [
                "VDD is 5 V, but the datasheet allows 3 to 3.6 V",
                "within 3000000 and 3600000",
            ],
        );
    }
    one(
        EW01,
        &volts("lcd_3v3", 2_999_999, 3_300_000),
        head,
        ["from 2.999999 to 3.3 V", "regulator-min-microvolt"],
    );
    one(
        EW01,
        &volts("lcd_3v3", 3_300_000, 3_600_001),
        head,
        ["to 3.600001 V", "regulator-max-microvolt"],
    );
}

#[test]
fn vdd_that_is_not_given() {
    let switch = without(
        "lcd_3v3",
        &["regulator-min-microvolt", "regulator-max-microvolt"],
    );
    let fed_by = |label| switch.clone() + &set("lcd_3v3", &format!("vin-supply = <&{label}>;"));
    let unknown = ["note", "/regulator-lcd", "vdd"];

    one(
        EW01,
        &switch,
        unknown,
        ["is not given", "regulator-min-microvolt"],
    );
    clean(EW01, &fed_by("edid_3v3"));
    clean(EW01, &set("lcd_3v3", "vin-supply = <&led_12v>;"));
    one(
        EW01,
        &fed_by("touch_5v"),
        ["error", "/regulator-touch", "vdd"],
        ["VDD is 5 V", ""],
    );
    one(
        EW01,
        &without("panel", &["power-supply"]),
        ["note", "/panel", "vdd"],
        ["nothing switches VDD", "add power-supply"],
    );
}

#[test]
fn other_supplies() {
    for (model, label, node, rule, [min, max]) in [
        (
            EW04,
            "edid_3v3",
            "/regulator-edid",
            "edid-voltage",
            [3_000_000, 3_600_000],
        ),
        (
            XW04,
            "led_12v",
            "/regulator-led",
            "led-voltage",
            [6_000_000, 21_000_000],
        ),
        (
            HAN02,
            "led_12v",
            "/regulator-led",
            "led-voltage",
            [5_000_000, 21_000_000],
        ),
        (
            HAB01,
            "led_12v",
            "/regulator-led",
            "led-voltage",
            [5_000_000, 21_000_000],
        ),
        (
            HAB01,
            "touch_5v",
            "/regulator-touch",
            "touch-voltage",
            [4_500_000, 5_500_000],
        ),
    ] {
        clean(model, &(volts(label, min, max) + &adjustable(label)));
        for wrong in [min - 1, max + 1] {
            one(
                model,
                &volts(label, wrong, wrong),
                ["error", node, rule],
                ["the datasheet allows", &format!("{min} and {max}")],
            );
        }
    }
}

#[test]
fn pwm_frequency() {
    let head = ["error", "/backlight", "pwm-frequency"];
    for (model, shortest, longest) in [
        (EW04, 50_000, 10_000_000),
        (HAN02, 100_000, 5_000_000),
        (HAB01, 100_000, 5_000_000),
    ] {
        for (right, wrong) in [(shortest, shortest - 1), (longest, longest + 1)] {
            clean(model, &period(right));
            one(
                model,
                &period(wrong),
                head,
                [
                    &format!("{wrong} ns"),
                    &format!("{shortest} to {longest} ns"),
                ],
            );
        }
    }
    one(
        HAN02,
        &period(40_000),
        head,
        [
            "25000.0 Hz, but the datasheet allows 200 to 10000 Hz",
            "pwms",
        ],
    );
    clean(EW01, &period(1000));
    clean(XW04, &period(1000));
}

#[test]
fn pwm_specifiers_of_other_lengths() {
    let cells = |count, cells| {
        set("pwm1", &format!("#pwm-cells = <{count}>;"))
            + &set("backlight", &format!("pwms = <&pwm1 {cells}>;"))
    };
    clean(HAN02, &cells(1, "1000000"));
    clean(HAN02, &cells(2, "3 1000000"));
    one(
        HAN02,
        &cells(1, "50000"),
        ["error", "/backlight", "pwm-frequency"],
        ["20000.0 Hz", ""],
    );

    let channel_only = cells(1, "1") + &set("pwm1", "compatible = \"google,cros-ec-pwm\";");
    for unknown in [channel_only, period(0)] {
        one(
            HAN02,
            &unknown,
            ["note", "/backlight", "pwm-frequency"],
            ["no period", "100000 to 5000000 ns"],
        );
    }
}

#[test]
fn least_duty() {
    let head = ["error", "/backlight", "least-duty"];
    for model in [EW04, XW04, HAN02, HAB01] {
        clean(model, &levels("0 50 1000", 0));
        one(
            model,
            &levels("0 49 1000", 0),
            head,
            [
                "a duty of 4.9 %, but the datasheet's least is 5 %",
                "<5 100>",
            ],
        );
    }
    clean(EW01, &levels("0 1 1000", 0));
    one(
        HAN02,
        &without("backlight", &["brightness-levels"]),
        head,
        ["without brightness-levels", "<5 100>"],
    );

    // Brightness 0 is off, and the steps between levels count.
    clean(HAN02, &levels("1 5 100", 0));
    clean(HAN02, &levels("0 100", 20));
    clean(HAN02, &levels("100 95 0", 0));
    for (table, steps, duty) in [
        ("0 100", 21, "4 %"),
        ("0 255", 1000, "0.39 %"),
        ("0 0 2 100", 1, "2 %"),
        ("100 99 0", 0, "1 %"),
        ("9 50 3 100", 0, "3 %"),
    ] {
        one(HAN02, &levels(table, steps), head, [duty, ""]);
    }
}

#[test]
fn hab01_dims_further_below_1_khz() {
    let head = ["error", "/backlight", "least-duty"];
    clean(HAB01, &(levels("0 1 100", 0) + &period(1_000_001)));
    one(
        HAB01,
        &(levels("0 1 100", 0) + &period(1_000_000)),
        head,
        ["least is 5 %", ""],
    );
    one(
        HAB01,
        &(levels("0 1 101", 0) + &period(1_000_001)),
        head,
        ["least is 1 %", "<1 100>"],
    );
    one(
        HAN02,
        &(levels("0 1 100", 0) + &period(1_000_001)),
        head,
        ["least is 5 %", ""],
    );
}

#[test]
fn a_fix_for_the_pwm_keeps_the_rest_right() {
    let head = ["error", "/backlight", "least-duty"];
    one(
        HAN02,
        &levels("100 99 0", 0),
        head,
        ["1 %", "<100 95 90 80 60 30 0>"],
    );
    clean(HAN02, &levels("100 95 90 80 60 30 0", 0));

    let too_slow = levels("0 1 100", 0) + &period(6_000_000);
    one(
        HAB01,
        &too_slow,
        ["error", "/backlight", "pwm-frequency"],
        ["166.7 Hz", "1000001 to 5000000 ns"],
    );

    let either = levels("0 1 1000", 0)
        + &period(2_000_000)
        + &set("panel", "compatible = \"auo,b133-edp\";");
    let fixes = Vec::from_iter(
        findings(HAN02, &either)
            .into_iter()
            .map(|finding| finding.fix),
    );
    assert!(fixes.len() == 2 && fixes[0] == fixes[1], "{fixes:?}");
}

#[test]
fn what_pwm_backlight_needs_to_bind() {
    one(
        HAN02,
        &without("backlight", &["pwms"]),
        ["error", "/backlight", "reference"],
        ["no pwms", "add pwms"],
    );
    let head = ["error", "/backlight", "backlight"];
    one(
        HAN02,
        &without("backlight", &["default-brightness-level"]),
        head,
        ["does not bind", "add default-brightness-level"],
    );
    one(EW01, &levels("100", 9), head, ["one level", "add a level"]);
}

#[test]
fn a_default_brightness_that_is_dark() {
    for (table, steps, default, is_dark) in [
        ("5 100", 95, 0, true),
        ("0 0 10 100", 0, 1, true),
        ("0 0 10 100", 0, 2, false),
        ("0 2 100", 10, 4, true),
        ("0 2 100", 10, 5, false),
        ("100 100 0", 0, 1, true),
        ("100 0", 0, 7, false),
    ] {
        let changes = levels(table, steps)
            + &set(
                "backlight",
                &format!("default-brightness-level = <{default}>;"),
            );
        let said = findings(EW01, &changes);
        assert!(said.iter().all(|it| it.problem.contains("stays dark")));
        assert_eq!(said.len(), usize::from(is_dark), "{changes}");
    }
}

#[test]
fn the_led_supply_on_the_backlight() {
    let both = set("backlight", "power-supply = <&led_12v>;");
    let moved = both.clone() + &without("panel", &["backlight-supply"]);

    for (model, panel) in [(XW04, "/panel"), (HAN02, EDP_PANEL), (HAB01, EDP_PANEL)] {
        clean(model, &both);
        one(
            model,
            &moved,
            ["error", "/backlight", "led-supply"],
            [
                "must come first",
                &format!("to {panel} as backlight-supply"),
            ],
        );
    }
    clean(HAN02, &(moved + &set("led_12v", "regulator-always-on;")));
    clean(HAN02, &set("backlight", "power-supply = <&edid_3v3>;"));
    clean(EW04, &both);
}

#[test]
fn pwm_delays() {
    let head = ["error", "/backlight", "pwm-delay"];
    for property in ["post-pwm-on-delay-ms", "pwm-off-delay-ms"] {
        let delay = |ms: u32| set("backlight", &format!("{property} = <{ms}>;"));
        let fix = format!("set {property} = <10>");
        for model in [HAN02, HAB01] {
            one(
                model,
                &without("backlight", &[property]),
                head,
                [&format!("{property} is missing"), &fix],
            );
            one(model, &delay(9), head, ["is 9", &fix]);
            clean(model, &delay(180));
        }
        for short in [delay(9), without("backlight", &[property])] {
            let head = ["/backlight", "pwm-delay"];
            advised(XW04, &short, head, ["a related panel asks for 10 ms", &fix]);
        }
        silent(XW04, &delay(180));
        one(XW04, &delay(181), head, ["for 0 to 180 ms", &fix]);
        clean(HAN02, &delay(181));
    }
    one(
        HAN02,
        &without("backlight", &["enable-gpios"]),
        ["note", "/backlight", "pwm-delay"],
        ["no enable-gpios", "LED enable pin"],
    );
}

#[test]
fn the_xw04_gets_advice_on_the_frequency_of_a_related_panel() {
    let period = |ns: u32| set("backlight", &format!("pwms = <&pwm1 0 {ns} 0>;"));
    for ns in [909_091, 1_111_111] {
        silent(XW04, &period(ns));
    }
    for ns in [909_090, 1_111_112] {
        let head = ["/backlight", "pwm-frequency"];
        advised(XW04, &period(ns), head, ["900 to 1100 Hz", "909091 to"]);
    }
}

#[test]
fn another_kind_of_backlight() {
    one(
        HAN02,
        &set("backlight", "compatible = \"led-backlight\";"),
        ["note", "/backlight", "backlight"],
        ["no pwm-backlight", "datasheet"],
    );
    let none = without("panel", &["backlight"]) + &set("backlight", "status = \"disabled\";");
    clean(HAN02, &none);
}

#[test]
fn data_mapping() {
    let mapping = |name| set("panel", &format!("data-mapping = \"{name}\";"));
    clean(XW04, &mapping("jeida-18"));
    clean(XW04, &mapping("jeida-24"));
    for wrong in ["vesa-24", "jeida-30", ""] {
        one(
            XW04,
            &mapping(wrong),
            ["error", "/panel", "data-mapping"],
            ["18 bits", "\"jeida-18\""],
        );
    }
    one(
        HAN02,
        &mapping("jeida-18"),
        ["error", EDP_PANEL, "data-mapping"],
        ["eDP", "remove"],
    );
}

#[test]
fn timing() {
    let timing = |khz: u32| {
        let node = format!(
            "panel-timing {{ clock-frequency = <{khz}000>;
                hactive = <1366>; hfront-porch = <48>; hsync-len = <32>; hback-porch = <5 10 20>;
                vactive = <768>; vfront-porch = <3>; vsync-len = <6>; vback-porch = <16>; }};"
        );
        set("panel", &node)
    };
    let head = ["error", "/panel/panel-timing", "timing"];

    clean(XW04, &timing(65_000));
    clean(
        XW04,
        &set("panel", "panel-timing { status = \"disabled\"; };"),
    );
    one(
        XW04,
        &timing(64_999),
        head,
        [
            "is 64999, but must be at least 65000",
            "auo-panel show b133xw04-v2",
        ],
    );
    one(
        EW01,
        &timing(70_000),
        head,
        ["hactive is 1366, but must be 1280", ""],
    );
    one(
        XW04,
        &set("panel", "display-timings { };"),
        ["note", "/panel/display-timings", "timing"],
        ["does not read", "panel-timing"],
    );
}

#[test]
fn hpd() {
    let no_pin = without("panel", &["hpd-gpios"]);
    let head = ["error", EDP_PANEL, "hpd"];
    clean(HAN02, &no_pin);

    for (blind, severity) in [
        ("no-hpd;", "error"),
        ("force-hpd;", "note"),
        (
            "compatible = \"ti,sn65dsi86\"; no-hpd; port { reg = <1>; };",
            "note",
        ),
    ] {
        let blind = set("edp", blind) + EXCERPT;
        clean(HAN02, &blind);
        clean(
            HAN02,
            &format!("{blind}{no_pin}{}", set("panel", "no-hpd;")),
        );
        one(
            HAN02,
            &(blind + &no_pin),
            [severity, EDP_PANEL, "hpd"],
            [
                "no source of HPD: the panel has no hpd-gpios, and /edp does not",
                "add hpd-gpios",
            ],
        );
    }

    let platform = set(
        "panel",
        "compatible = \"auo,b133han02.3\"; /delete-property/ edid-supply;",
    );
    one(
        XW04,
        &platform,
        ["note", "/panel", "hpd"],
        ["on no aux-bus, so the driver waits 200 ms", "no-hpd"],
    );

    clean(HAN02, &set("panel", "hpd-absent-delay-ms = <200>;"));
    one(
        HAN02,
        &set("panel", "hpd-absent-delay-ms = <199>;"),
        head,
        ["may take 200 ms", "remove"],
    );
}

#[test]
fn what_the_driver_refuses() {
    for (model, node, properties, texts) in [
        (
            EW01,
            "/panel",
            "rotation = <45>;",
            ["0, 90, 180 or 270", "correct rotation"],
        ),
        (
            EW01,
            "/panel",
            "hpd-gpios = <&gpio1 2 0>;",
            ["only on an eDP panel", "remove hpd-gpios"],
        ),
        (
            HAN02,
            EDP_PANEL,
            "no-hpd;",
            ["both are given", "remove no-hpd"],
        ),
        (
            HAN02,
            EDP_PANEL,
            "hpd-reliable-delay-ms = <2001>;",
            ["at most 2000 ms", "correct"],
        ),
        (
            HAN02,
            EDP_PANEL,
            "compatible = \"auo,b133xw04-v2\"; /delete-property/ hpd-gpios;",
            ["this one is LVDS", "out of aux-bus"],
        ),
    ] {
        one(
            model,
            &set("panel", properties),
            ["error", node, "property"],
            texts,
        );
    }
}

#[test]
fn references() {
    let disabled = |label| set(label, "status = \"disabled\";");
    one(
        EW01,
        &set("panel", "power-supply = <0x999>;"),
        ["error", "/panel", "reference"],
        ["power-supply refers to no node", "label"],
    );
    one(
        EW01,
        &disabled("i2c1"),
        ["error", "/panel", "reference"],
        ["ddc-i2c-bus needs /i2c, which is disabled", "okay"],
    );
    one(
        EW01,
        &disabled("pwm1"),
        ["error", "/backlight", "reference"],
        ["pwms needs /pwm", "okay"],
    );
    clean(EW01, &set("pwm1", "status = \"okay\";"));
}

#[test]
fn a_generic_compatible_is_held_to_what_its_models_share() {
    let generic =
        |changes: &str| set("panel", "compatible = \"acme,lcd\", \"auo,b133-lvds\";") + changes;

    clean(XW04, &generic(""));
    one(
        XW04,
        &generic(&volts("lcd_3v3", 1_800_000, 1_800_000)),
        ["error", "/regulator-lcd", "vdd"],
        ["VDD is 1.8 V", ""],
    );
    one(
        XW04,
        &generic(&period(40_000)),
        ["note", "/backlight", "pwm-frequency"],
        ["with a B133EW04 V1, the PWM", ""],
    );
    one(
        XW04,
        &generic(&without("panel", &["ddc-i2c-bus"])),
        ["error", "/panel", "edid-bus"],
        ["without an EDID", "add ddc-i2c-bus"],
    );
    clean(XW04, &without("panel", &["ddc-i2c-bus"]));
}

#[test]
fn a_tree_without_a_usable_panel() {
    let rules =
        |changes: &str| Vec::from_iter(findings(HAN02, changes).iter().map(Finding::to_string));
    let none =
        "error: /: no enabled node is one of the supported panels [no-panel]\n  fix: add the";

    for (changes, first) in [
        (
            set("edp", "status = \"disabled\";"),
            "note: /edp/aux-bus/panel: not checked, as /edp is disabled [disabled]",
        ),
        (
            set("panel", "compatible = \"auo,B133HAN02-3\";"),
            "[compatible]\n  fix: spell it \"auo,b133han02.3\"",
        ),
    ] {
        let found = rules(&changes);
        assert!(
            found.len() == 2 && found[0].contains(first) && found[1].starts_with(none),
            "{found:#?}"
        );
    }
}

#[test]
fn each_of_two_panels_is_checked() {
    let second = "/ { second { compatible = \"auo,b133ew04-v1\"; power-supply = <&touch_5v>; }; };";
    let report = check(&board(HAN02, second)).unwrap();
    let nodes = Vec::from_iter(report.panels.iter().map(|panel| &panel.node));
    assert_eq!(nodes, [EDP_PANEL, "/second"]);
    let rules = report.findings.iter().map(|it| (it.rule, &*it.node));
    assert!(rules.eq([("vdd", "/regulator-touch"), ("graph", "/second")]));
}
