// SPDX-License-Identifier: GPL-2.0

//! A device tree in memory.

use std::{
    collections::HashMap,
    ffi::CStr,
    hash::{Hash, Hasher},
    iter,
};

use auo_core::node::{self, Value};

pub(crate) struct Entry {
    name: String,
    parent: Option<usize>,
    children: Vec<usize>,
    pub properties: Vec<(String, Vec<u8>)>,
}

impl Entry {
    pub fn new(name: &str, parent: Option<usize>) -> Self {
        Self {
            name: name.into(),
            parent,
            children: Vec::new(),
            properties: Vec::new(),
        }
    }
}

pub(crate) struct Tree {
    entries: Vec<Entry>,
    phandles: HashMap<u32, usize>,
    /// For a node, the nodes that take it as a supply, an endpoint, a panel, a backlight or a DDC
    /// bus, and by which property.
    referrers: HashMap<usize, Vec<(usize, String)>>,
}

impl Tree {
    /// From nodes that each come after their parent.
    pub fn new(mut entries: Vec<Entry>) -> Self {
        for index in 0..entries.len() {
            if let Some(parent) = entries[index].parent {
                entries[parent].children.push(index);
            }
        }

        let mut tree = Self {
            entries,
            phandles: HashMap::new(),
            referrers: HashMap::new(),
        };
        let phandle = |node: Node| {
            Some((
                node.cell("phandle").or(node.cell("linux,phandle"))?,
                node.index,
            ))
        };
        tree.phandles = tree.nodes().filter_map(phandle).collect();

        let mut referrers: HashMap<_, Vec<_>> = HashMap::new();
        for node in tree.nodes() {
            for (name, value) in &node.entry().properties {
                let refers = [
                    "-supply",
                    "remote-endpoint",
                    "panel",
                    "backlight",
                    "ddc-i2c-bus",
                    "ddc",
                ]
                .iter()
                .any(|end| name.ends_with(end));
                let phandle = value.first_chunk().copied().map(u32::from_be_bytes);
                if let Some(&target) = phandle
                    .filter(|_| refers)
                    .and_then(|phandle| tree.phandles.get(&phandle))
                {
                    referrers
                        .entry(target)
                        .or_default()
                        .push((node.index, name.clone()));
                }
            }
        }
        Self { referrers, ..tree }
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
    tree: &'a Tree,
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
    fn entry(self) -> &'a Entry {
        &self.tree.entries[self.index]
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
            .map(|node| node.entry().name.escape_default().collect())
            .collect();
        names.pop();
        names.reverse();
        format!("/{}", names.join("/"))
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
        self.entry()
            .children
            .iter()
            .map(move |&index| Self { index, ..self })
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

    pub fn property_names(self) -> impl Iterator<Item = &'a str> {
        self.entry()
            .properties
            .iter()
            .map(|(name, _)| name.as_str())
    }

    fn bytes(self, property: &str) -> Option<&'a [u8]> {
        let (_, value) = self
            .entry()
            .properties
            .iter()
            .find(|(name, _)| name == property)?;
        Some(value)
    }

    pub fn has(self, property: &str) -> bool {
        self.bytes(property).is_some()
    }

    /// The whole cells of `property`; none if it is missing.
    pub fn cells(self, property: &str) -> Vec<u32> {
        let cells = self.bytes(property).unwrap_or_default().chunks(4);
        cells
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

    pub fn strings(self, property: &str) -> impl Iterator<Item = &'a str> {
        let strings = self
            .bytes(property)
            .unwrap_or_default()
            .split_inclusive(|&byte| byte == 0);
        strings.map_while(|string| CStr::from_bytes_with_nul(string).ok()?.to_str().ok())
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
        let referrers = self.tree.referrers.get(&self.index).into_iter().flatten();
        referrers.map(move |(index, name)| {
            (
                Self {
                    index: *index,
                    ..self
                },
                name.as_str(),
            )
        })
    }

    /// The node that the first cell of `property` refers to.
    pub fn follow(self, property: &str) -> Option<Self> {
        self.with_phandle(self.cell(property)?)
    }

    pub fn with_phandle(self, phandle: u32) -> Option<Self> {
        let index = *self.tree.phandles.get(&phandle)?;
        Some(Self { index, ..self })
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
            let Some((node, (own, others))) = self.with_phandle(*phandle).and_then(split) else {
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
