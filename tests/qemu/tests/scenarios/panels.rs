// SPDX-License-Identifier: GPL-2.0

//! The five panels as a DRM client sees them. The figures are typed from the datasheets.

use auo_qemu::{edid, frame::Frame, *};

struct Facts {
    model: &'static str,
    connector: &'static str,
    size_mm: [&'static str; 2],
    bus_formats: &'static [&'static str],
    modes: &'static [&'static str],
    /// Of the preferred timing: the clock's range, then each porch and pulse with its range.
    timing: &'static str,
}

const SPWG_18: &str = "0x1010";

const FACTS: [Facts; auo_core::panels::COUNT] = [
    Facts {
        model: EW01,
        connector: "LVDS",
        size_mm: ["286", "179"],
        bus_formats: &[SPWG_18],
        modes: &[
            "71110 1280 1328 1360 1440 800 803 809 823 -h -v preferred",
            "59260 1280 1328 1360 1440 800 803 809 823 -h -v",
        ],
        timing: "50000000/71110000/80000000 1280/1280/1280 48/48/48 32/32/32 0/80/340 \
                 800/800/800 3/3/3 6/6/6 0/14/23",
    },
    Facts {
        model: EW04,
        connector: "LVDS",
        size_mm: ["286", "179"],
        bus_formats: &[SPWG_18],
        modes: &["72500 1280 1328 1360 1423 800 803 809 846 -h -v preferred"],
        timing: "68875000/72500000/76125000 1280/1280/1280 48/48/48 32/32/32 0/63/134 \
                 800/800/800 3/3/3 6/6/6 0/37/79",
    },
    Facts {
        model: XW04,
        connector: "LVDS",
        size_mm: ["293", "165"],
        bus_formats: &[SPWG_18],
        modes: &["69300 1366 1414 1446 1456 768 771 777 793 -h -v preferred"],
        timing: "65000000/69300000/80000000 1366/1366/1366 48/48/48 32/32/32 0/10/554 \
                 768/768/768 3/3/3 6/6/6 0/16/223",
    },
    Facts {
        model: HAN02,
        connector: "eDP",
        size_mm: ["293", "165"],
        bus_formats: &[],
        modes: &[
            "141000 1920 1936 1952 2104 1080 1083 1097 1116 -h -v preferred",
            "94000 1920 1936 1952 2104 1080 1083 1097 1116 -h -v",
        ],
        timing: "0/141000000/159999000 1920/1920/1920 16/16/16 16/16/16 48/152/368 \
                 1080/1080/1080 3/3/3 14/14/14 0/19/1983",
    },
    Facts {
        model: HAB01,
        connector: "eDP",
        size_mm: ["293", "165"],
        bus_formats: &[],
        modes: &[
            "141000 1920 1936 1952 2104 1080 1083 1097 1116 +h -v preferred",
            "113000 1920 1936 1952 2104 1080 1083 1097 1116 +h -v",
        ],
        timing: "138800000/141000000/149099000 1920/1920/1920 16/16/16 16/16/16 128/152/63583 \
                 1080/1080/1080 3/3/3 14/14/14 15/19/64438",
    },
];

pub fn datasheet_modes(model: &str) -> &'static [&'static str] {
    FACTS
        .iter()
        .find(|facts| facts.model == model)
        .unwrap()
        .modes
}

fn assert_facts(facts: &Facts, connector: &Fields) {
    assert_eq!(connector.get("connector"), facts.connector);
    assert_eq!(
        [connector.get("width_mm"), connector.get("height_mm")],
        facts.size_mm
    );
    assert_eq!(connector.all("mode"), facts.modes);
    assert_eq!(connector.get("bpc"), "6");
    assert_eq!(connector.all("bus_format"), facts.bus_formats);
    assert_eq!(
        connector.get("bus_flags"),
        "0x2",
        "data enable is active high"
    );
    assert_eq!(connector.all("timing")[0], facts.timing);
    assert_eq!(connector.all("timing").len(), facts.modes.len());
}

fn from_edid(facts: &'static Facts, board: Board) -> Case {
    board.case("with its EDID", crate::LIGHT).check(|outcome| {
        assert_facts(facts, &outcome.fields("modes"));
        assert_eq!(
            outcome.fields("modes").get("edid"),
            edid::hex(&edid::datasheet(facts.model))
        );
        assert_eq!(outcome.fields("status").get("panel"), facts.model);
        assert_eq!(outcome.fields("status").get("verdict"), "match");

        let [message] = outcome.messages()[..] else {
            panic!("not one line")
        };
        assert_eq!(message.level, Level::Info);
        assert!(message.line.contains("EDID match"));
    })
}

fn from_descriptor(facts: &'static Facts) -> Case {
    Board::new(facts.model)
        .case(
            "from its descriptor",
            "load edid_policy=ignore\nmodes = modes\non, expect lit",
        )
        .check(|outcome| {
            assert_facts(facts, &outcome.fields("modes"));
            assert!(outcome.fields("modes").all("edid").is_empty());
        })
}

pub fn each_panel_has_its_datasheet_values() -> Vec<Case> {
    let with_edid = FACTS
        .iter()
        .map(|facts| from_edid(facts, Board::new(facts.model)));
    let platform = from_edid(&FACTS[3], Board::new(HAN02).without_aux_bus());
    with_edid
        .chain([platform])
        .chain(FACTS.iter().map(from_descriptor))
        .collect()
}

pub fn users_get_a_picture() -> Vec<Case> {
    let by_alias = |model| {
        let script = "sh modprobe $(cat $PANEL/modalias)\non, expect lit";
        Board::new(model).case("loaded by its alias", script)
    };

    let both = "
        load
        lvds = modes
        on, board 1, on
        edp = modes
        expect lit, board 0, expect lit
        off, expect !vdd, board 1, expect lit
    ";
    let both = Board::new(EW01)
        .case("beside an eDP panel", both)
        .and(Board::new(HAB01))
        .check(|outcome| {
            assert_facts(&FACTS[0], &outcome.fields("lvds"));
            assert_facts(&FACTS[4], &outcome.fields("edp"));
        });

    let script = "load\nlit = modetest\noff\ndark = read $HARDWARE/display/frame";
    let modetest = Board::new(XW04).case("modetest", script).check(|outcome| {
        let frame = Frame::parse(outcome.bytes("lit")).unwrap().unwrap();
        assert_eq!((frame.width, frame.height), (1366, 768));
        let bar = |index: usize| &frame.rgb[(index * 1366 / 7 + 50) * 3..][..3];
        assert_eq!(
            [bar(0), bar(1), bar(6)],
            [[192, 192, 192], [192, 192, 0], [0, 0, 192]]
        );
        assert!(outcome.bytes("dark").is_empty());
    });

    vec![by_alias(EW04), by_alias(HAN02), both, modetest]
}
