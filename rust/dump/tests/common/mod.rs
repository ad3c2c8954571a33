// SPDX-License-Identifier: GPL-2.0

//! Writes an EDID in each layout that is read.

#![allow(dead_code)] // Each test file uses a part.

use auo_dump::{find, Doubt};
use base64::{prelude::BASE64_STANDARD, Engine};

pub const SAMPLE: &[u8] = include_bytes!("../data/sample.bin");

/// The sample's base block, changed to announce no extension.
pub fn single() -> Vec<u8> {
    let mut edid = SAMPLE[..128].to_vec();
    (edid[126], edid[127]) = (0, edid[127].wrapping_add(1));
    edid
}

pub fn hex(bytes: &[u8], separator: &str) -> String {
    let groups: Vec<_> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    groups.join(separator)
}

/// Writes `bytes` in lines of `width`, from each line's offset and bytes.
pub fn lines(bytes: &[u8], width: usize, line: impl Fn(usize, &[u8]) -> String) -> String {
    let rows = bytes.chunks(width).enumerate();
    rows.map(|(i, row)| line(i * width, row) + "\n").collect()
}

pub fn plain(bytes: &[u8]) -> String {
    lines(bytes, 16, |_, row| hex(row, " "))
}

pub fn i2cdump(bytes: &[u8]) -> String {
    let shown = |&byte: &u8| match byte {
        0x00 | 0xff => '.',
        b' '..=b'~' => byte.into(),
        _ => '?',
    };
    let ruler = "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef";
    let rows = lines(bytes, 16, |at, row| {
        let characters: String = row.iter().map(shown).collect();
        format!("{at:02x}: {}    {characters}", hex(row, " "))
    });
    format!("No size specified (using byte-data access)\n{ruler}\n{rows}")
}

pub fn xrandr(bytes: &[u8]) -> String {
    format!(
        "eDP-1 connected primary 1920x1080+0+0 (0x47) normal 293mm x 165mm\n\
         \tIdentifier: 0x42\n\tTimestamp:  123456\n\
         \tGUID: \n\t\t0f1e2d3c4b5a69788796a5b4c3d2e1f0\n\tEDID: \n{}\
         \tCTM: 0 1 0 0 0 0 0 0 0 1 0 0 0 0 0 0 \n\t\t0 1 \n\
         \x20 1920x1080 (0x47) 141.000MHz -HSync -VSync *current +preferred\n",
        lines(bytes, 16, |_, row| format!("\t\t{}", hex(row, "")))
    )
}

fn characters(row: &[u8]) -> String {
    let shown = |&byte: &u8| match byte {
        b' '..=b'~' => char::from(byte),
        _ => '.',
    };
    row.iter().map(shown).collect()
}

