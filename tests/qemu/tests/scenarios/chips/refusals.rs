// SPDX-License-Identifier: GPL-2.0

//! What the chips' models refuse to do.
//!
//! Their drivers avoid most of it, so these scripts go behind a driver's back, to the registers
//! through `i2c-dev` and to the pins through the board's file `drive`. Each also shows that the
//! chip works when it is treated well.

use super::{case, under_both, Driver::*};
use crate::assert_between;
use auo_qemu::*;

/// The folder of the chip's I2C bus in sysfs.
const BUS: &str = "/sys/devices/platform/$BOARD/$BOARD:bridge-bus/i2c-*";

/// A step that runs shell commands. In those, `put address register value` writes to the chip,
/// `get address register` reads from it, `drive +line` raises a line, and `awake on` has the kernel
/// keep the chip resumed.
fn by_hand(commands: &str) -> String {
    format!(
        "sh set -e; cd {BUS}; bus=${{PWD##*-}}; \
         put() {{ i2cset -f -y $bus $@; }}; \
         get() {{ i2cget -f -y $bus $@ 2>/dev/null || echo silent; }}; \
         drive() {{ echo $1 >$HARDWARE/drive; }}; \
         awake() {{ for chip in $bus-*/of_node; do echo $1 >${{chip%/*}}/power/control; done; }}; \
         {commands}"
    )
}

fn words(outcome: &Outcome, key: &str) -> String {
    outcome.text(key).replace('\n', " ")
}

pub fn a_second_picture() -> Vec<Case> {
    let cases = |driver, chip, model| {
        let held = format!(
            "modprobe CHIP, LOAD, on, expect lit
            {}
            off, expect bridge_vdd, on, expect source !video, off
            {}
            await !bridge_vdd, on, expect lit, off",
            by_hand("awake on"),
            by_hand("awake auto"),
        );
        let held = case(driver, chip, Board::new(model), "held awake", &held);

        let script = "modprobe CHIP, LOAD, on, expect lit, off, on, expect source !video, off";
        let board = Board::new(model).node("bridge_vdd", "regulator-always-on;");
        let always_on = case(driver, chip, board, "its rail is always on", script);

        // No panel driver can see that the chip sends nothing.
        [held, always_on.leaves_on(&["bridge_vdd"])]
            .map(|case| case.violates(&["light-without-video"]))
            .into()
    };
    let each = [Chip::PS8640, Chip::ANX7625].map(|chip| under_both((chip, HAN02), cases));
    each.into_iter().flatten().collect()
}

/// A case with no driver for the panel or the chip. The panel has power from the start.
fn bare(chip: Chip, board: Board, name: &str, script: &str) -> Case {
    board
        .behind(chip)
        .knob("firmware-on", "L(SUPPLY)")
        .case(
            format!("{}, no driver: {name}", chip.name),
            format!("modprobe i2c-dev\n{script}"),
        )
        .of_a_peer()
}

const POWER: &str = "drive +bridge_vdd; drive +bridge_en; drive +bridge_rst_n";

pub fn ps8640() -> Vec<Case> {
    let hpd = "get 0x0a 0xa7";
    let again = "drive -bridge_rst_n; drive +bridge_rst_n";
    let resets = format!(
        "hpd = {}",
        by_hand(&format!(
            "{POWER}; usleep 300000; {hpd}; {again}; usleep 150000; {hpd}; usleep 60000; {hpd}"
        ))
    );

    // It reads the first byte of the DPCD. The status has the result above the count of bytes.
    let read = "put 0x08 0x83 1; get 0x08 0x84";
    let busy = format!(
        "status = {}",
        by_hand(&format!(
            "{POWER}; {again}; put 0x08 0x7f 0x90; usleep 200000; \
             {hpd}; {read}; usleep 50000; {read}"
        ))
    );

    vec![
        bare(
            Chip::PS8640,
            Board::new(HAN02),
            "HPD needs two resets and 200 ms",
            &resets,
        )
        .check(|outcome| assert_eq!(words(outcome, "hpd"), "0x00 0x00 0x02")),
        bare(
            Chip::PS8640,
            Board::new(HAN02),
            "no AUX for 50 ms after HPD",
            &busy,
        )
        .check(|outcome| assert_eq!(words(outcome, "status"), "0x02 0xe0 0x01")),
    ]
}

