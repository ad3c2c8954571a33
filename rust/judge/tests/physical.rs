// SPDX-License-Identifier: GPL-2.0

//! A legal or an illegal board on an oscilloscope, which aliases, rounds and scales what it sees.
//! The cases are the same on every run, unless `SEED` is set.

mod common;

use auo_judge::{Assessment, Error, Nanos, Options, Signal, Verdict, MS};
use common::{instrument::*, Gap::*, *};
use proptest::{option::weighted, prelude::*, sample::select};

/// Lengths that break the limit of one panel at least, in milliseconds.
const WRONG_GAPS: [(Gap, &[Nanos]); 10] = [
    (VddToHpd, &[203, 300]),
    (VddToVideo, &[-12, 53, 90]),
    (VideoToLight, &[-20, 30, 48, 197]),
    (SupplyToPwm, &[-5, 2, 9]),
    (PwmToEnable, &[-40, -4, 2, 9]),
    (DisableToPwmOff, &[-60, -6, 3]),
    (PwmOffToSupplyOff, &[-8, 3]),
    (DarkToVideoOff, &[-11, 100, 198]),
    (VideoOffToVddOff, &[-9, 53, 510]),
    (OffTime, &[200, 398, 490]),
];

/// The time constants of an exponential edge from 10 % to 90 %, and from its start to 90 %.
const TEN_TO_NINETY: f64 = 2.197;
const TO_NINETY: f64 = std::f64::consts::LN_10;

#[derive(Clone, Copy, Debug)]
enum Defect {
    Gap(Gap, Nanos),
    Volts(f64),
    /// VDD falls only to these volts.
    Backfed(f64),
    Rise(Nanos),
    Hertz(f64),
    Duty(f64),
}

#[derive(Clone, Copy, Debug)]
struct Board {
    model: &'static str,
    rise: Nanos,
    /// The time constant of VDD's discharge.
    tail: Nanos,
    volts: f64,
    floor: f64,
    hertz: f64,
    duty: f64,
    gap: Option<(Gap, Nanos)>,
}

#[derive(Clone, Copy, Debug)]
struct Bench {
    points: Nanos,
    /// How far its clock is from the board's.
    ppm: f64,
    /// The signals beside VDD that have a probe.
    probed: &'static [&'static str],
    /// A channel whose probe has another factor than the oscilloscope is set to.
    scaled: Option<(usize, f64)>,
    seed: u64,
}

impl Board {
    fn with(self, defect: Option<Defect>) -> Self {
        match defect {
            Some(Defect::Gap(gap, ms)) => Self {
                gap: Some((gap, ms)),
                ..self
            },
            Some(Defect::Volts(volts)) => Self { volts, ..self },
            Some(Defect::Backfed(floor)) => Self { floor, ..self },
            Some(Defect::Rise(rise)) => Self { rise, ..self },
            Some(Defect::Hertz(hertz)) => Self {
                hertz,
                duty: 0.5,
                ..self
            },
            Some(Defect::Duty(duty)) => Self {
                duty,
                hertz: 2000.0,
                ..self
            },
            None => self,
        }
    }

    /// Its edges, with VDD's at 90 % and the PWM as a level.
    fn record(self) -> Recording {
        let (gap, ms) = self.gap.unwrap_or((OffTime, 600));
        Recording {
            end: 6000 * MS,
            ..Cycle::legal().with(gap, ms * MS).record(2)
        }
    }

    /// The rules that it breaks.
    fn broken(self) -> Vec<&'static str> {
        let mut names = broken(&self.record().assessed(self.model));
        let (edp, rise) = ([HAN02, HAB01].contains(&self.model), self.rise);
        let off_time = if edp {
            "T12"
        } else if self.model == XW04 {
            "T7"
        } else {
            "T4"
        };
        let hertz = if edp {
            200.0..=10e3
        } else if self.model == EW04 {
            100.0..=20e3
        } else {
            0.0..=f64::MAX
        };
        let electrical = [
            ("vdd-level", !(3.0..=3.6).contains(&self.volts)),
            (off_time, self.floor > 0.0),
            ("T1", !(MS / 2..=10 * MS).contains(&rise)),
            ("pwm-frequency", !hertz.contains(&self.hertz)),
            ("pwm-duty", self.duty < 0.05 && (edp || self.model == XW04)),
        ];
        names.extend(
            electrical
                .into_iter()
                .filter_map(|(name, is_broken)| is_broken.then_some(name)),
        );
        names
    }

    fn vdd(self, edges: &[Nanos], time: Nanos) -> f64 {
        let [rising, falling] = [self.rise as f64 / TEN_TO_NINETY, self.tail as f64];
        let pulses = edges.chunks(2).map(|pulse| {
            let up = 1.0 - (-((time - pulse[0]) as f64 / rising + TO_NINETY)).exp();
            let down = 0.9 * (-((time - pulse[1]) as f64) / falling).exp();
            self.volts * up.min(down)
        });
        pulses.fold(self.floor, f64::max)
    }
}

