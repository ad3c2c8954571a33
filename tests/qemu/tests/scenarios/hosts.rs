// SPDX-License-Identifier: GPL-2.0

//! The display drivers that have an AUX bus. None of them may be able to tell us from `panel-edp`.

use crate::{assert_between, SKIPPING};
use auo_qemu::{
    bench::{Driver, Host},
    *,
};

/// Those that the virtual controller stands in for, and that every kernel can therefore run.
const MODELLED: [Host; 4] = [Host::Msm, Host::Analogix, Host::Mediatek, Host::Tegra];

/// Each step starts with a mark. The pauses are far from the ends of the autosuspend delays.
const A_DAY: &str = "
    LOAD, modes, sleep 4000
    mark step, modes, sleep 400
    mark step, sleep 900
    mark step, sleep 3000
    mark step, WAKE, expect lit, sleep 3000
    mark step, off, sleep 50
    mark step, WAKE, expect lit, sleep 3000
    mark step, off, sleep 50
    mark step, modes, sleep 4000
    mark step, modes, suspend 3, sleep 4000
    mark step, WAKE, expect lit, sleep 3000
    mark step, off, sleep 4000
    mark done
";

/// The host's runtime transitions and its chip's resets, step by step.
fn what_the_host_saw(trace: &Trace) -> String {
    let seen = [
        "@step",
        "@done",
        "@host-suspend",
        "@host-resume",
        "bridge_vdd",
        "bridge_en",
    ];
    let order = trace.order(&seen).join(" ");
    order.split("@done").next().unwrap().replace("@step", "\n|")
}

/// What a host with an autosuspend delay may see of ours, given what it saw of `theirs`.
///
/// We read the link's status as a picture ends, which starts that delay anew. So in the two steps
/// that end 50 ms after a picture the host need not have suspended yet, nor then resume in the next.
fn with_a_later_suspend(theirs: &str) -> String {
    let mut steps: Vec<Vec<&str>> = theirs
        .split("\n|")
        .map(|step| step.split_whitespace().collect())
        .collect();
    for step in [5, 7] {
        let suspend = std::mem::take(&mut steps[step]);
        match steps[step + 1].len() {
            0 => steps[step + 1] = suspend,
            _ => drop(steps[step + 1].drain(..suspend.len())),
        }
    }
    Vec::from_iter(steps.iter().map(|step| step.join(" "))).join("|")
}

