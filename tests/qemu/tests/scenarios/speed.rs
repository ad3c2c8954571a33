// SPDX-License-Identifier: GPL-2.0

//! The benchmark's promises.

use auo_qemu::{bench, is_edp};

pub fn near_the_floor_and_ahead_of_the_c_drivers() {
    let rows = bench::measure().unwrap();
    let own: Vec<&bench::Row> = rows
        .iter()
        .filter(|row| row.driver == "panel-auo")
        .collect();
    assert_eq!(own.len(), 3 * 6 + 2 * 4);

    for row in own {
        let name = format!("{} {}: {} ms", row.panel, row.case, row.lit_ms);
        let peer = |driver| {
            let same = |peer: &&bench::Row| {
                (peer.panel, peer.driver, peer.case) == (row.panel, driver, row.case)
            };
            rows.iter().find(same).unwrap()
        };
        assert_eq!(row.violations, [""; 0], "{name}");

        let over = row.lit_ms - row.floor_ms;
        let allowed = f64::max(25.0, row.floor_ms * 0.05);
        assert!(
            (0.0..=allowed).contains(&over),
            "{name}, {over} over its floor"
        );

        let power_ups = match (is_edp(row.panel), row.case) {
            (true, "cycle" | "blink") => 0,
            (_, "cold-on-vdd") => 2,
            _ => 1,
        };
        assert_eq!(row.power_ups, power_ups, "{name}");

        match (is_edp(row.panel), row.case) {
            (true, "cycle") => {
                assert!(peer("panel-edp-known").lit_ms >= row.lit_ms * 5.0, "{name}")
            }
            // This promise is about the time until the backlight is asked.
            (true, "wake") => assert!(peer("panel-edp").ms >= row.ms * 1.8, "{name}"),
            (_, "cold-pin-4-on") => {
                assert!(row.lit_ms <= peer("panel-lvds").lit_ms + 25.0, "{name}")
            }
            _ => (),
        }
        if is_edp(row.panel) {
            // Both end in pwm-backlight's msleep(), on a tick of 4 ms.
            assert!(peer("panel-edp-known").lit_ms >= row.lit_ms - 4.0, "{name}");
        }
    }
}
