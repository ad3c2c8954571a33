// SPDX-License-Identifier: GPL-2.0

//! The manners of real display drivers and parts, each under our driver and under the kernel's.
//!
//! Wherever the kernel's gives a picture, ours does. Ours may break only the limits that are listed
//! as unavoidable, and the kernel's must be seen to break those too.

use crate::assert_between;
use auo_qemu::{bench::Host, *};

/// A first picture, one straight after it, and one after a rest.
const PICTURES: &str =
    "on, expect lit, off, on, expect lit, off, sleep 3000, modes, on, expect lit, off";

struct Manner {
    name: &'static str,
    board: Board,
    script: &'static str,
    peer_is_dark: bool,
    unavoidable: &'static [&'static str],
    /// What else is expected of our driver.
    ours: fn(Case) -> Case,
}

fn manner(name: &'static str, board: Board) -> Manner {
    Manner {
        name,
        board,
        script: PICTURES,
        peer_is_dark: false,
        unavoidable: &[],
        ours: |case| case,
    }
}

fn host(name: &'static str, model: &'static str, manners: &[&str]) -> Manner {
    manner(name, Board::new(model).manners(manners))
}

/// The display driver's whole sequence took no power cycle the second time.
fn lingered(case: Case) -> Case {
    case.check(|outcome| assert_eq!(outcome.trace().rises("vdd").len(), 2))
}

/// `hosts` has whole display drivers. These are single manners, and the driver without an AUX bus.
fn edp_hosts() -> Vec<Manner> {
    let anx6345 = Board::new(HAN02).without_aux_bus();

    vec![
        Manner {
            ours: lingered,
            ..host(
                "reads the DPCD in its wait for HPD",
                HAN02,
                &["HPD_READS_DPCD"],
            )
        },
        Manner {
            peer_is_dark: true,
            ours: |case| {
                case.check(|outcome| {
                    let trace = outcome.trace();
                    // The polls back off, to a third of the 80 ms that HPD takes.
                    assert_between(trace.first("@eeprom-read") - trace.first("hpd"), 0.0, 27.0);
                    assert_eq!(trace.rises("vdd").len(), 2);
                })
            },
            ..host("claims HPD at once", HAN02, &["HPD_AT_ONCE"])
        },
        Manner {
            script: "on, expect lit, off, on, expect lit, off, modes, sleep 200, on, expect lit",
            peer_is_dark: true,
            ours: |case| case.check(|outcome| assert_eq!(outcome.trace().rises("vdd").len(), 1)),
            ..manner("reads the DPCD before prepare", Host::Tegra.board(HAB01))
        },
        Manner {
            ours: lingered,
            ..host("puts the sink to sleep", HAB01, &["SLEEPS_SINK"])
        },
        Manner {
            ours: lingered,
            ..host("has a parallel bus to its bridge", HAN02, &["PARALLEL_BUS"])
        },
        Manner {
            unavoidable: &["light-without-video"],
            // It also ends the video under the light, and trains the link after it.
            ours: |case| case.may_violate(&["T7"]),
            ..manner(
                "enables before it prepares",
                anx6345.manners(&["ENABLE_FIRST"]),
            )
        },
    ]
}

/// There is one warning, with about this time in it.
fn warns_of_t2(case: Case, ms: f64) -> Case {
    const WARNING: &str = "T2 (VDD to video) was ";

    case.logs(WARNING).check(move |outcome| {
        let mut lines = outcome.log.iter().map(|message| &message.line);
        let (_, rest) = lines.find_map(|line| line.split_once(WARNING)).unwrap();
        let said = rest.split(' ').next().unwrap().parse().unwrap();
        assert_between(said, ms - 2.0, ms + 2.0);
    })
}

fn lvds_hosts() -> Vec<Manner> {
    let fallback = format!(
        "compatible = \"auo,{XW04}\", \"panel-lvds\"; {}",
        peers::lvds_properties(XW04)
    );
    let video_first = |compatible: &str| {
        Board::new(XW04)
            .manners(&["VIDEO_FIRST", "NEEDS_PANEL_LVDS"])
            .panel(&fallback)
            .node(
                "display",
                &format!("compatible = \"{compatible}\", \"virtual,display\";"),
            )
    };
    let early = |name, board| Manner {
        unavoidable: &["video-without-vdd"],
        ours: |case| warns_of_t2(case, -10.0),
        ..manner(name, board)
    };
    let logicvc = ["VIDEO_FIRST", "KEEPS_VIDEO", "NEVER_SUSPENDS"];
    let bridge = |ms: u32| Board::new(EW01).knob("bridge-us", ms * 1000);
    let ungated = Board::new(EW04)
        .bridged()
        .knob("firmware-on", "L(BRIDGE_VDD) | L(BRIDGE_EN)")
        .node(
            "bridge",
            "/delete-property/ powerdown-gpios; /delete-property/ power-supply;",
        );
    let always_on = Board::new(EW01)
        .manners(&["NEVER_PREPARES", "NEVER_SUSPENDS"])
        .node("vdd", "regulator-always-on;");

    vec![
        early("Allwinner's", video_first("allwinner,sun8i-a83t-tcon-lcd")),
        early("starts the video first", video_first("st,stm32mp25-lvds")),
        Manner {
            script: "modprobe lvds-codec, on, expect lit, off, on, expect lit",
            ours: |case| {
                case.logs("starts the video before it prepares")
                    .may_log(&["using dummy regulator"])
                    .leaves_on(&["bridge_vdd", "bridge_en"])
            },
            ..manner("an encoder that is never off", ungated)
        },
        Manner {
            script: "on, expect lit, suspend 3, expect lit, off, expect video, on, expect lit",
            ours: |case| warns_of_t2(case, -10.0).leaves_on(&["video"]),
            ..early(
                "never ends the video, nor suspends",
                video_first("xylon,logicvc-3.02.a-display").manners(&logicvc),
            )
        },
        host("reads data-mapping itself", EW04, &["READS_MAPPING"]),
        manner("a bridge that takes 28 ms", bridge(28)),
        Manner {
            unavoidable: &["T2"],
            ours: |case| warns_of_t2(case, 70.0),
            ..manner("a bridge that takes 60 ms", bridge(60))
        },
        Manner {
            // It starts and ends the video under the light, on a rail that is never off.
            unavoidable: &["light-without-video", "T3"],
            ours: |case| case.may_violate(&["T2"]).leaves_on(&["supply", "vdd"]),
            ..manner("never prepares", always_on)
        },
    ]
}

