// SPDX-License-Identifier: GPL-2.0

//! A device tree in memory.

use std::{
    collections::HashMap,
    ffi::CStr,
    hash::{Hash, Hasher},
    iter,
};

use auo_core::node::{self, Value};

use crate::budget::{Budget, ITEM, LOOKUP};

/// The longest name of a node or a property, which is the longest that a file in sysfs can have.
pub(crate) const MAX_NAME: usize = 255;

/// How the properties end whose target knows who refers to it.
const REFERRING: [&str; 6] = [
    "-supply",
    "remote-endpoint",
    "panel",
    "backlight",
    "ddc-i2c-bus",
    "ddc",
];

pub(crate) struct Entry<'a> {
    pub name: &'a str,
    pub parent: Option<usize>,
}

pub(crate) struct Property<'a> {
    pub node: usize,
    pub name: &'a str,
    pub value: &'a [u8],
}

/// For each node a list of indices, as sorted pairs of the node and one of them.
struct Lists(Vec<(usize, usize)>);

impl Lists {
    fn new(pairs: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_unstable();
        Self(pairs)
    }

    fn of(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        let start = self.0.partition_point(|&(own, _)| own < node);
        let rest = self.0[start..].iter();
        rest.map_while(move |&(own, index)| (own == node).then_some(index))
    }
}

/// It has a few long lists and not one for each node, as a file may have a million nodes.
pub(crate) struct Tree<'a> {
    entries: Vec<Entry<'a>>,
    /// Those of each node stand together, in the order that it has them.
    properties: Vec<Property<'a>>,
    /// The indices of the properties, sorted by node and name.
    by_name: Vec<usize>,
    phandles: HashMap<u32, usize>,
    children: Lists,
    /// The properties of [`REFERRING`] that refer to each node.
    referrers: Lists,
    pub budget: Budget,
}

impl<'a> Tree<'a> {
    /// From nodes that each come after their parent.
    pub fn new(mut entries: Vec<Entry<'a>>, mut properties: Vec<Property<'a>>) -> Self {
        entries.shrink_to_fit();
        properties.shrink_to_fit();
        properties.sort_by_key(|property| property.node);
        let mut by_name = Vec::from_iter(0..properties.len());
        by_name.sort_by_key(|&index| (properties[index].node, properties[index].name));
        let children = entries.iter().enumerate();
        let children = children.filter_map(|(index, entry)| Some((entry.parent?, index)));

        let mut tree = Self {
            children: Lists::new(children),
            entries,
            properties,
            by_name,
            phandles: HashMap::new(),
            referrers: Lists(Vec::new()),
            budget: Budget::new(),
        };
        let phandle = |node: Node| {
            Some((
                node.cell("phandle").or(node.cell("linux,phandle"))?,
                node.index,
            ))
        };
        tree.phandles = tree.nodes().filter_map(phandle).collect();

        let referring = tree.properties.iter().enumerate();
        let referring =
            referring.filter(|(_, it)| REFERRING.iter().any(|end| it.name.ends_with(end)));
        tree.referrers = Lists::new(referring.filter_map(|(index, property)| {
            let phandle = u32::from_be_bytes(*property.value.first_chunk()?);
            Some((*tree.phandles.get(&phandle)?, index))
        }));
        tree
    }