pub fn anx7625() -> Vec<Case> {
    let failed_load = |driver, chip, model| {
        let board = Board::new(model).node("bridge_bus", "failed-loads = <1>;");
        let script = "modprobe CHIP, LOAD, on, expect lit, off";
        let case = case(driver, chip, board, "its firmware fails to load", script);
        vec![case.check(|outcome| {
            // Its driver gives up after 20 ms, and tries another power-up.
            let trace = outcome.trace();
            let (rises, falls) = (trace.rises("bridge_rst_n"), trace.falls("bridge_rst_n"));
            assert_between(falls[0] - rises[0], 20.0, 30.0);
            assert!(trace.first("aux") > rises[1]);
        })]
    };
    let mut cases = under_both((Chip::ANX7625, HAN02), failed_load);

    // Whether it has loaded, HPD, and what became of a read of the DPCD, which is busy as 0x10.
    let state = "get 0x3f 0x05; get 0x3f 0x45; put 0x3f 0x27 9; put 0x3f 0x14 0x10; get 0x3f 0x14";
    let script = by_hand(&format!(
        "{POWER}; usleep 50000; {state}; drive -bridge_vdd; {POWER}; usleep 50000; {state}"
    ));
    let script = format!("state = {script}");
    let board = Board::new(HAN02).node("bridge_bus", "failed-loads = <1>;");
    cases.push(
        bare(
            Chip::ANX7625,
            board,
            "nothing without its firmware",
            &script,
        )
        .check(|outcome| assert_eq!(words(outcome, "state"), "0x00 0x00 0x10 0x80 0x80 0x00")),
    );

    let pages = by_hand(&format!(
        "{POWER}; get 0x3f 0x28; get 0x42 0x05; put 0x42 0x7f 0; get 0x42 0x05"
    ));
    let pages = format!("reads = {pages}");
    cases.push(
        bare(
            Chip::ANX7625,
            Board::new(HAN02),
            "a page is entered by its reserved register",
            &pages,
        )
        .check(|outcome| assert_eq!(words(outcome, "reads"), "0x00 silent 0x00")),
    );

    // A wrong low byte for each of the width, the height, the sync and the front porch.
    let wrong = [("0x1b", 0), ("0x14", 0), ("0x1f", 33), ("0x1d", 6)];
    let mut script = "modprobe i2c-dev, modprobe CHIP, LOAD, on, expect video\n".to_owned();
    script += &(by_hand("put 0x2a 0 0") + "\n");
    for (register, value) in wrong {
        let spoil = format!("get 0x2a {register} >/tmp/right; put 0x2a {register} {value}");
        let restore = format!("put 0x2a {register} $(cat /tmp/right)");
        script += &format!(
            "{}\nexpect !video\n{}\nexpect video\n",
            by_hand(&spoil),
            by_hand(&restore)
        );
    }
    // Back to the page that its driver was last on.
    script += &(by_hand("put 0x3f 0x39 0") + "\noff");
    let board = Board::new(HAN02);
    cases.push(case(Peer, Chip::ANX7625, board, "a wrong timing", &script));
    cases
}

pub fn sn65dsi83() -> Vec<Case> {
    // The guest's own steps drive the pins, as they keep time better than the shell.
    let read = by_hand("get 0x2d 0x0d");
    let reset = format!(
        "set drive +bridge_vdd, set drive +bridge_en
        early = {read}
        sleep 10
        later = {read}
        set drive -bridge_en, sleep 9, set drive +bridge_en, sleep 10
        short = {read}"
    );
    let reset = bare(
        Chip::SN65DSI83,
        Board::new(XW04),
        "10 ms in reset and 10 after",
        &reset,
    )
    .check(|outcome| {
        let reads = ["early", "later", "short"].map(|key| outcome.text(key));
        assert_eq!(reads, ["silent", "0x00", "silent"]);
    });

    // Each starts a running chip again, well or badly, and says whether it then works.
    let pll = "put 0x2d 0x0d 0; put 0x2d 0x0d 1; usleep 3000";
    let go = "put 0x2d 0x09 1";
    let hasty = "put 0x2d 0x0d 0; i2ctransfer -f -y $bus w2@0x2d 0x0d 1 w2@0x2d 0x09 1";
    let restarts = [
        ("well", format!("{pll}; {go}; usleep 10000"), true),
        ("no-soft-reset", format!("{pll}; usleep 10000"), false),
        (
            "no-pll",
            format!("put 0x2d 0x0d 0; {go}; usleep 10000"),
            false,
        ),
        ("pll-not-locked", format!("{hasty}; usleep 10000"), false),
        (
            "set-too-late",
            format!("{pll}; {go}; put 0x2d 0x11 0; usleep 10000"),
            false,
        ),
        ("video-too-soon", format!("{pll}; {go}"), false),
        (
            "lanes-not-idle",
            format!("drive +source; {pll}; {go}; usleep 10000"),
            false,
        ),
        ("well-again", format!("{pll}; {go}; usleep 10000"), true),
        (
            "wrong-width",
            format!("put 0x2d 0x20 1; {pll}; {go}; usleep 10000"),
            false,
        ),
    ];
    let mut script = "modprobe i2c-dev, modprobe CHIP, LOAD, on, expect video\n".to_owned();
    for (name, steps, works) in &restarts {
        let restart = by_hand(&format!(
            "drive -source; {steps}; drive +source; get 0x2d 0xe5"
        ));
        let level = if *works { "" } else { "!" };
        script += &format!("{name} = {restart}\nexpect {level}stream\n");
    }
    // Its driver looks for errors once a second, and then starts the whole pipe again.
    script += "await lit, off";
    let board = Board::new(XW04);
    let order = case(
        Peer,
        Chip::SN65DSI83,
        board,
        "the order of its start",
        &script,
    );
    let order = order
        .needs(Feature::Sn65dsi83Recovery)
        .check(move |outcome| {
            for (name, _, works) in &restarts {
                assert_eq!(
                    outcome.text(name),
                    if *works { "0x00" } else { "0x80" },
                    "{name}"
                );
            }
            let resets = outcome
                .log
                .iter()
                .filter(|message| message.line.contains("reset the pipe"));
            assert_eq!(resets.count(), 1);
        });
    vec![reset, order]
}
