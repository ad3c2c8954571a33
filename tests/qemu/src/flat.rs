// SPDX-License-Identifier: GPL-2.0

//! A compiled device tree: what it holds, and changes to its file.

use crate::run;
use anyhow::{anyhow, Result};
use dtb::{Reader, StructItem};
use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

pub type Properties = BTreeMap<String, Vec<u8>>;

pub struct Flat {
    pub file: PathBuf,
    /// By their paths, as they were when the file was read. The root's path is empty.
    pub nodes: BTreeMap<String, Properties>,
}

pub fn cells(value: &[u8]) -> Vec<u32> {
    let cell = |bytes: &[u8]| bytes.try_into().ok().map(u32::from_be_bytes);
    value.chunks(4).filter_map(cell).collect()
}

pub fn bytes(cells: &[u32]) -> Vec<u8> {
    cells.iter().flat_map(|cell| cell.to_be_bytes()).collect()
}

/// The node at `path` and those above it, without the root.
pub fn lineage(path: &str) -> impl Iterator<Item = &str> {
    let paths = std::iter::successors(Some(path), |path| Some(path.rsplit_once('/')?.0));
    paths.filter(|path| !path.is_empty())
}

impl Flat {
    pub fn read(file: &Path) -> Result<Self> {
        let damaged = |error| anyhow!("{}: {error:?}", file.display());
        // The reader wants a multiple of 8 for an address.
        let blob = fs::read(file)?;
        let mut buffer = vec![0; blob.len() + 8];
        let start = buffer.as_ptr().align_offset(8);
        let aligned = &mut buffer[start..][..blob.len()];
        aligned.copy_from_slice(&blob);

        let (mut nodes, mut names) = (BTreeMap::<_, Properties>::new(), Vec::new());
        for item in Reader::read(aligned).map_err(damaged)?.struct_items() {
            match item {
                StructItem::BeginNode { name } => {
                    names.push(name);
                    nodes.insert(names.join("/"), Properties::new());
                }
                StructItem::Property { name, value } => {
                    let node = nodes.entry(names.join("/")).or_default();
                    node.insert(name.into(), value.into());
                }
                StructItem::EndNode => drop(names.pop()),
            }
        }
        Ok(Self {
            file: file.into(),
            nodes,
        })
    }

    pub fn get(&self, node: &str, property: &str) -> Option<&[u8]> {
        Some(self.nodes.get(node)?.get(property)?)
    }

    /// The first string of `property`.
    pub fn text(&self, node: &str, property: &str) -> Option<&str> {
        let first = self.get(node, property)?.split(|&byte| byte == 0).next();
        std::str::from_utf8(first?).ok()
    }

    /// The node that the first cell of `property` refers to.
    pub fn follow(&self, node: &str, property: &str) -> Option<&str> {
        let phandle = self.get(node, property)?.get(..4)?;
        let mut paths = self.nodes.keys();
        paths
            .find(|path| self.get(path, "phandle") == Some(phandle))
            .map(String::as_str)
    }
}

/// Sets `property` of `node` in `file`, or removes it. A node that is missing is made.
pub fn put(file: &Path, node: &str, property: &str, value: Option<&[u8]>) -> Result<()> {
    let mut fdtput = Command::new("fdtput");
    match value {
        Some(_) => fdtput.args(["-p", "-tbu"]),
        None => fdtput.arg("-d"),
    };
    let bytes = value.into_iter().flatten().map(u8::to_string);
    run(fdtput.arg(file).args([node, property]).args(bytes)).map(drop)
}