fn parts() -> Vec<Manner> {
    let gated = |property: &str| {
        Board::new(EW01)
            .knob("wired", "WIRED_LVDS | L(EDID_VDD) | L(ENABLE)")
            .panel(&format!("{property} = <&gpio LINE_ENABLE 0>;"))
    };
    let write_only = gated("enable-gpios")
        .without("power-supply")
        .knob("firmware-on", "L(SUPPLY)")
        .knob("unreadable", "L(ENABLE)");
    let sleeps = |name, label, board: Board| Manner {
        script: "sleep 100, on, suspend 3, expect lit, off, suspend 3, expect !vdd, on, expect lit",
        peer_is_dark: true,
        ours: |case| case.check(crate::power_management::wakes_at_once),
        ..manner(name, board.node(label, "sleeps;"))
    };
    let edp_gated = Board::new(HAN02)
        .knob("wired", "WIRED_EDP | L(ENABLE)")
        .panel("enable-gpios = <&gpio LINE_ENABLE 0>;");
    let old_spellings = Board::new(HAB01)
        .node("display", "/delete-property/ senses-hpd;")
        .without("touch-reset-gpios")
        .without("touch-enable-gpios")
        .panel(
            "hpd-gpio = <&gpio LINE_HPD 0>; touch-reset-gpio = <&gpio LINE_TOUCH_RST_N 1>;
             touch-enable-gpio = <&gpio LINE_TOUCH_EN 0>;",
        );

    vec![
        Manner {
            ours: |case| case.leaves_on(&["supply"]),
            ..manner("an enable pin that cannot be read", write_only)
        },
        manner("enable-gpio", gated("enable-gpio")),
        Manner {
            ours: |case| {
                case.check(|outcome| {
                    let trace = outcome.trace();
                    assert!(trace.first("touch_en") < trace.first("pwm"));
                    assert_between(trace.first("aux") - trace.first("hpd"), 0.0, 1.0);
                })
            },
            ..manner("the other pins' older spelling", old_spellings)
        },
        sleeps("VDD on a bus that suspends", "vdd", Board::new(HAB01)),
        sleeps("its pin on a bus that suspends", "gpio", edp_gated),
        Manner {
            // The PWM ran without its supply before the driver came.
            unavoidable: &["T14"],
            ..manner(
                "firmware's backlight without its supply",
                Board::new(HAN02).knob("firmware-on", "L(SUPPLY) | L(PWM) | L(BL_EN)"),
            )
        },
    ]
}

fn all() -> impl Iterator<Item = Manner> {
    [edp_hosts(), lvds_hosts(), parts()].into_iter().flatten()
}

pub fn with_our_driver() -> Vec<Case> {
    let case = |manner: Manner| {
        let case = manner
            .board
            .case(manner.name, format!("load\n{}", manner.script));
        (manner.ours)(case.may_violate(manner.unavoidable))
    };
    all().map(case).collect()
}

pub fn with_the_kernels() -> Vec<Case> {
    let case = |manner: Manner| {
        let driver = peers::driver(manner.board.model());
        let script = format!("modprobe {driver}\n{}", manner.script);
        let case = manner.board.for_peer().case(manner.name, script);
        let case = case.of_a_peer().violates(manner.unavoidable);

        if manner.peer_is_dark {
            case.stays_dark()
        } else {
            case
        }
    };
    all().map(case).collect()
}

/// The DRM core warns of such a display driver, whichever panel driver tells it the rotation. That
/// would fail a shared boot.
pub fn rotation_reaches_a_connector_that_never_asks() {
    let script = |driver| format!("modprobe {driver}\nmodes = modes\non, expect lit");
    let mut cases = Vec::new();
    for model in [EW01, HAN02] {
        let board = Board::new(model)
            .manners(&["DIRECT"])
            .panel("rotation = <90>;");
        cases.push(board.clone().case("ours", script("panel-auo")));
        cases.push(
            board
                .for_peer()
                .case("theirs", script(peers::driver(model))),
        );
    }

    let boot = Machine::new("rotation", Kernel::Stock)
        .boot(&cases)
        .unwrap();
    for pair in boot.outcomes.chunks(2) {
        let warnings = pair.iter().map(|outcome| {
            assert_eq!(outcome.error(), None);
            assert_eq!(outcome.fields("modes").get("orientation"), "Right Side Up");
            let log = outcome.log.iter();
            log.filter(|message| message.line.contains("WARNING:"))
                .count()
        });
        assert_eq!(warnings.collect::<Vec<_>>(), [2, 2]);
    }
}
