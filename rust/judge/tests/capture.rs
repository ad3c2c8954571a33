// SPDX-License-Identifier: GPL-2.0

//! What an instrument's capture proves, and what it does not.

mod common;

use auo_judge::{Error, Fault, Nanos, Options, PwmFault, Setting, Signal, Verdict, MS};
use common::{instrument::*, Gap::*, *};

const SIGNALS: [&str; 6] = ["vdd", "hpd", "video", "vled", "pwm", "bl_en"];

/// The recording with more edges on one signal.
fn disturbed(
    recording: &Recording,
    name: &'static str,
    more: impl IntoIterator<Item = Nanos>,
) -> Recording {
    let own = recording
        .signals
        .iter()
        .find(|signal| signal.0 == name)
        .unwrap();
    let mut edges = Vec::from_iter(own.1.iter().copied().chain(more));
    edges.sort_unstable();
    recording.clone().with(name, edges)
}

#[test]
fn a_short_pulse_on_any_level_is_ignored_and_counted() {
    let clean = Cycle::legal().record(1);
    let expected = clean.assessed(HAN02).report.intervals;
    for name in SIGNALS {
        // While all is off, just before the light, while all is on, and after the light.
        for at in [500 * MS, 1263 * MS, 1700 * MS, 2297 * MS] {
            let found = disturbed(&clean, name, [at, at + 100 * US - 1]).assessed(HAN02);
            assert_eq!(found.report.intervals, expected, "{name} at {at}");
            assert_eq!(
                found.glitches,
                [(name.parse().unwrap(), 1)],
                "{name} at {at}"
            );
        }
    }
}

#[test]
fn a_pulse_of_the_width_counts_and_the_width_can_be_set() {
    let dip = |length| {
        disturbed(
            &Cycle::legal().record(1),
            "vdd",
            [1700 * MS, 1700 * MS + length],
        )
    };
    assert!(broken(&dip(100 * US).assessed(HAN02)).contains(&"T12"));
    for (width, length, ignored) in [
        (0, 0, false),
        (10 * US, 10 * US, false),
        (MS, 900 * US, true),
    ] {
        let mut options = Options::default();
        options.glitch = width;
        let found = capture(HAN02, dip(length).vcd(), &options).unwrap();
        assert_eq!(found.violations() == 0, ignored, "{found}");
    }
}

#[test]
fn a_bouncing_edge_is_at_its_first_crossing() {
    let clean = Cycle::legal().record(1);
    let bounce = [1000, 2550].map(|ms| (1..=8).map(move |n| ms * MS + n * 60 * US));
    let found = disturbed(&clean, "vdd", bounce.into_iter().flatten()).assessed(HAN02);
    assert_eq!(
        found.report.intervals,
        clean.assessed(HAN02).report.intervals
    );
    assert!(found
        .to_string()
        .contains("8 glitches ignored, under 100 us: 8 on vdd"));
}

#[test]
fn crosstalk_from_evenly_spaced_edges_is_no_pwm() {
    let clean = Cycle::legal().record(1);
    let spikes = (0..8).flat_map(|n| [0, 2 * US].map(|width| (1105 + 20 * n) * MS + width));
    let found = disturbed(&clean, "pwm", spikes).assessed(HAN02);
    assert_eq!(
        found.report.intervals,
        clean.assessed(HAN02).report.intervals
    );
    assert_eq!(
        (found.pwm, found.glitches),
        (vec![], vec![(Signal::Pwm, 8)])
    );
}

#[test]
fn a_clock_is_not_taken_for_a_level() {
    let clock = Cycle::legal()
        .record(1)
        .with("video", carrier(1030, 2530, 20_000, 50));
    let error = capture(HAN02, clock.vcd(), &Options::default()).unwrap_err();
    assert!(matches!(
        error,
        Error::Unsettled {
            setting: Setting::Glitch,
            ..
        }
    ));
    assert!(error.to_string().starts_with("video should be a level"));
}

#[test]
fn an_aux_transfer_is_no_glitch_and_its_bits_are_one_transfer() {
    let bits = (0..80).map(|n| 50 * MS + n * 500);
    let found = Recording::new(90, &[("vdd", &[])])
        .with("aux", bits)
        .assessed(HAN02);
    assert_eq!(
        (broken(&found), found.glitches),
        (vec!["aux-without-vdd"], vec![])
    );
}

