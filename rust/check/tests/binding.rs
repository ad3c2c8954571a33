// SPDX-License-Identifier: GPL-2.0

//! The binding has every compatible and property that the driver has.

use std::{cell::RefCell, ffi::CStr, fs};

use auo_core::{
    descriptor::Link,
    node::{Node, Value},
    panels::{ALL, GENERIC},
    settings::Settings,
};

const BINDING: &str =
    include_str!("../../../Documentation/devicetree/bindings/display/panel/auo,b133.yaml");
const DRIVER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../module/driver");

#[test]
fn it_has_each_compatible_under_the_right_link() {
    let listed = |list: &'static str| {
        let lines = list.lines().map(str::trim);
        let items = lines.filter(|line| !line.starts_with('#'));
        let mut names = Vec::from_iter(items.map_while(|line| line.strip_prefix("- auo,")));
        names.sort();
        names
    };
    let driver = |links: &[Link]| {
        let named = ALL.iter().map(|panel| (panel.compatible, panel.link));
        let chosen = named
            .chain(GENERIC)
            .filter(|(_, link)| links.contains(link));
        let mut names = Vec::from_iter(chosen.map(|(name, _)| &name.to_str().unwrap()[4..]));
        names.sort();
        names
    };

    // What selects it, what counts as eDP, what may stand alone, and what may have the fallback.
    let both = [Link::Lvds, Link::Edp];
    assert_eq!(
        Vec::from_iter(BINDING.split("enum:\n").skip(1).map(listed)),
        [&both[..], &[Link::Edp], &both, &[Link::Lvds]].map(driver)
    );
}

/// An empty node that remembers what it is asked for.
#[derive(Default)]
struct Spy(RefCell<Vec<String>>);

impl Node for Spy {
    fn value(&self, name: &CStr) -> Value {
        self.0.borrow_mut().push(name.to_str().unwrap().into());
        Value::Missing
    }

    fn is(&self, name: &CStr, _: &CStr) -> bool {
        self.has(name)
    }
}

#[test]
fn it_has_each_property() {
    let spy = Spy::default();
    for link in [Link::Lvds, Link::Edp] {
        Settings::read(&spy, link, false, &mut |_| ());
    }
    let mut names = spy.0.into_inner();

    let mut folders = vec![DRIVER.into()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir::<std::path::PathBuf>(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
                continue;
            }
            let source = fs::read_to_string(path).unwrap();
            let strings = source.split("c\"").skip(1);
            let strings = strings.filter_map(|rest| rest.split('"').next());
            let ends = ["-supply", "-gpios", "-gpio", "-bus"];
            let resource = |name: &&str| ends.iter().any(|end| name.ends_with(end));
            names.extend(strings.filter(resource).map(String::from));
        }
    }
    // The driver reads these from the nodes of a regulator and a controller, not from the panel's.
    names.retain(|name| name != "vin-supply" && name != "vdd-supply");
    assert!(names.contains(&"power-supply".into()) && names.contains(&"rotation".into()));

    let older = BINDING.lines().find(|line| line.ends_with(")-gpio$':"));
    let older = Vec::from_iter(older.unwrap().split(['(', '|', ')']));
    for name in names {
        match name.strip_suffix("-gpio") {
            Some(stem) => assert!(older.contains(&stem), "{name}"),
            None => assert!(BINDING.contains(&format!("\n  {name}:")), "{name}"),
        }
    }
}
