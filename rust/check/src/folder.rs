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
    tree::{Entry, Tree},
};

pub(crate) fn read(root: &Path) -> io::Result<Tree> {
    let mut entries = Vec::new();
    let mut pending = vec![(root.to_owned(), String::new(), None)];
    let mut room = MAX_INPUT as u64;

    while let Some((folder, name, parent)) = pending.pop() {
        let mut entry = Entry::new(&name, parent);
        let mut items = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
        items.sort_by_key(|item| std::cmp::Reverse(item.file_name()));

        for item in items {
            let (name, kind) = (item.file_name().to_string_lossy().into(), item.file_type()?);
            if kind.is_dir() {
                pending.push((item.path(), name, Some(entries.len())));
            } else if kind.is_file() {
                // The kernel keeps a few properties from anyone but root. No rule reads them.
                let mut value = Vec::new();
                if let Ok(file) = File::open(item.path()) {
                    room -= file.take(room).read_to_end(&mut value)? as u64;
                }
                if room == 0 {
                    return Err(io::Error::other("too large for a device tree"));
                }
                entry.properties.push((name, value));
            }
        }
        entries.push(entry);
    }
    Ok(Tree::new(entries))
}
