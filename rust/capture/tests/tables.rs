// SPDX-License-Identifier: GPL-2.0

//! CSV in its many shapes.

mod common;

use auo_capture::{Decimal, Error, Options, Setting, MS};
use common::*;

/// A table of 20 rows, 100 ms apart, in which VDD is off for 700 ms from the third. In `row`, `{s}`
/// and `{ms}` are the time, `{n}` counts, `{b}` is VDD as a bit, and `{v}` and `{mv}` its voltage.
fn table(heading: &str, row: &str) -> String {
    let rows = (0..20).map(|n| {
        let on = usize::from(!(2..9).contains(&n));
        let cells = [
            ("{s}", format!("{:.1}", f64::from(n - 5) / 10.0)),
            (
                "{s,}",
                format!("{:.1}", f64::from(n - 5) / 10.0).replace('.', ","),
            ),
            ("{e}", format!("{:+.4E}", f64::from(n) / 10.0)),
            ("{ms}", (n * 100).to_string()),
            ("{n}", n.to_string()),
            ("{b}", on.to_string()),
            ("{v}", ["0.02", "3.31"][on].into()),
            ("{v,}", ["0,02", "3,31"][on].into()),
            ("{mv}", ["20", "3310"][on].into()),
        ];
        cells.iter().fold(format!("{row}\n"), |row, (key, cell)| {
            row.replace(key, cell)
        })
    });
    format!("{heading}\n{}", String::from_iter(rows))
}

#[track_caller]
fn assert_read(file: impl AsRef<[u8]>, options: &Options) {
    let shown = String::from_utf8_lossy(file.as_ref());
    let found = capture(&file, options).unwrap_or_else(|error| panic!("{error}\n{shown}"));
    assert_eq!(lows(&found), [700 * MS], "{shown}");
    let mut volts = vdd(&found).analogue.iter().map(|it| it.levels.high);
    assert!(volts.all(|volts| (volts - 3.31).abs() < 0.01), "{found:?}");
}

#[test]
fn each_shape_gives_the_same_off_time() {
    for (heading, row, channel) in [
        ("Time [s],Channel 0", "{s},{b}", "channel 0"),
        ("time,vdd", "{s},{v}", "vdd"),
        ("vdd,t_ms", "{b},{ms}", "vdd"),
        ("Zeit (s);VDD (V)", "{s,};{v,}", "vdd"),
        ("Time (ms)\tvdd [mV]", "{ms}\t{mv}", "vdd"),
        ("Time|vdd", "{ms} ms|{mv}mV", "vdd"),
        ("# time (s)   vdd", "  {s}   {v}", "vdd"),
        ("# time,vdd", "{e},{v}", "vdd"),
        (
            r#""Time (s)","VDD 3,3V [pin 2]""#,
            r#""{s,}","{v,}""#,
            "VDD 3,3V [pin 2]",
        ),
        ("sep=;\nTime (s);vdd;", "{s};{b};", "vdd"),
        (",Time (s),vdd,note", "{n},{s},{b},some text", "vdd"),
        ("nr,time,ch1", "{n},{s},{v}", "ch1"),
        ("x-axis,1,2\nsecond,Volt,Volt\n-0.6,,", "{s},{v},0", "1"),
        (
            "Time;Channel A;Channel B\n(ms);(mV);(V)\n",
            "{ms};{mv};0,5",
            "Channel A",
        ),
        ("in s,C1 in V", "{e},{v}", "C1"),
        ("Time(s),CH1V", "{e},{v}", "CH1"),
        (
            "Model,A 100\nHorizontal Units,ms\nRecord Length,20\n\nTIME,CH1",
            "{ms},{v}",
            "CH1",
        ),
        (
            "Maker,17,Waveform\nSegments,1,Size,20\n#1,1 May,0\nTime,Ampl",
            "{e},{v}",
            "Ampl",
        ),
        (
            "Source,CH1,CH2\nVertical Scale,CH1:1,CH2:1\nSecond,Value,Value",
            "{s},0,{v}",
            "CH2",
        ),
        (
            "Record Length,20,,-0.7,3.31,\nSource,CH1,,-0.6,3.31,",
            ",,,{s},{v},",
            "CH1",
        ),
        (
            "X,CH1,Start,Increment,\nSequence,Volt,-5e-01,1e-01",
            "{n},{v},",
            "CH1",
        ),
        ("CH1V,CH2V,t0 = -0.5s, tInc = 0.1s", "{v},0.5,,", "CH1"),
        ("Sample rate: 10 Sa/s\nvdd", "{v}", "vdd"),
        ("Sample Interval (ms),100\nSample,vdd", "{n},{b}", "vdd"),
        (
            "; Channels (2/8): D0, vdd\n; Samplerate: 10 Hz\nlogic,logic",
            "0,{b}",
            "vdd",
        ),
        (
            "; Channels (1/8): vdd\n; Samplerate: 10 Hz\nmilliseconds,logic",
            "{ms},{b}",
            "vdd",
        ),
        ("; Samplerate: 10 Hz\nTime,vdd", "{ms},{b}", "vdd"),
        ("Time (s),CH1,Time (s),CH2", "{s},0,{s},{v}", "CH2"),
        ("", "{s},0,{v}", "column3"),
        ("\"Time\n(ms)\",vdd", "{ms},{b}", "vdd"),
        ("Time\u{ff08}ms\u{ff09},vdd", "{ms},{b}", "vdd"),
        ("X,CH1,Start,Increment\nFolge,Volt,0,0.1", "{n},{v}", "CH1"),
        (
            "# Source: bench 2\nSource,CH1\nSecond,Volt",
            "{s},{v}",
            "CH1",
        ),
    ] {
        assert_read(table(heading, row), &wired(&[("vdd", channel)]));
    }
}

