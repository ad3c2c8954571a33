// SPDX-License-Identifier: GPL-2.0

//! The doctor on QEMU's i.MX8MP, which has a real pin controller, PWM and display driver.

use auo_qemu::*;
use serde_json::Value;
use std::fs;

/// The guest's first process. It loads the board's drivers as udev would, and sends the doctor's
/// report down the UART for records.
const INIT: &str = "
    export PATH=/bin
    /bin/busybox --install -s /bin
    mount -t devtmpfs dev /dev; mount -t proc proc /proc; mount -t sysfs sys /sys
    mount -t debugfs debug /sys/kernel/debug
    modprobe -ab fixed governor_userspace imx-bus imx8mp-interconnect i2c-imx pwm-imx27 pwm_bl \
        fsl-ldb imx-lcdif panel-auo
    sleep 5
    chmod +x /bin/auo-panel
    stty -F /dev/ttymxc2 raw -echo clocal
    auo-panel doctor --json >/dev/ttymxc2
    echo '<6>guest: halt' >/dev/kmsg
    read -r _
";

/// What the doctor says of the panel, after a boot with these further `options`.
fn examine(name: &str, board: Board, options: &str) -> Value {
    let case = imx8mp::case(board).unwrap().file("/examine", INIT.into());
    let options = format!("{options} rdinit=/bin/sh -- /examine");
    // The rig finds none of its own records, and so gives an error in any case.
    let boot = Machine::new(name, Kernel::Imx8mp)
        .options(&options)
        .boot(&[case]);

    let built = Kernel::Imx8mp.folders().unwrap().1;
    let records = fs::read(built.join("runs").join(name).join("records")).unwrap();
    let report: Value = serde_json::from_slice(&records)
        .unwrap_or_else(|error| panic!("no report: {error}; {:?}", boot.err()));
    report["panels"][0].clone()
}

pub fn nomodeset_is_named() {
    let panel = examine("doctor-nomodeset", Board::new(XW04), "nomodeset");
    assert_eq!(panel["cause"]["name"], "nomodeset", "{panel}");
    assert!(!panel["warnings"].to_string().contains("pad"), "{panel}");
}

/// These two faults share a boot, as one is the cause and the other a warning.
pub fn a_small_cma_and_an_unnamed_pin_state_are_named() {
    let pwm = "/soc@0/bus@30400000/pwm@30670000";
    let board = Board::new(XW04).forgetting(pwm, "pinctrl-names");
    let panel = examine(
        "doctor-cma",
        board,
        "cma=4M drm_kms_helper.fbdev_emulation=1",
    );

    let cause = panel["cause"].to_string();
    assert!(
        cause.contains("change cma=4M to") && cause.contains("fbdev"),
        "{panel}"
    );
    let warning = format!("has not given {pwm} the pads in its pinctrl-0");
    assert!(panel["warnings"].to_string().contains(&warning), "{panel}");
}
