// SPDX-License-Identifier: GPL-2.0

//! `check` on trees of up to 16 MiB that no board has, within its limits on memory and time.

mod common;

use std::{collections::HashMap, io::Write};

use common::*;

/// About as many nodes, or properties, as fit.
const MOST: u32 = 1_390_000;

const VDD: u32 = 1;
const OTHER: u32 = 2;

/// Writes a flattened tree. dtc refuses some of these, and is too slow for others.
#[derive(Default)]
struct Blob {
    structure: Vec<u8>,
    strings: Vec<u8>,
    offsets: HashMap<String, u32>,
}

fn words(cells: &[u32]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for cell in cells {
        bytes.extend_from_slice(&cell.to_be_bytes());
    }
    bytes
}

impl Blob {
    fn put(&mut self, head: &[u32], bytes: &[u8]) -> &mut Self {
        self.structure.extend(words(head));
        self.structure.extend(bytes);
        self.structure
            .resize(self.structure.len().next_multiple_of(4), 0);
        self
    }

    fn open(&mut self, name: &str) -> &mut Self {
        self.put(&[1], format!("{name}\0").as_bytes())
    }

    fn close(&mut self) -> &mut Self {
        self.put(&[2], &[])
    }

    fn set(&mut self, name: &str, value: &[u8]) -> &mut Self {
        let offset = *self.offsets.entry(name.into()).or_insert_with(|| {
            let offset = self.strings.len() as u32;
            self.strings.extend(format!("{name}\0").bytes());
            offset
        });
        self.put(&[3, value.len() as u32, offset], value)
    }

    fn cells(&mut self, name: &str, cells: &[u32]) -> &mut Self {
        self.set(name, &words(cells))
    }

    /// Repeats what `item` writes.
    fn times(&mut self, count: u32, item: fn(&mut Self) -> &mut Self) -> &mut Self {
        let start = self.structure.len();
        let once = item(self).structure.split_off(start);
        self.structure.extend(once.repeat(count as usize));
        self
    }

    /// Leaves its node open.
    fn panel(&mut self) -> &mut Self {
        self.open("panel")
            .set("compatible", b"auo,b133xw04-v2\0")
            .cells("power-supply", &[VDD])
    }

    /// Regulators, of which the first is `VDD`, and each is fed by the next.
    fn chain(&mut self, count: u32) -> &mut Self {
        for number in VDD..=count {
            self.open(&format!("r{number}")).cells("phandle", &[number]);
            if number < count {
                self.cells("vin-supply", &[number + 1]);
            }
            self.close();
        }
        self
    }

    /// A GPIO controller that is `OTHER`, whose pins take `cells`. Leaves its node open.
    fn gpio(&mut self, cells: u32) -> &mut Self {
        self.open("gpio")
            .set("compatible", b"mediatek,pinctrl\0")
            .cells("phandle", &[OTHER])
            .cells("#gpio-cells", &[cells])
    }

    /// A row of encoders, each joined to the next by `count` links. Nothing feeds the last.
    fn mesh(&mut self, count: u32) -> &mut Self {
        let label = |device: u32, port: u32, link: u32| 100 + (device * 2 + port) * count + link;
        for device in 0..5u32 {
            match device {
                0 => self.panel(),
                _ => self.open("encoder").set("compatible", b"lvds-encoder\0"),
            };
            for port in 0..=device.min(1) {
                let far = [device + 1, device.saturating_sub(1)][port as usize];
                self.open("port").cells("reg", &[port]);
                for link in 0..count {
                    self.open("endpoint")
                        .cells("phandle", &[label(device, port, link)])
                        .cells("remote-endpoint", &[label(far, 1 - port, link)])
                        .close();
                }
                self.close();
            }
            self.close();
        }
        self
    }
}

type Shape = fn(&mut Blob) -> &mut Blob;