#[test]
fn any_encoding_line_end_and_trimming() {
    let text = table("Time (\u{b5}s),vdd", "{ms}000,{v}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let files: [Vec<u8>; 9] = [
        format!("\u{feff}{text}").into(),
        utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\n,\n# note\n").into(),
        text.trim_end().replace(',', " , ").into(),
        format!("{text}End of data\n\x1a").into(),
    ];
    for file in files {
        assert_read(file, &Options::default());
    }
}

#[test]
fn an_ambiguous_shape_names_what_settles_it() {
    type Settle = fn(&mut Options);
    let thousands = "Time (ms);vdd\n0;1\n500;0\n1.200;1\n";
    let cases: [(_, _, Settle); 6] = [
        (table("time,vdd", "{ms},{b}"), Setting::TimeUnit, |o| {
            o.time_unit = Some(1e-3)
        }),
        (table("time,vdd", "{ms}.5,{b}"), Setting::TimeUnit, |o| {
            o.time_unit = Some(1e-3)
        }),
        (table("vdd,D1", "{b},0"), Setting::SampleRate, |o| {
            o.sample_rate = Some(10.0)
        }),
        (table("Sample,vdd", "{ms},{b}"), Setting::SampleRate, |o| {
            o.sample_rate = Some(1e3)
        }),
        (
            table("a (s),b (s),vdd", "{n},{s},{b}"),
            Setting::TimeColumn,
            |o| o.time_column = Some("b".into()),
        ),
        (thousands.into(), Setting::Decimal, |o| {
            o.decimal = Some(Decimal::Comma)
        }),
    ];
    for (file, expected, settle) in cases {
        let mut options = Options::default();
        let error = capture(&file, &options).unwrap_err();
        assert!(
            matches!(error, Error::Unsettled { setting, .. } if setting == expected),
            "{error}"
        );
        settle(&mut options);
        assert_read(file, &options);
    }
}

