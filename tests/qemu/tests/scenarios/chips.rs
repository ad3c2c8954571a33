// SPDX-License-Identifier: GPL-2.0

//! The panels behind the kernel's own drivers for bridge chips. [`refusals`] shows that the chips'
//! models are not too kind.

mod refusals;
pub mod ways;

use crate::{panels::datasheet_modes, power_management::wakes_at_once};
use auo_qemu::{edid, frame::Frame, *};

/// The chips whose drivers every test kernel has. Each comes with a panel that has all the pins
/// that its kind can have.
const USUAL: [(Chip, &str); 2] = [(Chip::LVDS_CODEC, XW04), (Chip::SN65DSI86, HAB01)];

/// The other chips, which also run under the kernel's panel drivers.
const OTHERS: [(Chip, &str); 3] = [
    (Chip::PS8640, HAB01),
    (Chip::ANX7625, HAB01),
    (Chip::SN65DSI83, XW04),
];

/// Whose panel driver runs.
#[derive(Clone, Copy, PartialEq)]
enum Driver {
    Ours,
    Peer,
}
use Driver::*;

/// In the script, `CHIP` is the chip's driver and `LOAD` loads the panel's.
fn case(driver: Driver, chip: Chip, board: Board, name: &str, script: &str) -> Case {
    let (module, board, load) = match driver {
        Ours => ("panel-auo", board, "load".into()),
        Peer => {
            let module = peers::driver(board.model());
            let load = format!("modprobe {module}, read $HARDWARE/await-probes");
            (module, board.for_peer(), load)
        }
    };
    let script = script.replace("CHIP", chip.module).replace("LOAD", &load);
    let name = format!("{}, {module}: {name}", chip.name);
    let case = board.behind(chip).case(name, script);
    match driver {
        Ours => case,
        // An eDP chip drops its panel before its DSI host. That must not free the panel's bridge.
        Peer if chip.edp => case.of_a_peer().needs(Feature::CountedBridges),
        Peer => case.of_a_peer(),
    }
}

