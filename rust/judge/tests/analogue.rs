// SPDX-License-Identifier: GPL-2.0

//! Channels that hold volts.

mod common;

use std::io::Cursor;

use auo_judge::{
    assess, Assessment, Error, Levels, Nanos, Options, Setting, Signal, Trace, Verdict, MS,
};
use common::{instrument::*, *};

fn two_cycles() -> Recording {
    Recording::new(
        900,
        &[
            ("vdd", &[50, 200, 700, 850]),
            ("video", &[70, 180, 720, 830]),
        ],
    )
}

/// The judgement on [`two_cycles`] after `change` has been made to the samples of each signal.
fn altered(
    options: &Options,
    change: impl Fn(&mut [f64], &mut [f64]),
) -> Result<Assessment, Error> {
    let mut columns = Scope::USUAL.sample(&two_cycles());
    let (vdd, video) = columns.split_at_mut(1);
    change(&mut vdd[0], &mut video[0]);
    capture(
        EW01,
        table(&two_cycles(), Scope::USUAL.step, &columns),
        options,
    )
}

#[track_caller]
fn assert_near(found: &Assessment, name: &str, expected: &[Nanos], tolerance: Nanos) {
    let lengths = lengths(&found.report, name);
    let near = lengths
        .iter()
        .zip(expected)
        .all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(near && lengths.len() == expected.len(), "{name}\n{found}");
}

#[test]
fn intervals_lie_between_the_10_and_90_percent_points() {
    for (noise, tolerance) in [(0.0, 30 * US), (0.08, 300 * US)] {
        let scope = Scope {
            vdd_ramp: 8 * MS,
            step: 20 * US,
            noise,
            ..Scope::USUAL
        };
        let found = capture(EW01, scope.csv(&two_cycles()), &Options::default()).unwrap();
        assert_near(&found, "T1", &[8 * MS; 2], tolerance);
        assert_near(&found, "T2", &[20 * MS; 2], tolerance);
        assert_near(&found, "T3", &[20 * MS; 2], tolerance);
        assert_near(&found, "T4", &[484 * MS], tolerance);
        assert_eq!((found.verdict(), found.glitches), (Verdict::Legal, vec![]));
    }
}

#[test]
fn every_panel_holds_the_rise_to_half_a_millisecond_and_ten() {
    for model in [EW01, EW04, XW04, HAN02, HAB01] {
        for (us, legal) in [
            (1, false),
            (490, false),
            (510, true),
            (9950, true),
            (10_050, false),
        ] {
            let scope = Scope {
                vdd_ramp: us * US,
                step: 10 * US,
                noise: 0.0,
                ..Scope::USUAL
            };
            let table = scope.csv(&Recording::new(40, &[("vdd", &[20])]));
            let found = capture(model, table, &Options::default()).unwrap();
            assert_eq!(found.report.intervals.len(), 1);
            assert_eq!(
                broken(&found),
                if legal { vec![] } else { vec!["T1"] },
                "{us} us"
            );
        }
    }
}

#[test]
fn a_rise_between_two_distant_samples_is_not_judged() {
    let scope = Scope {
        step: 5 * MS,
        vdd_ramp: US,
        ..Scope::USUAL
    };
    let found = capture(EW01, scope.csv(&two_cycles()), &Options::default()).unwrap();
    assert_eq!(lengths(&found.report, "T1"), []);
    assert!(
        found
            .to_string()
            .contains("10 kS/s or more, which show the rise: T1"),
        "{found}"
    );
}

#[test]
fn offset_overshoot_sag_and_spikes_leave_the_edges_alone() {
    let changes: [fn(&mut [f64]); 5] = [
        |vdd| vdd.iter_mut().for_each(|volts| *volts -= 0.3),
        |vdd| vdd[505..515].fill(4.4),
        |vdd| vdd[900..1800].iter_mut().for_each(|volts| *volts *= 0.85),
        |vdd| vdd[1000] = 25.0,
        |vdd| vdd[3000] = 1.5,
    ];
    for change in changes {
        let found = altered(&Options::default(), |vdd, _| change(vdd)).unwrap();
        assert_near(&found, "T1", &[2 * MS; 2], 200 * US);
        assert_near(&found, "T2", &[20 * MS; 2], 200 * US);
        assert_near(&found, "T3", &[20 * MS; 2], 200 * US);
    }
}

