// SPDX-License-Identifier: GPL-2.0

//! What follows from the nodes around a panel, from its modes and from its EDID.

mod common;

use std::ffi::CStr;

use auo_core::{
    descriptor::Link,
    edid::Edid,
    identify::{Absence, Expected, Finding},
    margins, neighbours,
    node::{Node, Value},
    panels::*,
    timing::Modes,
};
use common::*;

/// A compatible, and properties of one cell.
struct Properties(&'static CStr, &'static [(&'static CStr, u32)]);

impl Node for Properties {
    fn value(&self, name: &CStr) -> Value {
        let found = self.1.iter().find(|(own, _)| *own == name);
        found.map_or(Value::Missing, |&(_, value)| Value::One(value))
    }

    fn is(&self, name: &CStr, text: &CStr) -> bool {
        (name, text) == (c"compatible", self.0)
    }
}

#[test]
fn a_regulators_constraint_wins_over_its_drivers_delay() {
    let us = |properties| neighbours::startup_us(&Properties(c"regulator-fixed", properties));
    assert_eq!(us(&[]), 0);
    assert_eq!(us(&[(c"startup-delay-us", 900)]), 900);
    assert_eq!(
        us(&[
            (c"startup-delay-us", 900),
            (c"regulator-enable-ramp-delay", 30)
        ]),
        30
    );
}

#[test]
fn only_a_fixed_regulator_without_a_pin_is_passive() {
    let passive =
        |compatible, properties| neighbours::is_passive(&Properties(compatible, properties));
    assert!(passive(c"regulator-fixed", &[]));
    assert!(!passive(c"regulator-fixed", &[(c"gpio", 1)]));
    assert!(!passive(c"regulator-fixed", &[(c"gpios", 1)]));
    assert!(!passive(c"regulator-fixed-clock", &[]));
}

#[test]
fn a_backlight_lags_only_with_an_enable_pin() {
    const DELAY: (&CStr, u32) = (c"post-pwm-on-delay-ms", 10);
    let lag =
        |compatible, properties| neighbours::enable_lag_ms(&Properties(compatible, properties));
    assert_eq!(lag(c"pwm-backlight", &[DELAY, (c"enable-gpios", 1)]), 10);
    assert_eq!(lag(c"pwm-backlight", &[DELAY]), 0);
    assert_eq!(lag(c"gpio-backlight", &[DELAY, (c"enable-gpios", 1)]), 0);
}

#[test]
#[allow(deprecated)]
fn only_some_backlights_say_truly_whether_they_are_on() {
    let honest = [c"pwm-backlight", c"gpio-backlight", c"led-backlight"]
        .map(|compatible| neighbours::reports_bl_power(&Properties(compatible, &[])));
    assert_eq!(honest, [true, true, false]);
}

#[test]
fn some_sources_send_video_first() {
    let first = |compatible, properties| {
        neighbours::sends_video_first(&Properties(compatible, properties), |name| {
            name == compatible
        })
    };
    assert!(first(c"st,stm32mp25-lvds", &[(c"power-supply", 1)]));
    assert!(first(c"lvds-encoder", &[]));
    assert!(!first(c"lvds-encoder", &[(c"powerdown-gpios", 1)]));
    assert!(!first(c"ti,sn65dsi83", &[]));
}

#[test]
fn the_first_frame_is_that_of_the_slowest_mode() {
    let frames = ALL.map(|panel| margins::frame_ms(&panel.timings().collect()));
    assert_eq!(frames[..5], [20, 17, 17, 25, 21]);

    let at = |khz| margins::frame_ms(&Modes::from(B133XW04_V2.preferred.at(khz)));
    assert_eq!([at(200_000), at(1000), at(0)], [17, 50, 50]);
}

#[test]
fn only_a_digital_edid_1_4_states_its_depth() {
    let bpc = |revision, input| {
        let block = patched(datasheet("b133han02.3"), 19, &[revision, input]);
        Edid::parse(&block).unwrap().bpc()
    };
    assert_eq!(
        [0x95, 0xa5, 0xb0, 0xe5].map(|input| bpc(4, input)),
        [6, 8, 10, 16].map(Some)
    );
    assert_eq!(
        [bpc(4, 0x85), bpc(4, 0xf5), bpc(4, 0x25), bpc(3, 0xa5)],
        [None; 4]
    );
}

#[test]
fn only_a_stranger_on_edp_has_its_own_depth() {
    let ours = patched(datasheet("b133han02.3"), 19, &[4, 0xa5]);
    let stranger = patched(ours, 10, &[0x34, 0x12]);
    let bpc = |block: &[u8], link| against(&B133HAN02_3, block).bpc(link);

    assert_eq!(bpc(&stranger, Link::Edp), 8);
    assert_eq!(
        [
            bpc(&ours, Link::Edp),
            bpc(&stranger, Link::Lvds),
            bpc(&[], Link::Edp)
        ],
        [6; 3]
    );
}

#[test]
fn only_an_identified_edp_panel_may_linger() {
    for panel in ALL {
        let block = datasheet(panel.model);
        let expected = ["b133han02.3", "b133hab01.0"].contains(&panel.model);
        assert_eq!(against(panel, &block).may_linger(), expected);
        assert!(!against(panel, &patched(block, 10, &[0x34, 0x12])).may_linger());
        assert!(!Finding::new(Expected::Panel(panel), Err(Absence::Ignored)).may_linger());
    }
}
