// SPDX-License-Identifier: GPL-2.0

//! The limits, from the section "Power ON/OFF Sequence" of each datasheet.
//!
//! Rise and fall times are left out: a one-bit trace does not show them.

use crate::{Nanos, MS};

/// The lengths that a datasheet allows an interval. Both bounds are inclusive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    /// The least length.
    pub min: Nanos,
    /// The greatest length, if there is one.
    pub max: Option<Nanos>,
    /// A least length that the datasheet advises but does not demand.
    pub advised: Option<Nanos>,
}

/// A limit with its T number.
#[derive(Clone, Copy)]
pub(crate) struct Timing {
    pub name: &'static str,
    pub limit: Limit,
}

const fn at_least(name: &'static str, min_ms: Nanos) -> Timing {
    let limit = Limit {
        min: min_ms * MS,
        max: None,
        advised: None,
    };
    Timing { name, limit }
}

const fn between(name: &'static str, min_ms: Nanos, max_ms: Nanos) -> Timing {
    let mut timing = at_least(name, min_ms);
    timing.limit.max = Some(max_ms * MS);
    timing
}

const fn advised(name: &'static str, ms: Nanos) -> Timing {
    let mut timing = at_least(name, 0);
    timing.limit.advised = Some(ms * MS);
    timing
}

/// What must follow the rise of VDD.
#[derive(Clone, Copy)]
pub(crate) enum Link {
    Lvds { vdd_to_video: Timing },
    Edp { vdd_to_hpd: Timing },
}

/// The sequence of a panel that has its own LED driver.
#[derive(Clone, Copy)]
pub(crate) struct Led {
    pub supply_to_pwm: Timing,
    pub pwm_to_enable: Timing,
    pub disable_to_pwm_off: Timing,
    pub pwm_off_to_supply_off: Timing,
}

#[derive(Clone, Copy)]
pub(crate) struct Touch {
    pub supply_to_reset: Timing,
    pub reset_to_enable: Timing,
}

#[derive(Clone, Copy)]
pub(crate) struct Datasheet {
    pub model: &'static str,
    pub link: Link,
    pub video_to_light: Timing,
    pub dark_to_video_off: Timing,
    pub video_off_to_vdd_off: Timing,
    pub off_time: Timing,
    pub led: Option<Led>,
    pub touch: Option<Touch>,
}

const EW01: Datasheet = Datasheet {
    model: "b133ew01-v9",
    link: Link::Lvds {
        vdd_to_video: between("T2", 0, 50),
    },
    video_to_light: at_least("T5", 200),
    dark_to_video_off: at_least("T6", 200),
    video_off_to_vdd_off: between("T3", 0, 50),
    off_time: at_least("T4", 400),
    led: None,
    touch: None,
};

/// The two datasheets print the same table.
const EW04: Datasheet = Datasheet {
    model: "b133ew04-v1",
    ..EW01
};

const XW04: Datasheet = Datasheet {
    model: "b133xw04-v2",
    link: Link::Lvds {
        vdd_to_video: between("T2", 0, 50),
    },
    video_to_light: at_least("T3", 200),
    dark_to_video_off: at_least("T4", 200),
    video_off_to_vdd_off: between("T5", 0, 50),
    off_time: at_least("T7", 500),
    // The table gives T8 and T11 as 10 or more, and T9 and T10 as 0 to 180. Which gap has which
    // number is unknown, so each is held to both.
    led: Some(Led {
        supply_to_pwm: between("T8", 10, 180),
        pwm_to_enable: between("T9", 10, 180),
        disable_to_pwm_off: between("T10", 10, 180),
        pwm_off_to_supply_off: between("T11", 10, 180),
    }),
    touch: None,
};

const HAN02: Datasheet = Datasheet {
    model: "b133han02.3",
    link: Link::Edp {
        vdd_to_hpd: between("T3", 0, 200),
    },
    // The panel may take this long to show a picture, and the light must not come before it.
    video_to_light: at_least("T7", 50),
    dark_to_video_off: at_least("T9", 0),
    video_off_to_vdd_off: between("T10", 0, 500),
    off_time: at_least("T12", 500),
    led: Some(Led {
        supply_to_pwm: at_least("T14", 10),
        pwm_to_enable: at_least("T15", 10),
        disable_to_pwm_off: at_least("T16", 10),
        pwm_off_to_supply_off: at_least("T17", 10),
    }),
    touch: None,
};

const HAB01: Datasheet = Datasheet {
    model: "b133hab01.0",
    led: Some(Led {
        supply_to_pwm: advised("T14", 10),
        pwm_to_enable: advised("T15", 10),
        disable_to_pwm_off: advised("T16", 10),
        pwm_off_to_supply_off: advised("T17", 10),
    }),
    touch: Some(Touch {
        supply_to_reset: at_least("T_RST", 1),
        reset_to_enable: at_least("T_TPEN", 20),
    }),
    ..HAN02
};

pub(crate) const DATASHEETS: [Datasheet; 5] = [EW01, EW04, XW04, HAN02, HAB01];
