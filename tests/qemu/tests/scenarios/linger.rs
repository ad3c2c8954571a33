// SPDX-License-Identifier: GPL-2.0

//! VDD lingering after an eDP panel's video. The judge holds every case to T10.

use crate::{assert_between, sequencing::dpcd_backlight, SKIPPING};
use auo_qemu::*;

const MODESET: &str = "on, off, on, expect lit";

fn power_ups(count: usize) -> impl Fn(&Outcome) {
    move |outcome| assert_eq!(outcome.trace().rises("vdd").len(), count)
}

/// VDD is switched off this long after the first video has ended.
fn cut_after(least: f64, most: f64) -> impl Fn(&Outcome) {
    move |outcome| {
        let trace = outcome.trace();
        let cut = trace.falls("vdd")[0] - outcome.ramp;
        assert_between(cut - trace.falls("video")[0], least, most);
    }
}

/// The timer ends on the first tick after 240 ms, and the switch follows within a millisecond.
fn lingered_in_full(outcome: &Outcome) {
    cut_after(240.0, 241.0 + outcome.tick)(outcome);
}

fn case(board: Board, name: &str, script: &str) -> Case {
    board.case(name, format!("load\n{script}"))
}

pub fn is_taken_over() -> Vec<Case> {
    let follower = Board::new(HAB01).node(
        "board",
        "touchscreen { compatible = \"virtual,neighbour\"; panel = <&panel>; };",
    );
    let follower = case(
        follower,
        "with a follower",
        "sleep 50, on, off, on, off, await !vdd",
    )
    .check(|outcome| {
        let names = ["vdd", "touch_en", "@prepared", "@unpreparing"];
        assert_eq!(
            outcome.trace().order(&names)[..6].join(" "),
            "+vdd +touch_en @prepared @unpreparing @prepared @unpreparing"
        );
        assert_eq!(outcome.trace().falls("touch_en").len(), 1);
    });
    let unused = case(
        Board::new(HAN02),
        "by nobody",
        "on, off\nstatus = status\nsleep 400",
    )
    .check(|outcome| {
        let status = outcome.fields("status");
        assert_eq!(
            [status.get("power"), status.get("linger_ms")],
            ["lingering", "240"]
        );
        lingered_in_full(outcome);
    });
    let sn65dsi86 = format!("modprobe ti-sn65dsi86, {MODESET}");

    let mut cases = vec![follower, unused];
    let boards = [
        ("at once", Board::new(HAN02), MODESET),
        (
            "after 230 ms",
            Board::new(HAB01),
            "on, off, sleep 230, on, expect lit",
        ),
        (
            "after get_modes",
            Board::new(HAN02),
            "on, off, modes, on, expect lit",
        ),
        (
            "whose sink defers its answers",
            Board::new(HAN02),
            "on\nrepeat 3 set native-defers 7, off, on, expect lit",
        ),
        ("with no-hpd", Board::new(HAN02).panel("no-hpd;"), MODESET),
        ("with a DPCD backlight", dpcd_backlight(), MODESET),
        (
            "behind ti-sn65dsi86",
            Board::new(HAB01).bridged(),
            &sn65dsi86,
        ),
        (
            "that only claims HPD",
            Board::new(HAB01).bridged().without("hpd-gpios"),
            &sn65dsi86,
        ),
    ];
    cases.extend(boards.map(|(name, board, script)| case(board, name, script).check(power_ups(1))));
    cases
}

pub fn is_bounded() -> Vec<Case> {
    let edp = || Board::new(HAN02);
    let busy = "on, write /sys/kernel/debug/virtual-panel/busy-queues 2000, off, sleep 2500";

    vec![
        case(
            edp(),
            "get_modes, again and again",
            "on, off\nrepeat 12 modes, sleep 50",
        )
        .check(cut_after(290.0, 340.0)),
        case(edp(), "busy work queues", busy).check(lingered_in_full),
        case(edp(), "suspend", "on, off, suspend 3").check(cut_after(0.0, 90.0)),
        case(edp(), "suspend while lit", "on, suspend 3").check(cut_after(0.0, 5.0)),
        case(edp(), "unbind", "on, off, unbind panel").check(cut_after(0.0, 20.0)),
        case(edp(), "after a suspend", &format!("suspend 3, {MODESET}")).check(power_ups(2)),
    ]
}

pub fn is_refused() -> Vec<Case> {
    let edp = || Board::new(HAN02);
    let stranger = edid::patched(edid::datasheet(HAN02), &[(10, &[0x34, 0x12])]);
    let at_once = |case: Case| case.check(cut_after(0.0, 1.0));
    let switched = "write /sys/module/panel_auo/parameters/edp_linger N, on, off";

    vec![
        at_once(case(Board::new(EW01), "LVDS", MODESET)),
        at_once(case(edp().edid(stranger), "another product", MODESET)),
        at_once(case(edp().edid(vec![0; 128]), "a corrupt EDID", MODESET).logs("EDID corrupt")),
        at_once(edp().case(
            "an unread EDID",
            format!("load edid_policy=ignore, {MODESET}"),
        )),
        at_once(edp().case("edp_linger=0", format!("load edp_linger=0, {MODESET}"))),
        at_once(case(edp(), "edp_linger at run time", switched)),
        // Nothing can show there that the picture was good.
        at_once(case(edp().without_aux_bus(), "no AUX bus", MODESET)),
        case(
            edp().without_aux_bus().knob("untrainable", 1),
            "a dead link without an AUX bus",
            MODESET,
        )
        .may_violate(&["light-without-video"]),
        case(
            edp(),
            "a panel that hung while lit",
            "on, set stuck 1, off, on, expect lit",
        )
        .check(power_ups(2)),
        // A takeover asks nothing, so this costs a picture. It must not cost a second one.
        case(
            edp(),
            "or while it lingered",
            "on, off, set stuck 1, on, expect !lit\nrepeat 2 off, on, expect lit\nstatus = status",
        )
        .may_violate(&["light-without-video", "T10"])
        .check(|outcome| {
            power_ups(3)(outcome);
            assert_eq!(outcome.fields("status").get("linger_ms"), "0");
            let notices = outcome.messages().into_iter();
            assert_eq!(
                notices
                    .filter(|it| it.line.contains("no good picture"))
                    .count(),
                1
            );
        }),
        case(
            edp(),
            "a link that did not train",
            "set untrainable 1, on, expect !lit, off, on, expect lit",
        )
        // A display driver enables the panel all the same.
        .may_violate(&["light-without-video"])
        .check(power_ups(2)),
        case(
            edp(),
            "a failed prepare",
            "on, set stuck 1, set unplugged 1, off, on, expect !vdd !vled, off",
        )
        .logs("no HPD from the panel")
        .may_log(&SKIPPING)
        .may_violate(&["T3"])
        .check(cut_after(0.0, 25.0)),
    ]
}
