// SPDX-License-Identifier: GPL-2.0

//! The right boards, and which parts of their trees a user writes.

use super::mistake::{self, How, Mistake};
use crate::{
    devicetree, flat::Flat, is_edp, models, worked, Board, Chip, EW01, EW04, HAB01, HAN02, XW04,
};
use anyhow::{ensure, Result};
use auo_check::{Finding, Severity};
use std::{collections::BTreeSet, fs, path::Path};

/// The node of a virtual board, in all that is printed.
pub const BOARD: &str = "BOARD";

/// Each virtual rail's label and line, and its microvolts if they matter.
const RAILS: [(&str, &str, Option<u32>); 5] = [
    ("vdd", "SUPPLY", Some(3_300_000)),
    ("edid_vdd", "EDID_VDD", Some(3_300_000)),
    ("vled", "VLED", Some(12_000_000)),
    ("touch_vdd", "TOUCH_VDD", Some(5_000_000)),
    ("bridge_vdd", "BRIDGE_VDD", None),
];

/// Each panel is also behind a chip, and each chip is before a panel.
const BRIDGED: [(&str, Chip); 6] = [
    (EW01, Chip::LVDS_CODEC),
    (EW04, Chip::SN65DSI83),
    (XW04, Chip::LVDS_CODEC),
    (HAN02, Chip::SN65DSI86),
    (HAN02, Chip::ANX7625),
    (HAB01, Chip::PS8640),
];

/// A board without a mistake.
pub struct Right {
    pub name: String,
    pub tree: Flat,
    /// What `check` says of it, which is no error.
    pub findings: Vec<Finding>,
    pub mistakes: Vec<Mistake>,
    /// How it is booted, which a worked board is not.
    pub hardware: Option<(Board, Option<Chip>)>,
}

/// Compiles all right boards in `work`, the virtual ones first.
pub fn all(work: &Path) -> Result<Vec<Right>> {
    let direct = models().map(|model| (model.into(), Board::new(model), None));
    let apart = Board::new(HAN02).without_aux_bus();
    let apart = (format!("{HAN02} off the AUX bus"), apart, None);
    let bridged = BRIDGED.map(|(model, chip)| {
        let name = format!("{model} behind {}", chip.name);
        (name, Board::new(model).behind(chip), Some(chip))
    });

    let boards = direct.chain([apart]).chain(bridged);
    let virtuals = boards.map(|(name, board, chip)| virtual_one(name, board, chip, work));
    let worked = worked::names()?.into_iter();
    virtuals
        .chain(worked.map(|name| worked_one(name, work)))
        .collect()
}

/// Its rails are the kernel's `regulator-fixed`, as on a real board.
fn virtual_one(name: String, mut board: Board, chip: Option<Chip>, work: &Path) -> Result<Right> {
    for (label, line, microvolts) in RAILS {
        let mut properties = format!(
            "/delete-property/ line; compatible = \"regulator-fixed\"; regulator-name = \"{label}\";
             gpio = <&gpio LINE_{line} 0>; enable-active-high;"
        );
        if let Some(uv) = microvolts {
            properties +=
                &format!("regulator-min-microvolt = <{uv}>; regulator-max-microvolt = <{uv}>;");
        }
        if chip.is_some() || label != "bridge_vdd" {
            board = board.node(label, &properties);
        }
    }

    let work = work.join(name.replace(' ', "-"));
    let overlay = devicetree::overlay(&board, BOARD, &work)?;
    fs::write(
        work.join("root.in"),
        "/dts-v1/; / { compatible = \"board\"; };",
    )?;
    fs::create_dir_all(work.join("root"))?;
    let root = devicetree::compile(&work.join("root.in"), &[], &work.join("root"))?;
    let tree = Flat::read(&devicetree::merge(&root, &[overlay], &work)?)?;

    let is_used = |node: &str| {
        let below = format!("{node}/");
        let mut phandles = tree
            .nodes
            .iter()
            .filter(|(_, it)| it.contains_key("phandle"));
        phandles.any(|(path, _)| path == node || path.starts_with(&below))
    };
    let mut mistakes = Vec::new();
    let parts = tree.nodes.iter().skip(2).filter(|(node, _)| is_used(node));
    for (node, properties) in parts {
        // A virtual part stands for one of the SoC, whose node the user does not write.
        let compatible = tree.text(node, "compatible");
        let is_socs = compatible.is_some_and(|it| it.starts_with("virtual,"));
        let names = properties.keys();
        for name in names.filter(|name| !is_socs || *name == "clock-frequency") {
            mistakes.extend(in_property(&tree, node, name, None));
        }
        mistakes.extend(compatible.map(|_| disable(node)));
    }

    Right::new(name, tree, mistakes, Some((board, chip)))
}

