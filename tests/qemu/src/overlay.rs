// SPDX-License-Identifier: GPL-2.0

//! A user's own overlay, on top of a board's finished tree.

use crate::{devicetree, flat::Flat, Kernel};
use anyhow::{ensure, Context, Result};
use std::{fs, path::Path};

/// The labels that users are promised, each of which is on every board that has such a part.
const LABELS: &str = "panel, backlight, vdd, vled";

pub(crate) struct Overlay(Flat);

impl Overlay {
    /// Compiles `source` in `folder`. It may include the kernel's `dt-bindings`, and files beside it.
    pub fn compile(source: &Path, folder: &Path) -> Result<Self> {
        ensure!(source.is_file(), "it is no file");
        let headers = Kernel::Stock.source()?.join("include");
        let options = [format!("-I{}", headers.display()), "-D__DTS__".into()];
        fs::create_dir_all(folder)?;

        let compiled = devicetree::compile_with_labels(source, &options, folder)
            .map_err(|error| anyhow::anyhow!("it does not compile:\n{}", error.root_cause()))?;
        let tree = Flat::read(&compiled)?;
        ensure!(
            tree.nodes.keys().any(|path| path.ends_with("/__overlay__")),
            "it is no overlay, which begins with `/dts-v1/; /plugin/;` and changes a node, as in `&panel {{ ... }};`"
        );
        Ok(Self(tree))
    }

    /// Applies it to `board.dtb` in `folder`, and returns what `auo-panel check` makes of that.
    pub fn apply(&self, folder: &Path) -> Result<String> {
        let file = folder.join("board.dtb");
        let board = Flat::read(&file)?;
        let used = self.0.nodes.get("/__fixups__").into_iter().flatten();
        for (label, _) in used {
            ensure!(
                board.get("/__symbols__", label).is_some(),
                "this board has no label `{label}`; the usual ones are {LABELS}"
            );
        }

        let before = auo_check::check(&fs::read(&file)?)?.findings;
        devicetree::merge(&file, &[self.0.file.clone()], folder)
            .context("it does not apply to this board")?;
        let report = auo_check::check(&fs::read(&file)?)?;

        // The notes on the board itself are not the user's concern.
        let new = report.findings.iter().filter(|it| !before.contains(it));
        let findings = String::from_iter(new.map(|it| format!("{it}\n")));
        Ok(match report.errors() {
            0 => findings + "check: no error",
            1 => findings + "check: 1 error; the board boots all the same",
            count => format!("{findings}check: {count} errors; the board boots all the same"),
        })
    }
}
