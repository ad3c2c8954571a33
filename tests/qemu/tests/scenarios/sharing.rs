// SPDX-License-Identifier: GPL-2.0

//! A second panel node that names some of the first one's parts.

use crate::firmware::LIT;
use auo_qemu::*;

const BACKLIGHT: &str = "backlight = <&backlight>;";
const LED_SUPPLY: &str = "backlight-supply = <&vled>;";
const VDD: &str = "power-supply = <&vdd>;";
const PINS: &str = "enable-gpios = <&gpio LINE_ENABLE 0>; dcr-gpios = <&gpio LINE_DCR 0>;";
const LINK: &str = "port { second_in: endpoint { remote-endpoint = <&second_out>; }; };";
const OTHER_DISPLAY: &str =
    "other { port { second_out: endpoint { remote-endpoint = <&second_in>; }; }; };";

/// The second has no display, and the touch rail as its VDD unless `parts` says otherwise.
fn two(parts: &[&str]) -> Board {
    let own = "compatible = \"auo,b133xw04-v2\"; power-supply = <&touch_vdd>;";
    Board::new(XW04)
        .knob(
            "wired",
            "WIRED_LVDS | L(EDID_VDD) | L(VLED) | L(DCR) | L(TOUCH_VDD)",
        )
        .node("board", &format!("panel2: panel2 {{ {own} }};"))
        .node("panel2", &parts.concat())
}

/// Nothing that the first panel's picture needs has an edge between the marks `from` and `to`.
fn undisturbed(outcome: &Outcome) {
    let mut edges = outcome.trace().between("@from", "@to");
    edges.retain(|edge| ["vdd", "vled", "pwm", "bl_en", "lit"].contains(&&edge[1..]));
    assert_eq!(edges, [""; 0]);
}

/// The second panel comes, goes, fails its probe for want of an EDID, and comes again.
const COMES_AND_GOES: &str = "
    mark from, bind panel2, unbind panel2
    write /sys/module/panel_auo/parameters/edid_policy strict, bind panel2
    write /sys/module/panel_auo/parameters/edid_policy warn, bind panel2
    sleep 3000, mark to, expect lit
    on, off, expect !vdd !vled !pwm, on, expect lit
";

fn lit_by_a_modeset(name: &str, board: Board) -> Case {
    board
        .case(name, format!("load, unbind panel2, on{COMES_AND_GOES}"))
        .logs("edid_policy is strict")
        .check(undisturbed)
}

pub fn with_one_of_ours() -> Vec<Case> {
    let kinds: [(&str, &[&str]); 4] = [
        ("the backlight", &[BACKLIGHT]),
        ("and the LED supply", &[BACKLIGHT, LED_SUPPLY]),
        ("VDD", &[VDD]),
        ("everything", &[BACKLIGHT, LED_SUPPLY, VDD]),
    ];
    let mut cases = Vec::new();

    for (name, parts) in kinds {
        cases.push(lit_by_a_modeset(name, two(parts)));

        // The first panel waits for its DDC bus, so the second finds firmware's picture alone.
        let start = "mark from, load, expect !bound, unbind panel2";
        let end = "set arrived 1, bind ddc, read $HARDWARE/await-display, on, off, expect !vdd !vled !pwm";
        let middle = COMES_AND_GOES.split("on, off").next().unwrap();
        let board = two(parts).knob("firmware-on", LIT).node("ddc", "late;");
        let case = board.case(
            format!("{name}, lit by firmware"),
            format!("{start}{middle}{end}"),
        );
        cases.push(case.logs("edid_policy is strict").check(undisturbed));
    }

    let other = format!("panel2 {{ compatible = \"another,panel\"; {VDD} }};");
    let hung = bench::Host::Mediatek.board(HAN02).node("board", &other);
    let hung = hung.knob("firmware-on", "L(SUPPLY)").knob("stuck", 1);
    let hung = hung.case("a hung panel on a shared rail", "load, on, expect lit");
    cases.push(hung.may_violate(&["T3"]));

    let other =
        format!("panel2 {{ compatible = \"auo,{XW04}\"; {VDD} {LED_SUPPLY} {BACKLIGHT} }};");
    let hung = Board::new(HAB01).without_aux_bus().node("board", &other);
    let hung = hung
        .knob(
            "firmware-on",
            "L(SUPPLY) | L(VLED) | L(PWM) | L(BL_EN) | L(VIDEO)",
        )
        .knob("stuck", 1);
    let hung = hung.case(
        "a hung panel leaves a shared LED supply alone",
        "load, on, expect lit",
    );
    cases.push(hung.may_violate(&["T3", "T7", "video-without-vdd", "light-without-video"]));

    let second_stays =
        "load, on, unbind display, unbind panel2, unbind panel, expect !vdd !vled !pwm";
    let all = two(&[BACKLIGHT, LED_SUPPLY, VDD]);
    cases.push(all.case("the last to go leaves nothing on", second_stays));
    cases
}

