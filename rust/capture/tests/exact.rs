// SPDX-License-Identifier: GPL-2.0

//! VCD files as their various writers make them, read with every pulse.

mod common;

use auo_capture::{read_exact_vcd, Capture, Error, Nanos, MS};
use common::*;

const HEADER: &str = "$timescale 1ms $end $var wire 1 ! vdd $end $enddefinitions $end\n";

fn read(vcd: &str, names: &[(&str, &str)]) -> Result<Capture, Error> {
    read_exact_vcd(vcd.as_bytes(), &wired(names))
}

fn off_times(vcd: &str, names: &[(&str, &str)]) -> Vec<Nanos> {
    lows(&read(vcd, names).unwrap())
}

/// Written by `sigrok-cli -d demo --channels 'D0=panel vdd,D1,A0' --config samplerate=24m
/// --samples 12 -O vcd`: 100 ps ticks, a name with a space, and analogue samples.
#[test]
fn an_export_by_sigrok() {
    let vcd = include_str!("data/sigrok-demo.vcd");
    assert_eq!(off_times(vcd, &[("vdd", "panel vdd")]), [125]);
    assert_eq!(off_times(vcd, &[("VDD", "d1")]), [42, 83]);
    let converted = format!("META samplerate: 24000000\n{vcd}");
    assert_eq!(off_times(&converted, &[("vdd", "libsigrok.D1")]), [42, 83]);
}

#[test]
fn any_timescale() {
    for (scale, ticks) in [
        ("1 s", 2),
        ("10ms", 200),
        ("100 us", 20_000),
        ("1 fs", 2_000_000_000_000_000_u64),
    ] {
        let vcd = HEADER.replace("1ms", scale) + &format!("#0 1! #{ticks} 0! #{} 1!", 2 * ticks);
        assert_eq!(off_times(&vcd, &[]), [2000 * MS], "{scale}");
    }
}

#[test]
fn other_spellings_of_one_trace() {
    for body in [
        "$dumpvars 1! $end #5 0! #12 1!",
        "#0 b1 ! #5 b0 ! #12 b1 !",
        "#0 1! #5 z! #8 x! #12 1!",
        "#0 1! #2 1! $comment note: 1 $end #5 0! #5 0! #12 1!",
        "#100 1!\r\n#105 0!\r\n#112 1!\r\n",
        "#0 1! 0! 1! #5 0! #12 1!",
    ] {
        assert_eq!(
            off_times(&format!("\u{feff}{HEADER}{body}"), &[]),
            [7 * MS],
            "{body}"
        );
    }
    let colon = HEADER.replace('!', ":") + "#0\n1:\n#5\n0:\n#12\n1:\n";
    assert_eq!(off_times(&colon, &[]), [7 * MS]);
}

#[test]
fn a_channel_that_is_assigned_loses_its_own_name() {
    let vcd = HEADER.replace("vdd", "video") + "#0 1!";
    let found = read(&vcd, &[("vdd", "video")]).unwrap();
    assert_eq!(found.signals.len(), 1, "{found:?}");
}

#[test]
fn errors_name_the_cause() {
    let good = format!("{HEADER}#0 1!");
    let twice = "$scope module a $end $var wire 1 ? vdd $end $upscope $end ".to_owned() + &good;
    let cases: [(&str, &[_], _); 13] = [
        ("", &[], "no $enddefinitions"),
        (
            "Time,D0\n0,1\n",
            &[],
            "unexpected character at start of command at line 1",
        ),
        ("PK\x03\x04", &[], "sigrok-cli -i FILE.sr -O vcd"),
        (HEADER, &[], "no samples"),
        (
            &good.replace("$timescale 1ms $end", ""),
            &[],
            "no $timescale",
        ),
        (&format!("{HEADER}#5\n#4"), &[], "backwards at line 3"),
        (
            &format!("{HEADER}#{}", u64::MAX),
            &[],
            "line 2 is too large",
        ),
        (
            &good.replace("vdd", "D\x1b"),
            &[],
            r#"signal vdd; the channels are ["D\u{1b}"]"#,
        ),
        (
            &good,
            &[("hpd", "D7")],
            r#"no channel "D7" for the signal hpd"#,
        ),
        (&good, &[("vcc", "vdd")], r#""vcc" is not a signal"#),
        (&good.replace("wire 1", "wire 8"), &[], "not one bit wide"),
        (&twice, &[], r#"could be any of ["a.vdd", "vdd"]"#),
        (
            &twice.replacen("vdd", "D0", 1),
            &[("vdd", "D0"), ("vdd", "vdd")],
            "more than one channel",
        ),
    ];
    for (vcd, names, expected) in cases {
        let message = read(vcd, names).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