    pub fn root(&self) -> Node<'_> {
        Node {
            tree: self,
            index: 0,
        }
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.entries.len()).map(|index| Node { tree: self, index })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl<'a> Node<'a> {
    fn entry(self) -> &'a Entry<'a> {
        &self.tree.entries[self.index]
    }

    /// Takes `units` from the tree's budget, and returns whether it had them.
    pub fn spend(self, units: usize) -> bool {
        self.tree.budget.spend(units)
    }

    /// Its name without the unit address.
    pub fn name(self) -> &'a str {
        self.entry().name.split('@').next().unwrap_or_default()
    }

    /// Its unit address, if that is one number.
    pub fn address(self) -> Option<u32> {
        u32::from_str_radix(self.entry().name.split_once('@')?.1, 16).ok()
    }

    /// Its full path, safe to print.
    pub fn path(self) -> String {
        let mut names: Vec<String> = self
            .lineage()
            .map(|node| node.entry().name.escape_default().to_string())
            .take_while(|name| self.spend(name.len() + 1))
            .collect();
        names.pop();
        names.reverse();
        format!("/{}", names.join("/"))
    }

    fn step_to(self, index: usize) -> Option<Self> {
        self.spend(1).then_some(Self { index, ..self })
    }

    pub fn parent(self) -> Option<Self> {
        self.entry().parent.map(|index| Self { index, ..self })
    }

    /// Itself, and the nodes above it.
    pub fn lineage(self) -> impl Iterator<Item = Self> {
        iter::successors(Some(self), |node| node.parent())
    }

    /// Whether the tree is a whole board's, whose root always has a compatible. What an excerpt
    /// leaves out may be in the rest.
    pub fn is_on_a_board(self) -> bool {
        self.tree.root().has("compatible")
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let children = self.tree.children.of(self.index);
        children.map_while(move |index| self.step_to(index))
    }

    pub fn child(self, name: &str) -> Option<Self> {
        self.children().find(|child| child.name() == name)
    }

    /// The node, this or one above it, whose status keeps this one from being probed.
    pub fn disabled_by(self) -> Option<Self> {
        self.lineage().find(|node| {
            node.has("status") && !matches!(node.strings("status").next(), Some("okay" | "ok"))
        })
    }

    pub fn is_enabled(self) -> bool {
        self.disabled_by().is_none()
    }

    fn properties(self) -> impl Iterator<Item = &'a Property<'a>> {
        let all = &self.tree.properties;
        let rest = all[all.partition_point(|it| it.node < self.index)..].iter();
        rest.take_while(move |it| it.node == self.index && self.spend(1))
    }

    pub fn property_names(self) -> impl Iterator<Item = &'a str> {
        self.properties().map(|property| property.name)
    }

    /// Pays for a rule that may keep an item for each cell that the node has.
    pub fn spend_on_cells(self) -> bool {
        let cells: usize = self.properties().map(|it| it.value.len() / 4).sum();
        self.spend(cells * ITEM)
    }

    fn bytes(self, property: &str) -> Option<&'a [u8]> {
        let (all, by_name) = (&self.tree.properties, &self.tree.by_name);
        let key = |index: usize| (all[index].node, all[index].name);
        let wanted = (self.index, property);
        let &first = by_name.get(by_name.partition_point(|&index| key(index) < wanted))?;
        (key(first) == wanted).then_some(all[first].value)
    }

    pub fn has(self, property: &str) -> bool {
        self.bytes(property).is_some()
    }

    /// The whole cells of `property`; none if it is missing.
    pub fn cells(self, property: &str) -> Vec<u32> {
        let cells = self.bytes(property).unwrap_or_default().chunks(4);
        cells
            .take_while(|_| self.spend(1))
            .filter_map(|cell| cell.try_into().ok().map(u32::from_be_bytes))
            .collect()
    }

    /// The first cell of `property`.
    pub fn cell(self, property: &str) -> Option<u32> {
        self.bytes(property)?
            .first_chunk()
            .copied()
            .map(u32::from_be_bytes)
    }

    /// The strings of `property`, up to the first that is no text, or is longer than a name.
    pub fn strings(self, property: &str) -> impl Iterator<Item = &'a str> {
        let strings = self
            .bytes(property)
            .unwrap_or_default()
            .split_inclusive(|&byte| byte == 0);
        strings
            .take_while(move |string| {
                self.spend(string.len().div_ceil(8)) && string.len() <= MAX_NAME + 1
            })
            .map_while(|string| CStr::from_bytes_with_nul(string).ok()?.to_str().ok())
    }

    pub fn is_compatible(self, compatible: &str) -> bool {
        self.strings("compatible").any(|own| own == compatible)
    }

    /// The property that gpiolib takes for the pin `stem`, of its two spellings.
    pub fn pin(self, stem: &str) -> Option<String> {
        let spellings = ["gpios", "gpio"].map(|suffix| format!("{stem}-{suffix}"));
        spellings.into_iter().find(|name| self.has(name))
    }

    /// The nodes that take this one as a supply, an endpoint, a panel, a backlight or a DDC bus,
    /// each with its property.
    pub fn referrers(self) -> impl Iterator<Item = (Self, &'a str)> {
        self.tree.referrers.of(self.index).map_while(move |index| {
            let property = &self.tree.properties[index];
            Some((self.step_to(property.node)?, property.name))
        })
    }

    /// The node that the first cell of `property` refers to.
    pub fn follow(self, property: &str) -> Option<Self> {
        self.with_phandle(self.cell(property)?)
    }

    pub fn with_phandle(self, phandle: u32) -> Option<Self> {
        let index = *self.tree.phandles.get(&phandle)?;
        self.spend(LOOKUP).then_some(Self { index, ..self })
    }

    /// Each node that the list `property` refers to, with as many cells as that node's property
    /// `count` asks for. A 0 is a gap in the list, and anything else that is wrong ends it.
    pub fn references(self, property: &str, count: &str) -> Vec<(Self, Vec<u32>)> {
        let cells = self.cells(property);
        let (mut rest, mut found) = (&cells[..], Vec::new());
        while let [phandle, others @ ..] = rest {
            rest = others;
            if *phandle == 0 {
                continue;
            }
            let split =
                |node: Self| Some((node, rest.split_at_checked(node.cell(count)? as usize)?));
            let Some((node, (own, others))) = self
                .with_phandle(*phandle)
                .filter(|_| self.spend(ITEM))
                .and_then(split)
            else {
                break;
            };
            found.push((node, own.to_vec()));
            rest = others;
        }
        found
    }
}

impl node::Node for Node<'_> {
    fn value(&self, name: &CStr) -> Value {
        let name = name.to_string_lossy();
        match (self.bytes(&name).map(<[u8]>::len), &self.cells(&name)[..]) {
            (None, _) => Value::Missing,
            (Some(4), &[cell]) => Value::One(cell),
            (Some(12), &[_, typical, _]) => Value::Typical(typical),
            _ => Value::Other,
        }
    }

    fn is(&self, name: &CStr, text: &CStr) -> bool {
        self.strings(&name.to_string_lossy()).next() == text.to_str().ok()
    }
}