/// Mistakes are made in what its overlay writes, and in the status of what that uses.
fn worked_one(name: String, work: &Path) -> Result<Right> {
    let [base, tree] = worked::compile(&name, &work.join(&name))?;
    let (base, tree) = (Flat::read(&base)?, Flat::read(&tree)?);

    let (mut mistakes, mut used) = (Vec::new(), BTreeSet::new());
    for (node, properties) in tree.nodes.iter().filter(|it| it.0 != "/__symbols__") {
        for (name, value) in properties {
            let default = base.get(node, name);
            if default == Some(value) || name == "phandle" {
                continue;
            }
            mistakes.extend(in_property(&tree, node, name, default));

            let refers = mistake::is_pin(name)
                || name.ends_with("-supply")
                || ["pwms", "ddc-i2c-bus", "remote-endpoint"].contains(&name.as_str());
            let target = tree.follow(node, name).filter(|_| refers);
            let nodes = [node.as_str()].into_iter().chain(target);
            used.extend(nodes.filter_map(|node| mistake::device_of(node, &tree)));
        }
    }
    let enabled = |node: &&str| tree.text(node, "status") != Some("disabled");
    mistakes.extend(used.into_iter().filter(enabled).map(disable));

    Right::new(name, tree, mistakes, None)
}

fn in_property(tree: &Flat, node: &str, property: &str, default: Option<&[u8]>) -> Vec<Mistake> {
    let value = tree.get(node, property).filter(|_| property != "phandle");
    let ways = value.map(|value| mistake::ways(property, value));
    Vec::from_iter(ways.into_iter().flatten().map(|how| Mistake {
        how,
        node: node.into(),
        property: property.into(),
        default: default.map(Vec::from),
    }))
}

fn disable(node: &str) -> Mistake {
    Mistake {
        how: How::Disable,
        node: node.into(),
        property: "status".into(),
        default: None,
    }
}

/// A part of the panel's cable.
pub struct Wire {
    /// What the doctor must call it.
    pub name: &'static str,
    /// The knob of the virtual board that breaks it, and its value.
    pub knob: (&'static str, &'static str),
}

pub fn findings(file: &Path) -> Result<Vec<Finding>> {
    let report = auo_check::check(&fs::read(file)?)?;
    Ok([report.findings, report.advice].concat())
}

impl Right {
    fn new(
        name: String,
        tree: Flat,
        mistakes: Vec<Mistake>,
        hardware: Option<(Board, Option<Chip>)>,
    ) -> Result<Self> {
        let findings = findings(&tree.file)?;
        let error = findings.iter().find(|it| it.severity == Severity::Error);
        ensure!(error.is_none(), "{name} is not right: {error:?}");
        Ok(Self {
            name,
            tree,
            findings,
            mistakes,
            hardware,
        })
    }

    /// The wires that can come loose.
    pub fn wires(&self) -> Vec<Wire> {
        let Some((board, _)) = &self.hardware else {
            return Vec::new();
        };
        let edp = is_edp(board.model);
        let panel = auo_core::panels::find(board.model);
        let has_led_supply = panel.is_some_and(|it| it.delays.led_gap > 0);

        let wires = [
            (true, "cable", ("unplugged", "1")),
            (true, "VDD", ("cut", "L(VDD)")),
            (true, "lanes", ("cut", "L(VIDEO)")),
            (true, "PWM", ("cut", "L(PWM)")),
            (true, "LED enable", ("cut", "L(BL_EN)")),
            (has_led_supply, "LED supply", ("cut", "L(VLED)")),
            (edp, "HPD", ("cut", "L(HPD)")),
            (edp, "AUX", ("cut", "L(AUX)")),
            (!edp, "pin 4", ("cut", "L(EDID_VDD)")),
        ];
        let present = wires.into_iter().filter(|(present, ..)| *present);
        present.map(|(_, name, knob)| Wire { name, knob }).collect()
    }
}
