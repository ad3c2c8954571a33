// SPDX-License-Identifier: GPL-2.0

//! `auo-panel edid`.

mod common;

use std::{fs, io::Write, path::Path};

use auo_core::edid::{checksum, Block};
use common::*;
use serde_json::json;

const MISPRINT: &str = "b133ew04-v1.as-printed.hex";

/// The B133XW04's EDID with `name` in place of its own.
fn renamed(name: &[u8; 13]) -> Block {
    let hex = fs::read(Path::new(EDIDS).join("b133xw04-v2.hex")).unwrap();
    let mut block: Block = auo_dump::read(&hex).unwrap()[0][..].try_into().unwrap();
    block[113..126].copy_from_slice(name);
    block[127] = checksum(&block);
    block
}

#[test]
fn a_line_of_json() {
    let outcome = run(&["edid", "--json", "b133han02.3.hex"]);
    let mode = |clock_khz, preferred| {
        json!({"clock_khz": clock_khz, "hdisplay": 1920, "vdisplay": 1080,
               "htotal": 2104, "vtotal": 1116, "preferred": preferred})
    };
    let expected = json!({
        "file": "b133han02.3.hex",
        "panel": "b133han02.3",
        "verdict": "match",
        "reason": "AUO 0x232d, 1920x1080 at 141000 kHz (totals 2104x1116), \
                   is the B133HAN02.3 (AUO 0x232d)",
        "modes": [mode(141_000, true), mode(94_000, false)],
    });
    assert_eq!((outcome.status, outcome.json()), (0, vec![expected]));
}

#[test]
fn each_verdict_has_its_status_panel_modes_and_explanation() {
    let (han02, none) = (json!("b133han02.3"), json!(null));
    let cases = [
        (
            "B133HAN02.3",
            "b133han02.3.hex",
            "match",
            0,
            &han02,
            2,
            "the unit's own",
        ),
        (
            "B133HAB01.0",
            "b133han02.3.hex",
            "compatible",
            0,
            &han02,
            2,
            "logs a notice",
        ),
        (
            "B133XW04 V2",
            "b133han02.3.hex",
            "mismatch",
            1,
            &han02,
            1,
            "clock 65000-80000",
        ),
        (
            "B133EW04 V1",
            MISPRINT,
            "corrupt",
            1,
            &none,
            1,
            "checksum: 0x28, should be 0x2e",
        ),
        ("", MISPRINT, "corrupt", 1, &none, 0, "has no mode"),
        (
            "",
            "-",
            "unknown",
            1,
            &none,
            1,
            "none of the supported panels",
        ),
    ];
    let input = renamed(b"B133XW03 V0 \n");
    for (model, file, verdict, status, panel, modes, words) in cases {
        let mut args = vec!["edid", file];
        if !model.is_empty() {
            args.extend(["--expect", model]);
        }
        let text = run_on(&args, &input);
        assert!(text.stdout.starts_with(&format!("{file}: {verdict}\n")));
        assert!(text.stdout.contains(words), "{}", text.stdout);

        args.push("--json");
        let outcome = run_on(&args, &input);
        let line = &outcome.json()[0];
        assert_eq!((text.status, outcome.status), (status, status));
        assert_eq!((&line["verdict"], &line["panel"]), (&json!(verdict), panel));
        assert_eq!(line["modes"].as_array().unwrap().len(), modes);
    }
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let files = ["missing", ".", "-", MISPRINT, "b133ew01-v9.hex"];
    let outcome = run_on(&[&["edid", "--json"], &files[..]].concat(), b"no dump");
    for cause in [
        "missing: No such file",
        ".: Is a directory",
        "-: no EDID found",
    ] {
        outcome.assert_trouble(cause);
    }
    assert_eq!(outcome.column("verdict"), ["corrupt", "match"]);
}

#[test]
fn each_edid_in_a_file_is_reported() {
    let both = [renamed(b"B133XW03 V0 \n"), renamed(b"B133XW04 V2 \n")].concat();
    let outcome = run_on(&["edid", "--json", "-"], &both);
    assert_eq!(outcome.column("verdict"), ["unknown", "match"]);
    assert_eq!(outcome.status, 1);
    assert!(run_on(&["edid", "-"], &both)
        .stdout
        .contains("-, EDID 2 of 2: match\n"));
}

