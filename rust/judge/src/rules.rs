// SPDX-License-Identifier: GPL-2.0

//! Which limit applies between which edges.

use auo_capture::LONGEST_PERIOD;

use crate::{
    limits::{Datasheet, Led, Link, Timing, Touch},
    line::Line,
    measure::Gauge,
    wave::{both, exposed, Span, Wave},
    Fault, Interval, Report, Signal, Trace, Unjudged,
};

const VDD: Line = Line::Pin(Signal::Vdd);
const HPD: Line = Line::Pin(Signal::Hpd);
const AUX: Line = Line::Pin(Signal::Aux);
const VIDEO: Line = Line::Pin(Signal::Video);
const VLED: Line = Line::Pin(Signal::Vled);
const PWM: Line = Line::Pin(Signal::Pwm);
const BL_EN: Line = Line::Pin(Signal::BlEn);
const LIGHT: Line = Line::Light;
const TOUCH_VDD: Line = Line::Pin(Signal::TouchVdd);
const TOUCH_RST_N: Line = Line::Pin(Signal::TouchRstN);
const TOUCH_EN: Line = Line::Pin(Signal::TouchEn);

pub(crate) const VDD_TO_VIDEO: &str = "VDD on to video";
pub(crate) const VDD_TO_HPD: &str = "VDD on to HPD";
pub(crate) const OFF_TIME: &str = "VDD off time";
pub(crate) const AUX_RULE: &str = "aux-without-vdd";
pub(crate) const LIGHT_RULE: &str = "light-without-video";

/// Finds the intervals, in no order.
pub(crate) fn apply(sheet: &Datasheet, trace: &Trace) -> Report {
    let mut judge = Judge {
        trace,
        report: Report {
            model: sheet.model,
            intervals: Vec::new(),
            unjudged: Vec::new(),
        },
    };
    judge.link(sheet.link);
    judge.power(sheet);
    judge.light(sheet);
    if let Some(led) = sheet.led {
        judge.led_supply(led);
        judge.led_enable(led);
    }
    if let Some(touch) = sheet.touch {
        judge.touch(touch);
    }
    judge.report
}

/// Drops the intervals that touch a time in which nothing was recorded, and returns their names. A
/// fault stays if what was recorded of it is proof enough.
pub(crate) fn drop_unseen(trace: &Trace, intervals: &mut Vec<Interval>) -> Vec<&'static str> {
    let is_seen = |interval: &mut Interval| {
        let blind = &trace.extent.blind;
        let blind = &blind[blind.partition_point(|gap| gap.fall < interval.start)..];
        let blind = &blind[..blind.partition_point(|gap| gap.rise < interval.end)];
        if blind.is_empty() {
            return true;
        }
        let proof = match (interval.fault, interval.limit) {
            (Some(Fault::TooLong), Some(limit)) => limit.max.unwrap_or(0),
            // A PWM's waveform seems to stop with its last pulse before the gap.
            (Some(Fault::Order), _) if interval.row == PWM => LONGEST_PERIOD,
            (Some(Fault::Order), _) => 0,
            _ => return false,
        };
        let starts = [interval.start]
            .into_iter()
            .chain(blind.iter().map(|gap| gap.fall));
        let ends = blind.iter().map(|gap| gap.rise).chain([interval.end]);
        let seen = starts.zip(ends).find(|(start, end)| end - start > proof);
        if let Some(part) = seen {
            *interval = interval.clone().at_least();
            (interval.start, interval.end) = part;
        }
        seen.is_some()
    };
    let mut dropped = Vec::new();
    intervals.retain_mut(|interval| {
        let seen = is_seen(interval);
        dropped.extend((!seen).then_some(interval.name));
        seen
    });
    dropped
}

struct Judge<'a> {
    trace: &'a Trace,
    report: Report,
}

impl<'a> Judge<'a> {
    fn link(&mut self, link: Link) {
        let vdd = self.trace.vdd();
        match link {
            Link::Lvds { vdd_to_video } => {
                if let Some([video]) = self.need([VIDEO], &[vdd_to_video.name]) {
                    self.gauge(vdd_to_video, VDD_TO_VIDEO, VIDEO)
                        .way_in(vdd, video);
                }
            }
            Link::Edp { vdd_to_hpd } => {
                if let Some([hpd]) = self.need([HPD], &[vdd_to_hpd.name]) {
                    self.gauge(vdd_to_hpd, VDD_TO_HPD, HPD).hot_plug(vdd, hpd);
                }
                let rule = AUX_RULE;
                if let Some([aux]) = self.need([AUX], &[rule]) {
                    self.never(rule, "AUX traffic with VDD off", AUX, aux, vdd);
                }
            }
        }
    }

    fn power(&mut self, sheet: &Datasheet) {
        let vdd = self.trace.vdd();
        let not_off = self.trace.vdd_not_off();
        self.gauge(sheet.off_time, OFF_TIME, VDD).gaps(&not_off);

        let (timing, rule) = (sheet.video_off_to_vdd_off, "video-without-vdd");
        if let Some([video]) = self.need([VIDEO], &[timing.name, rule]) {
            let mut gauge = self.gauge(timing, "video off to VDD off", VDD);
            gauge.way_out(vdd, video);
            gauge.pauses(vdd, video);
            self.never(rule, "video with VDD off", VIDEO, video, vdd);
        }
    }

