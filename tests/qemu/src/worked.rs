// SPDX-License-Identifier: GPL-2.0

//! The worked boards of `dts/boards`, each on the tree that its line "Base:" names.

use crate::{devicetree, top, Kernel};
use anyhow::{Context, Result};
use std::{
    fs,
    path::{Path, PathBuf},
};

pub fn names() -> Result<Vec<String>> {
    let files = fs::read_dir(top().join("dts/boards"))?.flatten();
    let name = |file: fs::DirEntry| Some(file.file_name().to_str()?.strip_suffix(".dtso")?.into());
    let mut names = Vec::from_iter(files.filter_map(name));
    names.sort();
    Ok(names)
}

/// Compiles the board `name` in `work`. Returns its tree without the overlay, and with it.
pub fn compile(name: &str, work: &Path) -> Result<[PathBuf; 2]> {
    let overlay = top().join(format!("dts/boards/{name}.dtso"));
    let text = fs::read_to_string(&overlay)?;
    let base = text.lines().find_map(|line| line.strip_prefix(" * Base: "));
    let base = base.with_context(|| format!("{name} names no base"))?;

    let source = Kernel::Stock.source()?;
    let own = top().join(base);
    let base = if own.exists() { own } else { source.join(base) };
    let headers = [
        &source.join("scripts/dtc/include-prefixes"),
        base.parent().unwrap_or(&source),
    ];
    let mut options = Vec::from_iter(headers.map(|folder| format!("-I{}", folder.display())));
    options.push("-D__DTS__".into());

    let [below, above] = ["base", "overlay"].map(|folder| work.join(folder));
    for folder in [&below, &above] {
        fs::create_dir_all(folder)?;
    }
    let overlay = devicetree::compile_with_labels(&overlay, &options, &above)?;
    let base = if base.extension().is_some_and(|it| it == "dtb") {
        base
    } else {
        devicetree::compile_with_labels(&base, &options, &below)?
    };
    let whole = devicetree::merge(&base, &[overlay], work)?;
    Ok([base, whole])
}
