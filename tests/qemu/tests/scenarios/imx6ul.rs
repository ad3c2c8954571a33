// SPDX-License-Identifier: GPL-2.0

//! QEMU's i.MX6UL, where the panel driver is the only code of ours.

use crate::assert_between;
use auo_qemu::*;

fn lights(model: &'static str, size: (u32, u32)) -> Vec<Case> {
    let case = Board::new(model)
        .case("mxsfb and lvds-codec", "")
        // The encoder has no supply, and mxsfb has a flaw of its own.
        .may_log(&[
            "lvds-codec encoder: supply power not found",
            "blend mode not setup",
        ])
        .logs("out-of-tree module taints kernel")
        .check(move |outcome| {
            assert_eq!(outcome.fields("status").get("verdict"), "match");
            assert_eq!(outcome.screens.len(), 2);
            for screen in &outcome.screens {
                assert_eq!((screen.width, screen.height), size);
                // modetest's first and last bar, some rows down.
                let row = &screen.rgb[100 * size.0 as usize * 3..][..size.0 as usize * 3];
                assert_eq!([&row[..3], &row[row.len() - 3..]], [[192; 3], [0, 0, 192]]);
            }

            // These are the GPIOs' edges, so they must leave the rails and the first frame room.
            let trace = outcome.trace();
            let [vdd, video, light] = ["vdd", "video", "bl_en"].map(|line| trace.rises(line));
            let off = f64::from(peers::off_time(model)) + 10.0;
            assert_eq!(vdd.len(), 2, "the EEPROM needs no pulse");
            for index in 0..2 {
                assert_between(video[index] - vdd[index], 10.0, 15.0);
                assert_between(light[index] - video[index], 216.0, 225.0);
            }
            assert_between(vdd[1] - trace.falls("vdd")[0], off, off + 1.0);
        });
    vec![case]
}

pub fn b133ew01() -> Vec<Case> {
    lights(EW01, (1280, 800))
}

pub fn b133ew04() -> Vec<Case> {
    lights(EW04, (1280, 800))
}

pub fn b133xw04() -> Vec<Case> {
    lights(XW04, (1366, 768))
}
