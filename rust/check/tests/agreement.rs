// SPDX-License-Identifier: GPL-2.0

//! Generated nodes, on which the check, the driver's rules and the binding agree.

mod common;
#[path = "common/random.rs"]
mod random;

use std::{collections::BTreeMap, ffi::CStr, fs, path::Path, process::Command};

use auo_check::{check, Finding, Severity};
use auo_core::{
    descriptor::{Descriptor, Link},
    node::{Node, Value},
    panel_timing,
    panels::{ALL, GENERIC},
    settings::Settings,
};
use common::*;
use random::Random;

const CASES: usize = 400;
const BINDINGS: &str = "Documentation/devicetree/bindings";
const PIN: &str = "<&gpio1 1 0>";

/// Properties that the driver reads on either link, with right and wrong values.
const READ: &[(&str, &str)] = &[
    ("rotation", "<0>"),
    ("rotation", "<270>"),
    ("rotation", "<45>"),
    ("rotation", "<360>"),
    ("rotation", "<90 90>"),
    ("ddc-i2c-bus", "<&i2c1>"),
    ("enable-gpios", PIN),
    ("enable-gpio", PIN),
    ("hpd-gpios", PIN),
    ("hpd-gpio", PIN),
    ("dcr-gpio", PIN),
    ("self-test-gpio", PIN),
    ("touch-reset-gpio", PIN),
    ("touch-enable-gpios", PIN),
    ("touch-supply", "<&touch_5v>"),
    ("backlight-supply", "<&led_12v>"),
    ("label", "\"lid\""),
];
const READ_ON_LVDS: &[(&str, &str)] = &[
    ("data-mapping", "\"jeida-18\""),
    ("data-mapping", "\"jeida-24\""),
    ("data-mapping", "\"vesa-24\""),
    ("data-mapping", "<18>"),
    ("edid-supply", "<&edid_3v3>"),
];
const READ_ON_EDP: &[(&str, &str)] = &[
    ("no-hpd", ""),
    ("hpd-absent-delay-ms", "<2000>"),
    ("hpd-absent-delay-ms", "<2001>"),
    ("hpd-reliable-delay-ms", "<0>"),
    ("hpd-reliable-delay-ms", "<2001>"),
];

/// What the driver passes over. Some of it the binding allows.
const IGNORED: &[(&str, &str)] = &[
    ("vcc-supply", "<&lcd_3v3>"),
    ("reset-gpios", PIN),
    ("data-mirror", ""),
    ("acme,slot", "<1>"),
    ("pinctrl-names", "\"default\""),
    ("status", "\"okay\""),
];
const RIGHT_PORTS: &[&str] = &[
    "",
    "port { endpoint { }; };",
    "ports { port { endpoint { }; }; };",
    "ports { #address-cells = <1>; #size-cells = <0>; port@0 { reg = <0>; }; };",
];
const WRONG_PORTS: &[&str] = &[
    "ports { #address-cells = <1>; #size-cells = <0>; port@0 { reg = <0>; }; port@1 { reg = <1>; }; };",
    "ports { #address-cells = <1>; #size-cells = <0>; port@1 { reg = <1>; }; };",
    "port { }; ports { port { }; };",
    "ports { };",
];

