// SPDX-License-Identifier: GPL-2.0

//! Where the driver cannot know better, it gives the picture that the kernel's drivers give.

use crate::{firmware::LIT, SKIPPING};
use auo_qemu::{bench::Host, *};

fn never_dark(outcome: &Outcome) {
    let trace = outcome.trace();
    let done = trace.first("@done");
    assert!(trace.falls("lit").iter().all(|&at| at > done));
}

fn vdd_never_falls(outcome: &Outcome) {
    let trace = outcome.trace();
    assert!(trace.falls("vdd")[0] > trace.first("@done"));
}

pub fn firmwares_picture_stays() -> Vec<Case> {
    let lit = |board: Board| board.knob("firmware-on", LIT);
    let tegra = |name, board: Board, policy| {
        let script = format!(
            "load edid_policy={policy}, expect lit, sleep 3000, on, mark done\nstatus = status"
        );
        lit(board).case(name, script).check(move |outcome| {
            never_dark(outcome);
            let verdict = if policy == "ignore" {
                "absent"
            } else {
                "match"
            };
            assert_eq!(outcome.fields("status").get("verdict"), verdict);
        })
    };
    let generic = Host::Tegra
        .board(HAN02)
        .panel("compatible = \"auo,b133-edp\";");

    // pwm-backlight switches the light off for the sleep, and leaves its supply to us.
    let sleeps = |name, board: Board, start: &str| {
        let script = format!("load, {start}, suspend 3, expect lit, sleep 3000, expect lit");
        let script = script + "\nset arrived 1, try bind display, on, mark done";
        lit(board).case(name, script).check(vdd_never_falls)
    };
    let late = |model| Board::new(model).node("display", "late;");

    // It says that it is off when it finds its LED lit.
    let led = |name, board: Board, steps: &str| {
        let script = format!("modprobe -a leds-gpio led_bl, load, {steps}, on, mark done");
        let case = lit(board.with_led_backlight()).case(name, script);
        case.needs(Feature::OtherBacklights).check(never_dark)
    };
    let mapped = Board::new(HAN02).node("gpio", "memory-mapped;");
    let no_eeprom = Board::new(EW01)
        .pin_4_on()
        .knob("eeprom-nacks", 1_000_000)
        .with_led_backlight();
    let script = "modprobe -a leds-gpio led_bl, load, expect lit, on, mark done";
    let no_eeprom = lit(no_eeprom)
        .case("led-backlight and no EEPROM", script)
        .needs(Feature::OtherBacklights)
        .logs("EDID absent")
        .check(never_dark);

    vec![
        tegra("on Tegra", Host::Tegra.board(HAN02), "warn"),
        tegra("on Tegra, strict", Host::Tegra.board(HAB01), "strict"),
        tegra("on Tegra, ignored", Host::Tegra.board(HAN02), "ignore"),
        tegra("on Tegra, generic", generic, "warn"),
        sleeps("a suspend", late(EW01), "sleep 10"),
        sleeps("a suspend", late(HAN02).without_aux_bus(), "sleep 10"),
        sleeps(
            "a suspend past its end",
            Board::new(XW04),
            "modes, sleep 100",
        ),
        sleeps("a suspend on an AUX bus", Board::new(HAB01), "sleep 10"),
        led("led-backlight", Board::new(XW04), "sleep 3000"),
        led("led-backlight for long", Board::new(XW04), "sleep 40000"),
        // On a pin that sleeps it would switch the light later, and the video would end first.
        led("led-backlight for long", mapped, "sleep 40000"),
        no_eeprom,
    ]
}

pub fn the_edid_policy_costs_no_picture() -> Vec<Case> {
    let script = "load edid_policy=ignore, on, expect lit";
    let unread = |host: Host| {
        let case = host.board(HAN02).case(host.name(), script);
        case.check(|outcome| assert!(outcome.trace().rises("@eeprom-read").is_empty()))
    };
    // Here the EDID is the only source of modes.
    let generic = |model, link| {
        let board = Board::new(model).panel(&format!("compatible = \"auo,b133-{link}\";"));
        board.case("a generic compatible", script)
    };

    vec![
        unread(Host::Mediatek),
        unread(Host::Tegra),
        generic(EW04, "lvds"),
        generic(HAB01, "edp"),
    ]
}

/// `panel-edp` makes five tries, and makes them again whenever it is asked for the modes.
pub fn a_panel_is_not_given_up_early() -> Vec<Case> {
    let fifth = "load, on, off, sleep 1000, set hpd-skips 4, on, expect lit";
    let plugged_in = "load, set unplugged 0, on, expect lit";

    vec![
        Board::new(HAN02)
            .case("HPD at the fifth power-up", fifth)
            .violates(&["T3"]),
        Board::new(HAN02)
            .panel("compatible = \"auo,b133-edp\";")
            .knob("unplugged", 1)
            .case("a panel without modes comes late", plugged_in)
            .logs("EDID absent: no HPD")
            .violates(&["T3"]),
    ]
}

/// anx6345 reads the EDID itself. It is a bridge, and other such drivers own the DRM device.
pub fn a_host_that_never_asks_for_modes() -> Vec<Case> {
    let owner = Board::new(HAN02)
        .without_aux_bus()
        .manners(&["ENABLE_FIRST"]);
    let bridge = owner
        .clone()
        .node("board", "chip: chip { port { chip_out: endpoint {}; }; };")
        .node("panel_in", "remote-endpoint = <&chip_out>;")
        .node("display", "chip = <&chip>;");

    let cases = |(name, board): (&str, Board)| {
        let unbind = "load, on, unbind panel, expect !video";
        let again = "load, on, unbind display, bind display, on, unbind panel, expect !video";
        let suspend = "load, set arrived 1, bind display, on, suspend 3, expect lit";
        let sleeps = board.clone().node("vdd", "sleeps;");
        [
            board.clone().case(format!("{name}: unbinding"), unbind),
            board.case(format!("{name}: after its own rebinding"), again),
            sleeps
                .node("display", "late;")
                .case(format!("{name}: suspend"), suspend)
                .check(crate::power_management::wakes_at_once),
        ]
    };
    let all = [("the owner", owner), ("a bridge", bridge)].map(cases);
    let all = all
        .into_iter()
        .flatten()
        .map(|case| case.may_log(&SKIPPING));
    all.map(|case| case.may_violate(&["light-without-video", "T7"]))
        .collect()
}

/// The kernel warns if that happens in an asynchronous probe, where it can deadlock.
pub fn a_host_that_loads_a_module() -> Vec<Case> {
    let board = Board::new(HAN02).manners(&["RUNTIME_PM", "LOADS_MODULE"]);
    vec![board.case("msm", "load, on, expect lit")]
}
