// SPDX-License-Identifier: GPL-2.0

//! The limits of each panel, which `limits.txt` holds.

use std::{collections::BTreeMap, sync::LazyLock};

use crate::{Error, Nanos, Signal, MS};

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
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub name: &'static str,
    /// The datasheet's number, and the name that programs know it by. They seldom differ.
    pub number: &'static str,
    pub stable_name: &'static str,
    pub limit: Limit,
}

/// What must follow the rise of VDD.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Link {
    Lvds { vdd_to_video: Timing },
    Edp { vdd_to_hpd: Timing },
}

impl Link {
    pub fn timing(self) -> Timing {
        let (Self::Lvds {
            vdd_to_video: timing,
        }
        | Self::Edp { vdd_to_hpd: timing }) = self;
        timing
    }
}

/// The sequence of a panel that has its own LED driver.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Led {
    pub supply_to_pwm: Timing,
    pub pwm_to_enable: Timing,
    pub disable_to_pwm_off: Timing,
    pub pwm_off_to_supply_off: Timing,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PwmLimits {
    pub hertz: Option<(f64, f64)>,
    pub duty: Option<Duty>,
}

/// The least duty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Duty {
    pub percent: f64,
    /// A frequency below which another percentage holds, and that percentage.
    pub below: Option<(f64, f64)>,
    /// The only frequency for which it is given.
    pub at: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Touch {
    pub supply_to_reset: Timing,
    pub reset_to_enable: Timing,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Datasheet {
    pub model: &'static str,
    pub vdd_volts: (f64, f64),
    pub vdd_rise: Timing,
    pub link: Link,
    pub video_to_light: Timing,
    pub dark_to_video_off: Timing,
    pub video_off_to_vdd_off: Timing,
    pub off_time: Timing,
    pub led: Option<Led>,
    pub touch: Option<Touch>,
    pub pwm: PwmLimits,
}

impl Datasheet {
    pub fn of(model: &str) -> Result<&'static Self, Error> {
        let found = DATASHEETS.iter().find(|sheet| sheet.model == model);
        found.ok_or_else(|| Error::UnknownModel(model.into()))
    }

    /// The same with each limit named by the datasheet's number.
    pub fn with_own_numbers(mut self) -> Self {
        self.video_to_light.name = self.video_to_light.number;
        self
    }
}

/// The signals that no rule of `model` uses, for [`Options::ignored`](crate::Options::ignored).
pub fn unused_signals(model: &str) -> Result<Vec<Signal>, Error> {
    let sheet = Datasheet::of(model)?;
    let is_unused = |signal: &Signal| match signal {
        Signal::Hpd | Signal::Aux => matches!(sheet.link, Link::Lvds { .. }),
        Signal::TouchVdd | Signal::TouchRstN | Signal::TouchEn => sheet.touch.is_none(),
        // The board's own LED driver or inverter makes the light of a panel that has none.
        Signal::Vdd | Signal::Video | Signal::Vled | Signal::Pwm | Signal::BlEn => false,
    };
    Ok(Signal::ALL.into_iter().filter(is_unused).collect())
}

pub(crate) static DATASHEETS: LazyLock<Vec<Datasheet>> = LazyLock::new(|| {
    parse(include_str!("../limits.txt")).unwrap_or_else(|error| panic!("limits.txt: {error}"))
});

fn parse(text: &'static str) -> Result<Vec<Datasheet>, String> {
    let sections = text.split("\n[").skip(1).map(|section| {
        let (model, rows) = section.split_once("]\n").ok_or("a heading lacks its ]")?;
        datasheet(model, rows).map_err(|error| format!("{model}: {error}"))
    });
    sections.collect()
}