#[derive(Debug, Default)]
struct Properties(BTreeMap<&'static str, String>);

impl Properties {
    fn set(&mut self, (name, value): (&'static str, &str)) {
        self.0.insert(name, value.into());
    }

    fn source(&self) -> String {
        let line = |(name, value): (&&str, &String)| {
            if value.is_empty() {
                format!("{name}; ")
            } else {
                format!("{name} = {value}; ")
            }
        };
        self.0.iter().map(line).collect()
    }
}

impl Node for Properties {
    fn value(&self, name: &CStr) -> Value {
        self.0
            .get(name.to_str().unwrap())
            .map_or(Value::Missing, |value| {
                value
                    .trim_matches(['<', '>'])
                    .parse()
                    .map_or(Value::Other, Value::One)
            })
    }

    fn is(&self, name: &CStr, text: &CStr) -> bool {
        self.0.get(name.to_str().unwrap()) == Some(&format!("{text:?}"))
    }
}

struct Case {
    source: String,
    /// Whether it has only what the driver looks at.
    plain: bool,
    driver_accepts: bool,
}

fn timing(panel: &Descriptor, random: &mut Random) -> Properties {
    let (h, v) = (panel.preferred.h, panel.preferred.v);
    let mut timing = Properties::default();
    timing.set((
        "clock-frequency",
        &format!("<{}000>", panel.preferred.clock_khz),
    ));
    let names = [
        "hactive",
        "hfront-porch",
        "hsync-len",
        "hback-porch",
        "vactive",
        "vfront-porch",
        "vsync-len",
        "vback-porch",
    ];
    for (name, length) in names.into_iter().zip([
        h.active,
        h.front,
        h.sync,
        h.back(),
        v.active,
        v.front,
        v.sync,
        v.back(),
    ]) {
        timing.set((name, &format!("<{length}>")));
    }
    match random.below(8) {
        0 => drop(timing.0.remove(random.pick(&names))),
        1 => timing.set(("hsync-active", random.pick(&["<1>", "<2>"]))),
        _ => (),
    }
    timing
}

fn generate(index: usize, random: &mut Random) -> Case {
    let panel = random.pick(&ALL);
    let lvds = panel.link == Link::Lvds;
    let (generic, plain) = (random.below(5) == 0, random.below(2) == 0);
    let on_aux_bus = !lvds && (generic || random.below(2) == 0);
    let name = GENERIC
        .iter()
        .find(|(_, link)| generic && *link == panel.link)
        .map_or(panel.compatible, |&(name, _)| name);

    let mut node = Properties::default();
    node.set(("compatible", &format!("{name:?}")));
    node.set(("power-supply", "<&lcd_3v3>"));
    let (own, other) = if lvds {
        (READ_ON_LVDS, READ_ON_EDP)
    } else {
        (READ_ON_EDP, READ_ON_LVDS)
    };
    for _ in 0..random.below(4) {
        node.set(random.pick(&[READ, own, own].concat()));
    }

    let mut ports = random.pick(RIGHT_PORTS);
    // Which timings a generic compatible takes depends on the panel that is found.
    let mut has_timing = !generic && random.below(4) == 0;
    let size = [
        ("width-mm", panel.size_mm.0),
        ("height-mm", panel.size_mm.1),
    ];
    match random.below(5) {
        _ if plain => (),
        0 => node.set(random.pick(IGNORED)),
        1 => node.set(random.pick(other)),
        2 => ports = random.pick(WRONG_PORTS),
        3 => node.set((
            "compatible",
            &random
                .pick(&[
                    "\"acme,lcd\", NAME",
                    "NAME, \"edp-panel\"",
                    "\"panel-lvds\", NAME",
                ])
                .replace("NAME", &format!("{name:?}")),
        )),
        _ => {
            node.set(("compatible", &format!("{name:?}, \"panel-lvds\"")));
            let left_out = random.below(10);
            has_timing = !generic && left_out != 2;
            if left_out != 3 {
                node.set(("data-mapping", "\"jeida-18\""));
            }
            for (_, (name, mm)) in size
                .into_iter()
                .enumerate()
                .filter(|&(side, _)| side != left_out)
            {
                node.set((name, &format!("<{mm}>")));
            }
        }
    }
    let timing = has_timing.then(|| timing(panel, random));

    let mut driver_accepts = !generic || on_aux_bus || node.has(c"ddc-i2c-bus");
    Settings::read(&node, panel.link, on_aux_bus, &mut |_| {
        driver_accepts = false
    });
    driver_accepts &= timing
        .iter()
        .all(|timing| panel_timing::read(timing, &panel.preferred, Some(&panel.limits)).is_ok());

    let timing = timing.map_or(String::new(), |timing| {
        format!("panel-timing {{ {} }};", timing.source())
    });
    let mut source = format!("case-{index} {{ {} {timing} {ports} }};", node.source());
    if on_aux_bus {
        source = format!("edp-{index} {{ aux-bus {{ {source} }}; }};");
    }
    Case {
        source,
        plain,
        driver_accepts,
    }
}

/// What dt-schema says of `blob`, by our binding alone.
fn validate(kernel: &Path, blob: &[u8]) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("agreement");
    let panels = folder.join("display/panel");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&panels).unwrap();

    let ours = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    for (root, name) in [
        (&*ours, "auo,b133"),
        (kernel, "panel-common"),
        (kernel, "panel-timing"),
        (kernel, "display-timings"),
    ] {
        let file = format!("{name}.yaml");
        fs::copy(
            root.join(BINDINGS).join("display/panel").join(&file),
            panels.join(file),
        )
        .unwrap();
    }
    fs::write(folder.join("cases.dtb"), blob).unwrap();

    let mut command = Command::new("dt-validate");
    let output = command
        .args(["-s", ".", "-l", "auo,b133", "cases.dtb"])
        .current_dir(folder)
        .output();
    let output = output.expect("this test needs dt-validate, of the package dt-schema");
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn the_check_and_the_driver_accept_the_same_nodes() {
    compare(None);
}

#[test]
#[cfg_attr(not(kernel_source), ignore = "the kernel's source is not in the cache")]
fn the_binding_accepts_them_too() {
    compare(Some(&kernel_source()));
}

/// The binding takes part if there is a `kernel` with those that it refers to.
fn compare(kernel: Option<&Path>) {
    let mut random = Random::new();
    let cases = Vec::from_iter((0..CASES).map(|index| generate(index, &mut random)));
    let sources = String::from_iter(cases.iter().map(|case| &*case.source));
    let blob = dtc(&format!("{BOARD} / {{ {sources} }};"));

    let report = check(&blob).unwrap();
    let complaints = kernel.map(|kernel| validate(kernel, &blob));
    let mut counts = BTreeMap::new();

    for (
        index,
        Case {
            source,
            plain,
            driver_accepts,
        },
    ) in cases.iter().enumerate()
    {
        let name = format!("case-{index}");
        let own = |finding: &&Finding| finding.node.split('/').any(|part| part == name);
        // The nodes are linked to no controller, which neither the driver nor the binding can see.
        let is_not_unlinked = |it: &&Finding| !it.problem.starts_with("no display controller");
        // Nor can they see that the nodes all use one pin.
        let is_its_own = |it: &&Finding| it.rule != "pin-taken";
        let found = Vec::from_iter(
            report
                .findings
                .iter()
                .chain(&report.advice)
                .filter(own)
                .filter(is_not_unlinked)
                .filter(is_its_own),
        );
        let passes = found
            .iter()
            .all(|finding| finding.severity != Severity::Error);
        let objects =
            |finding: &&Finding| ["binding", "property", "unread"].contains(&finding.rule);
        let accepts = passes && !found.iter().any(objects);

        if *plain {
            assert_eq!(
                [passes, accepts],
                [*driver_accepts; 2],
                "{source}\n{found:#?}"
            );
        } else {
            assert!(*driver_accepts || !passes, "{source}");
        }
        if let Some(complaints) = &complaints {
            let complaint = complaints
                .lines()
                .find(|line| line.contains(&format!(" {name} (")));
            assert_eq!(
                accepts,
                complaint.is_none(),
                "{source}\n{found:#?}\n{complaint:?}"
            );
        }
        *counts.entry((plain, accepts)).or_insert(0) += 1;
    }
    assert!(
        counts.len() == 4 && counts.values().all(|&count| count >= 10),
        "{counts:?}"
    );
}
