// SPDX-License-Identifier: GPL-2.0

//! The overlays for Raspberry Pi OS, on a stand-in for the vendor's tree. It needs fdtoverlay.

use std::{fs, process::Command};

use auo_check::check;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../dts/raspberrypi");
const LVDS: &str = "panel-auo-sn65dsi83";
const EDP: &str = "panel-auo-sn65dsi86";
const CM4: &str = "4-compute-module";
const PI4: &str = "4-model-b";
const CM5: &str = "5-compute-module";

fn read(file: &str) -> String {
    fs::read_to_string(format!("{FOLDER}/{file}")).unwrap()
}

/// Switches fragments on and off as `parameter` does, whose value is such as "+20-21".
fn choose(mut source: String, parameter: &str) -> String {
    let (_, rest) = source
        .split_once(&format!("\t{parameter} = <0>, \""))
        .unwrap();
    let changes = rest.split('"').next().unwrap().to_owned();
    for (at, sign) in changes.match_indices(['+', '-']) {
        let number = changes[at + 1..].split(['+', '-']).next().unwrap();
        let fragment = source.find(&format!("fragment@{number} ")).unwrap();
        let start = fragment + source[fragment..].find("__").unwrap();
        let word = if sign == "+" {
            "__overlay__"
        } else {
            "__dormant__"
        };
        source.replace_range(start..start + word.len(), word);
    }
    source
}

fn base(board: &str) -> String {
    let base = include_str!("data/raspberrypi.dts").replace("BOARD", board);
    match board {
        // The connector's bus has a controller of its own there, and the multiplexer is a dummy.
        CM5 => {
            let base = base.replace("brcm,bcm2711-dsi1", "raspberrypi,rp1dsi");
            base.replace("i2c_csi_dsi: i2c { };", "") + "/ { i2c_csi_dsi: i2c { }; };"
        }
        _ => base,
    }
}

/// The clock of the panel's timing or "own", and the rule of each finding and of any advice on the sender.
fn merged(board: &str, overlay: &str, parameters: &str) -> String {
    let work = format!(
        "{}/{board}-{overlay}-{parameters}",
        env!("CARGO_TARGET_TMPDIR")
    );
    fs::create_dir_all(&work).unwrap();
    let source = parameters
        .split(',')
        .fold(read(&format!("{overlay}.dtso")), choose);
    fs::write(format!("{work}/overlay.dts"), source).unwrap();
    fs::write(format!("{work}/base.dts"), base(board)).unwrap();

    let script = "for name in base overlay; do dtc -q -@ -i \"$0\" -o $name.dtb $name.dts; done
                  fdtoverlay -i base.dtb -o both.dtb overlay.dtb
                  timing=$(fdtget both.dtb /__symbols__ panel)/panel-timing
                  if fdtget both.dtb $timing status >/dev/null; then echo own
                  else fdtget both.dtb $timing clock-frequency; fi";
    let output = Command::new("sh")
        .args(["-ec", script, FOLDER])
        .current_dir(&work)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");

    let report = check(&fs::read(format!("{work}/both.dtb")).unwrap()).unwrap();
    let advice = report.advice.iter().filter(|it| it.rule == "host");
    let found = report.findings.iter().chain(advice);
    let rules = found.map(|it| format!(" {}", it.rule));
    let (panel, model) = (&report.panels[0], parameters.split(',').next().unwrap());
    assert_eq!(panel.compatible, format!("auo,{model}"));
    assert_eq!(panel.unknown, []);
    String::from_utf8_lossy(&output.stdout).trim().to_owned() + &String::from_iter(rules)
}

#[test]
fn each_choice_gets_what_the_manual_says_of_it() {
    for (board, overlay, parameters, expected) in [
        (CM4, LVDS, "b133ew01-v9", "62400000"),
        (CM4, LVDS, "b133ew01-v9,three-lane", "62400000"),
        (CM4, LVDS, "b133ew01-v9,four-lane", "71400000"),
        (CM4, LVDS, "b133ew04-v1", "71400000"),
        (CM4, LVDS, "b133xw04-v2", "71400000"),
        (CM4, LVDS, "b133xw04-v2,three-lane", "71400000"),
        (CM4, EDP, "b133han02.3", "124900000"),
        (CM4, EDP, "b133hab01.0", "own clock"),
        (CM4, LVDS, "b133ew04-v1,pi5", "own clock"),
        (CM5, LVDS, "b133xw04-v2", "71400000"),
        (CM5, LVDS, "b133ew01-v9,pi5", "own"),
        (CM5, LVDS, "b133ew04-v1,pi5", "own"),
        (CM5, LVDS, "b133xw04-v2,pi5", "own"),
        (CM5, EDP, "b133han02.3,pi5", "own"),
        (CM5, EDP, "b133hab01.0", "own"),
        (PI4, LVDS, "b133ew01-v9", "62400000"),
        (PI4, LVDS, "b133ew04-v1,two-lane", "71400000 clock"),
        (PI4, LVDS, "b133xw04-v2,two-lane", "71400000 clock"),
        (PI4, LVDS, "b133xw04-v2", "71400000 lanes"),
        (PI4, EDP, "b133han02.3", "124900000 lanes"),
    ] {
        assert_eq!(
            merged(board, overlay, parameters),
            expected,
            "{board}: {parameters}"
        );
    }
}

#[test]
fn the_help_text_lists_each_parameter() {
    let help = read("README");
    for overlay in [LVDS, EDP] {
        let mut entries = help.split("Name:   ");
        let entry = entries.find(|it| it.starts_with(overlay)).unwrap();
        let (_, rows) = entry.split_once("Params:").unwrap();
        let rows = rows.lines().filter(|row| !row.starts_with(&" ".repeat(9)));
        let mut listed = Vec::from_iter(rows.filter_map(|row| row.split_whitespace().next()));

        let sources = [read(&format!("{overlay}.dtso")), read("common.dtsi")];
        let blocks = sources
            .iter()
            .map(|it| it.split_once("__overrides__").unwrap().1);
        let rows = blocks
            .flat_map(str::lines)
            .filter_map(|row| row.split_once(" = "));
        let mut real = Vec::from_iter(rows.map(|(name, _)| name.trim()));
        listed.sort();
        real.sort();
        assert_eq!(listed, real);
    }
}
