// SPDX-License-Identifier: GPL-2.0

//! Device trees: wrong ones, and ones whose providers arrive late.

use crate::LIGHT;
use auo_qemu::*;

fn untouched(trace: &Trace, until: &str) {
    let mut edges = trace.between("@probe", until);
    edges.retain(|edge| !edge.starts_with('@'));
    assert_eq!(edges, [""; 0]);
}

pub fn right_and_wrong() -> Vec<Case> {
    let rotated = |degrees: u32, side: &'static str| {
        let board = Board::new(EW01).panel(&format!("rotation = <{degrees}>;"));
        board
            .case(side, "load\nmodes = modes")
            .check(move |outcome| assert_eq!(outcome.fields("modes").get("orientation"), side))
    };
    let wrong = |board: Board, properties: &str, message: &str| {
        let case = board.panel(properties).case(properties, LIGHT);
        case.logs(message)
    };
    let mapped = |case: Case, format: &'static str| {
        case.check(move |outcome| assert_eq!(outcome.fields("modes").get("bus_format"), format))
    };
    let disabled = |model, label: &str, property: &str| {
        let board = Board::new(model).node(label, "status = \"disabled\";");
        let case = board.case(format!("{label} is disabled"), LIGHT);
        case.logs(format!("{property}: expected a node that is enabled"))
    };
    let wrong_link = Board::new(HAN02)
        .panel("compatible = \"auo,b133ew01-v9\";")
        .case(
            "an LVDS panel on an AUX bus",
            "load, expect !bound, mark done",
        )
        .logs("compatible: expected an eDP panel under aux-bus")
        .logs("failed with error -22")
        .check(|outcome| untouched(outcome.trace(), "@done"));
    let jeida_24 = Board::new(XW04).panel("data-mapping = \"jeida-24\";");
    let (lvds, edp) = (|| Board::new(XW04), || Board::new(HAN02));

    vec![
        rotated(0, "Normal"),
        rotated(90, "Right Side Up"),
        rotated(180, "Upside Down"),
        rotated(270, "Left Side Up"),
        wrong(
            lvds(),
            "rotation = <45>;",
            "rotation: expected 0, 90, 180 or 270",
        ),
        wrong(
            edp(),
            "rotation = \"ninety\";",
            "rotation: expected 0, 90, 180 or 270",
        ),
        wrong_link,
        mapped(jeida_24.case("jeida-24", LIGHT), "0x1012"),
        mapped(
            wrong(
                lvds(),
                "data-mapping = \"vesa-24\";",
                "data-mapping: expected \"jeida-18\"",
            ),
            "0x1010",
        ),
        disabled(EW01, "ddc", "ddc-i2c-bus"),
        disabled(EW01, "edid_vdd", "edid-supply").logs("EDID absent"),
        disabled(HAB01, "touch_vdd", "touch-supply"),
        wrong(
            lvds(),
            "dcr-gpios = <&gpio LINE_PWM 0>;",
            "cannot get dcr-gpios",
        ),
        wrong(
            lvds(),
            "hpd-gpios = <&gpio LINE_HPD 0>;",
            "hpd-gpios: expected only on an eDP panel",
        ),
        wrong(
            edp(),
            "no-hpd; hpd-gpios = <&gpio LINE_HPD 0>;",
            "no-hpd: expected either it or hpd-gpios",
        ),
        wrong(
            edp(),
            "hpd-absent-delay-ms = <200000>;",
            "hpd-absent-delay-ms: expected one cell of at most 2000 ms",
        ),
    ]
}

/// `reason` is what `devices_deferred` must say about the panel.
fn late(model: &'static str, label: &str, reason: &'static str) -> Case {
    let script = format!(
        "
        load, expect !bound
        deferred = sh grep -E '^(aux-$BOARD:display|$BOARD:panel)' /sys/kernel/debug/devices_deferred
        mark arrives, set arrived 1, bind {}
        on, expect lit
        ",
        label.replace('_', "-")
    );

    Board::new(model)
        .node(label, "late;")
        .case(format!("{label} is late"), script)
        .check(move |outcome| {
            assert!(
                outcome.text("deferred").contains(reason),
                "{}",
                outcome.text("deferred")
            );
            let trace = outcome.trace();
            assert!(["supply", "edid_vdd", "vled", "touch_vdd"]
                .iter()
                .flat_map(|rail| trace.rises(rail))
                .all(|rise| rise > trace.first("@arrives")));
        })
}

/// Without the kernel's own ordering of devices, it is the driver that defers.
pub fn late_providers() -> Vec<Case> {
    vec![
        late(HAN02, "vdd", "cannot get power-supply"),
        late(XW04, "vled", "cannot get backlight-supply"),
        late(EW01, "edid_vdd", "cannot get edid-supply"),
        late(HAB01, "touch_vdd", "cannot get touch-supply"),
        late(HAN02, "pwm", "cannot get backlight"),
        late(HAB01, "gpio", "cannot get"),
        late(EW04, "ddc", "cannot get ddc-i2c-bus"),
    ]
}

/// For a kernel that has the driver built in, and `panel_auo.edid_policy=ignore` on its command line.
pub fn built_in() -> Vec<Case> {
    let script = "
        sh test ! -e /sys/module/panel_auo/initstate
        on, expect lit
        ignored = status
        write /sys/module/panel_auo/parameters/edid_policy warn
        unbind display, unbind panel, bind panel, bind display, on, expect lit
        read = status
        unbind display, unbind panel
    ";
    vec![Board::new(XW04)
        .case("its parameter", script)
        .check(|outcome| {
            assert!(outcome.fields("ignored").get("reason").contains("ignore"));
            assert_eq!(outcome.fields("read").get("verdict"), "match");
        })]
}
