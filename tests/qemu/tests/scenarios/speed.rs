// SPDX-License-Identifier: GPL-2.0

//! The benchmark's promises.

use auo_qemu::{
    bench::{self, gaps, hosts, Driver, Host},
    is_edp,
};

pub fn near_the_floor_and_ahead_of_the_c_drivers() {
    let rows = bench::measure().unwrap();
    let own: Vec<&bench::Row> = rows
        .iter()
        .filter(|row| row.driver == Driver::Ours)
        .collect();
    assert_eq!(own.len(), 3 * 6 + 2 * 4);

    for row in own {
        let lit_ms = row.lit_ms.unwrap();
        let name = format!("{} {}: {} ms", row.panel, row.case, lit_ms);
        let peer = |driver| {
            let same = |peer: &&bench::Row| {
                (peer.panel, peer.driver, peer.case) == (row.panel, driver, row.case)
            };
            rows.iter().find(same).unwrap()
        };
        assert_eq!(row.violations, [""; 0], "{name}");

        let over = lit_ms - row.floor_ms;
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
                assert!(
                    peer(Driver::EdpKnown).lit_ms.unwrap() >= lit_ms * 5.0,
                    "{name}"
                )
            }
            // This promise is about the time until the backlight is asked.
            (true, "wake") => assert!(peer(Driver::Edp).ms >= row.ms * 1.8, "{name}"),
            (_, "cold-pin-4-on") => {
                assert!(
                    lit_ms <= peer(Driver::Lvds).lit_ms.unwrap() + 25.0,
                    "{name}"
                )
            }
            _ => (),
        }
        if is_edp(row.panel) {
            // Both end in pwm-backlight's msleep(), on a tick of 4 ms.
            assert!(
                peer(Driver::EdpKnown).lit_ms.unwrap() >= lit_ms - 4.0,
                "{name}"
            );
        }
    }
}

pub fn under_each_display_driver() {
    let rows = hosts::measure(&[Driver::Ours, Driver::EdpKnown]).unwrap();
    let own = rows.iter().filter(|(_, row)| row.driver == Driver::Ours);
    assert_eq!(own.clone().count(), 7 * 2 * 2);

    for (host, row) in own {
        let name = format!("{} {} under {}", row.panel, row.case, host.name());
        let (_, peer) = rows
            .iter()
            .filter(|(other, peer)| other == host && peer.driver == Driver::EdpKnown)
            .find(|(_, peer)| (peer.panel, peer.case) == (row.panel, row.case))
            .unwrap();
        let takeover = row.case == "cycle" && !host.needs_cycle();
        assert_eq!(row.violations, [""; 0], "{name}");
        assert_eq!(row.power_ups, usize::from(!takeover), "{name}");

        let ours = row.lit_ms.unwrap_or_else(|| panic!("{name} stays dark"));
        match peer.lit_ms {
            Some(theirs) => {
                let most = theirs + if takeover { -500.0 } else { 25.0 };
                assert!(ours <= most, "{name}: {ours} ms against {theirs}");
            }
            None => assert!(takeover && *host == Host::Tegra, "{name}"),
        }
    }
}

/// A picture comes at once while the panel lingers, and afterwards at most that much late.
pub fn the_price_of_lingering_is_its_length() {
    let curves = gaps::measure().unwrap();
    assert_eq!(curves[0].points.len(), 51);

    for (&(gap, ours), &(_, theirs)) in curves[0].points.iter().zip(&curves[1].points) {
        let most = match gap {
            0..=239 => 100.0,
            240..=779 => theirs + 250.0,
            _ => theirs + 4.0,
        };
        assert!(ours <= most, "after {gap} ms: {ours} ms against {theirs}");
    }
}
