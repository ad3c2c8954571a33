// SPDX-License-Identifier: GPL-2.0

//! The binding has every compatible and property that the driver has.

use auo_core::panels::{ALL, GENERIC};

const BINDING: &str =
    include_str!("../../../Documentation/devicetree/bindings/display/panel/auo,b133.yaml");

#[test]
fn it_has_each_compatible_under_the_right_link() {
    let (edp_only, all) = BINDING.split_once("\nproperties:").unwrap();
    let listed = |text: &'static str| {
        let mut names = Vec::from_iter(
            text.lines()
                .filter_map(|line| line.trim().strip_prefix("- auo,")),
        );
        names.sort();
        names
    };
    let driver = |links: &[&str]| {
        let named = ALL.iter().map(|panel| (panel.compatible, panel.link));
        let chosen = named
            .chain(GENERIC)
            .filter(|(_, link)| links.contains(&link.name()));
        let mut names = Vec::from_iter(chosen.map(|(name, _)| &name.to_str().unwrap()[4..]));
        names.sort();
        names
    };
    assert_eq!(listed(all), driver(&["LVDS", "eDP"]));
    assert_eq!(listed(edp_only), driver(&["eDP"]));
}

#[test]
fn it_has_each_property() {
    let sources = [
        include_str!("../../core/settings.rs"),
        include_str!("../../driver/board.rs"),
        include_str!("../../driver/eeprom.rs"),
    ];
    let strings = sources
        .iter()
        .flat_map(|source| source.split("c\"").skip(1));
    let names = Vec::from_iter(strings.filter_map(|rest| rest.split('"').next()));
    let stem = |name| {
        names.contains(&&*format!("{name}-supply")) || names.contains(&&*format!("{name}-gpios"))
    };

    assert!(names.contains(&"touch-reset-gpios") && names.contains(&"rotation"));
    for name in names
        .iter()
        .chain(&["panel-timing"])
        .filter(|&&name| name != "jeida-18" && !stem(name))
    {
        assert!(BINDING.contains(&format!("\n  {name}:")), "{name}");
    }
}
