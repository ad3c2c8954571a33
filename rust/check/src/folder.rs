// SPDX-License-Identifier: GPL-2.0

//! Reads a device tree from a folder such as `/proc/device-tree`, which has a folder for each node
//! and a file for each property.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::Path,
};

use crate::{
    blob::MAX_INPUT,
    tree::{Entry, Property, Tree},
};

/// What each file and folder counts towards the limit, beside its name and its contents.
const OVERHEAD: usize = 64;

#[derive(Default)]
pub(crate) struct Folder {
    /// Each with the index of its parent.
    nodes: Vec<(String, Option<usize>)>,
    /// Each with the index of its node.
    properties: Vec<(usize, String, Vec<u8>)>,
}

impl Folder {
    pub fn read(root: &Path) -> io::Result<Self> {
        let mut read = Self::default();
        let mut pending = vec![(root.to_owned(), String::new(), None)];
        let mut room = MAX_INPUT;

        while let Some((folder, name, parent)) = pending.pop() {
            let node = read.nodes.len();
            read.nodes.push((name, parent));
            let mut items = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
            items.sort_by_key(|item| std::cmp::Reverse(item.file_name()));

            for item in items {
                let name = item.file_name().to_string_lossy().into_owned();
                let (kind, mut size) = (item.file_type()?, OVERHEAD + name.len());
                if kind.is_dir() {
                    pending.push((item.path(), name, Some(node)));
                } else if kind.is_file() {
                    // The kernel keeps a few properties from anyone but root. No rule reads them.
                    let mut value = Vec::new();
                    if let Ok(file) = File::open(item.path()) {
                        size += file.take(room as u64).read_to_end(&mut value)?;
                    }
                    read.properties.push((node, name, value));
                }
                room = room
                    .checked_sub(size)
                    .ok_or_else(|| io::Error::other("too large for a device tree"))?;
            }
        }
        Ok(read)
    }

    pub fn tree(&self) -> Tree<'_> {
        let nodes = self.nodes.iter();
        let entries = nodes.map(|&(ref name, parent)| Entry { name, parent });
        let properties = self.properties.iter();
        let properties =
            properties.map(|&(node, ref name, ref value)| Property { node, name, value });
        Tree::new(entries.collect(), properties.collect())
    }
}
