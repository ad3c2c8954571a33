// SPDX-License-Identifier: GPL-2.0

//! Names each file that a panel of the table is still missing from.

use std::{fs, path::Path};

use auo_core::panels::ALL;

/// A file, and what it must have. `MODEL`, `LABEL` and `STATIC` stand for the panel's names.
const PLACES: [(&str, &str); 7] = [
    ("rust/check/src/wiring/panels.rs", "panel: &STATIC,"),
    ("Documentation/panels.md", "\n| LABEL |"),
    (
        "Documentation/devicetree/bindings/display/panel/auo,b133.yaml",
        "- auo,MODEL\n",
    ),
    ("rust/judge/limits.txt", "\n[MODEL]\n"),
    ("tests/edid/MODEL.hex", ""),
    ("dts/MODEL.dtso", "\"auo,MODEL\""),
    ("dts/virtual/MODEL.dtso", "\"auo,MODEL\""),
];

#[test]
fn each_panel_is_everywhere_that_it_must_be() {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut missing = Vec::new();
    for panel in ALL {
        let fill = |text: &str| {
            let name = panel.model.to_uppercase().replace(['-', '.'], "_");
            text.replace("MODEL", panel.model)
                .replace("LABEL", panel.label)
                .replace("STATIC", &name)
        };
        for (file, text) in PLACES.map(|(file, text)| (fill(file), fill(text))) {
            match fs::read_to_string(top.join(&file)) {
                Ok(contents) if contents.contains(&text) => {}
                Ok(_) => missing.push(format!("{file} lacks {:?}", text.trim())),
                Err(_) => missing.push(format!("{file} does not exist")),
            }
        }
    }
    assert!(
        missing.is_empty(),
        "see Documentation/adding-a-panel.md:\n{}",
        missing.join("\n")
    );
}