fn joined(bytes: &[u8], separator: &str, write: impl Fn(&u8) -> String) -> String {
    Vec::from_iter(bytes.iter().map(write)).join(separator)
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

pub fn set_checksum(block: &mut [u8]) {
    block[127] = sum(&block[..127]).wrapping_neg();
}

pub fn hexdump(bytes: &[u8]) -> String {
    let rows = lines(bytes, 16, |at, row| {
        let halves = Vec::from_iter(row.chunks(8).map(|half| hex(half, " ")));
        format!("{at:08x}  {:48}  |{}|", halves.join("  "), characters(row))
    });
    format!("{rows}{:08x}\n", bytes.len())
}

pub fn xxd(bytes: &[u8]) -> String {
    lines(bytes, 16, |at, row| {
        let words = Vec::from_iter(row.chunks(2).map(|word| hex(word, "")));
        format!("{at:08x}: {:39}  {}", words.join(" "), characters(row))
    })
}

pub fn i2cdump_words(bytes: &[u8]) -> String {
    let word = |at: usize| format!("{:02x}{:02x} ", bytes[(at + 1) % bytes.len()], bytes[at]);
    let rows = lines(bytes, 8, |at, _| {
        format!("{at:02x}: {}", String::from_iter((at..at + 8).map(word)))
    });
    format!("     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n{rows}")
}

pub fn intel_hex(bytes: &[u8]) -> String {
    let records = lines(bytes, 16, |at, row| {
        let record = [&[row.len() as u8, (at >> 8) as u8, at as u8, 0], row].concat();
        format!(":{}{:02x}", hex(&record, ""), sum(&record).wrapping_neg())
    });
    records.to_uppercase() + ":00000001FF\n"
}

pub fn s_records(bytes: &[u8]) -> String {
    let records = lines(bytes, 32, |at, row| {
        let record = [&[row.len() as u8 + 3, (at >> 8) as u8, at as u8], row].concat();
        format!("S1{}{:02x}", hex(&record, ""), !sum(&record))
    });
    records.to_uppercase() + "S9030000FC\n"
}

pub fn base64(bytes: &[u8]) -> String {
    BASE64_STANDARD.encode(bytes)
}

/// A row of a datasheet's table has numbers in its description too, and pages have headers.
pub fn datasheet(bytes: &[u8]) -> String {
    let rows = lines(bytes, 1, |at, row| {
        let page = if at % 40 == 39 {
            "\n\nVersion 0.4\t28 of 35"
        } else {
            ""
        };
        let meaning = ["", "Red x (upper 8 bits)", "Standard timing #1"][at % 3];
        format!("{at:02X}\t{meaning}\t{0:02X}\t{0:08b}\t{0}{page}", row[0])
    });
    format!("10. Appendix\nAddress\tFunction\tHEX\tBIN\tDEC\n{rows}")
}

fn kernel_rows(bytes: &[u8], stamp: impl Fn(usize) -> String) -> String {
    let rows = lines(bytes, 16, |at, row| {
        let state = ["BAD ", "GOOD"][at / 128 % 2];
        format!(
            "{}\t[{:02x}] {state} {}",
            stamp(at),
            at / 128,
            hex(row, " ")
        )
    });
    format!("{}EDID is invalid:\n{rows}", stamp(0))
}

pub fn dmesg(bytes: &[u8]) -> String {
    kernel_rows(bytes, |at| format!("[    3.{:06}] ", 135_800 + at / 5))
}

pub type Layout = fn(&[u8]) -> String;

/// The logs of the kernel, today's and older, and of X.
pub const LOGS: [Layout; 6] = [
    dmesg,
    |bytes| kernel_rows(bytes, |_| "Dec 20 11:56:47 board kernel: ".into()),
    |bytes| kernel_rows(bytes, |_| String::new()),
    |bytes| {
        lines(bytes, 16, |_, row| {
            format!("[  357.339294] <3>{}  {}", hex(row, " "), characters(row))
        })
    },
    |bytes| {
        lines(bytes, 16, |at, row| {
            format!("[    2.{at:06}]  \t{}", hex(row, " "))
        })
    },
    |bytes| {
        let stamp = "[    21.500] (II) modeset(0): ";
        let rows = lines(bytes, 16, |_, row| format!("{stamp}\t{}", hex(row, "")));
        format!("{stamp}EDID (in hex):\n{rows}{stamp}Printing probed modes\n")
    },
];

/// Dumps of an EEPROM from its start.
pub const IMAGES: [Layout; 11] = [
    plain,
    |bytes| lines(bytes, 30, |_, row| hex(row, "")),
    hexdump,
    xxd,
    i2cdump,
    i2cdump_words,
    intel_hex,
    s_records,
    base64,
    datasheet,
    |bytes| lines(bytes, 1, |at, row| format!("{at:02X},{:02X}", row[0])),
];

pub const OTHERS: [Layout; 15] = [
    xrandr,
    |bytes| hex(bytes, " "),
    |bytes| hex(bytes, ""),
    |bytes| lines(bytes, 16, |at, row| format!("{at:02x} {}", hex(row, " "))),
    |bytes| {
        let rows = lines(bytes, 12, |_, row| format!("  0x{},", hex(row, ", 0x")));
        format!("u8 edid[] = {{\n{rows}}};\n")
    },
    |bytes| joined(bytes, " ", |byte| format!("{byte:x}")),
    |bytes| joined(bytes, "\n", u8::to_string),
    |bytes| format!("{{\"edid\": {bytes:?}}}"),
    |bytes| {
        let cell = |cell: &[u8]| u32::from_be_bytes(cell.try_into().unwrap());
        let cells = Vec::from_iter(bytes.chunks(4).map(|c| format!("{:#04x}", cell(c))));
        format!("panel {{\n\tedid = <{}>;\n}};\n", cells.join(" "))
    },
    |bytes| {
        format!(
            "<key>IODisplayEDID</key>\n<data>\n{}\n</data>",
            base64(bytes)
        )
    },
    |bytes| format!("{{\"edid\": \"{}\"}}", base64(bytes).replace('/', "\\/")),
    |bytes| format!("{{\"log\": {:?}}}", dmesg(bytes)),
    |bytes| lines(bytes, 1, |at, row| format!("{:02X};{at:02X}", row[0])),
    |bytes| {
        lines(bytes, 1, |at, row| {
            format!("| {at} | Byte {at} | {:#04x} |", row[0])
        })
    },
    |bytes| {
        lines(bytes, 1, |at, row| {
            format!("{at:X} Header 1 {0:02X} {0}", row[0])
        })
    },
];

pub fn layouts() -> Vec<Layout> {
    [&LOGS[..], &IMAGES, &OTHERS].concat()
}

/// Breaks the lines that are longer than `width`: at a space if it may, as a mail program does, or
/// else anywhere, as a terminal does.
pub fn wrap(text: &str, width: usize, at_spaces: bool) -> String {
    let mut wrapped = String::new();
    for mut line in text.lines() {
        while line.len() > width {
            let space = line[..width].rfind([' ', '\t']).filter(|_| at_spaces);
            let (head, tail) = line.split_at(space.map_or(width, |at| at + 1));
            wrapped += &format!("{head}\n");
            line = tail;
        }
        wrapped += &format!("{line}\n");
    }
    wrapped
}

/// Asserts that `text` holds these EDIDs beyond doubt.
#[track_caller]
pub fn assert_holds(text: &str, edids: &[&[u8]]) {
    let dumps = find(text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert!(dumps.iter().all(|d| d.doubt.is_none()), "{dumps:?}\n{text}");
    let found = Vec::from_iter(dumps.iter().map(|dump| &dump.bytes[..]));
    assert_eq!(found, edids, "{text}");
}

/// The doubt about the one dump in `text`.
#[track_caller]
pub fn doubt(text: &str) -> Option<Doubt> {
    let dumps = find(text.as_bytes()).unwrap();
    assert_eq!(dumps.len(), 1, "{dumps:?}\n{text}");
    dumps[0].doubt
}