pub fn cannot_tell_us_from_panel_edp() {
    let pair = |host: Host| {
        [Driver::Ours, Driver::EdpKnown].map(|driver| {
            let script = A_DAY
                .replace("LOAD", &host.load(driver.module()))
                .replace("WAKE", host.wake());
            let name = format!("{} under {}", driver.name(), host.name());
            driver.describe(host.board(HAB01)).case(name, script)
        })
    };
    let cases: Vec<Case> = Host::all().flat_map(pair).collect();
    let outcomes = bench::boot("hosts", &cases).unwrap();
    let mut faults = Vec::new();

    for (host, pair) in Host::all().zip(outcomes.chunks(2)) {
        let traces = [pair[0].trace(), pair[1].trace()];
        let [ours, theirs] = traces.map(what_the_host_saw);
        let [missed, they_missed] = traces.map(|trace| trace.rises("@aux-failed").len());
        let violations = traces[0].violations(HAB01).unwrap();

        // These two are resumed for good.
        let still = [Host::Mediatek, Host::Tegra].contains(&host);
        assert_eq!(theirs.contains(['@', '+']), !still, "{host:?}: {theirs}");
        let autosuspends = [Host::Analogix, Host::Chip(Chip::SN65DSI86)].contains(&host);
        let words = |text: &str| text.replace([' ', '\n'], "");
        let later = autosuspends && words(&ours) == words(&with_a_later_suspend(&theirs));
        if ours != theirs && !later || missed > they_missed || !violations.is_empty() {
            faults.push(format!(
                "{}: {violations:?}\nours, with {missed} failed transfers:\n{ours}\n\
                 panel-edp's, with {they_missed}:\n{theirs}",
                host.name()
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

fn case(board: Board, host: Host, name: &str, script: &str) -> Case {
    board.case(format!("{}: {name}", host.name()), script)
}

/// How many transfers failed in each power-up.
fn misses(outcome: &Outcome) -> Vec<usize> {
    let order = outcome.trace().order(&["supply", "@aux-failed"]).join(" ");
    let power_ups = order.split("+supply").skip(1);
    power_ups.map(|it| it.matches("@aux").count()).collect()
}

fn analogix_with_force_hpd(model: &'static str) -> Board {
    let manners = [Host::Analogix.manners(), &["HPD_AT_ONCE"]].concat();
    Host::Analogix.board(model).manners(&manners)
}

pub fn a_takeover_needs_no_aux() -> Vec<Case> {
    let script = "load, on, mark first\nrepeat 3 off, on, expect lit\nmark last";
    let takes_over = |board: Board, host, name| {
        case(board.knob("aux-dead-us", 500_000), host, name, script).check(|outcome| {
            let trace = outcome.trace();
            assert_eq!(trace.rises("vdd").len(), 1);
            assert!(!trace
                .between("@first", "@last")
                .contains(&"@aux-failed".into()));
            // That is 130 ms at 250 Hz. pwm-backlight sleeps twice in each, until a tick.
            let modeset = 122.0 + 2.0 * outcome.tick;
            let all = trace.first("@last") - trace.first("@first");
            assert_between(all, 0.0, 3.0 * modeset);
        })
    };

    let mut cases = Vec::from(MODELLED.map(|host| takes_over(host.board(HAN02), host, "modesets")));
    let forced = analogix_with_force_hpd(HAB01);
    cases.push(takes_over(forced, Host::Analogix, "and with force-hpd"));

    // The DRM helper holds the channel for all of its 32 tries.
    let script = "load, on, off, try read $HARDWARE/display/dpcd, expect !vdd, on, expect lit";
    let board = Host::Mediatek.board(HAN02).knob("aux-dead-us", 500_000);
    cases.push(case(
        board,
        Host::Mediatek,
        "another's transfer is stuck",
        script,
    ));
    cases
}

pub fn polls_back_off() -> Vec<Case> {
    let script = "load edp_linger=0\nrepeat 3 on, expect lit, off";
    let fail = |board, host, name, script, expected: [usize; 3]| {
        case(board, host, name, script).check(move |outcome| {
            let misses = misses(outcome);
            assert_eq!(misses.len(), expected.len());
            for (count, most) in misses.iter().zip(expected) {
                assert!((usize::from(most > 0)..=most).contains(count), "{misses:?}");
            }
        })
    };
    let (mtk, msm) = (Host::Mediatek, Host::Msm);
    let hasty = Board::new(HAN02).manners(&["HPD_AT_ONCE", "AUX_WITH_LINK"]);

    vec![
        fail(mtk.board(HAN02), mtk, "no transfer fails", script, [0; 3]),
        fail(msm.board(HAB01), msm, "no transfer fails", script, [0; 3]),
        // It is polled at probe, and found silent in the first `prepare` that powers the panel.
        fail(hasty, mtk, "if it claimed HPD at once", script, [10, 10, 0]),
    ]
}

pub fn aux_that_is_dead_at_probe() -> Vec<Case> {
    let tegra = Host::Tegra;
    let script =
        "before = status\nmodes = modes\nstatus = status\non, expect lit, off, on, expect lit";
    let read_late = |name, board: Board, policy: &str| {
        let script = format!("load edid_policy={policy}\n{script}");
        case(board, tegra, name, &script).check(|outcome| {
            let trace = outcome.trace();
            assert_between(trace.first("@probed") - trace.first("@probe"), 0.0, 500.0);
            assert_eq!(outcome.fields("before").get("verdict"), "absent");
            assert_eq!(outcome.fields("status").get("verdict"), "match");
            let edid = edid::hex(&edid::datasheet(HAN02));
            assert_eq!(outcome.fields("modes").get("edid"), edid);

            let verdicts = outcome.messages().into_iter();
            assert_eq!(verdicts.filter(|it| it.line.contains(": EDID ")).count(), 1);
            assert_eq!(
                (trace.rises("@eeprom-read").len(), misses(outcome)),
                (1, vec![1])
            );
        })
    };
    let board = || tegra.board(HAN02);
    let generic = || board().panel("compatible = \"auo,b133-edp\";");

    let dark = "load edid_policy=strict, expect bound, on, expect !lit !vled";
    let stranger = board().edid(edid::datasheet(XW04));
    let refused = case(stranger, tegra, "strict refuses late", dark)
        .logs("leaving the panel dark, as edid_policy is strict")
        .may_log(&SKIPPING);

    let again = "load, set eeprom-nacks 4, modes, close, on, expect lit\nstatus = status";
    let again = case(
        generic(),
        tegra,
        "a panel without modes is read again",
        again,
    )
    .logs("EDID absent")
    .check(|outcome| assert_eq!(outcome.fields("status").get("verdict"), "match"));

    // This is how the kernel's own trees wire it. No panel driver can keep T10 there.
    let script = "load, on, off, sleep 5000, on, expect lit, suspend 3, expect lit";
    let wired = board().node("display", "vdd-supply = <&vdd>;");
    let wired = case(wired, tegra, "it keeps VDD on itself", script).violates(&["T10"]);

    // VDD has not fallen since the sink was put to sleep, so it misses the first question.
    let script = "load, on, unbind display, bind display, on, expect lit\nstatus = status";
    let asleep = board().node("vdd", "regulator-always-on;");
    let asleep = case(asleep, tegra, "a sink that is asleep", script)
        .may_violate(&["T10"])
        .leaves_on(&["supply", "vdd", "hpd"])
        .check(|outcome| assert_eq!(outcome.fields("status").get("verdict"), "match"));

    let script = "load, modes, expect bound";
    let dpcd = board()
        .without("backlight")
        .knob("unwired", "L(PWM) | L(BL_EN)");
    let dpcd = case(dpcd, tegra, "no DPCD backlight is looked for", script)
        .logs("cannot look for a DPCD backlight")
        .check(|outcome| assert_eq!(misses(outcome), [1]));

    vec![
        read_late("the EDID is read late", board(), "warn"),
        read_late("for the generic compatible", generic(), "warn"),
        read_late("under the strict policy", board(), "strict"),
        refused,
        again,
        wired,
        asleep,
        dpcd,
    ]
}

pub fn probing_a_dark_connector() -> Vec<Case> {
    let script =
        "load, on, off, sleep 3000, mark dark, modes, sleep 3000, mark asked, on, expect touch_en";
    let touch = Board::new(HAB01)
        .case("VDD alone", script)
        .check(|outcome| {
            let mut edges = outcome.trace().between("@dark", "@asked");
            edges.retain(|edge| edge.starts_with('+'));
            assert_eq!(edges, ["+supply", "+vdd", "+hpd"]);
        });
    let probe = Board::new(HAB01).case("also at probe", "load, modes, expect vdd !touch_vdd");

    // The first of these panels is missing from the start, and the second goes later.
    let unplugged = |name, start: &str, power_ups: usize| {
        let script = format!(
            "{start}, mark asked, modes, mark again, modes, modes, mark done
             set unplugged 0, on, expect lit"
        );
        let case = Board::new(HAN02).case(name, script);
        case.violates(&["T3"]).check(move |outcome| {
            let trace = outcome.trace();
            let edges = trace.between("@asked", "@again");
            assert_eq!(
                edges.iter().filter(|edge| *edge == "+vdd").count(),
                power_ups
            );
            assert_between(trace.first("@done") - trace.first("@again"), 0.0, 20.0);
        })
    };
    vec![
        touch,
        probe,
        unplugged("no panel", "set unplugged 1, load", 0).logs("EDID absent: no HPD"),
        unplugged("no panel any more", "load, sleep 3000, set unplugged 1", 1),
    ]
}

/// A model under which the kernel's own driver stays dark would be no model of a real board.
pub fn panel_edp_resumes() -> Vec<Case> {
    let case = |host: Host| {
        let script = host.load("panel-edp") + ", on, expect lit, suspend 3, expect lit";
        let board = Driver::EdpKnown.describe(host.board(HAN02));
        board.case(host.name(), script).of_a_peer()
    };
    // Tegra needs its supply for that, as it reads the DPCD before it prepares the panel.
    [Host::Msm, Host::Analogix, Host::Mediatek].map(case).into()
}

/// Some have no AUX channel under a good picture, so their silence says nothing of the panel.
pub fn a_silent_channel_is_not_held_against_the_panel() -> Vec<Case> {
    let splash = Host::Mediatek
        .board(HAN02)
        .knob("firmware-on", crate::firmware::LIT)
        .case(
            "a splash under mtk_dp",
            "load, sleep 3000, expect lit\nstatus = status\non",
        );
    let probed = Host::Tegra.board(HAN02).case(
        "a takeover whose connector Tegra probes",
        "load, on, off, on, modes, expect lit\nlit = status\noff\nstatus = status",
    );

    vec![
        splash.check(|outcome| assert_eq!(outcome.fields("status").get("sink"), "unknown")),
        probed.check(|outcome| {
            assert_eq!(outcome.fields("lit").get("sink"), "unknown");
            assert_eq!(outcome.fields("status").get("linger_ms"), "240");
        }),
    ]
}

pub fn status_is_made_once_for_each_reading() -> Vec<Case> {
    let script = "
        load, on, mark from
        sh dd bs=1 if=$DRIVER/status
        mark to
        text = sh (dd bs=1 count=5; cat $DRIVER/status >/dev/null; echo 1 >$HARDWARE/stuck; cat) <$DRIVER/status
    ";
    let case = Board::new(HAN02).case("a byte at a time", script);
    vec![case.check(|outcome| {
        assert_eq!(outcome.trace().between("@from", "@to"), ["+aux", "-aux"]);
        assert_eq!(outcome.fields("text").get("sink"), "trained");
    })]
}
