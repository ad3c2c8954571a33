// SPDX-License-Identifier: GPL-2.0

//! Reports the signals that were recorded but never clearly move.

use auo_capture::{Recorded, Source};

use crate::{rules, Assessment, Signal, Trace};

fn is_faint(one: &Recorded) -> bool {
    one.analogue
        .as_ref()
        .is_some_and(|analogue| analogue.source == Source::Faint)
}

/// The trace without the signals that are neither plainly low nor high, if it has any.
pub(crate) fn without_faint(trace: &Trace) -> Option<Trace> {
    trace
        .signals
        .values()
        .any(is_faint)
        .then(|| trace.without(is_faint))
}

/// Names each such signal, and the rules that need it and found nothing to measure.
pub(crate) fn report(found: &mut Assessment, trace: &Trace) {
    let is_still = |one: &&Recorded| {
        let moves = one
            .digest
            .spans
            .iter()
            .any(|span| span.rose() || span.fell());
        !moves && one.digest.stretches.is_empty() && !one.digest.irregular
    };
    for one in trace.signals.values().filter(is_still) {
        let signal = one.signal;
        let state = match (&one.analogue, one.digest.spans.is_empty()) {
            (Some(analogue), _) => format!("at {:.2} V", analogue.levels.low.max(0.0)),
            (None, true) => "inactive".into(),
            (None, false) => "active".into(),
        };
        let mut skipped = needing(found, trace, signal);
        skipped.retain(|&name| !found.report.intervals.iter().any(|i| i.name == name));

        let mut note = format!("{signal} never clearly moves, and stays {state}");
        if is_faint(one) {
            note += &format!("; if a probe scales it, say so with --scale {signal}=FACTOR");
        }
        if !skipped.is_empty() {
            note += &format!("; not judged for that: {}", skipped.join(", "));
        }
        found.notes.push(note);
        // A list of changes proves that there was no edge, and so lacks nothing.
        if one.analogue.is_some() || trace.extent.step > 0 {
            for name in skipped {
                found.skip(name, &format!("an edge on {signal}"));
            }
        }
    }
}

/// The rules that need `signal`. Each of the signals that make the light can keep it dark.
fn needing(found: &Assessment, trace: &Trace, signal: Signal) -> Vec<&'static str> {
    let sheet = &found.sheet;
    if signal == Signal::Vdd {
        return vec![
            sheet.link.timing().name,
            sheet.video_off_to_vdd_off.name,
            sheet.off_time.name,
        ];
    }
    let lacking = |trace: &Trace| {
        Vec::from_iter(
            rules::apply(sheet, trace)
                .unjudged
                .into_iter()
                .map(|rule| rule.name),
        )
    };
    let (anyway, mut names) = (
        lacking(trace),
        lacking(&trace.without(|one| one.signal == signal)),
    );
    if crate::line::LIGHT.contains(&signal) {
        names.extend([sheet.video_to_light.name, sheet.dark_to_video_off.name]);
    }
    names.retain(|name| !anyway.contains(name));
    names.sort_by_key(|name| (name.len(), *name));
    names.dedup();
    names
}