impl Bench {
    fn judge(mut self, board: Board, options: &Options) -> Result<Assessment, Error> {
        let mut recording = board.record();
        recording
            .signals
            .retain(|(name, _)| *name == "vdd" || self.probed.contains(name));
        let step = recording.end / self.points;
        let columns = recording
            .signals
            .iter()
            .enumerate()
            .map(|(index, (name, edges))| {
                let scale = self
                    .scaled
                    .filter(|scaled| scaled.0 == index)
                    .map_or(1.0, |scaled| scaled.1);
                let samples = recording.times(step).map(|time| {
                    let time = time + (time as f64 * self.ppm / 1e6) as Nanos;
                    let passed = edges.partition_point(|&edge| edge <= time);
                    let phase = || ((time - edges[passed - 1]) as f64 / 1e9 * board.hertz).fract();
                    let volts = match *name {
                        "vdd" => board.vdd(edges, time),
                        _ if passed % 2 == 0 || *name == "pwm" && phase() >= board.duty => 0.0,
                        "vled" => 12.0,
                        _ => 3.3,
                    };
                    // Eight bits over ten volts, and noise of about one of them.
                    scale * ((volts + 0.03 * random(&mut self.seed)) * 25.0).round() / 25.0
                });
                samples.collect()
            });
        capture(
            board.model,
            table(&recording, step, &Vec::from_iter(columns)),
            options,
        )
    }
}

