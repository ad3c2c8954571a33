// SPDX-License-Identifier: GPL-2.0

//! Exact timelines of a display driver's calls: holding, lingering, and odd orders.

use crate::{board::*, firmware::link};
use auo_core::{
    custodian::{Custodian, Overrun},
    sequencer::{Error, Line, Wiring},
};

pub struct Rig {
    pub custodian: Custodian,
    pub board: Board,
}

impl Rig {
    pub fn new(model: &str, wiring: Wiring) -> Self {
        let (sequencer, mut board) = rig(model, wiring);
        let mut custodian = Custodian::new(sequencer, link(&board));
        (custodian.may_linger, board.fittings.aux) = (board.minima.edp, board.minima.edp);
        Self { custodian, board }
    }

    pub fn edp() -> Self {
        Self::new("b133hab01.0", FULL)
    }

    pub fn on(&mut self) -> &mut Self {
        self.custodian.prepare(&mut self.board).unwrap();
        self.board.video_at = self.board.now;
        self.custodian.enable(&mut self.board).unwrap();
        self
    }

    pub fn off(&mut self) -> &mut Self {
        self.custodian.disable(&mut self.board);
        self.custodian.unprepare(&mut self.board, true);
        self
    }

    pub fn then(&mut self, step: impl FnOnce(&mut Custodian, &mut Board)) -> &mut Self {
        step(&mut self.custodian, &mut self.board);
        self
    }

    pub fn wait(&mut self, ms: u64) -> &mut Self {
        self.then(|_, board| board.now += ms)
    }

    pub fn hold(&mut self) -> &mut Self {
        self.then(|custodian, board| custodian.hold(board).unwrap())
    }

    /// The state, and the milliseconds until the deadline.
    pub fn state(&self) -> (&'static str, Option<u64>) {
        let deadline = self.custodian.deadline();
        (
            self.custodian.state(),
            deadline.map(|at| at.0 / MS - self.board.now),
        )
    }

    pub fn power_ups(&mut self) -> usize {
        self.board.edges().matches("+Vdd").count()
    }
}

pub const OFF: (&str, Option<u64>) = ("off", None);
pub const LINGERING: (&str, Option<u64>) = ("lingering", Some(240));

#[test]
fn a_modeset_takes_lingering_power_over_without_aux() {
    let mut rig = Rig::edp();
    rig.on().board.calls();
    rig.off().board.questions();
    rig.wait(239).on();

    assert_eq!(rig.board.edges(), "1157 -Backlight, 1463 +Backlight");
    assert_eq!(rig.board.questions(), "");
    assert_eq!(rig.state(), ("lit", None));
}

#[test]
fn lingering_ends_at_its_deadline() {
    let mut rig = Rig::edp();
    assert_eq!(rig.on().off().state(), LINGERING);
    assert_eq!(
        rig.wait(239).then(Custodian::expire).state(),
        ("lingering", Some(1))
    );
    assert_eq!(rig.wait(1).then(Custodian::expire).state(), OFF);
    assert!(rig.board.all_off());
}

#[test]
fn nothing_stretches_it_beyond_its_limit() {
    assert_eq!(
        Rig::edp().on().off().wait(50).hold().state(),
        ("lingering", Some(250))
    );

    // A slow display driver, and a late timer.
    let slow = |ms| {
        let mut rig = Rig::edp();
        rig.on().then(Custodian::disable).wait(ms).off().state()
    };
    assert_eq!([slow(250), slow(300)], [("lingering", Some(50)), OFF]);
    assert_eq!(Rig::edp().on().off().wait(299).on().power_ups(), 1);
    assert_eq!(Rig::edp().on().off().wait(300).on().power_ups(), 2);
    assert_eq!(Rig::edp().on().off().wait(300).hold().power_ups(), 2);
}

#[test]
fn it_takes_a_known_panel_the_users_consent_and_a_system_that_stays_awake() {
    let unknown = |custodian: &mut Custodian, _: &mut Board| custodian.may_linger = false;
    assert_eq!(Rig::edp().then(unknown).on().off().state(), OFF);

    let refused = |custodian: &mut Custodian, board: &mut Board| custodian.unprepare(board, false);
    assert_eq!(
        Rig::edp()
            .on()
            .then(Custodian::disable)
            .then(refused)
            .state(),
        OFF
    );

    let mut rig = Rig::edp();
    assert_eq!(rig.on().off().then(Custodian::suspend).hold().state(), OFF);
    assert_eq!(rig.on().then(Custodian::suspend).state(), ("lit", None));
    assert_eq!(rig.off().state(), OFF);
    assert_eq!(
        rig.on()
            .then(|custodian, _| custodian.resume())
            .off()
            .state(),
        LINGERING
    );
}

