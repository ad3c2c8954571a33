// SPDX-License-Identifier: GPL-2.0

//! What needs the debug kernel: failing allocations, and showing that the checkers are heeded.

use auo_qemu::*;

fn failure(defect: &str, value: u32) -> String {
    let script = format!("write /sys/kernel/debug/virtual-panel/{defect} {value}");
    let result = Machine::new(defect)
        .kernel(Kernel::Debug)
        .try_test([Board::new(EW01).case(defect, script)]);
    result.expect_err("the defect went unnoticed").to_string()
}

#[test]
fn a_use_after_free_is_noticed() {
    assert!(failure("use-after-free", 1).contains("BUG: KASAN: slab-use-after-free"));
}

#[test]
fn a_leak_is_noticed() {
    let report = failure("leak", 8);
    assert!(
        report.contains("kmemleak reported") && report.contains("(size 256)"),
        "{report}"
    );
}

#[test]
fn a_hang_is_noticed() {
    assert!(failure("hang", 1).contains("blocked for more than"));
}

#[test]
fn a_warning_is_noticed() {
    assert!(failure("warning", 1).contains("deliberate warning"));
}

#[test]
fn a_guest_that_never_ends_is_noticed() {
    let case = Board::new(EW01).case("spinning", "sh while :; do :; done");
    let error = Machine::new("spinning")
        .kernel(Kernel::Debug)
        .timeout(5)
        .try_test([case])
        .unwrap_err();
    assert!(error.to_string().contains("the guest hung"));
}

fn allocation_sweep(model: &'static str, unbind: &str, rebind: &str) {
    let script = format!(
        "
        load, {unbind}
        probe = sweep allocations try bind panel | try unbind panel, expect !vdd !vled !edid_vdd !touch_vdd
        {rebind}, on, off
        modes = sweep allocations try modes | modes
        modeset = sweep allocations try on, try off | off, expect !vdd !vled, on, expect lit, off
        after = modes
        "
    );

    // Whatever could not allocate may say so. The checkers' reports still count.
    let case = Board::new(model)
        .knob("trace-entries", 65536)
        .case("allocations", script)
        .may_log(&[""])
        .check(move |outcome| {
            let points =
                ["probe", "modes", "modeset"].map(|key| outcome.text(key).parse::<u32>().unwrap());
            println!(
                "allocation sweep, {model}: {} points in probe, {} in get_modes, {} in modesets",
                points[0], points[1], points[2]
            );
            assert!(
                points[0] >= 30 && points[1] >= 6 && points[2] >= 6,
                "{points:?}"
            );
            assert_eq!(
                outcome.fields("after").get("edid"),
                edid::hex(&edid::datasheet(model))
            );
        });
    Machine::new(&format!("allocations-{model}"))
        .kernel(Kernel::Debug)
        .test([case]);
}

#[test]
fn allocation_faults_lvds() {
    allocation_sweep(
        XW04,
        "unbind display, unbind panel",
        "bind panel, bind display",
    );
}

#[test]
fn allocation_faults_edp() {
    allocation_sweep(HAB01, "unbind panel", "unbind display, bind display");
}
