// SPDX-License-Identifier: GPL-2.0

//! One sequence gets one judgement in every form. The cases are the same on every run, unless
//! `SEED` is set.

mod common;

use auo_judge::{Assessment, Fault, Nanos, Options, MS};
use common::{instrument::*, Gap::*, *};
use proptest::{prelude::*, sample::select};

const STEP: Nanos = 100 * US;

/// Lengths on both sides of each panel's limits and of 0, in milliseconds.
const GAPS: [(Gap, &[Nanos]); 11] = [
    (VddToHpd, &[3, 199, 201]),
    (VddToVideo, &[-7, 4, 49, 51]),
    (VideoToLight, &[49, 51, 199, 201]),
    (SupplyToPwm, &[-3, 9, 11, 179, 181]),
    (PwmToEnable, &[-4, 9, 11, 179, 181]),
    (DisableToPwmOff, &[-6, 7, 13, 177, 183]),
    (PwmOffToSupplyOff, &[-8, 7, 13, 177, 183]),
    (DarkToVideoOff, &[-11, 2, 199, 201]),
    (VideoOffToVddOff, &[-9, 49, 51, 499, 501]),
    (OffTime, &[390, 425, 490, 525]),
    (ResetToTouchEnable, &[-2, 19, 21]),
];

/// Up to three gaps that differ from the legal cycle's.
fn changes() -> impl Strategy<Value = Vec<(Gap, Nanos)>> {
    let change = select(&GAPS[..]).prop_flat_map(|(gap, lengths)| (Just(gap), select(lengths)));
    proptest::collection::vec(change, 0..=3)
}

fn scope() -> impl Strategy<Value = Scope> {
    let parts = (
        1..=8_i64,
        select(&[3.1, 3.3, 3.5][..]),
        0.0..0.06,
        any::<u64>(),
    );
    parts.prop_map(|(ramp, volts, noise, seed)| Scope {
        vdd_ramp: ramp * MS,
        volts,
        noise,
        seed,
        ..Scope::USUAL
    })
}

/// The same table as another locale or system writes it.
fn dialect(table: String, number: usize) -> String {
    match number {
        0 => table,
        1 => table.replace(',', ";").replace('.', ","),
        2 => table.replace(',', "\t").replace('\n', "\r\n"),
        _ => format!("\u{feff}Model,X 1000\n\n{}", table.replace('\n', ",\n")),
    }
}

/// Each interval's name, fault and length, by name and then by time.
fn judgement(found: &Assessment) -> Vec<(&'static str, Option<Fault>, Nanos)> {
    let intervals = found.report.intervals.iter().filter(|i| i.name != "T1");
    let mut all = Vec::from_iter(intervals.map(|i| (i.name, i.fault, i.length())));
    all.sort_by_key(|interval| interval.0);
    all
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn every_form_gets_one_judgement(
        model in select(&[EW01, EW04, XW04, HAN02, HAB01][..]),
        changes in changes(),
        waveform in any::<bool>(),
        scope in scope(),
        size in 2..=8_usize,
        style in 0..4_usize,
    ) {
        let cycle = changes.iter().fold(Cycle::legal(), |cycle, &(gap, ms)| cycle.with(gap, ms * MS));
        let mut recording = cycle.record(2);
        if waveform {
            let (_, level) = recording.signals.iter().find(|signal| signal.0 == "pwm").unwrap();
            let edges = level.chunks(2).flat_map(|run| carrier(run[0] / MS, run[1] / MS, 1000, 70));
            recording = recording.clone().with("pwm", edges);
        }
        let read = |file: &[u8]| capture(model, file, &Options::default()).unwrap();
        let exact = recording.assessed(model);

        for file in [
            zip(&recording.members(STEP, size)),
            dialect(recording.csv(None), style).into(),
            dialect(recording.csv(Some(STEP)), style).into(),
        ] {
            let found = read(&file);
            prop_assert_eq!(&found.report.intervals, &exact.report.intervals);
            // At this rate, the frequency may be an alias's.
            prop_assert_eq!(found.pwm.last(), exact.pwm.last());
            prop_assert_eq!(found.verdict(), exact.verdict());
        }

        // In volts, a PWM that looks like a level may be an alias, which `physical.rs` deals with.
        if !waveform {
            recording.signals.retain(|signal| signal.0 != "pwm");
        }
        let exact = recording.assessed(model);
        let analogue = read(dialect(scope.csv(&recording), style).as_bytes());
        prop_assert_eq!(analogue.verdict(), exact.verdict(), "{}", analogue);
        prop_assert_eq!(analogue.violations(), exact.violations(), "{}", analogue);
        prop_assert_eq!(analogue.pwm.is_empty(), exact.pwm.is_empty());
        let close = |a: Nanos, b: Nanos| (a - b).abs() <= 2 * STEP + scope.vdd_ramp / 10;
        let rises = lengths(&analogue.report, "T1");
        prop_assert!(rises.len() == 2 && rises.iter().all(|&rise| close(rise, scope.vdd_ramp)), "{}", analogue);

        let off_time = exact.report.intervals.iter().find(|i| i.what == "VDD off time").unwrap().name;
        let (found, expected) = (judgement(&analogue), judgement(&exact));
        prop_assert_eq!(found.len(), expected.len(), "{}", analogue);
        for (found, (name, fault, length)) in found.into_iter().zip(expected) {
            let ramps = if name == off_time { 2 * scope.vdd_ramp } else { 0 };
            prop_assert_eq!((found.0, found.1), (name, fault), "{}", analogue);
            prop_assert!(close(found.2, length - ramps), "{}: {}", name, analogue);
        }
    }
}