#[test]
fn a_triggered_capture_is_held_to_the_maxima() {
    for (model, signal, name, max) in [
        (EW01, "video", "T2", 50),
        (XW04, "video", "T2", 50),
        (HAN02, "hpd", "T3", 200),
    ] {
        let late = |by| Recording::new(900, &[("vdd", &[0])]).with(signal, [max * MS + by]);
        assert_eq!(late(0).assessed(model).report.intervals, []);
        assert_eq!(broken(&late(1).assessed(model)), [name]);
        assert_eq!(
            late(1).faults(model),
            [],
            "an exact record may begin at any time"
        );

        let never = Recording::new(900, &[("vdd", &[0]), (signal, &[])]);
        assert_eq!(broken(&never.assessed(model)), [name]);
    }
    let unplugged = Recording::new(900, &[("vdd", &[0]), ("hpd", &[0, 20])]);
    assert_eq!(unplugged.assessed(HAN02).violations(), 0);
}

#[test]
fn without_an_interval_there_is_no_verdict() {
    for edges in [&[][..], &[0], &[10], &[10, 401]] {
        let found = Recording::new(900, &[("vdd", edges)]).assessed(HAN02);
        assert!(matches!(found.verdict(), Verdict::Unknown(_)), "{edges:?}");
    }
    let off_long_enough = Recording::new(900, &[("vdd", &[10, 400])]);
    assert_eq!(off_long_enough.assessed(HAN02).verdict(), Verdict::Legal);
}

#[test]
fn xw04_has_the_same_limits_in_a_capture_and_in_an_exact_record() {
    let gaps = [SupplyToPwm, PwmToEnable, DisableToPwmOff, PwmOffToSupplyOff];
    for number in 0..81 {
        let ms = [1, 3, 9, 27].map(|place| [5, 15, 190][number / place % 3]);
        let cycle = gaps
            .into_iter()
            .zip(ms)
            .fold(Cycle::legal(), |c, (gap, ms)| c.with(gap, ms * MS));
        let wrong = [ms[0] < 10, ms[1] > 180, ms[2] > 180, ms[3] < 10];
        let wrong = wrong.into_iter().filter(|&wrong| wrong).count();

        let recording = cycle.record(1);
        let found = recording.assessed(XW04);
        assert_eq!(found.violations(), wrong, "{ms:?}");
        assert_eq!(recording.faults(XW04).len(), wrong, "{ms:?}");
        assert!(found.report.intervals.iter().all(|i| i.advice().is_none()));
    }
}

#[test]
fn the_wait_for_light_is_t8_on_edp() {
    let early = Cycle::legal().with(VideoToLight, 49 * MS).record(1);
    let found = early.assessed(HAN02);
    assert_eq!(
        (broken(&found), found.stable_name("T8")),
        (vec!["T8"], "T7")
    );
    assert_eq!(early.assessed(XW04).stable_name("T8"), "T8");
}

#[test]
fn the_pwm_is_held_to_its_frequency_and_least_duty() {
    let low = Some(PwmFault::TooLow);
    let high = Some(PwmFault::TooHigh);
    let cases: [(_, _, _, &[_]); 19] = [
        (HAN02, 200, 5, &[None, None]),
        (HAN02, 10_000, 5, &[None, None]),
        (HAN02, 199, 50, &[low, None]),
        (HAN02, 50, 50, &[low, None]),
        (HAN02, 10_050, 50, &[high, None]),
        (HAN02, 500_000, 50, &[high, None]),
        (HAN02, 500, 4, &[None, low]),
        (HAB01, 199, 50, &[low, None]),
        (HAB01, 10_050, 50, &[high, None]),
        (HAB01, 990, 1, &[None, None]),
        (HAB01, 1000, 4, &[None, low]),
        (XW04, 50_000, 5, &[None]),
        (XW04, 1000, 4, &[low]),
        (EW04, 100, 5, &[None, None]),
        (EW04, 99, 5, &[low, None]),
        (EW04, 20_100, 50, &[high, None]),
        (EW04, 20_000, 4, &[None, low]),
        (EW04, 200, 4, &[None, None]),
        (EW01, 50_000, 1, &[]),
    ];
    for (model, hertz, percent, faults) in cases {
        let lit = Recording::new(600, &[("vdd", &[0]), ("bl_en", &[150, 350])]);
        let found = lit
            .with("pwm", carrier(100, 400, hertz, percent))
            .assessed(model);
        let figures = Vec::from_iter(found.pwm.iter().map(|figure| figure.fault));
        assert_eq!(figures, faults, "{model}, {hertz} Hz, {percent} %");
        assert_eq!(
            (found.report.violations().count(), found.glitches),
            (0, vec![])
        );
    }
}

