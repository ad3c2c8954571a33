// SPDX-License-Identifier: GPL-2.0

//! What needs the debug kernel: failing allocations, and showing that the checkers are heeded.

use auo_qemu::*;

/// The virtual panel's deliberate defects each show in the harness's verdict.
pub fn defects_are_noticed() {
    let defect =
        |name: &str, value: u32| format!("write /sys/kernel/debug/virtual-panel/{name} {value}");
    let script = [
        defect("leak", 2),
        defect("use-after-free", 1),
        defect("warning", 1),
        "leaks".into(),
        defect("hang", 1),
    ];
    let boot = Machine::new("defects", Kernel::Debug)
        .boot(&[Board::new(EW01).case("defects", script.join("\n"))]);

    let verdict = boot.unwrap().check_health().unwrap_err().to_string();
    let (faults, _log) = verdict.split_once("--- the kernel's log").unwrap();
    for report in [
        "BUG: KASAN: slab-use-after-free",
        "WARNING: ",
        "kmemleak reported: unreferenced object",
        "leak+",
        "blocked for more than",
        "stopped early",
    ] {
        assert!(faults.contains(report), "no {report:?} in {faults}");
    }
}

pub fn a_guest_that_never_ends_is_noticed() {
    let case = Board::new(EW01).case("spinning", "sh while :; do :; done");
    let result = Machine::new("spinning", Kernel::Debug)
        .patience(2)
        .boot(&[case]);
    let error = result.err().expect("it ended").to_string();
    assert!(
        error.contains("the guest hung") && error.contains("guest: case 0"),
        "{error}"
    );
}

fn allocation_sweep(model: &'static str, unbind: &str, rebind: &str) -> Case {
    let script = format!(
        "
        load, {unbind}
        probe = sweep allocations try bind panel | try unbind panel, expect !vdd !vled !edid_vdd !touch_vdd
        {rebind}, on, off, sleep 270
        modes = sweep allocations try modes | modes
        await !vdd
        modeset = sweep allocations try on, try off | off, sleep 270, expect !vdd !vled, on, expect lit, off
        after = modes
        "
    );

    // Whatever could not allocate may say so. The checkers' reports still count.
    Board::new(model)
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
        })
}

pub fn allocation_faults_lvds() -> Vec<Case> {
    vec![allocation_sweep(
        XW04,
        "unbind display, unbind panel",
        "bind panel, bind display",
    )]
}

pub fn allocation_faults_edp() -> Vec<Case> {
    vec![allocation_sweep(
        HAB01,
        "unbind panel",
        "unbind display, bind display",
    )]
}