/// The cases of one chip and panel, under both drivers.
fn under_both(
    (chip, model): (Chip, &'static str),
    cases: fn(Driver, Chip, &'static str) -> Vec<Case>,
) -> Vec<Case> {
    let both = [Ours, Peer].map(|driver| cases(driver, chip, model));
    both.into_iter().flatten().collect()
}

fn on_the_others(cases: fn(Driver, Chip, &'static str) -> Vec<Case>) -> Vec<Case> {
    let each = OTHERS.map(|pair| under_both(pair, cases));
    each.into_iter().flatten().collect()
}

fn verdict(outcome: &Outcome) -> String {
    outcome.fields("status").get("verdict").into()
}

/// Shows a pattern, switches it off, and goes on with the steps `then`.
fn picture(driver: Driver, chip: Chip, model: &'static str, then: &str) -> Case {
    let status = match driver {
        Ours => "status = status",
        Peer => "",
    };
    let script = format!(
        "modprobe CHIP, LOAD
         modes = modes
         {status}
         frame = modetest
         off, await !vdd, {then}"
    );

    case(driver, chip, Board::new(model), "modetest", &script).check(move |outcome| {
        let frame = Frame::parse(outcome.bytes("frame")).unwrap().unwrap();
        assert_eq!(frame.rgb[..3], [192; 3]);

        let (connector, eeprom) = (outcome.fields("modes"), edid::hex(&edid::datasheet(model)));
        let link = if chip.edp { "eDP" } else { "LVDS" };
        assert_eq!(connector.get("connector"), link);
        if driver == Ours {
            assert_eq!(verdict(outcome), "match");
            assert_eq!(connector.get("edid"), eeprom);
            assert_eq!(connector.all("mode"), datasheet_modes(model));
        } else if chip.edp {
            // The board for `panel-edp` has another product code, and so another checksum.
            assert_eq!(connector.get("edid")[24..254], eeprom[24..254]);
        }
    })
}

pub fn the_usual_light() -> Vec<Case> {
    let again = "on, expect lit, off, sleep 270, expect !vdd !video";
    let lights = |model: &'static str| {
        picture(Ours, Chip::usual(model), model, again).check(move |outcome| {
            assert_eq!(outcome.fields("modes").get("bpc"), "6");

            // The chip had the video in hand, and on eDP the EDID too. Probe's power-up was reused.
            let trace = outcome.trace();
            assert_eq!(
                trace.order(&["source", "video"])[..2],
                ["+source", "+video"]
            );
            assert_eq!(trace.rises("vdd").len(), 2);
            assert_eq!(trace.rises("@eeprom-read").len(), 1);
            if is_edp(model) {
                let order = trace.order(&["aux", "@eeprom-read"]);
                let read = order.iter().position(|edge| edge == "@eeprom-read");
                assert_eq!(order[read.unwrap() - 1], "+aux");
            }
        })
    };
    models().map(lights).collect()
}

fn the_others_light() -> Vec<Case> {
    const ALL_OFF: &str = "expect !video !bridge_vdd";
    let lights = |(chip, usual): (Chip, &'static str)| {
        let fitting = models().filter(move |model| chip.fits(model));
        let ours = fitting.map(move |model| picture(Ours, chip, model, ALL_OFF));
        ours.chain([picture(Peer, chip, usual, ALL_OFF)])
    };
    OTHERS.into_iter().flat_map(lights).collect()
}

/// The gaps end before a panel would stop lingering, within its off time, and after both.
fn modesets(driver: Driver, chip: Chip, model: &'static str) -> Vec<Case> {
    let script = "
        modprobe CHIP, LOAD, on, expect lit
        off, on, expect lit
        off, sleep 50, on, expect lit
        off, sleep 300, on, expect lit
        off, sleep 3000, on, expect lit, sleep 2500, expect lit, off
    ";
    let case = case(driver, chip, Board::new(model), "five pictures", script);
    vec![case.check(|outcome| {
        let order = outcome.trace().order(&["bridge_vdd", "video"]).join(" ");
        let picture = "+bridge_vdd +video -video -bridge_vdd";
        assert_eq!(order.matches(picture).count(), 5, "{order}");
    })]
}

fn repeated_modesets() -> Vec<Case> {
    on_the_others(modesets)
}

fn probes_late(driver: Driver, chip: Chip, model: &'static str) -> Vec<Case> {
    // Three seconds outlast both the chip's and the panel's time awake after probe.
    let orders = [
        (
            "the panel is late",
            "modprobe CHIP, sleep 3000, expect !bound, LOAD",
        ),
        (
            "the chip is late",
            "LOAD, sleep 3000, expect !vdd, modprobe CHIP",
        ),
        (
            "the controller is late",
            "modprobe CHIP, LOAD, sleep 3000, expect !vdd, set arrived 1, bind display",
        ),
    ];
    let late = |(name, start): (&str, &str)| {
        let mut board = Board::new(model);
        if start.contains("arrived") {
            board = board.node("display", "late;");
        }
        let script = format!("{start}, on, expect lit, off");
        match driver {
            Ours => case(Ours, chip, board, name, &(script + "\nstatus = status"))
                .check(|outcome| assert_eq!(verdict(outcome), "match")),
            Peer => case(Peer, chip, board, name, &script),
        }
    };
    orders.map(late).into()
}

pub fn the_usual_probe_late() -> Vec<Case> {
    let each = USUAL.map(|(chip, model)| probes_late(Ours, chip, model));
    each.into_iter().flatten().collect()
}

fn the_others_probe_late() -> Vec<Case> {
    // After probe, the PS8640 stays awake for longer than `panel-edp` powers the panel.
    let script = "modprobe CHIP, LOAD, sleep 1500, expect bridge_vdd !vdd, on, expect lit, off";
    let late = case(
        Peer,
        Chip::PS8640,
        Board::new(HAN02),
        "the picture is late",
        script,
    );
    on_the_others(probes_late)
        .into_iter()
        .chain([late])
        .collect()
}

pub fn the_usual_suspend() -> Vec<Case> {
    let states = [
        ("lit", "on, suspend 3, expect lit, off, on, expect lit"),
        ("dark", "on, off, suspend 3, expect !vdd, on, expect lit"),
    ];
    let asleep = |(chip, model), (name, steps): (&str, &str)| {
        let script = format!("modprobe CHIP, LOAD, {steps}");
        case(Ours, chip, Board::new(model), name, &script).check(wakes_at_once)
    };
    let cases = USUAL.map(|pair| states.map(|state| asleep(pair, state)));
    cases.into_iter().flatten().collect()
}

fn sleeps(driver: Driver, chip: Chip, model: &'static str) -> Vec<Case> {
    let script = "
        modprobe CHIP, LOAD, on, suspend 3, expect lit
        off, suspend 3, expect !video, on, expect lit, off
    ";
    let case = case(driver, chip, Board::new(model), "lit and dark", script);
    vec![case.check(|outcome| {
        let trace = outcome.trace();
        assert_eq!(trace.rises("@asleep").len(), 2);
        for rail in ["supply", "bridge_vdd"] {
            let order = trace.order(&[rail, "@asleep"]).join(" ");
            assert!(!order.contains(&format!("+{rail} @asleep")), "{order}");
        }
    })]
}

fn the_others_suspend() -> Vec<Case> {
    on_the_others(sleeps)
}

/// The C drivers promise nothing here.
fn unloads((chip, model): (Chip, &'static str)) -> Case {
    let script = "modprobe CHIP, LOAD, on, expect lit, unload, expect !vdd !video !lit !vled";
    case(Ours, chip, Board::new(model), "rmmod", script)
}

pub fn the_usual_unload() -> Vec<Case> {
    USUAL.map(unloads).into()
}

fn the_others_unload() -> Vec<Case> {
    OTHERS.map(unloads).into()
}

/// Of the other chips' drivers, the debug kernel has only this one.
fn the_ps8640_under_the_checkers() -> Vec<Case> {
    let (chip, model) = OTHERS[0];
    let mut cases = modesets(Ours, chip, model);
    cases.append(&mut sleeps(Ours, chip, model));
    cases.push(unloads((chip, model)));
    cases
}

fn our_modesets() -> Vec<Case> {
    let each = OTHERS.map(|(chip, model)| modesets(Ours, chip, model));
    each.into_iter().flatten().collect()
}

pub fn schedule(suite: &mut Suite) {
    macro_rules! groups {
        ($($group:path),* $(,)?) => {
            vec![$((concat!("chips::", stringify!($group)), $group as _)),*]
        };
    }

    suite.boot(
        Machine::new("chips", Kernel::Debug),
        groups![the_ps8640_under_the_checkers],
    );
    suite.boot(
        Machine::new("chips", Kernel::Stock),
        groups![
            the_others_light,
            repeated_modesets,
            the_others_probe_late,
            the_others_suspend,
            the_others_unload,
            ways::unwilling_sinks,
            ways::the_anx7625s_interrupt,
            ways::the_sn65dsi83s_start,
            ways::the_sn65dsi83s_bus,
            refusals::a_second_picture,
            refusals::ps8640,
            refusals::anx7625,
            refusals::sn65dsi83,
        ],
    );
    suite.boot(Machine::new("chips", Kernel::Other), groups![our_modesets]);
}
