// SPDX-License-Identifier: GPL-2.0

//! Draws a trace and its intervals as an SVG timing diagram.

use std::collections::BTreeSet;

use auo_capture::Curve;

use crate::{
    axis::Axis,
    line::Line,
    wave::{during, Span, Wave},
    Interval, Nanos, Report, Signal, Trace, MS,
};

const LEFT: f64 = 104.0;
const MARGIN: f64 = 22.0;
const TOP: f64 = 46.0;
const WAVE_HEIGHT: f64 = 20.0;
const LANE_HEIGHT: f64 = 19.0;
const ROW_GAP: f64 = 12.0;
/// A generous width for one character of a label.
const CHARACTER: f64 = 7.4;

const INK: &str = "#1f2328";
const FAINT: &str = "#656d76";
const LEGAL: &str = "#0550ae";
const VIOLATION: &str = "#d1242f";

/// Draws the timing diagram: a row for each signal, its intervals marked, violations in red.
///
/// Of a long trace it shows the part around the first violation, or else the beginning.
pub fn svg(trace: &Trace, report: &Report) -> String {
    let title = (report.summary(), report.violations().next().is_some());
    draw(trace, report, title, Vec::new())
}

/// A text, and whether it tells of a violation.
pub(crate) type Caption = (String, bool);

pub(crate) fn draw(
    trace: &Trace,
    report: &Report,
    title: Caption,
    figures: Vec<Caption>,
) -> String {
    let rows = rows(trace);
    let axis = axis(trace, report, &rows);
    let mut canvas = Canvas {
        axis: &axis,
        body: Vec::new(),
        y: TOP,
    };
    for &(line, wave) in &rows {
        let analogue = match line {
            Line::Pin(signal) => trace.signals[&signal].analogue.as_ref(),
            Line::Light => None,
        };
        canvas.wave(line, wave, analogue.map(|analogue| &analogue.curve));
        let shown = |i: &&Interval| i.row == line && i.end >= axis.start() && i.start <= axis.end();
        canvas.marks(report.intervals.iter().filter(shown));
    }
    let grid = canvas.time_scale();
    canvas.captions(trace, report.model, title, figures);

    let (width, height) = (axis.right() + MARGIN, canvas.y);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="Helvetica, Arial, sans-serif" font-size="12">
<title>Power sequence of {model}</title>
<rect width="100%" height="100%" fill="white"/>
{grid}
{body}
</svg>
"#,
        model = report.model,
        body = canvas.body.join("\n"),
    )
}

/// The recorded signals, with the light after the signals that make it.
fn rows(trace: &Trace) -> Vec<(Line, &Wave)> {
    let mut lines = Vec::new();
    for signal in Signal::ALL {
        lines.push(Line::Pin(signal));
        if signal == Signal::BlEn {
            lines.push(Line::Light);
        }
    }
    let recorded = |line| Some((line, trace.wave(line)?));
    lines.into_iter().filter_map(recorded).collect()
}

fn axis(trace: &Trace, report: &Report, rows: &[(Line, &Wave)]) -> Axis {
    // AUX transfers come in hundreds, and would crowd out the edges that have limits.
    let instants = rows
        .iter()
        .filter(|(line, _)| *line != Line::Pin(Signal::Aux))
        .flat_map(|(_, wave)| wave.iter().flat_map(|span| [span.rise, span.fall]))
        .chain(report.intervals.iter().flat_map(|i| [i.start, i.end]))
        .chain([trace.extent.start, trace.extent.end])
        .map(|time| time.clamp(trace.extent.start, trace.extent.end));
    let focus = report
        .violations()
        .next()
        .map_or(trace.extent.start, |i| i.start);
    Axis::new(instants.collect(), focus, LEFT)
}

/// Milliseconds to a tenth.
fn rounded(time: Nanos) -> String {
    let text = format!("{:.1}", time as f64 / MS as f64);
    text.strip_suffix(".0").unwrap_or(&text).into()
}

/// The diagram, drawn from the top down. No text on it comes from the trace's file.
struct Canvas<'a> {
    axis: &'a Axis,
    body: Vec<String>,
    y: f64,
}

