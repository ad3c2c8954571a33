// SPDX-License-Identifier: GPL-2.0

//! Every state that firmware can leave, on every kind of board, up to the first picture.

// The released `Outcome` shows how probe has left the panel.
#![allow(deprecated)]

use crate::{board::*, firmware::*, tell};
use auo_core::{
    handover::Level,
    panels,
    sequencer::{Line, Wiring},
};

/// The kernel switches off the regulators that nobody holds.
#[derive(Clone, Copy, Debug, PartialEq)]
enum CleanUp {
    Before,
    After,
}

/// What the light is switched by.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Lamp {
    Device,
    Supply,
    /// Nothing: it is wired on.
    Nothing,
}

/// Hands out one digit after the other of a number in a mixed radix, so that counting the number up
/// makes every combination of choices.
struct Choices(usize);

impl Choices {
    fn of<T: Copy>(&mut self, options: &[T]) -> T {
        let index = self.0 % options.len();
        self.0 /= options.len();
        options[index]
    }

    fn flag(&mut self) -> bool {
        self.of(&[false, true])
    }
}

#[derive(Clone, Copy, Debug)]
struct State {
    model: &'static str,
    ramp: u64,
    lamp: Lamp,
    pin_4: Pin4,
    /// Whether there is an AUX channel, and how HPD is sensed, if at all.
    hpd: (bool, Option<Sensing>),
    policy: Policy,
    clean_up: CleanUp,
    /// The system sleeps before the display driver comes.
    sleeps: bool,
    readable: bool,
    silent: bool,
    supply: bool,
    /// The level of the enable pin, if there is one.
    enable: Option<bool>,
    led_supply: bool,
    pwm: bool,
    led_enable: bool,
    video: bool,
    touch: [bool; 3],
    /// If the user has darkened a backlight device before probe: whether that is undone after.
    user: Option<bool>,
}

const REGULATORS: [Line; 3] = [Line::Vdd, Line::LedSupply, Line::TouchSupply];
const TOUCH_LINES: [Line; 3] = [Line::TouchSupply, Line::TouchRun, Line::TouchEnable];

impl State {
    /// State `number` of `model`, if there are that many.
    fn new(model: &'static str, number: usize) -> Option<Self> {
        use Sensing::*;

        let (mut choose, edp) = (Choices(number), minima(model).edp);
        let lamp = choose.of(&[Lamp::Device, Lamp::Supply, Lamp::Nothing]);
        let state = Self {
            model,
            ramp: choose.of(&RAMPS),
            lamp,
            pin_4: if edp {
                Pin4::Vdd
            } else {
                choose.of(&[Pin4::NoBus, Pin4::Own, Pin4::Vdd, Pin4::AlwaysOn])
            },
            hpd: if edp {
                choose.of(&[
                    (true, Some(Honest)),
                    (true, Some(Hasty)),
                    (true, Some(Blind)),
                    (true, None),
                    (false, Some(Honest)),
                    (false, None),
                ])
            } else {
                (false, None)
            },
            policy: choose.of(&[Policy::Warn, Policy::Strict, Policy::Ignore]),
            clean_up: choose.of(&[CleanUp::Before, CleanUp::After]),
            sleeps: choose.flag(),
            readable: choose.flag(),
            silent: edp && choose.flag(),
            supply: choose.flag(),
            enable: choose.of(&[None, Some(false), Some(true)]),
            led_supply: choose.flag(),
            pwm: choose.flag(),
            led_enable: choose.flag(),
            video: choose.flag(),
            touch: [(); 3].map(|()| model == "b133hab01.0" && choose.flag()),
            user: None,
        };
        (choose.0 == 0).then_some(state)
    }

    /// This state, and what a user can make of it before probe.
    fn with_brightness(self) -> impl Iterator<Item = Self> {
        let lit = self.lamp == Lamp::Device && self.pwm && self.led_enable;
        let users = [Some(false), Some(true)].into_iter();
        let users = users.filter(move |_| lit).chain([None]);
        users.map(move |user| Self { user, ..self })
    }

    fn wiring(&self) -> Wiring {
        Wiring {
            hpd_reliable: self.hpd.1.map(|_| 20),
            hpd_absent: None,
            led_supply: self.lamp != Lamp::Nothing,
            touch: self.model == "b133hab01.0",
        }
    }

    fn board(&self) -> Board {
        let mut board = Board::new(self.model, self.wiring());
        board.now = 30_000;
        board.ramp = self.ramp;
        board.sensing = self.hpd.1.unwrap_or(Sensing::Honest);
        board.fittings.aux = self.hpd.0;
        board.fittings.hpd_pin = !self.hpd.0 && self.hpd.1.is_some();
        board.has_light = self.lamp != Lamp::Nothing;
        board.fittings.supply_is_light = self.lamp == Lamp::Supply;

        let spared = self.clean_up == CleanUp::After;
        let (vdd, led) = (
            self.supply && self.enable != Some(false),
            self.led_supply && spared,
        );
        // A backlight device stops a PWM without its enable, and the reverse, as it probes.
        let backlight = match self.lamp {
            Lamp::Device => self.pwm && self.led_enable && self.user.is_none(),
            Lamp::Supply => led,
            Lamp::Nothing => false,
        };
        board.force(Line::Vdd, vdd && spared, 0);
        board.force(Line::LedSupply, led && self.lamp == Lamp::Device, 0);
        board.force(Line::Backlight, backlight, 0);
        for (line, on) in TOUCH_LINES.into_iter().zip(self.touch) {
            board.force(line, on && (spared || line != Line::TouchSupply), 0);
        }
        // Only a backlight that is still on shows that the clean-up may have just run.
        if vdd && !spared && backlight {
            board.rail_edge = board.now;
        }

        board.user = self.user.is_some();
        board.silent = self.silent && board.is_on(Line::Vdd);
        for line in REGULATORS {
            let has_pin = line == Line::Vdd && self.enable.is_some();
            board.orphans[line as usize] = board.is_on(line) && !has_pin;
        }
        board.orphans[Line::Backlight as usize] = backlight && self.lamp == Lamp::Supply;
        board
    }