fn datasheet(model: &'static str, rows: &'static str) -> Result<Datasheet, String> {
    let (mut timings, mut pwm) = (BTreeMap::new(), PwmLimits::default());
    let mut volts = None;
    for line in rows
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let unread = format!("cannot read {line:?}");
        if let Some(text) = line.strip_prefix("vdd-volts") {
            volts = Some(range(text.trim()).ok_or(unread)?);
            continue;
        }
        if line.starts_with("pwm-hertz") || line.starts_with("pwm-percent") {
            pwm = pwm_row(line, pwm).ok_or(unread)?;
            continue;
        }
        let (interval, timing) = row(line).ok_or(unread)?;
        if timings.insert(interval, timing).is_some() {
            return Err(format!("{interval} is given twice"));
        }
    }

    let [edp, led, touch] = ["vdd-to-hpd", "vled-to-pwm", "touch-vdd-to-reset"]
        .map(|interval| timings.contains_key(interval));
    let mut take = |interval: &str| {
        timings
            .remove(interval)
            .ok_or(format!("{interval} is missing"))
    };
    let sheet = Datasheet {
        model,
        pwm,
        vdd_volts: volts.ok_or("vdd-volts is missing")?,
        vdd_rise: take("vdd-rise")?,
        link: if edp {
            Link::Edp {
                vdd_to_hpd: take("vdd-to-hpd")?,
            }
        } else {
            Link::Lvds {
                vdd_to_video: take("vdd-to-video")?,
            }
        },
        video_to_light: take("video-to-light")?,
        dark_to_video_off: take("dark-to-video-off")?,
        video_off_to_vdd_off: take("video-off-to-vdd-off")?,
        off_time: take("vdd-off")?,
        led: if led {
            Some(Led {
                supply_to_pwm: take("vled-to-pwm")?,
                pwm_to_enable: take("pwm-to-enable")?,
                disable_to_pwm_off: take("disable-to-pwm-off")?,
                pwm_off_to_supply_off: take("pwm-off-to-vled-off")?,
            })
        } else {
            None
        },
        touch: if touch {
            Some(Touch {
                supply_to_reset: take("touch-vdd-to-reset")?,
                reset_to_enable: take("touch-reset-to-enable")?,
            })
        } else {
            None
        },
    };

    match timings.pop_first() {
        Some((interval, _)) => Err(format!("{interval} has no place here")),
        None => Ok(sheet),
    }
}

fn row(line: &'static str) -> Option<(&'static str, Timing)> {
    let ms = |text: &str| text.parse::<f64>().ok().map(|ms| (ms * MS as f64) as Nanos);
    let (interval, name, range, advised) = match line.split_whitespace().collect::<Vec<_>>()[..] {
        [interval, name, range] => (interval, name, range, None),
        [interval, name, range, "advised", least] => (interval, name, range, Some(ms(least)?)),
        _ => return None,
    };
    let (min, max) = match range.split_once("..")? {
        (min, "") => (ms(min)?, None),
        (min, max) => (ms(min)?, Some(ms(max)?)),
    };
    let limit = Limit { min, max, advised };
    let (number, name) = name.split_once('/').unwrap_or((name, name));
    let timing = Timing {
        name,
        number,
        stable_name: name,
        limit,
    };
    Some((interval, timing))
}

fn range(text: &str) -> Option<(f64, f64)> {
    let (min, max) = text.split_once("..")?;
    min.parse().ok().zip(max.parse().ok())
}

fn pwm_row(line: &str, mut limits: PwmLimits) -> Option<PwmLimits> {
    let number = |text: &str| text.parse::<f64>().ok();
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["pwm-hertz", text] => limits.hertz = Some(range(text)?),
        ["pwm-percent", least, ref rest @ ..] => {
            let (below, at) = match *rest {
                [] => (None, None),
                ["or", other, "below", hertz] => (Some((number(hertz)?, number(other)?)), None),
                ["at", hertz] => (None, Some(number(hertz)?)),
                _ => return None,
            };
            let percent = number(least.strip_suffix("..")?)?;
            limits.duty = Some(Duty { percent, below, at });
        }
        _ => return None,
    }
    Some(limits)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_slip_in_the_table_is_named() {
        for (from, to, error) in [
            ("\nvdd-off", "\nvdd-of", "b133ew01-v9: vdd-off is missing"),
            ("400..", "400", "cannot read"),
            ("400..", "400..\nvdd-off T4 1..", "vdd-off is given twice"),
            (
                "400..",
                "400..\npwm-to-enable T9 1..",
                "pwm-to-enable has no place here",
            ),
        ] {
            let text = include_str!("../limits.txt").replacen(from, to, 1);
            let found = super::parse(text.leak()).err().unwrap();
            assert!(found.contains(error), "{found}");
        }
    }
}