#[test]
fn the_least_duty_of_a_fade_is_found() {
    let steps = [(100, 50), (200, 20), (300, 3), (400, 60)];
    let fade = steps.map(|(from, percent)| carrier(from, from + 100, 1000, percent));
    let found = Recording::new(600, &[("vdd", &[0])])
        .with("pwm", fade.concat())
        .assessed(HAN02);
    let duty = found.pwm[1].to_string();
    assert_eq!(duty, "pwm-duty at 300.000 ms: 3 %, limit >= 5: TOO LOW");
}

#[test]
fn sampling_does_not_make_a_legal_pwm_a_violation() {
    for (hertz, percent) in [(10_000, 5), (10_000, 95), (200, 5), (1000, 5), (9000, 50)] {
        for step in [3 * US, 7 * US, 13 * US, 37 * US] {
            let lit = Recording::new(300, &[("vdd", &[0]), ("bl_en", &[150, 220])]);
            let table = lit
                .with("pwm", carrier(100, 260, hertz, percent))
                .csv(Some(step));
            let found = capture(HAN02, table, &Options::default()).unwrap();
            assert_eq!(
                found.violations(),
                0,
                "{hertz} Hz, {percent} %, {step} ns\n{found}"
            );
            assert!(found.pwm.len() == 2 || found.notes.iter().any(|note| note.contains("PWM")));
        }
    }
}

#[test]
fn a_fault_of_less_than_a_sample_is_not_proven() {
    let sampled = |step: Nanos, length: Nanos| {
        let recording =
            Recording::new(900, &[("vdd", &[120])]).with("video", [(120 + length) * MS]);
        capture(EW01, recording.csv(Some(step * MS)), &Options::default()).unwrap()
    };
    assert_eq!(
        sampled(1, 51).report.intervals[0].fault,
        Some(Fault::TooLong)
    );
    let close = sampled(3, 50);
    assert_eq!(close.verdict(), Verdict::Legal);
    assert!(close.report.intervals[0].advice().is_some());
    assert!(matches!(sampled(40, 45).verdict(), Verdict::Unknown(cause) if cause.contains("T2")));
    assert_eq!(sampled(40, 120).verdict(), Verdict::Violated);
}

#[test]
fn a_signal_with_no_end_of_pulses_is_refused() {
    let pulses = Recording::new(500_000, &[]).with("vdd", (1..=400_002).map(|n| n * MS));
    let error = capture(EW01, pulses.vcd(), &Options::default()).unwrap_err();
    assert!(error
        .to_string()
        .contains("over 200000 times, vdd most often"));
}

#[test]
fn a_list_of_evenly_spaced_changes_is_not_taken_for_samples() {
    let slow = Recording::new(200, &[("vdd", &[0])]).with("pwm", carrier(0, 200, 100, 50));
    let found = capture(HAN02, slow.csv(None), &Options::default()).unwrap();
    assert_eq!(broken(&found), ["pwm-frequency"]);
}

#[test]
fn a_clock_is_no_level_when_it_is_sampled_slowly() {
    for (name, hertz, step) in [
        ("video", 71_111, MS),
        ("video", 60, 100 * US),
        ("bl_en", 1300, MS),
    ] {
        let table = Cycle::legal()
            .record(1)
            .with(name, carrier(1030, 2530, hertz, 50))
            .csv(Some(step));
        let error = capture(HAN02, table, &Options::default()).unwrap_err();
        assert!(
            error
                .to_string()
                .contains(&format!("{name} should be a level")),
            "{error}"
        );
    }
}