    /// Whether a driver has any means to tell a silent panel from one that shows a picture.
    fn can_tell(&self) -> bool {
        self.hpd != (false, None) || self.pin_4 == Pin4::Vdd && self.policy != Policy::Ignore
    }

    /// Returns whether the first modeset gave a picture.
    fn run(&self) -> bool {
        let mut board = self.board();
        let mut seen = found(&board);
        // A backlight that is dark cannot vouch for a VDD that cannot be read.
        let unread = !self.readable && self.enable.is_some();
        let light = seen.backlight == Level::On || self.user.is_some() && !unread;
        let looks_lit = board.is_on(Line::Vdd)
            && (self.lamp == Lamp::Nothing || light && seen.led_supply == Level::On);
        let showing = looks_lit && self.video && !board.silent;
        let kept = board.is_on(Line::Vdd) && (!unread || looks_lit);
        let hidden = kept && board.silent && !self.can_tell();

        if self.lamp == Lamp::Nothing {
            seen.backlight = Level::Unknown;
        }
        if !self.readable {
            let supply = self.supply && self.clean_up == CleanUp::After;
            if self.enable.is_some() && supply {
                seen.vdd = Level::Unknown;
            }
            if board.wiring.touch {
                (seen.touch_run, seen.touch_enable) = (Level::Unknown, Level::Unknown);
            }
        }

        let sequencer = rig(self.model, board.wiring).0;
        let mut chip = match self.hpd {
            (true, _) => Chip::on_aux(),
            _ => Chip::new(self.pin_4),
        };
        let (mut custodian, outcome) =
            probe(sequencer, &mut board, &mut chip, seen, self.policy).unwrap();
        assert!(!chip.is_supplied());
        let needed = self.policy == Policy::Strict && self.pin_4 != Pin4::NoBus;
        let missing = needed && outcome.read.is_err();
        let postponed = self.hpd.0 && custodian.aux_was_silent();
        assert!(!missing || postponed, "it would not bind: {self:?}");

        for line in [REGULATORS.as_slice(), &[Line::Backlight]].concat() {
            if std::mem::take(&mut board.orphans[line as usize]) {
                assert!(!showing, "the clean-up takes {line:?}: {self:?}");
                board.force(line, false, board.now);
            }
        }

        if self.user == Some(true) {
            board.now += 5000;
            custodian.expire(&mut board);
            board.brighten();
            assert!(
                !showing || board.is_on(Line::Backlight),
                "it stays dark: {self:?}"
            );
            board.log.retain(|call| call.1 != Line::Backlight);
        }

        if self.sleeps {
            custodian.suspend(&mut board);
            custodian.resume();
        }
        custodian.get_modes(&mut board, missing);
        if missing {
            let read = read_late(&custodian, &mut board, &mut chip);
            assert_eq!(read, Some(Ok(1)), "it would be refused: {self:?}");
        }
        custodian.prepare(&mut board).unwrap();
        let touch = TOUCH_LINES.map(|line| board.is_on(line));
        assert_eq!(touch, [board.wiring.touch; 3], "{self:?}");
        board.video_at = board.now;
        custodian.enable(&mut board).unwrap();

        // The model has one line for a backlight that is at brightness 0 and one that is off.
        let picture = match self.user {
            Some(false) => &[Line::Vdd, Line::LedSupply][..],
            _ => &[Line::Vdd, Line::LedSupply, Line::Backlight],
        };
        let blinked = board
            .log
            .iter()
            .any(|call| call.3 == Effect::Edge && picture.contains(&call.1));
        assert!(!(showing && blinked), "it blinked: {self:?}");

        let lit = board.is_ready()
            && (board.is_on(Line::Backlight) || !board.has_light)
            && (self.lamp != Lamp::Device || board.is_on(Line::LedSupply));
        assert_eq!(lit, !hidden, "{self:?}");
        lit
    }
}

#[test]
fn the_first_modeset_gives_a_picture() {
    let models = panels::ALL.iter().map(|panel| panel.model);
    let states = models.flat_map(|model| (0..).map_while(move |number| State::new(model, number)));
    let (all, lit) = states
        .flat_map(State::with_brightness)
        .fold((0, 0), |(all, lit), state| {
            (all + 1, lit + u32::from(state.run()))
        });

    tell(format!(
        "hand-over: {all} states; in {} a silent panel cannot be told from firmware's picture",
        all - lit
    ));
    assert_eq!(all, 1_935_360, "the states are not all being made");
}
