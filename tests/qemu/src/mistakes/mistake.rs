// SPDX-License-Identifier: GPL-2.0

//! One slip in a device tree, and all that can be made in a given tree.

use crate::{
    flat::{self, Flat},
    Board,
};
use anyhow::{Context, Result};
use std::{fmt, path::Path};

/// The node that takes a pin or a channel beside its rightful user.
const SECOND_USER: &str = "second-user";

/// A number that no pin of a virtual board has.
const SPARE_PIN: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum How {
    Remove,
    MisspellName,
    MisspellValue,
    FlipPolarity,
    DropCell,
    ChangeAddress,
    AddUser,
    Disable,
}
use How::*;

#[derive(Clone)]
pub struct Mistake {
    pub how: How,
    pub node: String,
    pub property: String,
    /// What the board has there if the user writes nothing.
    pub default: Option<Vec<u8>>,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = match self.how {
            Remove => "remove",
            MisspellName => "misspell",
            MisspellValue => "misspell the value of",
            FlipPolarity => "flip the polarity of",
            DropCell => "drop a cell of",
            ChangeAddress => "change the address in",
            AddUser => "add a second user to",
            Disable => return write!(f, "disable {}", self.node),
        };
        write!(f, "{verb} {} in {}", self.property, self.node)
    }
}

impl Board {
    /// Removes `property` from the node at `path` of the finished tree, also on a worked board.
    pub fn forgetting(mut self, path: &str, property: &str) -> Self {
        self.mistake = Some(Mistake {
            how: Remove,
            node: path.into(),
            property: property.into(),
            default: None,
        });
        self
    }
}

pub fn is_pin(property: &str) -> bool {
    matches!(property.rsplit('-').next(), Some("gpio" | "gpios"))
}

/// `word` without the letter in its middle.
pub fn misspelt(word: &[u8]) -> Vec<u8> {
    let (start, end) = word.split_at(word.len() / 2);
    [start, &end[1..]].concat()
}

/// The ways in which `property` can be got wrong.
pub fn ways(property: &str, value: &[u8]) -> Vec<How> {
    let is_word = |it: &[u8]| it.len() > 1 && it.iter().all(u8::is_ascii_graphic);
    let is_text = value.strip_suffix(b"\0").is_some_and(is_word);
    let is_line = is_pin(property) || property == "pwms";

    let ways = [
        (true, Remove),
        (true, MisspellName),
        (is_text, MisspellValue),
        (is_line, FlipPolarity),
        (!is_text && value.len() >= 8, DropCell),
        (is_line || property == "reg", ChangeAddress),
        (is_line, AddUser),
    ];
    Vec::from_iter(ways.into_iter().filter_map(|(can, how)| can.then_some(how)))
}

impl Mistake {
    /// Makes it in `file`, which holds `tree`.
    pub fn make(&self, tree: &Flat, file: &Path) -> Result<()> {
        let put = |property: &str, value: &[u8]| flat::put(file, &self.node, property, Some(value));
        let remove = || flat::put(file, &self.node, &self.property, self.default.as_deref());
        let property = self.property.as_str();
        let value = tree.get(&self.node, property).unwrap_or_default();
        let mut cells = flat::cells(value);

        match (self.how, &mut cells[..]) {
            (Remove, _) => return remove(),
            (MisspellName, _) => {
                put(&String::from_utf8(misspelt(property.as_bytes()))?, value)?;
                return remove();
            }
            (MisspellValue, _) => return put(property, &misspelt(value)),
            (Disable, _) => return put("status", b"disabled\0"),
            (AddUser, _) => return self.add_user(tree, file, value),
            (DropCell, _) => drop(cells.pop()),
            (FlipPolarity, [.., flags]) => *flags ^= 1,
            (ChangeAddress, [_, pin, ..]) if is_pin(property) => *pin = SPARE_PIN,
            (ChangeAddress, [address] | [_, address, ..]) => *address ^= 1,
            (FlipPolarity | ChangeAddress, []) => anyhow::bail!("cannot {self}"),
        }
        put(property, &flat::bytes(&cells))
    }

    /// A pin gets a hog, and a channel another backlight.
    fn add_user(&self, tree: &Flat, file: &Path, value: &[u8]) -> Result<()> {
        let (parent, properties): (_, &[(&str, &[u8])]) = if is_pin(&self.property) {
            let is_input = self.property.starts_with("hpd");
            let direction = if is_input { "input" } else { "output-low" };
            (
                tree.follow(&self.node, &self.property),
                &[("gpio-hog", b""), ("gpios", &value[4..]), (direction, b"")],
            )
        } else {
            (
                self.node.rsplit_once('/').map(|(parent, _)| parent),
                &[("compatible", b"pwm-backlight\0"), ("pwms", value)],
            )
        };
        let parent = parent.with_context(|| format!("cannot {self}"))?;
        let node = format!("{parent}/{SECOND_USER}");
        let mut each = properties.iter();
        each.try_for_each(|&(property, value)| flat::put(file, &node, property, Some(value)))
    }

    /// Whether `text` leads a reader to it. `tree` is the right one.
    pub fn is_named_in(&self, text: &str, tree: &Flat) -> bool {
        let paths = text.split(|it: char| it.is_whitespace() || it == '(' || it == ')');
        let mut paths = paths.map(|word| word.trim_end_matches([',', ':', ';']));
        let device = device_of(&self.node, tree);

        let is_panel = is_ours(&self.node, tree);

        // A port or a timing is a part of its device. But nearly all that is said is about the
        // panel, so the path of that is not enough.
        let is_near = |path: &str| {
            path.starts_with('/')
                && device_of(path, tree) == device
                && is_panel == is_ours(path, tree)
        };
        let word = if self.how == Disable {
            "disabled"
        } else {
            &self.property
        };
        paths.any(is_near)
            && (!is_panel || text.contains(word))
            && (self.how != AddUser || text.contains(SECOND_USER))
    }
}

/// The nearest node at or above `path` that has a compatible.
pub fn device_of<'a>(path: &'a str, tree: &Flat) -> Option<&'a str> {
    flat::lineage(path).find(|node| tree.get(node, "compatible").is_some())
}

pub fn is_ours(node: &str, tree: &Flat) -> bool {
    let compatible = tree.text(node, "compatible");
    compatible.is_some_and(|it| auo_core::panels::find(it).is_some())
}
