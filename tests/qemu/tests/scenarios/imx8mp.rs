// SPDX-License-Identifier: GPL-2.0

//! The worked board `imx8mp-evk`, as `make demo` boots it.

use auo_qemu::{imx8mp::*, Board, Kernel, Machine};

fn boot(name: &str, board: Board) -> anyhow::Result<String> {
    verify(&Machine::new(name, Kernel::Imx8mp).boot(&[case(board)?])?)
}

pub fn the_worked_board_boots() {
    boot(NAME, Board::new(MODEL)).unwrap();
}

pub fn an_inverted_rail_is_noticed() {
    let board = Board::new(MODEL).forgetting("/regulator-panel-vdd", "enable-active-high");
    let error = boot("imx8mp-inverted", board).unwrap_err().to_string();
    assert!(
        error.starts_with("the edges of two pictures were"),
        "{error}"
    );
}
