// SPDX-License-Identifier: GPL-2.0

//! VCD as simulators write it.

mod common;

use auo_capture::{Nanos, Options, MS};
use common::*;

fn off_times(definitions: &str, changes: &str, channel: &str) -> Vec<Nanos> {
    let vcd = format!("$timescale 1ms $end\n{definitions}\n$enddefinitions $end\n{changes}");
    let found = capture(&vcd, &wired(&[("vdd", channel)]));
    lows(&found.unwrap_or_else(|error| panic!("{error}\n{vcd}")))
}

const CHANGES: &str = "#0 1! #5 0! #12 1!";

#[test]
fn any_kind_of_variable_scope_and_name() {
    for (definitions, channel) in [
        ("$var logic 1 ! vdd $end", "vdd"),
        ("$var reg 1 ! vdd[0:0] $end", "vdd"),
        ("$var wire 1 ! gpio [3] $end", "gpio[3]"),
        (r"$var wire 1 ! \vdd $end", "vdd"),
        (
            "$var wire 1 ! VDD [pin 2], 3,3 V $end",
            "vdd [pin 2], 3,3 V",
        ),
        ("$var wire 1 ! !EN $end", "!EN"),
        ("$var wire 1 ! vdd$end $var wire 1 ? $end", "vdd"),
        (
            "$scope module $end $scope vhdl_record a b $end $var wire 1 ! x $end",
            "a b.x",
        ),
        (
            "$upscope $end $attrbegin misc 02 STD_LOGIC 1030 $end $var bit 1 ! vdd $end",
            "vdd",
        ),
        (
            "$var string 0 s name $end $var wire 1 ! vdd $end $var wire 1 ! vdd $end",
            "vdd",
        ),
    ] {
        assert_eq!(
            off_times(definitions, CHANGES, channel),
            [7 * MS],
            "{definitions}"
        );
    }
}

#[test]
fn any_kind_of_change() {
    let definitions =
        "$var wire 1 ! vdd $end $var real 64 r x $end $var string 1 $ y $end $var port 1 <0 z $end";
    for changes in [
        "#0 H! #5 L! #12 h!",
        "#0 1! #5 U! #6 W! #7 -! #8 l! #12 1!",
        "#0 B1 ! #5 bU ! #12 bH !",
        "#0 1 ! #5 0 ! #12 1 !",
        "#0 1! rnan r s1! $ pU 0 6 <0 #5 0! R-1e3 r s $ #12 1!",
        "#0.0 1! #4.5 0! #1.15e1 1!",
        "#0 1! #5 0! #6 $dumpall 0! $end #12 1!",
        "#0 1!\nhpd: 3.3 V DC\nbl_en: 0.1 V DC\n#5 0! #12 1!",
    ] {
        assert_eq!(
            off_times(definitions, changes, "vdd"),
            [7 * MS],
            "{changes}"
        );
    }
}

#[test]
fn a_bit_of_a_bus() {
    let changes = "#0 b1100 ! #5 b1 ! #12 b110 ! #20 b1000 ! #21 b1111 !";
    for (range, bit, expected) in [
        ("", 2, &[7, 1][..]),
        ("[7:4]", 7, &[15]),
        (" [0:3]", 3, &[9]),
    ] {
        let found = off_times(
            &format!("$var wire 4 ! bus{range} $end"),
            changes,
            &format!("bus[{bit}]"),
        );
        assert_eq!(
            found,
            Vec::from_iter(expected.iter().map(|ms| ms * MS)),
            "{range}"
        );
    }
}

#[test]
fn an_unknown_state_is_inactive_on_an_inverted_channel_too() {
    let changes = "#0 0! #5 x! #8 1! #12 0!";
    assert_eq!(
        off_times("$var wire 1 ! en_n $end", changes, "!en_n"),
        [7 * MS]
    );
}

#[test]
fn what_is_not_understood_is_refused() {
    let header = "$timescale 1ms $end $var wire 1 ! vdd $end $enddefinitions $end\n#0 1!\n";
    for (rest, cause) in [
        ("hello", r#"at line 3: "hello""#),
        ("some text", r#""ome" at line 3 is no value"#),
        ("b12 !", "line 3 is no value"),
        ("r1,5 !", "line 3 is no value"),
        ("b1", "ends within a change at line 3"),
        ("#-4", "time at line 3 is not a number"),
        ("$comment 0!", "line 3 has no $end"),
    ] {
        let error = capture(format!("{header}{rest}"), &Options::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_missing_timescale_can_be_given() {
    let vcd = format!("$var wire 1 ! vdd $end $enddefinitions $end {CHANGES}");
    let mut options = Options::default();
    assert!(capture(&vcd, &options).is_err());
    options.time_unit = Some(0.1);
    assert_eq!(lows(&capture(&vcd, &options).unwrap()), [700 * MS]);
}

#[test]
fn each_name_that_a_message_offers_chooses_its_signal() {
    let scoped = |scope, var: &str| format!("$scope module {scope} $end {var} $upscope $end");
    let var = |code, name| format!("$var wire 1 {code} {name} $end");
    let bus = |code| format!("$var wire 2 {code} io [3:2] $end");
    for (asked, first, second) in [
        ("vdd", var('a', "vdd"), scoped("dut", &var('b', "vdd"))),
        ("vdd", var('a', "vdd"), var('b', "VDD")),
        ("vdd", var('a', "vdd"), var('b', "vdd")),
        (
            "vdd",
            scoped(r"\u.0", &var('a', r"\vdd")),
            scoped("u.0", &var('b', "vdd")),
        ),
        ("io[2]", bus('a'), scoped("dut", &bus('b'))),
    ] {
        let vcd = format!(
            "$timescale 1 ms $end {first} {second} $enddefinitions $end
             #0 b1 a b1 b #100 b0 a b0 b #600 b1 a #700 b1 b #800"
        );
        let options = if asked == "vdd" {
            wired(&[])
        } else {
            wired(&[("vdd", asked)])
        };
        let Err(auo_capture::Error::AmbiguousChannel { candidates, .. }) = capture(&vcd, &options)
        else {
            panic!("{vcd}");
        };
        let off_times = candidates.iter().map(|name| {
            let found = capture(&vcd, &wired(&[("vdd", name)])).expect(name);
            lows(&found)[0] / auo_capture::MS
        });
        assert_eq!(Vec::from_iter(off_times), [500, 600], "{candidates:?}");
    }
}
