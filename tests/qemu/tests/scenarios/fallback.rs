// SPDX-License-Identifier: GPL-2.0

//! A node that is also compatible with `panel-lvds`, with both modules there.

use auo_qemu::*;

const WHO: &str = "sh basename $(readlink $PANEL/driver)";

fn board() -> Board {
    let compatible = format!("compatible = \"auo,{EW01}\", \"panel-lvds\";");
    Board::new(EW01).panel(&(compatible + &peers::lvds_properties(EW01)))
}

/// `driver` has the device after `steps`, and lights it.
fn goes_to(driver: &'static str, name: &str, board: Board, steps: &str) -> Case {
    board
        .case(name, format!("{steps}\ndriver = {WHO}\non, expect lit"))
        .check(move |outcome| assert_eq!(outcome.text("driver"), driver))
}

pub fn who_gets_the_device() -> Vec<Case> {
    let late = |label| board().node(label, "late;");
    let softdep = "sh modprobe -C /etc/panel-auo.conf panel-lvds";
    let boards = "/sys/bus/platform/drivers/virtual-board";
    let replug = format!(
        "read $HARDWARE/await-probes, unbind backlight, write {boards}/unbind $BOARD
         modprobe -a panel-auo panel-lvds, write {boards}/bind $BOARD, read $HARDWARE/await-display"
    );
    let conf = std::fs::read(top().join("packaging/modprobe.conf")).unwrap();
    let ports = board().panel(
        "/delete-node/ port;
         ports { port { panel_ports_in: endpoint { remote-endpoint = <&display_out>; }; }; };",
    );

    vec![
        goes_to(
            "panel-auo",
            "ours first",
            board(),
            "load, modprobe panel-lvds",
        ),
        goes_to("panel-auo", "theirs, with our softdep", board(), softdep)
            .file("/etc/panel-auo.conf", conf),
        goes_to(
            "panel-auo",
            "theirs first, and the supply late",
            late("vdd"),
            "modprobe panel-lvds, load, set arrived 1, bind vdd, sleep 100",
        ),
        goes_to(
            "panel-auo",
            "ours waits for a bus that theirs does not need",
            late("ddc"),
            "load, modprobe panel-lvds, expect !bound, set arrived 1, bind ddc, sleep 100",
        ),
        goes_to(
            "panel-auo",
            "theirs first, and then rebound",
            board(),
            "modprobe panel-lvds, load, unbind display, unbind panel, bind panel, bind display",
        )
        .logs("was bound before its own driver was loaded")
        .may_log(&crate::SKIPPING),
        goes_to("panel-auo", "the device comes last", board(), &replug),
        goes_to("panel-lvds", "theirs alone", board(), "modprobe panel-lvds").of_a_peer(),
        goes_to(
            "panel-lvds",
            "theirs after ours has gone",
            board(),
            "load, unbind display, unload, modprobe panel-lvds, bind display",
        )
        .of_a_peer(),
        goes_to(
            "panel-lvds",
            "the user's own override",
            board(),
            "write $PANEL/driver_override panel-lvds, load, modprobe panel-lvds",
        )
        .of_a_peer(),
        goes_to(
            "panel-auo",
            "a ports node",
            ports.node("display_out", "remote-endpoint = <&panel_ports_in>;"),
            "load",
        ),
    ]
}