    fn light(&mut self, sheet: &Datasheet) {
        let (on, off) = (sheet.video_to_light, sheet.dark_to_video_off);
        if let Some([video, light]) = self.need([VIDEO, LIGHT], &[on.name, off.name]) {
            self.gauge(on, "video to light", LIGHT).way_in(video, light);
            self.gauge(off, "light off to video off", VIDEO)
                .way_out(video, light);
        }

        let (vdd, rule) = (self.trace.vdd(), LIGHT_RULE);
        if let Some([light]) = self.need([LIGHT], &[rule]) {
            match self.need([VIDEO], &[rule]) {
                Some([video]) => {
                    self.never(
                        rule,
                        "light with no picture",
                        LIGHT,
                        light,
                        &both(vdd, video),
                    );
                }
                // This half of the rule needs no video channel.
                None => self.never(rule, "light with VDD off", LIGHT, light, vdd),
            }
        }
    }

    fn led_supply(&mut self, led: Led) {
        let (on, off) = (led.supply_to_pwm, led.pwm_off_to_supply_off);
        let Some([vled, pwm]) = self.need([VLED, PWM], &[on.name, off.name]) else {
            return;
        };
        self.gauge(on, "LED supply to PWM", PWM).way_in(vled, pwm);

        // A supply that is still up at the end has no such interval if it is tied high, or if the
        // panel still runs, dimmed to 0.
        let running = self.trace.vdd().last().is_some_and(|span| !span.fell());
        let switched = match vled.split_last() {
            Some((last, rest)) if !last.fell() && (running || !last.rose()) => rest,
            _ => vled,
        };
        self.gauge(off, "PWM off to LED supply off", VLED)
            .way_out(switched, pwm);

        for found in exposed(pwm, vled) {
            if found.cover_fell {
                self.order(off.name, "LED supply off before PWM", VLED, found.span)
            } else {
                self.order(on.name, "PWM before LED supply", PWM, found.span)
            }
        }
    }

    fn led_enable(&mut self, led: Led) {
        let (on, off) = (led.pwm_to_enable, led.disable_to_pwm_off);
        let Some([_, enable]) = self.need([PWM, BL_EN], &[on.name, off.name]) else {
            return;
        };
        let pwm = self.trace.longest_pwm();
        self.gauge(on, "PWM to LED enable", BL_EN)
            .way_in(pwm, enable);
        self.gauge(off, "LED disable to PWM off", PWM)
            .way_out(pwm, enable);

        for found in exposed(enable, pwm) {
            if found.cover_fell {
                self.order(off.name, "PWM off before LED disable", PWM, found.span)
            } else {
                self.order(on.name, "LED enable before PWM", BL_EN, found.span)
            }
        }
    }

    fn touch(&mut self, touch: Touch) {
        let steps = [
            (
                touch.supply_to_reset,
                [TOUCH_VDD, TOUCH_RST_N],
                ["touch supply to reset release", "reset released too early"],
            ),
            (
                touch.reset_to_enable,
                [TOUCH_RST_N, TOUCH_EN],
                ["reset release to touch enable", "touch enabled in reset"],
            ),
        ];
        for (timing, lines, [what, wrong]) in steps {
            let Some([outer, inner]) = self.need(lines, &[timing.name]) else {
                continue;
            };
            self.gauge(timing, what, lines[1]).way_in(outer, inner);
            // The datasheet orders the way up only.
            for found in exposed(inner, outer) {
                if found.cover_rose || !found.cover_fell {
                    self.order(timing.name, wrong, lines[1], found.span);
                }
            }
        }
    }

    /// The waves of `lines`. If one is missing, notes that `rules` go unjudged.
    fn need<const N: usize>(
        &mut self,
        lines: [Line; N],
        rules: &[&'static str],
    ) -> Option<[&'a Wave; N]> {
        let lacks: Vec<_> = lines
            .iter()
            .filter(|&&line| self.trace.wave(line).is_none())
            .map(|line| match line {
                Line::Pin(signal) => signal.name(),
                Line::Light => "any of vled, pwm, bl_en",
            })
            .collect();
        if lacks.is_empty() {
            return Some(lines.map(|line| self.trace.wave(line).unwrap_or_default()));
        }
        let unjudged = rules.iter().map(|&name| Unjudged {
            name,
            lacks: lacks.join(" and "),
        });
        self.report.unjudged.extend(unjudged);
        None
    }

    fn gauge(&mut self, timing: Timing, what: &'static str, row: Line) -> Gauge<'_> {
        Gauge {
            trace: self.trace,
            timing,
            what,
            row,
            found: &mut self.report.intervals,
        }
    }

    /// Reports each time that `wave` is high without `cover`.
    fn never(
        &mut self,
        name: &'static str,
        what: &'static str,
        row: Line,
        wave: &Wave,
        cover: &Wave,
    ) {
        for found in exposed(wave, cover) {
            self.order(name, what, row, found.span);
        }
    }

    fn order(&mut self, name: &'static str, what: &'static str, row: Line, span: Span) {
        self.report.intervals.push(Interval {
            name,
            what,
            start: span.rise.max(self.trace.extent.start),
            end: span.fall.min(self.trace.extent.end),
            limit: None,
            fault: Some(Fault::Order),
            unfinished: !span.fell(),
            row,
            remark: None,
        });
    }
}
