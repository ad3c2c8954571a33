// SPDX-License-Identifier: GPL-2.0

//! `make shell` and `make run`.

fn main() -> std::process::ExitCode {
    auo_qemu::request::serve(auo_qemu::visit::make)
}