#[test]
fn a_failed_picture_gets_a_power_cycle() {
    let after = |lanes: &[u8]| {
        let mut rig = Rig::edp();
        for &lanes in lanes {
            rig.on().then(|_, board| board.lanes = lanes).off();
        }
        rig.state()
    };
    assert_eq!(after(&[0x07]), LINGERING);
    assert_eq!(
        [
            after(&[0x11]),
            after(&[0x76]),
            after(&[0]),
            after(&[0x77, 0])
        ],
        [OFF; 4]
    );

    assert_eq!(
        Rig::edp()
            .on()
            .then(|_, board| board.silent = true)
            .off()
            .state(),
        OFF
    );
    let never_lit =
        |custodian: &mut Custodian, board: &mut Board| custodian.prepare(board).unwrap();
    assert_eq!(Rig::edp().on().off().then(never_lit).off().state(), OFF);

    let lit_again = |custodian: &mut Custodian, board: &mut Board| {
        custodian.enable(board).unwrap();
        custodian.unprepare(board, true);
    };
    assert_eq!(
        Rig::edp()
            .on()
            .then(Custodian::disable)
            .then(lit_again)
            .state(),
        OFF
    );
}

#[test]
fn so_does_a_panel_that_loses_hpd_as_it_lingers() {
    let power_ups = |ms| {
        let late = |_: &mut Custodian, board: &mut Board| board.hpd_from = board.now + ms;
        let mut rig = Rig::edp();
        rig.on().off().then(late).on();
        (rig.power_ups(), rig.custodian.takeover_failed())
    };
    // A controller that has just been resumed gets 20 ms to see it.
    assert_eq!([power_ups(20), power_ups(21)], [(1, false), (2, true)]);
}

#[test]
fn a_controller_that_sleeps_instead_of_waiting_for_hpd_does_not_delay_a_takeover() {
    for (wiring, sensing) in [(HPD, Sensing::Blind), (PLAIN, Sensing::Honest)] {
        let mut rig = Rig::new("b133han02.3", wiring);
        rig.board.sensing = sensing;
        let dark = rig.on().off().board.now;
        assert_eq!(rig.on().board.video_at, dark);
    }
}

#[test]
fn one_takeover_without_a_good_picture_ends_all_lingering() {
    let lanes = |lanes| move |_: &mut Custodian, board: &mut Board| board.lanes = lanes;

    let mut rig = Rig::edp();
    rig.on().off().on().off().on().then(lanes(0x11)).off();
    assert!(rig.custodian.takeover_failed());
    assert_eq!(rig.then(lanes(0x77)).on().off().state(), OFF);
    assert_eq!(rig.on().off().state(), OFF);

    // A bad picture after a power cycle is not held against lingering.
    let mut rig = Rig::edp();
    rig.on()
        .off()
        .on()
        .off()
        .wait(300)
        .on()
        .then(lanes(0x11))
        .off();
    assert_eq!(rig.then(lanes(0x77)).on().off().state(), LINGERING);

    // Nor is a second `disable`.
    let mut rig = Rig::edp();
    rig.on().off().on().then(Custodian::disable);
    assert_eq!(rig.off().state(), LINGERING);
}

#[test]
fn nothing_lingers_under_a_controller_that_must_be_cycled() {
    let mut rig = Rig::edp();
    rig.board.needs_cycle = true;
    rig.on().board.questions();
    assert_eq!(rig.off().state(), OFF);
    assert_eq!(rig.board.questions(), "");
}

#[test]
fn get_modes_powers_a_panel_on_aux_for_two_seconds() {
    let mut rig = Rig::edp();
    assert_eq!(rig.hold().wait(500).hold().state(), ("held", Some(2000)));
    assert_eq!(rig.on().hold().state(), ("lit", None));
    assert_eq!(rig.power_ups(), 1);

    assert_eq!(
        Rig::edp().hold().wait(2000).then(Custodian::expire).state(),
        OFF
    );
    assert_eq!(Rig::new("b133xw04-v2", LED).hold().state(), OFF);
}

#[test]
fn only_prepare_tries_a_panel_again_that_gave_no_hpd() {
    let mut rig = Rig::edp();
    rig.board.hpd_skips = 3;
    for power_ups in [1, 0] {
        assert_eq!(rig.custodian.hold(&mut rig.board), Err(Error::NoHpd));
        assert_eq!(rig.power_ups(), power_ups);
    }
    assert_eq!(rig.custodian.prepare(&mut rig.board), Err(Error::NoHpd));
    assert_eq!(rig.custodian.hold(&mut rig.board), Err(Error::NoHpd));
    assert_eq!(rig.power_ups(), 2);

    rig.on().off().wait(300).then(Custodian::expire);
    assert_eq!(rig.hold().state(), ("held", Some(2000)));
}