#[test]
fn a_supply_that_does_not_discharge_was_never_off() {
    let options = {
        let mut options = Options::default();
        options.levels = vec![(
            Signal::Vdd,
            Levels {
                low: 0.0,
                high: 3.3,
            },
        )];
        options
    };
    let lingering =
        |vdd: &mut [f64], _: &mut _| vdd[2000..7000].iter_mut().for_each(|v| *v = v.max(0.7));
    for options in [options, Options::default()] {
        let found = altered(&options, lingering).unwrap();
        assert_eq!(
            (broken(&found), lengths(&found.report, "T4")),
            (vec!["T4"], vec![0])
        );
    }
}

#[test]
fn noise_alone_has_no_edges() {
    let flat = |level| {
        move |_: &mut _, video: &mut [f64]| {
            video
                .iter_mut()
                .for_each(|volts| *volts = level + (*volts * 1e3).sin() / 10.0);
        }
    };
    assert_eq!(
        broken(&altered(&Options::default(), flat(0.0)).unwrap()),
        ["T2", "T2"]
    );
    assert_eq!(
        broken(&altered(&Options::default(), flat(3.3)).unwrap()),
        ["video-without-vdd"; 3]
    );
}

#[test]
fn levels_that_no_signal_has_must_be_given() {
    let tenth = |_: &mut _, video: &mut [f64]| video.iter_mut().for_each(|volts| *volts /= 10.0);
    let mut options = Options::default();
    let error = altered(&options, tenth).unwrap_err();
    assert!(matches!(
        error,
        Error::Unsettled {
            setting: Setting::Levels(Signal::Video),
            ..
        }
    ));
    options.levels = vec![(
        Signal::Video,
        Levels {
            low: 0.0,
            high: 0.33,
        },
    )];
    assert_near(
        &altered(&options, tenth).unwrap(),
        "T2",
        &[20 * MS; 2],
        200 * US,
    );
}

#[test]
fn an_inverted_channel_has_no_rise_time() {
    let invert =
        |vdd: &mut [f64], _: &mut _| vdd.iter_mut().for_each(|volts| *volts = 3.3 - *volts);
    let found = altered(&wired(&[("vdd", "!vdd")]), invert).unwrap();
    assert_near(&found, "T2", &[20 * MS; 2], 200 * US);
    assert_near(&found, "T1", &[], 0);
}

#[test]
fn a_simulators_real_holds_until_its_next_change() {
    let ramp =
        (1..=100).map(|step| format!("#{} r{} !\n", 100_000 + 20 * step, 0.033 * f64::from(step)));
    let vcd = format!(
        "$timescale 1us $end $var real 64 ! vdd $end $var wire 1 v video $end $enddefinitions $end
         #0 r0 ! 0v {} #121800 1v #300000 0v #320000 r0 ! #800000 r3.3 ! #810000 1v",
        String::from_iter(ramp)
    );
    let found = capture(EW01, vcd, &Options::default()).unwrap();
    assert_near(&found, "T1", &[1600 * US], 40 * US);
    assert_near(&found, "T2", &[20 * MS, 10 * MS], 40 * US);
    assert_near(&found, "T4", &[480 * MS], 0);
}

#[test]
fn the_diagram_shows_the_curve() {
    let scope = Scope {
        vdd_ramp: 8 * MS,
        step: 5 * US,
        noise: 0.0,
        ..Scope::USUAL
    };
    let trace = Trace::read(Cursor::new(scope.csv(&two_cycles())), &Options::default()).unwrap();
    let svg = assess(EW01, &trace).unwrap().svg(&trace);
    let path = svg
        .split(r#"class="analogue" d="M"#)
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap();
    let heights = path
        .split('L')
        .map(|point| point.split(' ').nth(1).unwrap().parse::<f64>().unwrap());
    let between = heights.filter(|height| (49.0..63.0).contains(height));
    assert!(between.count() > 40, "{path}");
    assert!(svg.contains(">T1: 8</text>") && svg.len() < 100_000);
}