#[test]
fn a_signal_that_never_moves_is_named_with_what_was_skipped() {
    let mut dark = Cycle::legal().record(1).with("bl_en", []);
    dark.signals
        .retain(|signal| ["vdd", "video", "bl_en"].contains(&signal.0));
    let note = "bl_en never clearly moves, and stays inactive; not judged for that: T5, T6";
    assert!(dark.assessed(EW01).to_string().contains(note));

    let sampled = capture(EW01, dark.csv(Some(MS)), &Options::default()).unwrap();
    assert!(
        sampled
            .to_string()
            .contains("for lack of an edge on bl_en: T5, T6"),
        "{sampled}"
    );
}

#[test]
fn what_happens_while_the_dump_is_off_is_not_judged() {
    let judged = |changes: &str| {
        let changes = changes
            .replace("off", "$dumpoff x! xv $end")
            .replace("on", "$dumpon");
        let vcd = format!("$timescale 1ms $end $var wire 1 ! vdd $end $var wire 1 v video $end $enddefinitions $end #0 0! 0v {changes}");
        let found = capture(EW01, vcd, &Options::default()).unwrap();
        let intervals = found.report.intervals.iter();
        Vec::from_iter(intervals.map(|i| (i.name, i.length() / MS, i.fault.is_some())))
    };
    assert_eq!(
        judged("#10 1! #20 1v #30 off #90 on 1! 1v $end #99"),
        [("T2", 10, false)]
    );
    assert_eq!(judged("#10 1! #20 1v #30 off #900"), [("T2", 10, false)]);
    assert_eq!(judged("#10 1! #20 off #900 on 1! 1v $end #999"), []);
    assert_eq!(judged("#10 off #20 on 1! 0v $end #30 1v #99"), []);
    assert_eq!(
        judged("#10 1! #70 off #900 on 1! 1v $end #999"),
        [("T2", 60, true)]
    );
}

#[test]
fn samples_out_of_range_are_counted_and_many_in_a_row_are_not_judged() {
    let with = |word: &str, rows: std::ops::Range<i32>| {
        let volts = |row| match row {
            _ if rows.contains(&row) => word,
            10..70 => "0.01",
            _ => "3.31",
        };
        let rows = (0..100).map(|row| format!("{},{}\n", 10 * row, volts(row)));
        let file = format!("Time (ms),vdd\n{}", String::from_iter(rows));
        capture(EW01, file, &Options::default()).unwrap()
    };
    for word in [
        "\u{221e}",
        "-\u{221e}",
        "9.9E+37",
        "-9.91e37",
        "NaN",
        "inf",
        "Infinity",
    ] {
        let found = with(word, 40..41);
        assert_eq!(lengths(&found.report, "T4"), [600_000 * US], "{word}");
        assert_eq!(found.out_of_range, [(Signal::Vdd, 1)]);

        let verdict = format!("{:?}", with(word, 40..50).verdict());
        assert!(
            verdict.contains("100.000 ms are out of the instrument's range"),
            "{verdict}"
        );
    }
}

#[test]
fn an_analogue_channel_beside_logic_ones() {
    let cycles = Recording::new(900, &[("vdd", &[50, 200, 700]), ("video", &[70, 180, 720])]);
    let scope = Scope::USUAL;
    let volts = scope.sample(&cycles).remove(0);
    let bytes = Vec::from_iter(volts.iter().flat_map(|&volts| (volts as f32).to_le_bytes()));
    let mut members = [cycles.members(scope.step, 1), chunks("analog-1-9", &bytes)].concat();
    members[0].1.extend(br"analog9=\s3V3\\A");
    let found = capture(EW01, zip(&members), &wired(&[("vdd", r"3V3\A")])).unwrap();
    let rounded = found
        .report
        .intervals
        .iter()
        .map(|i| (i.name, (i.length() + MS / 2) / MS));
    let expected = [
        ("T1", 2),
        ("T2", 20),
        ("T3", 20),
        ("T4", 496),
        ("T1", 2),
        ("T2", 20),
    ];
    assert_eq!(Vec::from_iter(rounded), expected);
}
