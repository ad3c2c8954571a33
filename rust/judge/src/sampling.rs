// SPDX-License-Identifier: GPL-2.0

//! Takes back what the samples are too few to prove, and says how many would do.

use auo_capture::ms;

use crate::{
    dimming::{self, Sight},
    interval::Remark,
    line::Line,
    rate::{near_limit, rate},
    rules, Assessment, Fault, Interval, Nanos, Signal, Trace, MS,
};

/// An AUX transfer may be as short as this, and so fall between two samples.
const SHORTEST_AUX: Nanos = 50_000;

/// Deals with a PWM that the samples may not resolve. Returns how far off its edges may be.
///
/// A sample that is high proves that the PWM runs, but low ones do not prove that it has stopped.
pub(crate) fn allow_for_aliases(found: &mut Assessment, trace: &Trace) -> Nanos {
    let sheet = found.sheet;
    let sight = dimming::sight(&sheet.pwm, trace);
    if let Sight::Clear { doubt } = sight {
        return doubt;
    }
    let lacks = dimming::lack(&sheet.pwm);
    found.notes.push(
        "the PWM may change faster than it is sampled, so the samples may show an alias of it"
            .into(),
    );

    let led = sheet.led.map(|led| {
        [
            led.supply_to_pwm,
            led.pwm_off_to_supply_off,
            led.pwm_to_enable,
            led.disable_to_pwm_off,
        ]
        .map(|timing| timing.name)
    });
    let light = [
        sheet.video_to_light.name,
        sheet.dark_to_video_off.name,
        rules::LIGHT_RULE,
    ];
    let needs_pwm = |name| led.is_some_and(|led| led.contains(&name));
    // These faults would only grow if the PWM ran for longer than it seems to.
    let is_proven = |i: &Interval| {
        let with_enable = led.is_some_and(|led| led[2..].contains(&i.name));
        !with_enable && matches!(i.fault, Some(Fault::TooShort | Fault::Order))
    };

    // The other signals bound the light. It is what they make of it, where the enable must follow
    // the PWM, and else it is legal if even that bound is.
    let bound = rules::apply(&sheet, &trace.without(|one| one.signal == Signal::Pwm));
    let follows = led.is_some() && trace.signals.contains_key(&Signal::BlEn);
    let is_open = |name: &&'static str| {
        let is_broken = bound.violations().any(|i| i.name == *name);
        is_broken && !follows || bound.unjudged.iter().any(|rule| rule.name == *name)
    };
    let (open, settled): (Vec<_>, Vec<_>) = light.into_iter().partition(is_open);

    let mut suspect = None;
    found.report.intervals.retain(|i| match i.name {
        name if settled.contains(&name) => false,
        name if !needs_pwm(name) && !open.contains(&name) || is_proven(i) => true,
        _ if sight == Sight::Blind => false,
        name => {
            suspect = suspect.or(i.fault.map(|_| (name, i.start)));
            i.fault.is_none()
        }
    });
    found.report.intervals.extend(
        bound
            .intervals
            .into_iter()
            .filter(|i| settled.contains(&i.name)),
    );
    for name in open.into_iter().chain(led.into_iter().flatten()) {
        found.skip(name, &lacks);
    }
    found.undecided = suspect.map(|(name, start)| {
        format!(
            "{name} at {} ms looks wrong, but it takes {lacks} to judge it",
            ms(start)
        )
    });
    0
}

/// Drops what was cut by a time in which nothing was recorded.
pub(crate) fn allow_for_gaps(found: &mut Assessment, trace: &Trace) {
    let cut = rules::drop_unseen(trace, &mut found.report.intervals);
    if trace.extent.blind.is_empty() {
        return;
    }
    let length = ms(trace.extent.blind.iter().map(|gap| gap.length()).sum());
    let (cause, count) = (
        if found.out_of_range.is_empty() {
            "$dumpoff"
        } else {
            "samples out of range"
        },
        cut.len(),
    );
    found.notes.push(format!(
        "not judged: {length} ms of {cause}, which cut {count} of the intervals"
    ));
    // An edge that was out of range is missing altogether, and so is every interval that it begins.
    if !found.out_of_range.is_empty() {
        found.undecided.get_or_insert(format!(
            "{length} ms are out of the instrument's range; choose a wider one"
        ));
        for name in cut {
            found.skip(name, "samples within the instrument's range");
        }
    }
}

/// Takes back each fault that is within the error of its edges, and lists each rule that an
/// interval keeps or misses by so little. An edge of the PWM may be off by `pwm_doubt` more.
pub(crate) fn allow_for_steps(found: &mut Assessment, trace: &Trace, pwm_doubt: Nanos) {
    let step = trace.extent.step;
    if step > MS {
        found.notes.push(format!(
            "the samples are {} ms apart, and no time is more exact",
            ms(step)
        ));
    }
    if step > SHORTEST_AUX && trace.signals.contains_key(&Signal::Aux) {
        found.skip(
            rules::AUX_RULE,
            &format!(
                "samples at {} or more, which show each transfer",
                rate(SHORTEST_AUX)
            ),
        );
    }
    // An analogue edge is placed between two samples, and so it may be early as well as late.
    let analogue = trace.signals.values().any(|one| one.analogue.is_some());
    let error = if analogue {
        step.saturating_mul(2)
    } else {
        step
    };
    let pwm = [
        trace.longest_pwm(),
        trace.wave(Line::Pin(Signal::Pwm)).unwrap_or_default(),
    ];
    let is_pwm_edge = |time: Nanos| {
        pwm.iter().any(|wave| {
            let span = wave.get(wave.partition_point(|span| span.fall < time));
            span.is_some_and(|span| span.rise == time || span.fall == time)
        })
    };

    let mut intervals = std::mem::take(&mut found.report.intervals);
    intervals.retain_mut(|interval| {
        let on_pwm = pwm_doubt > 0 && (is_pwm_edge(interval.start) || is_pwm_edge(interval.end));
        let error = error.saturating_add(if on_pwm { pwm_doubt } else { 0 });
        if interval.margin().abs() >= error {
            return true;
        }
        let enough = (interval.margin().abs() / 2).clamp(step / 10, step / 2);
        found.skip(interval.name, &near_limit(enough));
        let bound = match (interval.fault, interval.limit) {
            (None, _) => return true,
            (Some(Fault::TooShort), Some(limit)) => limit.min,
            (Some(Fault::TooLong), Some(limit)) => limit.max.unwrap_or(0),
            _ => return false,
        };
        if step > bound / 10 {
            let (name, start, rate) = (interval.name, ms(interval.start), rate(bound / 10));
            found.undecided.get_or_insert(format!(
                "the samples are too far apart to judge {name} at {start} ms; sample faster, at \
                 {rate} or more"
            ));
            return false;
        }
        (interval.fault, interval.remark) = (None, Some(Remark::WithinSample));
        true
    });
    found.report.intervals = intervals;
}