impl Canvas<'_> {
    fn text(&mut self, (x, y): (f64, f64), colour: &str, attributes: &str, text: &str) {
        let text = text.replace('>', "&gt;");
        self.body.push(format!(
            r#"<text x="{x:.1}" y="{y:.1}" fill="{colour}" {attributes}>{text}</text>"#
        ));
    }

    fn wave(&mut self, line: Line, wave: &Wave, curve: Option<&Curve>) {
        let (high, low) = (self.y, self.y + WAVE_HEIGHT);
        let (name, fill) = match line {
            Line::Pin(signal) => (signal.name(), "#dde7f3"),
            Line::Light => ("(light)", "#ffe9a3"),
        };
        let style = r#"text-anchor="end" font-size="14""#;
        self.text((LEFT - 10.0, low - 5.0), INK, style, name);

        let window = Span {
            rise: self.axis.start(),
            fall: self.axis.end(),
        };
        // Pulses less than a pixel apart are drawn as one.
        let close = |a: &Span, b: &Span| self.axis.x(b.rise) - self.axis.x(a.fall) < 1.0;
        let (mut outline, mut area) = (format!("M{LEFT} {low}"), String::new());
        for pulses in during(wave, window).chunk_by(close) {
            let (rise, fall) = (pulses[0].rise, pulses[pulses.len() - 1].fall);
            let (x0, x1) = (self.axis.x(rise), self.axis.x(fall));
            area += &format!("M{x0:.1} {low}V{high}H{x1:.1}V{low}Z");
            if rise < window.rise {
                outline = format!("M{LEFT} {high}");
            } else {
                outline += &format!("H{x0:.1}V{high}");
            }
            if fall <= window.fall {
                outline += &format!("H{x1:.1}V{low}");
            }
        }
        outline += &format!("H{:.1}", self.axis.right());
        let stroke = match curve {
            Some(curve) => format!(
                r#"class="analogue" d="{}" stroke-linejoin="round""#,
                self.curve(curve, low)
            ),
            None => format!(r#"d="{outline}""#),
        };
        self.body.push(format!(
            r#"<path d="{area}" fill="{fill}"/><path {stroke} fill="none" stroke="{INK}" stroke-width="1.5"/>"#
        ));
        self.y = low;
    }

    /// The path of an analogue waveform: the extremes in each column of pixels.
    fn curve(&self, curve: &Curve, low: f64) -> String {
        let points: Vec<_> = curve.points().collect();
        let first = points.partition_point(|point| point.0 < self.axis.start());
        let last = points.partition_point(|point| point.0 <= self.axis.end());
        let shown = &points[first.saturating_sub(1)..points.len().min(last + 1)];
        let placed = shown.iter().map(|&(time, share)| {
            (
                self.axis.x(time),
                low - WAVE_HEIGHT * f64::from(share).clamp(-0.25, 1.25),
            )
        });

        let mut path = Vec::new();
        for column in Vec::from_iter(placed).chunk_by(|a, b| a.0.floor() == b.0.floor()) {
            let by_height = |&a: &usize, &b: &usize| column[a].1.total_cmp(&column[b].1);
            let extremes = [
                (0..column.len()).min_by(by_height),
                (0..column.len()).max_by(by_height),
            ];
            let kept = BTreeSet::from_iter(extremes.into_iter().flatten());
            path.extend(
                kept.into_iter()
                    .map(|at| format!("{:.1} {:.1}", column[at].0, column[at].1)),
            );
        }
        format!("M{}", path.join("L"))
    }

    /// Marks intervals under the last wave, on as many lanes as keep their labels apart.
    fn marks<'a>(&mut self, intervals: impl Iterator<Item = &'a Interval>) {
        let mut lanes: Vec<f64> = Vec::new();
        for interval in intervals {
            let (x0, x1) = (self.axis.x(interval.start), self.axis.x(interval.end));
            let (label, colour) = label(interval);
            let width = CHARACTER * label.len() as f64;

            // The label goes in a break in the bar, or else beside the bar.
            let inside = width + 8.0 < x1 - x0;
            let label_x = if inside {
                (x0 + x1 - width) / 2.0
            } else if x1 + width < self.axis.right() {
                x1 + 1.0
            } else {
                x0 - width - 1.0
            };
            let (from, to) = (x0.min(label_x), x1.max(label_x + width));
            let lane = lanes.iter().position(|&taken| taken <= from);
            let lane = lane.unwrap_or_else(|| {
                lanes.push(0.0);
                lanes.len() - 1
            });
            lanes[lane] = to;

            let y = self.y + LANE_HEIGHT * lane as f64 + 12.0;
            let bar = if inside {
                format!("H{label_x:.1}m{width:.1} 0H{x1:.1}")
            } else {
                format!("H{x1:.1}")
            };
            let tip = interval.to_string().replace('>', "&gt;");
            self.body.push(format!(
                r#"<g><title>{tip}</title><path d="M{x0:.1} {y}m0 -5v10m0 -5{bar}m0 -5v10" fill="none" stroke="{colour}" stroke-width="1.5"/>"#
            ));
            let mut style = String::from(r#"text-anchor="middle""#);
            if interval.fault.is_some() {
                style += r#" font-weight="bold""#;
                let (top, width) = (self.y - WAVE_HEIGHT, (x1 - x0).max(2.0));
                self.body.push(format!(
                    r#"<rect x="{x0:.1}" y="{top}" width="{width:.1}" height="{WAVE_HEIGHT}" fill="{colour}" opacity="0.3"/>"#
                ));
            }
            self.text((label_x + width / 2.0, y + 4.0), colour, &style, &label);
            self.body.push("</g>".into());
        }
        self.y += LANE_HEIGHT * lanes.len() as f64 + ROW_GAP;
    }

    /// Labels the instants that have room, and returns the grid, which goes behind the rest.
    fn time_scale(&mut self) -> String {
        let (mut grid, mut taken) = (String::new(), 0.0);
        let (top, bottom) = (TOP - 6.0, self.y);
        for &(time, x) in self.axis.points() {
            grid += &format!("M{x:.1} {top}V{bottom}");
            let label = (time + MS / 2).div_euclid(MS).to_string();
            let half = CHARACTER * label.len() as f64 / 2.0;
            if x - half > taken && x + half < self.axis.right() + MARGIN {
                self.text((x, bottom + 14.0), FAINT, r#"text-anchor="middle""#, &label);
                taken = x + half + 4.0;
            }
        }
        self.y += 14.0;
        format!(r##"<path d="{grid}" fill="none" stroke="#d8dee4" stroke-dasharray="2 3"/>"##)
    }

    fn captions(&mut self, trace: &Trace, model: &str, title: Caption, figures: Vec<Caption>) {
        let colour = |violated| if violated { VIOLATION } else { INK };
        let style = r#"font-size="16" font-weight="bold""#;
        self.text(
            (LEFT, 26.0),
            colour(title.1),
            style,
            &format!("{model}: {}", title.0),
        );
        for (text, violated) in figures {
            self.y += 22.0;
            self.text((LEFT, self.y), colour(violated), "", &text);
        }

        let mut note =
            String::from("Times in ms. The axis is not linear: long gaps are shortened.");
        if (self.axis.start(), self.axis.end()) != (trace.extent.start, trace.extent.end) {
            note += &format!(
                " This is part of a trace that ends at {}.",
                rounded(trace.extent.end)
            );
        }
        self.text((LEFT, self.y + 22.0), FAINT, "", &note);
        self.y += 22.0 + MARGIN;
    }
}

fn label(interval: &Interval) -> (String, &'static str) {
    let measured = format!("{}: {}", interval.name, rounded(interval.length()));
    match (interval.fault, interval.limit) {
        (None, _) => (measured, LEGAL),
        (Some(fault), None) => (format!("{measured}, {fault}"), VIOLATION),
        (Some(fault), Some(_)) => {
            let limit = interval.limit_text();
            (format!("{measured}, {fault} ({limit})"), VIOLATION)
        }
    }
}