fn boards() -> impl Strategy<Value = Board> {
    let hertz = prop_oneof![
        select(&[200.0, 250.0, 1000.0, 5000.0, 10e3][..]),
        200.0..10e3
    ];
    let duty = prop_oneof![select(&[0.05, 0.5, 1.0][..]), 0.05..1.0];
    let gap =
        |(gap, ms): (Gap, &'static [Nanos])| select(ms).prop_map(move |ms| Defect::Gap(gap, ms));
    let defect = prop_oneof![
        6 => select(&WRONG_GAPS[..]).prop_flat_map(gap),
        1 => select(&[1.8, 2.5, 2.95, 3.65, 5.0][..]).prop_map(Defect::Volts),
        1 => (0.45..2.2).prop_map(Defect::Backfed),
        1 => select(&[50 * US, 400 * US, 13 * MS][..]).prop_map(Defect::Rise),
        1 => select(&[60.0, 150.0, 12e3, 20e3, 25e3][..]).prop_map(Defect::Hertz),
        1 => (0.01..0.04).prop_map(Defect::Duty),
    ];
    let models = select(&[EW01, EW04, XW04, HAN02, HAB01][..]);
    let parts = (
        models,
        700 * US..8 * MS,
        300 * US..30 * MS,
        3.05..3.55,
        hertz,
        duty,
        weighted(0.5, defect),
    );
    parts.prop_map(|(model, rise, tail, volts, hertz, duty, defect)| {
        Board {
            model,
            rise,
            tail,
            volts,
            floor: 0.0,
            hertz,
            duty,
            gap: None,
        }
        .with(defect)
    })
}

const ALL: &[&str] = &["hpd", "video", "vled", "pwm", "bl_en"];

fn benches() -> impl Strategy<Value = Bench> {
    let points = prop_oneof![
        100 => select(&[600, 1000, 1200, 2000, 2500, 6000, 10_000, 12_000][..]),
        20 => 600..30_000_i64,
        6 => select(&[60_000, 100_000, 120_000][..]),
        1 => Just(1_000_000),
    ];
    let probed = select(
        &[
            ALL,
            &["video", "pwm", "bl_en"],
            &["hpd", "vled", "pwm"],
            &["video", "pwm"],
            &["video", "bl_en"],
        ][..],
    );
    let scaled = weighted(0.2, (0..4_usize, select(&[0.01, 0.1, 10.0][..])));
    let parts = (
        points,
        prop_oneof![Just(0.0), -100.0..100.0],
        probed,
        scaled,
        any::<u64>(),
    );
    parts.prop_map(|(points, ppm, probed, scaled, seed)| Bench {
        points,
        ppm,
        probed,
        scaled,
        seed,
    })
}

proptest! {
    #![proptest_config(seeded(160))]

    #[test]
    fn a_legal_board_never_fails_and_an_illegal_one_never_passes_in_silence(
        board in boards(),
        bench in benches(),
    ) {
        let found = match bench.judge(board, &Options::default()) {
            Ok(found) => found,
            Err(error) => {
                let is_unsettled = matches!(error, Error::Unsettled { .. });
                prop_assert!(bench.scaled.is_some() && is_unsettled, "{}", error);
                return Ok(());
            }
        };
        let broken = board.broken();
        let is_listed = found.report.unjudged.iter().any(|rule| broken.contains(&rule.name));
        match found.verdict() {
            Verdict::Violated => prop_assert!(!broken.is_empty(), "{}", found),
            Verdict::Legal if is_listed => {}
            Verdict::Legal => prop_assert!(broken.is_empty(), "{:?}\n{}", broken, found),
            Verdict::Unknown(_) => {}
        }
    }
}

const GOOD: Board = Board {
    model: HAN02,
    rise: 2 * MS,
    tail: 5 * MS,
    volts: 3.3,
    floor: 0.0,
    hertz: 1000.0,
    duty: 0.3,
    gap: None,
};
const FINE: Bench = Bench {
    points: 100_000,
    ppm: 20.0,
    probed: ALL,
    scaled: None,
    seed: 1,
};

/// The property would hold of a judge that judges nothing.
#[test]
fn enough_samples_give_a_verdict_on_every_rule() {
    let judge = |bench: Bench, defect| bench.judge(GOOD.with(defect), &Options::default()).unwrap();
    let found = judge(
        Bench {
            points: 1_000_000,
            ..FINE
        },
        None,
    );
    let skipped = Vec::from_iter(found.report.unjudged.iter().map(|rule| rule.name));
    assert_eq!(
        (found.verdict(), skipped),
        (Verdict::Legal, vec!["aux-without-vdd"]),
        "{found}"
    );

    for (defect, name) in [
        (Defect::Gap(PwmToEnable, 2), "T15"),
        (Defect::Gap(OffTime, 490), "T12"),
        (Defect::Volts(5.0), "vdd-level"),
        (Defect::Backfed(0.8), "vdd-off-level"),
        (Defect::Backfed(2.0), "T12"),
        (Defect::Rise(13 * MS), "T1"),
        (Defect::Hertz(150.0), "pwm-frequency"),
    ] {
        let found = judge(FINE, Some(defect));
        assert!(broken(&found).contains(&name), "{defect:?}\n{found}");
    }
}

#[test]
fn few_samples_still_judge_what_does_not_need_the_pwm() {
    let coarse = Bench {
        points: 1200,
        ..FINE
    };
    let judge = |defect| {
        coarse
            .judge(GOOD.with(defect), &Options::default())
            .unwrap()
    };
    let found = judge(None);
    assert_eq!(found.verdict(), Verdict::Legal);
    assert!(
        found
            .to_string()
            .contains("500 kS/s or more, which resolve the PWM: T14, T17, T15, T16"),
        "{found}"
    );
    assert_eq!(
        broken(&judge(Some(Defect::Gap(VideoToLight, 30)))),
        ["T8", "T8"]
    );
}

#[test]
fn a_probes_factor_is_named_and_can_be_given() {
    for (scale, factor, named) in [
        (10.0, 0.1, "--scale vdd=0.1"),
        (0.1, 10.0, "swings by only 0.33 V"),
    ] {
        let bench = Bench {
            points: 12_000,
            scaled: Some((0, scale)),
            ..FINE
        };
        let mut options = Options::default();
        let cause = match bench.judge(GOOD, &options).map(|found| found.verdict()) {
            Ok(Verdict::Unknown(cause)) => cause,
            other => other.unwrap_err().to_string(),
        };
        assert!(cause.contains(named), "{cause}");
        options.scales = vec![(Signal::Vdd, factor)];
        assert_eq!(
            bench.judge(GOOD, &options).unwrap().verdict(),
            Verdict::Legal
        );
        options.scales = vec![(Signal::Vdd, 10.0 * factor)];
        assert_eq!(broken(&bench.judge(GOOD, &options).unwrap()), ["vdd-level"]);
    }
}