#[test]
fn text_from_an_edid_or_a_file_name_is_escaped() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a\x1b[2J\n");
    fs::write(&path, renamed(b"\x1b]0;x\x07\r\x9b\"    ")).unwrap();

    let shown = run(&["edid", path.to_str().unwrap()]).stdout;
    assert!(shown.contains(r"a\u{1b}[2J\n: match"), "{shown}");
    assert!(shown.contains(r#""\x1b]0;x\x07\x0d\x9b\x22""#), "{shown}");
}

#[test]
fn input_over_16_mib_is_refused() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(&renamed(b"B133XW04 V2 \n")).unwrap();
    let args = ["edid", file.path().to_str().unwrap()];

    file.as_file().set_len(16 << 20).unwrap();
    assert_eq!(run(&args).status, 0);
    file.as_file().set_len((16 << 20) + 1).unwrap();
    run(&args).assert_trouble("larger than 16 MiB");
    run(&["edid", "/dev/zero"]).assert_trouble("larger than 16 MiB");
}

/// The dumps of the Linux Hardware Project (CC BY 4.0), with model-labelled verdicts.
#[test]
#[cfg_attr(not(field_edids), ignore = "EDID_FIELD_DIR is not set")]
fn each_field_case_gives_one_line() {
    let folder = std::env::var("EDID_FIELD_DIR").unwrap();
    let folder = fs::canonicalize(folder).unwrap();
    let cases = fs::read_to_string(folder.join("cases.tsv")).unwrap();
    assert!(cases.starts_with("file\texpect\tverdict\tclock_khz\thtotal\tvtotal"));

    for case in cases.lines().skip(1) {
        let case: Vec<_> = case.split('\t').collect();
        let file = folder.join(case[0]);
        let outcome = run(&[
            "edid",
            "--json",
            "--expect",
            case[1],
            file.to_str().unwrap(),
        ]);
        assert_eq!(outcome.column("verdict"), [case[2]], "{case:?}");
        let mode = &outcome.json()[0]["modes"][0];
        let timing = ["clock_khz", "htotal", "vtotal"].map(|key| mode[key].to_string());
        assert_eq!(timing, case[3..6], "{case:?}");
    }
}

#[test]
fn the_largest_files_fit_in_256_mib() {
    for (unit, cause) in [
        (&b"\n"[..], "no EDID found"),
        (b"\0\xff\xff\xff\xff\xff\xff\0", "each EDID header"),
        (b"AP///////wAB\n\n", "each EDID header"),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, unit.repeat(16_000_000 / unit.len())).unwrap();
        let output = confined(&["edid"]).arg(file.path()).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{output:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause));
    }
}

#[test]
fn many_doubtful_dumps_take_no_longer_than_their_length() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "00ffffffffffff0001\nz\n".repeat(50_000)).unwrap();
    let output = confined(&["edid"]).arg(file.path()).output().unwrap();
    assert_eq!(output.status.code(), Some(2), "{:?}", output.status);
}

#[test]
fn a_sibling_is_told_which_compatible_to_write() {
    const DISPLAY_PORT: [u8; 2] = [4, 0x95];

    for (like, name, input, expected) in [
        (
            "b133xw04-v2",
            b"B133XW01 V0 \n",
            None,
            Some("auo,b133xw04-v2"),
        ),
        (
            "b133xw04-v2",
            b"B133XW03 V3 \n",
            None,
            Some("auo,b133xw04-v2"),
        ),
        (
            "b133han02.3",
            b"B133HAN04.0 \n",
            None,
            Some("auo,b133han02.3"),
        ),
        (
            "b133han02.3",
            b"B133HAB02.0 \n",
            None,
            Some("auo,b133hab01.0"),
        ),
        ("b133xw04-v2", b"B133XTN01.6 \n", Some(DISPLAY_PORT), None),
        ("television", b"B133HAN04.0 \n", None, None),
    ] {
        let hex = fs::read(Path::new(EDIDS).join(format!("{like}.hex"))).unwrap();
        let mut block: Block = auo_dump::read(&hex).unwrap()[0][..128].try_into().unwrap();
        block[10] ^= 0x40;
        block[108..126].copy_from_slice(&[&[0, 0, 0, 0xfe, 0], &name[..]].concat());
        if let Some(input) = input {
            block[19..21].copy_from_slice(&input);
        }
        block[127] = checksum(&block);

        let line = &run_on(&["edid", "--json", "-"], &block).json()[0];
        assert_eq!(line["compatible"].as_str(), expected, "{line}");
        let outcome = run_on(&["edid", "-"], &block);
        assert_eq!((outcome.status, &line["verdict"]), (1, &json!("unknown")));
        assert_eq!(outcome.stdout.contains("datasheet"), expected.is_some());
        if let Some(compatible) = expected {
            assert!(outcome
                .stdout
                .contains(&format!("compatible = \"{compatible}\"")));
            let named = run_on(&["edid", "--json", "--expect", compatible, "-"], &block);
            assert_eq!(named.column("verdict"), ["compatible"]);
        }
    }
}
