// SPDX-License-Identifier: GPL-2.0

//! A real desktop, and what the virtual controller needs to carry one.

use crate::assert_between;
use auo_qemu::{
    desktop::{self, BACKGROUND, BAR},
    frame::Frame,
    Board, Case, Group, Kernel, Machine, Outcome, Suite, HAB01, HAN02, XW04,
};

/// The milliseconds in a frame of the B133XW04.
const FRAME: f64 = 1456.0 * 793.0 / 69_300.0;

pub fn schedule(suite: &mut Suite) {
    let groups: Vec<Group> = vec![
        ("desktop::console", console),
        ("desktop::vblank", vblank),
        ("desktop::primary_plane", primary_plane),
        ("desktop::weston", weston),
    ];
    suite.boot(
        Machine::new("desktop", Kernel::Stock).with_desktop(),
        groups,
    );
}

#[track_caller]
fn picture(outcome: &Outcome, key: &str) -> Frame {
    let frame = Frame::parse(outcome.bytes(key)).unwrap();
    frame.unwrap_or_else(|| panic!("the panel is dark in {key}"))
}

fn console() -> Vec<Case> {
    // This clears the screen, hides the cursor, and prints ten spaces on red.
    let script = r"
        load, await lit
        sh printf '\033c\033[?25l\033[41m%10s\033[m' '' >/dev/tty1
        frame = frame
    ";
    let shown = |outcome: &Outcome| {
        let frame = picture(outcome, "frame");
        let red = frame.count([0xaa, 0, 0]);
        // The console chooses its font by the size of the screen.
        assert!([10 * 8 * 16, 10 * 16 * 32].contains(&red), "{red}");
        assert_eq!(frame.count([0; 3]) + red, frame.rgb.len() / 3);
        assert_eq!(outcome.trace().rises("vdd").len(), 1);
    };
    let with = |model| Board::new(model).with_console();

    vec![
        with(XW04).case("it lights the panel", script).check(shown),
        with(HAN02).case("it lights the panel", script).check(shown),
        Board::new(XW04).case("there is none unasked", "load, sleep 1000, expect !lit"),
    ]
}

fn vblank() -> Vec<Case> {
    let script = "load, show, show, mark first\nrepeat 60 show\nmark last";
    let frames = |outcome: &Outcome| {
        let trace = outcome.trace();
        (trace.first("@last") - trace.first("@first")) / FRAME
    };

    vec![
        Board::new(XW04)
            .node("display", "vblank;")
            .case("each flip takes a frame", script)
            .check(move |outcome| assert_between(frames(outcome), 59.9, 60.1)),
        Board::new(XW04)
            .case("without it no flip waits", script)
            .check(move |outcome| assert_between(frames(outcome), 0.0, 6.0)),
    ]
}

fn primary_plane() -> Vec<Case> {
    let needs = "
        load
        refusal = try on
        expect !lit, show, await lit
        frame = frame
        hide, expect !lit !vdd
    ";

    vec![
        Board::new(XW04)
            .node("display", "needs-primary-plane;")
            .case("the panel is on only with a framebuffer", needs)
            .check(|outcome| {
                assert!(outcome.text("refusal").contains("Invalid argument"));
                assert_eq!(picture(outcome, "frame").count([0x80; 3]), 1366 * 768);
            }),
        Board::new(XW04).case(
            "without that need it stays on",
            "load, show, await lit, hide, expect lit",
        ),
    ]
}

/// What one panel's session must look like.
struct Expected {
    model: &'static str,
    rotation: u32,
    pixels: (u32, u32),
    /// What Weston tells its clients, which count a rotation the other way round.
    transform: &'static str,
    /// Those between Weston's exit and the console's picture.
    power_ups_at_exit: usize,
}

fn weston() -> Vec<Case> {
    let sessions = [
        Expected {
            model: XW04,
            rotation: 90,
            pixels: (1366, 768),
            transform: "270°",
            power_ups_at_exit: 1,
        },
        // The console takes the lingering panel over. The kernel restores it in the very call that
        // removes Weston's framebuffer, so no program's speed decides that.
        Expected {
            model: HAB01,
            rotation: 270,
            pixels: (1920, 1080),
            transform: "90°",
            power_ups_at_exit: 0,
        },
    ];
    let case = |expected: Expected| {
        let rotation = format!("rotation = <{}>;", expected.rotation);
        let board = Board::new(expected.model).panel(&rotation);
        desktop::session(board, "a session", "").check(move |outcome| {
            check_pictures(outcome, &expected);
            check_output(outcome, &expected);
            check_power(outcome, &expected);
        })
    };
    sessions.map(case).into()
}

fn check_pictures(outcome: &Outcome, expected: &Expected) {
    let (console, frame) = (picture(outcome, "console"), picture(outcome, "frame"));
    let (width, height) = expected.pixels;
    assert_eq!((frame.width, frame.height), expected.pixels);

    // A rotation of 90 says that the panel's right side is up, so the desktop's bar is there.
    let [left, right] = [0, width - 1].map(|x| frame.pixel(x, height / 2));
    let (top, bottom) = match expected.rotation {
        90 => (right, left),
        _ => (left, right),
    };
    assert_eq!(top, BAR);
    assert_ne!(bottom, BAR);
    // The terminal's window, which is mostly black, covers a part of the desktop.
    let all = frame.rgb.len() / 3;
    assert!(frame.count(BACKGROUND) > all / 3 && frame.count([0; 3]) > all / 10);

    assert!(outcome.bytes("blank").is_empty(), "it was lit while idle");
    assert!(picture(outcome, "again") == frame, "it woke up changed");

    assert!(console.count([0xaa; 3]) > 1000, "the console has no text");
    assert!(
        picture(outcome, "console-again") == console,
        "the console came back changed"
    );
}

fn check_output(outcome: &Outcome, expected: &Expected) {
    let outputs = outcome.text("outputs");
    for fact in [
        "make: 'AU Optronics'",
        "physical_width: 293 mm, physical_height: 165 mm",
        &format!("output_transform: {},", expected.transform),
    ] {
        assert!(outputs.contains(fact), "no {fact} in:\n{outputs}");
    }
}

/// The script waits for VDD to fall before it presses a key, so the counts do not depend on how
/// long a panel lingers.
fn check_power(outcome: &Outcome, expected: &Expected) {
    let trace = outcome.trace();
    let marks = ["@probe", "@weston", "@idle", "@key", "@quit", "@done"];
    let in_each_part = |edge: &str| {
        let parts = marks.windows(2).map(|part| trace.between(part[0], part[1]));
        Vec::from_iter(parts.map(|edges| edges.iter().filter(|&each| each == edge).count()))
    };

    let at_exit = expected.power_ups_at_exit;
    assert_eq!(in_each_part("+vdd"), [1, 0, 0, 1, at_exit]);
    assert_eq!(trace.rises("vdd").len(), 2 + at_exit);
    // Weston takes the console's picture over without a blink.
    assert_eq!(in_each_part("-lit"), [0, 0, 1, 0, 1]);
}
