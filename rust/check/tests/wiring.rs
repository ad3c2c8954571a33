// SPDX-License-Identifier: GPL-2.0

//! The wiring's data is whole, and the manual has each of its hazards.

use auo_check::wiring::{list, Wiring, HAZARDS, SIGNALS};
use auo_core::panels::ALL;

const PAGE: &str = include_str!("../../../Documentation/wiring.md");
const BINDING: &str =
    include_str!("../../../Documentation/devicetree/bindings/display/panel/auo,b133.yaml");

fn wirings() -> [&'static Wiring; ALL.len()] {
    ALL.map(|panel| {
        let missing = || panic!("{} is missing in src/wiring/panels.rs", panel.model);
        Wiring::of(panel).unwrap_or_else(missing)
    })
}

#[test]
fn each_pin_of_the_connector_has_one_signal() {
    for wiring in wirings() {
        let mut pins = Vec::from_iter(wiring.pins.iter().flat_map(|(_, pins)| *pins).copied());
        pins.sort();
        let count = pins.len() as u8;
        assert_eq!(pins, Vec::from_iter(1..=count), "{}", wiring.connector);
        // The part number has the count of pins.
        assert!([format!("-0{count}E"), format!("-{count}S")]
            .iter()
            .any(|mark| wiring.connector.contains(mark)));
    }
}

#[test]
fn each_property_is_in_the_binding() {
    for property in SIGNALS.iter().flat_map(|signal| signal.properties) {
        let own = property.split('/').next().unwrap();
        assert!(BINDING.contains(&format!("\n  {own}:")), "{property}");
    }
}

#[test]
fn pins_are_listed_in_ranges() {
    assert_eq!(list(&[1, 2, 4, 6, 7, 8, 255]), "1, 2, 4, 6-8, 255");
}

#[test]
fn the_hazards_of_a_panel_follow_from_its_pins() {
    for (panel, wiring) in ALL.iter().zip(wirings()) {
        let warns = |words| wiring.hazards().any(|hazard| hazard.text.contains(words));
        let has = |name| wiring.pins.iter().any(|(signal, _)| signal.name == name);
        let (driver, strings) = (has("LED supply"), has("LED anode"));
        assert_eq!(
            ["21 V", "constant current", "lamp", "fuse", "4 V,"].map(warns),
            [
                wiring.connector.contains("-040E"),
                strings,
                !driver && !strings,
                driver,
                true
            ],
            "{}",
            panel.model
        );
    }
}

#[test]
fn the_page_starts_with_the_hazards() {
    let first = PAGE.split("\n## ").nth(1).unwrap();
    let items = first
        .split("\n- ")
        .skip(1)
        .map(|item| Vec::from_iter(item.split_whitespace()).join(" "));
    assert_eq!(
        Vec::from_iter(items),
        Vec::from_iter(HAZARDS.iter().map(|hazard| hazard.text))
    );
}

#[test]
fn the_meter_tells_a_mirrored_cable() {
    // The first two grounds of HAN02.3 would both meet its LED supply.
    let pins = wirings().map(|wiring| wiring.meter_pins().unwrap());
    assert_eq!([pins[2], pins[3]], [[10, 13], [2, 8]]);
}