#[test]
fn the_touch_sensor_starts_only_with_a_picture() {
    for (may_lag, video_at) in [(false, 1121), (true, 1090)] {
        let mut rig = Rig::edp();
        rig.board.fittings.touch_may_lag = may_lag;
        assert_eq!(rig.hold().board.edges(), "1000 +Vdd, 1010 +Aux");

        let edges = rig.on().board.edges();
        assert!(edges.starts_with("1090 +TouchSupply, 1101 +TouchRun, 1121 +TouchEnable"));
        assert_eq!(
            (rig.board.video_at, rig.board.now),
            (video_at, video_at + 67)
        );
    }
}

#[test]
fn enable_prepares_a_panel_that_nobody_has_tried_to() {
    let enable = |custodian: &mut Custodian, board: &mut Board| custodian.enable(board).unwrap();

    // Without any prepare there is no unprepare either.
    let mut rig = Rig::edp();
    assert_eq!(rig.then(enable).then(enable).state(), ("lit", None));
    assert_eq!(rig.then(Custodian::disable).state(), OFF);
    assert_eq!(
        rig.then(enable).on().then(Custodian::disable).state(),
        ("prepared", None)
    );

    let mut rig = Rig::new("b133ew01-v9", PLAIN);
    rig.board.fail = Some((0, 1));
    assert_eq!(
        rig.custodian.prepare(&mut rig.board),
        Err(Error::Switch(Line::Vdd))
    );
    assert_eq!(
        rig.custodian.enable(&mut rig.board),
        Err(Error::NotPrepared)
    );
}

#[test]
fn a_failed_enable_leaves_power_only_where_unprepare_will_follow() {
    for (prepared, state) in [(false, "off"), (true, "prepared")] {
        let mut rig = Rig::new("b133ew01-v9", PLAIN);
        rig.board.fail = Some((2, 1));
        if prepared {
            rig.custodian.prepare(&mut rig.board).unwrap();
        }
        assert_eq!(
            rig.custodian.enable(&mut rig.board),
            Err(Error::Switch(Line::Backlight))
        );
        assert_eq!(rig.custodian.state(), state);
    }
}

/// A picture whose video comes `ms` after `prepare`, and what is said of it.
fn picture_after(rig: &mut Rig, ms: u64) -> Option<Overrun> {
    rig.custodian.prepare(&mut rig.board).unwrap();
    rig.wait(ms).on().off().custodian.take_overrun()
}

#[test]
fn late_video_is_reported_once() {
    let mut rig = Rig::new("b133ew01-v9", PLAIN);
    let reports = [40, 41, 60].map(|ms| picture_after(&mut rig, ms));
    assert_eq!(reports, [None, Some(Overrun::Late(51)), None]);
    assert_eq!(picture_after(&mut Rig::edp(), 300), None);
    assert_eq!(
        Overrun::Late(51).to_string(),
        "T2 (VDD to video) was 51 ms, but must be 0 to 50: the display driver is slow to start the video"
    );

    // A power-up that was given up has no video to be late.
    let mut rig = Rig::new("b133ew01-v9", PLAIN);
    rig.custodian.prepare(&mut rig.board).unwrap();
    assert_eq!(picture_after(rig.off(), 0), None);
}

#[test]
fn so_is_early_video() {
    let mut rig = Rig::new("b133ew01-v9", PLAIN);
    rig.board.fittings.video_first = true;
    rig.board.known_fall = 900;

    let reports = [0, 0].map(|ms| picture_after(&mut rig, ms));
    assert_eq!(reports, [Some(Overrun::Early(320)), None]);
    assert!(Overrun::Early(320).to_string().contains("was -320 ms"));
}

#[test]
fn a_failure_costs_a_display_driver_that_enables_first_only_that_picture() {
    for prepares_too in [false, true] {
        let mut rig = Rig::new("b133ew01-v9", PLAIN);
        rig.board.fail = Some((0, 1));
        assert!(rig.custodian.enable(&mut rig.board).is_err());
        if prepares_too {
            rig.board.fail = Some((0, 1));
            assert!(rig.custodian.prepare(&mut rig.board).is_err());
        }
        assert_eq!(rig.custodian.enable(&mut rig.board), Ok(()));
    }

    // anx6345 also prepares the panel to read its EDID, and asks for the modes if that fails.
    let mut rig = Rig::new("b133ew01-v9", PLAIN);
    rig.board.fail = Some((0, 1));
    assert!(rig.custodian.prepare(&mut rig.board).is_err());
    rig.custodian.get_modes(&mut rig.board, false);
    assert_eq!(rig.custodian.enable(&mut rig.board), Ok(()));
}
