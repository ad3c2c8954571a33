// SPDX-License-Identifier: GPL-2.0

//! The benchmark's promises.

use auo_qemu::{bench, is_edp};

pub fn at_the_floor_and_ahead_of_the_c_drivers() {
    let rows = bench::measure().unwrap();
    let own: Vec<&bench::Row> = rows
        .iter()
        .filter(|row| row.driver == "panel-auo")
        .collect();
    assert_eq!(own.len(), 15);

    for row in own {
        let name = format!("{} {}: {} ms", row.panel, row.case, row.ms);
        assert_eq!(row.violations, [""; 0], "{name}");
        assert_eq!(row.power_ups, 1, "{name}");

        // pwm-backlight's msleep() ends on a tick, up to two of 4 ms late. That is not the driver's.
        assert!(row.backlight_overrun_ms < 8.0, "{name}");
        let over = row.ms - row.backlight_overrun_ms - row.floor_ms;
        assert!((0.0..=2.0).contains(&over), "{name}, {over} over its floor");

        if is_edp(row.panel) {
            let peer = |driver| {
                rows.iter()
                    .find(|peer| {
                        (peer.panel, peer.driver, peer.case) == (row.panel, driver, row.case)
                    })
                    .unwrap()
                    .ms
            };
            let ratio = match row.case {
                "cycle" => 3.0,
                "wake" => 1.8,
                _ => 1.0,
            };
            assert!(peer("panel-edp") >= row.ms * ratio, "{name}");
            assert!(peer("panel-edp-known") >= row.ms, "{name}");
        }
    }
}