#[test]
fn a_damaged_table_is_refused_with_its_line() {
    let good = table("Time (s),vdd", "{s},{v}");
    let with = |row| good.replace("0.5,3.31\n0.6", &format!("{row}\r\n0.6"));
    for (file, cause) in [
        (with("0.5,oops"), r#""oops" at line 12 is not a number"#),
        (with("#DIV/0!,0"), "line 12 is among the samples"),
        (
            good.replace("-0.5,", "n/a,"),
            r#""n/a" at line 2 is not a number"#,
        ),
        (with("0.5,1 23"), "line 12 is not a number"),
        (with("0.5,3.31 0"), "line 12 is not a number"),
        (with("0.5,\"3,31\""), "line 12 has another decimal mark"),
        (with("0.5"), "line 12 has too few cells"),
        (with("0.5,3,31"), "line 12 has more cells"),
        (with("0.1,3.31"), "backwards at line 12"),
        (with("1e20,3.31"), "time at line 12 is out of range"),
        (with("Time (s),vdd"), "line 12 is among the samples"),
        (format!("{good}?,0\n"), "line 22 is among the samples"),
        (
            table("Time (s),vdd", "{s,},{v,}"),
            "export it with semicolons",
        ),
        (
            table("Time (s),D0,vdd", "{s},1,"),
            "the column for vdd is empty",
        ),
        (
            table("Time,vdd,D1", "noon {n},{b},0"),
            "export times in seconds",
        ),
        (table("Time (s),vdd,vdd", "{s},{b},0"), "could be any of"),
        ("Time (s),vdd\n".into(), "nor regular rows of numbers"),
        (" \n".into(), "it is empty"),
        ("\0\x01\x02".into(), "it is binary"),
        ("1".repeat(5 << 20), "line 1 is longer than 4 MiB"),
    ] {
        let error = capture(&file, &Options::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{cause}: {error}");
    }
}

/// The off time of a table whose VDD falls at the second of these times, and rises at the third.
fn off_time(delimiter: char, times: [&str; 4]) -> Result<Vec<i64>, Error> {
    let rows = times
        .iter()
        .zip([1, 0, 1, 1])
        .map(|(time, vdd)| format!("{time}{delimiter}{vdd}\n"));
    let file = format!(
        "Saved: 2026-12-24 18:00:00\nTime{delimiter}vdd\n{}",
        String::from_iter(rows)
    );
    Ok(lows(&capture(file, &Options::default())?))
}

#[test]
fn groups_of_decimals_are_not_thousands() {
    for times in [
        ["0 ns", "120.250 000 ms", "220.500 000 ms", "300.000 000 ms"],
        ["0 ns", "120,250 000 ms", "220,500 000 ms", "1,300 0 s"],
        ["0 s", "0.120\u{202f}25 s", "0.220\u{202f}5 s", "1.3 s"],
        ["0 us", "120 250 us", "220 500 us", "1 300 000.000 5 us"],
    ] {
        assert_eq!(off_time(';', times), Ok(vec![100_250 * US]), "{times:?}");
    }
    assert!(off_time(
        ';',
        ["0 us", "120.250 000.000 us", "220.500 000.000 us", "300 s"]
    )
    .is_err());
}

#[test]
fn dates_and_times_of_day_are_times() {
    for (delimiter, times) in [
        (
            ',',
            [
                "2026-12-31T23:59:59Z",
                "2026-12-31T23:59:59.9Z",
                "2027-01-01T00:00:00.5Z",
                "2027-01-01T00:00:01Z",
            ],
        ),
        (
            ',',
            [
                "2026-10-25T02:59:59+02:00",
                "2026-10-25T02:59:59.9+02:00",
                "2026-10-25T02:00:00.5+01:00",
                "2026-10-25T02:00:01+01:00",
            ],
        ),
        (
            ';',
            [
                "28.02.2027 23:59:59,000",
                "28.02.2027 23:59:59,900",
                "01.03.2027 00:00:00,500",
                "01.03.2027 00:00:01,000",
            ],
        ),
        (
            ',',
            [
                "1/2/2027 11:59:59 AM",
                "1/2/2027 11:59:59.9 AM",
                "1/2/2027 12:00:00.5 PM",
                "1/2/2027 12:00:01 PM",
            ],
        ),
        (
            '\t',
            ["9:59:59.000", "9:59:59.900", "10:00:00.500", "10:00:01.000"],
        ),
    ] {
        assert_eq!(
            off_time(delimiter, times),
            Ok(vec![600_000 * US]),
            "{times:?}"
        );
    }
    let unclear = [
        "1/2/2027 23:59:59",
        "1/2/2027 23:59:59.9",
        "2/2/2027 00:00:00.5",
        "2/2/2027 00:00:01",
    ];
    assert!(off_time(',', unclear)
        .unwrap_err()
        .to_string()
        .contains("cannot be told from its month"));
}

#[test]
fn a_dated_row_may_lack_its_sample() {
    let file = "Time,vdd\n6:00:00.0,1\n6:00:00.1,0\n6:00:00.4,\n6:00:00.7,1\n6:00:01.0,1\n";
    let found = capture(file, &Options::default()).unwrap();
    assert_eq!(lows(&found), [600_000 * US]);
}
