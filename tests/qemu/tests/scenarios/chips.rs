// SPDX-License-Identifier: GPL-2.0

//! The panels behind the kernel's own `parade-ps8640`, `anx7625` and `ti-sn65dsi83`, under our
//! driver and under the C one. [`refusals`] shows that the chips' models are not too kind.

mod refusals;

use crate::{assert_between, panels::datasheet_modes};
use auo_qemu::{edid, frame::Frame, *};

/// Each chip, with a panel that has all the pins that its kind can have.
const EACH_CHIP: [(Chip, &str); 3] = [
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

fn on_each_chip(cases: fn(Driver, Chip, &'static str) -> Vec<Case>) -> Vec<Case> {
    let each = EACH_CHIP.map(|pair| under_both(pair, cases));
    each.into_iter().flatten().collect()
}

fn picture(driver: Driver, chip: Chip, model: &'static str) -> Case {
    let script = "
        modprobe CHIP, LOAD
        modes = modes
        frame = modetest
        off, await !vdd, expect !video !bridge_vdd
    ";
    let status = if driver == Ours {
        "status = status"
    } else {
        ""
    };
    let script = format!("{script}{status}");

    case(driver, chip, Board::new(model), "modetest", &script).check(move |outcome| {
        let frame = Frame::parse(outcome.bytes("frame")).unwrap().unwrap();
        assert_eq!(frame.rgb[..3], [192; 3]);

        let connector = outcome.fields("modes");
        let link = if chip.edp { "eDP" } else { "LVDS" };
        assert_eq!(connector.get("connector"), link);
        if driver == Ours {
            assert_eq!(outcome.fields("status").get("verdict"), "match");
            assert_eq!(connector.get("edid"), edid::hex(&edid::datasheet(model)));
            assert_eq!(connector.all("mode"), datasheet_modes(model));
        } else if chip.edp {
            let eeprom = edid::hex(&edid::datasheet(model));
            // The board for `panel-edp` has another product code, and so another checksum.
            assert_eq!(connector.get("edid")[24..254], eeprom[24..254]);
        }
    })
}

fn each_panel_lights() -> Vec<Case> {
    let lights = |(chip, usual): (Chip, &'static str)| {
        let fitting = models().filter(move |model| chip.fits(model));
        let ours = fitting.map(move |model| picture(Ours, chip, model));
        ours.chain([picture(Peer, chip, usual)])
    };
    EACH_CHIP.into_iter().flat_map(lights).collect()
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
    on_each_chip(modesets)
}

fn late_probing() -> Vec<Case> {
    // Three seconds outlast both the chip's and the panel's time awake after probe.
    let orders = [
        ("the panel is late", "modprobe CHIP, sleep 3000, LOAD"),
        (
            "the chip is late",
            "LOAD, sleep 3000, expect !vdd, modprobe CHIP",
        ),
        (
            "the controller is late",
            "modprobe CHIP, LOAD, sleep 3000, expect !vdd, set arrived 1, bind display",
        ),
    ];
    let mut cases = Vec::new();
    for (chip, model) in EACH_CHIP {
        for (name, start) in orders {
            let mut board = Board::new(model);
            if start.contains("arrived") {
                board = board.node("display", "late;");
            }
            let script = format!("{start}, on, expect lit, off");
            cases.extend(
                [Ours, Peer].map(|driver| case(driver, chip, board.clone(), name, &script)),
            );
        }
    }

    // After probe, the PS8640 stays awake for longer than `panel-edp` powers the panel.
    let script = "modprobe CHIP, LOAD, sleep 1500, expect bridge_vdd !vdd, on, expect lit, off";
    let board = Board::new(HAN02);
    cases.push(case(
        Peer,
        Chip::PS8640,
        board,
        "the picture is late",
        script,
    ));
    cases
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

fn suspend() -> Vec<Case> {
    on_each_chip(sleeps)
}

/// The C drivers promise nothing here.
fn unloads(chip: Chip, model: &'static str) -> Case {
    let script = "modprobe CHIP, LOAD, on, expect lit, unload, expect !vdd !lit !vled";
    case(Ours, chip, Board::new(model), "rmmod", script)
}

fn unloading_while_lit() -> Vec<Case> {
    EACH_CHIP.map(|(chip, model)| unloads(chip, model)).into()
}

fn unwilling_sinks() -> Vec<Case> {
    let script = "modprobe CHIP, LOAD, on, expect lit, off\nstatus = status";
    let board = Board::new(HAN02)
        .knob("aux-max-reply", 4)
        .knob("aux-defers", 5);
    let reads = |chip| {
        case(
            Ours,
            chip,
            board.clone(),
            "short and deferred replies",
            script,
        )
        .check(|outcome| assert_eq!(outcome.fields("status").get("verdict"), "match"))
    };
    [Chip::PS8640, Chip::ANX7625].map(reads).into()
}

/// With an interrupt, the ANX7625's driver claims HPD at once.
fn the_anx7625s_interrupt() -> Vec<Case> {
    const FAILED: &str = "aux IO error";
    let script = "
        modprobe CHIP, LOAD, on, expect lit, off, on, expect lit
        interrupts = sh grep anx7625 /proc/interrupts
        modes = modes
        off
    ";
    let board = Board::new(HAN02).node("bridge", "interrupts-extended = <&bridge_bus 0>;");
    let lights = |driver, name, board| {
        case(driver, Chip::ANX7625, board, name, script).check(|outcome| {
            let count = outcome.text("interrupts");
            let count: u32 = count.split_whitespace().nth(1).unwrap().parse().unwrap();
            assert!(count >= 2, "{count} interrupts for two pictures");
            assert_eq!(outcome.fields("modes").get("edid").len(), 256);

            // Its driver logs each transfer that fails, so the panel must seldom be asked.
            let failures = outcome
                .log
                .iter()
                .filter(|message| message.line.contains(FAILED));
            assert!(failures.count() <= 10 * outcome.trace().rises("vdd").len());
        })
    };
    vec![
        lights(Ours, "HPD that is only claimed", board.clone()).may_log(&["aux status", FAILED]),
        lights(Peer, "no-hpd", board.panel("no-hpd;")),
    ]
}

/// Its driver's waits and the first frame leave 4 ms of T2. Our driver allows VDD 10 ms to rise,
/// so T2 is overrun if the rail is fast and the first frame is late.
fn the_sn65dsi83s_start() -> Vec<Case> {
    let takes = |name, ramp_us: u32, ms: f64| {
        let board = Board::new(XW04).knob("ramp-us", ramp_us);
        let script = "modprobe CHIP, LOAD, on, expect lit, off";
        case(Ours, Chip::SN65DSI83, board, name, script).check(move |outcome| {
            let trace = outcome.trace();
            // Its driver's sleeps have 4 ms of slack, which any other timer can cut short.
            let start = trace.first("source") - trace.first("bridge_en");
            assert_between(start, 25.0, 29.5);
            let longest = trace.first("video") - trace.first("vdd") + (29.0 - start);
            assert_between(longest, ms - 0.5, ms + 0.5);
        })
    };
    vec![
        takes("a slow rail", 10_000, 46.0),
        takes("a fast rail", 1000, 55.0).violates(&["T2"]),
    ]
}

/// The chip's driver sets it up after VDD has risen, so the speed of its bus counts towards T2.
fn the_sn65dsi83s_bus() -> Vec<Case> {
    let on = |model, name, speed: &str| {
        let board = Board::new(model).node("bridge_bus", speed);
        let script = "modprobe CHIP, LOAD, on, expect lit, off";
        case(Ours, Chip::SN65DSI83, board, name, script)
    };
    let overlay = std::fs::read_to_string(top().join("dts/raspberrypi/common.dtsi")).unwrap();
    let (_, bus) = overlay.split_once("target = <&i2c0if>;").unwrap();
    let speed = bus.lines().find(|line| line.contains("clock-frequency"));
    let none = "/delete-property/ clock-frequency;";

    let pis = [EW01, EW04, XW04].map(|model| on(model, "the Pi's speed", speed.unwrap()));
    let slow = on(XW04, "100 kHz", none).violates(&["T2"]);
    pis.into_iter().chain([slow]).collect()
}

/// Of these chips' drivers, the debug kernel has only this one.
fn the_ps8640_under_the_checkers() -> Vec<Case> {
    let (chip, model) = EACH_CHIP[0];
    let mut cases = modesets(Ours, chip, model);
    cases.append(&mut sleeps(Ours, chip, model));
    cases.push(unloads(chip, model));
    cases
}

fn our_modesets() -> Vec<Case> {
    let each = EACH_CHIP.map(|(chip, model)| modesets(Ours, chip, model));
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
            each_panel_lights,
            repeated_modesets,
            late_probing,
            suspend,
            unloading_while_lit,
            unwilling_sinks,
            the_anx7625s_interrupt,
            the_sn65dsi83s_start,
            the_sn65dsi83s_bus,
            refusals::a_second_picture,
            refusals::ps8640,
            refusals::anx7625,
            refusals::sn65dsi83,
        ],
    );
    suite.boot(Machine::new("chips", Kernel::Other), groups![our_modesets]);
}
