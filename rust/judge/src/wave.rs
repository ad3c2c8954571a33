// SPDX-License-Identifier: GPL-2.0

//! A one-bit waveform, as the spans of time in which it is high.

pub(crate) use auo_capture::{Span, AFTER};

/// Spans in order of time, none overlapping another.
pub(crate) type Wave = [Span];

/// The spans of `wave` that overlap `window` or lie in it; not those that touch it from outside.
pub(crate) fn during(wave: &Wave, window: Span) -> &Wave {
    let first = wave.partition_point(|s| s.fall <= window.rise && s.rise < window.rise);
    let rest = &wave[first..];
    &rest[..rest.partition_point(|s| s.rise < window.fall || s.fall <= window.fall)]
}

/// Where both waves are high for some time.
pub(crate) fn both(a: &Wave, b: &Wave) -> Vec<Span> {
    a.iter()
        .flat_map(|&a| {
            during(b, a).iter().map(move |b| Span {
                rise: a.rise.max(b.rise),
                fall: a.fall.min(b.fall),
            })
        })
        .filter(|span| span.length() > 0)
        .collect()
}

/// A time in which one wave is high without another.
pub(crate) struct Exposure {
    pub span: Span,
    /// It began because the cover fell.
    pub cover_fell: bool,
    /// It ended because the cover rose.
    pub cover_rose: bool,
}

/// Where `wave` is high and `cover` is not.
pub(crate) fn exposed(wave: &Wave, cover: &Wave) -> Vec<Exposure> {
    let mut found = Vec::new();
    for &span in wave {
        let (mut rise, mut cover_fell) = (span.rise, false);
        let mut expose = |rise, fall, cover_fell, cover_rose| {
            found.push(Exposure {
                span: Span { rise, fall },
                cover_fell,
                cover_rose,
            });
        };
        for cover in during(cover, span) {
            if cover.rise > rise {
                expose(rise, cover.rise, cover_fell, true);
            }
            (rise, cover_fell) = (cover.fall, true);
        }
        // A pulse of no length is exposed too, unless a cover ends or begins at that instant.
        let touched = || {
            let next = cover.partition_point(|c| c.fall < span.rise);
            cover.get(next).is_some_and(|c| c.rise <= span.fall)
        };
        if rise < span.fall || !touched() {
            expose(rise, span.fall, cover_fell, false);
        }
    }
    found
}