/// Lit by firmware, on a rail that `other` names too.
fn splash(model: &'static str, other: &str) -> Board {
    Board::new(model).knob("firmware-on", LIT).node(
        "board",
        &format!(
            "panel2 {{ compatible = \"{other}\"; {VDD} {LED_SUPPLY} ddc-i2c-bus = <&pwm>; }};"
        ),
    )
}

/// The other panel is never probed, for want of its driver or of its bus.
pub fn a_splash_holds_its_rail() -> Vec<Case> {
    let script = "load, sleep 35000, expect lit, board 1, expect lit, board 2, expect !vdd";
    let unclaimed = Board::new(EW01)
        .knob("firmware-on", "L(SUPPLY)")
        .panel("status = \"disabled\";");
    let case = splash(XW04, "panel-lvds")
        .node("display", "late;")
        .case("through the clean-up of regulators", script)
        .and(splash(HAN02, "auo,b133xw04-v2"))
        .and(unclaimed.node("display", "late;"));

    // No display driver has ended firmware's video by the time that the driver is unloaded.
    let case = case.may_violate(&["video-without-vdd", "T2"]);
    vec![case
        .leaves_on(&["video"])
        .may_log(&["deferred probe pending", "sync_state() pending"])
        .with_regulator_cleanup()]
}

pub fn the_rails_provider_goes() -> Vec<Case> {
    let script = "load, on, unbind vdd, sleep 1000, unload";
    let board = splash(XW04, "panel-lvds").node("vdd", "regulator-boot-on;");
    vec![board.case("no handle is left", script)]
}

/// Debian's kernel puts a proxy of its own before a pin that two nodes name, so this is for others.
pub fn a_pin() -> Vec<Case> {
    let board = two(&[VDD, PINS])
        .knob(
            "wired",
            "WIRED_LVDS | L(EDID_VDD) | L(VLED) | L(DCR) | L(ENABLE)",
        )
        .panel(PINS);
    let handed_over = board.clone().knob("pin-free-us", 50_000).case(
        "the second is probed while the first gives the pin up",
        "load, sleep 1000, unbind display, unbind panel
        race unbind panel2 | sleep 70, bind panel, expect bound",
    );
    vec![lit_by_a_modeset("the enable pin", board), handed_over]
}

/// As in the kernel's own trees for the Apalis iMX6.
pub fn with_a_panel_of_the_kernels() -> Vec<Case> {
    let script = "modprobe panel-lvds, on, mark from, load, sleep 3000, unload, mark to, off, expect !vdd !pwm";
    let case = |(name, parts): (&str, &[&str])| {
        let board = two(parts).knob("firmware-on", "L(VLED)").for_peer();
        board.case(name, script).of_a_peer().check(undisturbed)
    };
    let kinds: [(_, &[&str]); 2] = [
        ("the backlight", &[BACKLIGHT]),
        ("and VDD", &[BACKLIGHT, VDD]),
    ];
    kinds.map(case).into()
}

/// A second node names firmware's backlight and rails. The judge sees a light that stays on.
pub fn the_light_ends_with_the_power() -> Vec<Case> {
    let twin = |model, lines: &str, more: &str| {
        let node = format!("panel2 {{ compatible = \"auo,{XW04}\"; {VDD} {BACKLIGHT} {more} }};");
        let board = Board::new(model).knob("firmware-on", lines);
        board.node("board", &node)
    };
    let bare = "L(SUPPLY) | L(VIDEO) | L(PWM) | L(BL_EN)";
    let unbind = "load, on, unbind panel, sleep 120000";

    // This one holds the rails for a display of its own, which never comes.
    let linked = twin(XW04, LIT, &format!("{LED_SUPPLY} {LINK}")).node("board", OTHER_DISPLAY);
    let linked = linked.case(
        "whose display never comes",
        "load, on, off, expect !pwm, on, expect lit, unbind panel, expect !pwm",
    );

    vec![
        twin(XW04, LIT, LED_SUPPLY).case("rmmod after a modeset", "load, on, unload"),
        twin(HAN02, LIT, LED_SUPPLY).case("unbinding after a modeset", unbind),
        twin(EW04, bare, "").case("unbinding after a modeset", unbind),
        twin(EW04, bare, "")
            .case("a closed lid", "load, modes, sleep 120000")
            .may_violate(&["video-without-vdd"])
            .leaves_on(&["video"]),
        linked.violates(&["T5"]),
    ]
}