/// Checks the tree whose root `shape` fills.
fn check(shape: Shape) -> Outcome {
    let mut blob = Blob::default();
    shape(blob.open("")).close().put(&[9], &[]);
    let (structure, strings) = (blob.structure.len() as u32, blob.strings.len() as u32);
    let (start, names) = (56, 56 + structure);
    let header = [0xd00d_feed, names + strings, start, names, 40, 17, 16, 0];

    let mut file = tempfile::NamedTempFile::new().unwrap();
    let sizes = words(&[strings, structure, 0, 0, 0, 0]);
    for part in [words(&header), sizes, blob.structure, blob.strings] {
        file.write_all(&part).unwrap();
    }
    let output = confined(&["check"]).arg(file.path()).output().unwrap();
    Outcome {
        status: output.status.code().unwrap_or(-1),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Fails with each of the `shapes` whose outcome is not right.
fn expect(shapes: &[(&str, Shape)], is_right: fn(&Outcome) -> bool) {
    let wrong = shapes.iter().filter_map(|&(name, shape)| {
        let outcome = check(shape);
        (!is_right(&outcome)).then(|| format!("{name}: {} {}", outcome.status, outcome.stderr))
    });
    assert_eq!(Vec::from_iter(wrong), [""; 0]);
}

#[test]
fn a_tree_that_is_only_large_is_checked() {
    fn right(blob: &mut Blob) -> &mut Blob {
        blob.chain(1).panel().close()
    }
    let shapes: [(&str, Shape); 7] = [
        ("nodes", |it| {
            right(it).times(MOST, |it| it.open("a").close())
        }),
        ("nodes below many properties", |it| {
            right(it.times(MOST / 2, |it| it.set("a", b"")))
                .times(MOST / 2, |it| it.open("a").close())
        }),
        ("properties that share a long name", |it| {
            right(it.times(MOST, |it| it.set(&"a".repeat(255), b"")))
        }),
        ("users of VDD", |it| {
            right(it).times(MOST / 3, |it| {
                it.open("a").cells("a-supply", &[VDD]).close()
            })
        }),
        ("panels", |it| {
            it.chain(1).times(2000, |it| it.panel().close())
        }),
        ("a chain of regulators", |it| {
            it.chain(50_000).panel().close()
        }),
        ("a long value", |it| {
            it.chain(1).panel().set("label", &[1; 16_000_000]).close()
        }),
    ];
    expect(&shapes, |it| {
        it.status == 0
            && it
                .stdout
                .ends_with("no error; no display controller was checked\n")
    });
}

#[test]
fn a_tree_that_takes_too_much_work_is_refused() {
    let shapes: [(&str, Shape); 11] = [
        ("panels", |it| {
            it.chain(1).times(250_000, |it| it.panel().close())
        }),
        ("panels on a chain", |it| {
            it.chain(100_000).times(100_000, |it| it.panel().close())
        }),
        ("supplies on a chain", |it| {
            let panel = it.chain(100_000).panel();
            panel
                .times(100_000, |it| it.cells("a-supply", &[VDD]))
                .close()
        }),
        ("findings", |it| {
            it.panel().times(MOST, |it| it.open("a").close()).close()
        }),
        ("findings with long paths", |it| {
            it.times(60, |it| it.open(&"\x01".repeat(255))).panel();
            it.times(MOST - 2000, |it| it.open("a").close())
                .times(61, Blob::close)
        }),
        ("names to guess at", |it| {
            it.panel()
                .times(MOST, |it| it.set("enable-lamps", b""))
                .close()
        }),
        ("senders", |it| {
            it.panel().cells("phandle", &[OTHER]).close().open("a");
            it.times(1_000_000, |it| it.cells("a,panel", &[OTHER]))
                .close()
        }),
        ("ways", |it| it.set("compatible", b"a\0").mesh(1000)),
        ("pins", |it| {
            it.cells("gpios", &vec![OTHER; 4_000_000]).gpio(0).close()
        }),
        ("hogs", |it| {
            let pins = Vec::from_iter(0..4_000_000);
            let hog = it.gpio(1).open("hog").set("gpio-hog", b"");
            hog.cells("gpios", &pins).close().close()
        }),
        ("pads", |it| {
            let pads = Vec::from_iter((0..4_000_000).map(|pad| pad << 8));
            it.set("compatible", b"a\0").cells("pinctrl-0", &[OTHER]);
            it.gpio(1).cells("pinmux", &pads).close()
        }),
    ];
    expect(&shapes, |it| {
        it.status == 2 && it.stderr.contains("too intricate")
    });
}

#[test]
fn a_name_that_no_file_can_have_is_refused() {
    let shapes: [(&str, Shape); 2] = [
        ("of properties", |it| {
            it.times(MOST / 2, |it| it.set(&"a".repeat(8_000_000), b""))
        }),
        ("of a node", |it| it.open(&"a".repeat(256)).close()),
    ];
    expect(&shapes, |it| {
        it.status == 2 && it.stderr.contains("longer than 255")
    });
}
