// SPDX-License-Identifier: GPL-2.0

//! `doctor` quotes the kernel, and goes by what is set and by what debugfs shows.

mod common;

use std::fs;

use common::system::*;

const CONNECTOR: &str = "sys/class/drm/card0-LVDS-1";
const MODULES: &str = "lib/modules/7.3.0";

#[track_caller]
fn assert_has(text: &str, words: &str) {
    assert!(text.contains(words), "{text}");
}

fn not_loaded() -> System {
    let system = System::new();
    system.device("panel", None);
    system.write(
        &format!("{MODULES}/modules.dep"),
        "updates/panel-auo.ko.xz: kernel/drm_dp_aux_bus.ko.xz\n",
    );
    system
}

/// The panel's video comes from `/lcd0` through `/bridge0`.
fn bridged(driver: Option<&str>) -> System {
    let system = System::showing();
    let ends = [
        "panel/port",
        "bridge0/ports/port@1",
        "bridge0/ports/port@0",
        "lcd0/port",
    ];
    for (port, phandle, other) in [(0, 1, 2), (1, 2, 1), (2, 3, 4), (3, 4, 3)] {
        system.cells(&format!("{}/endpoint/phandle", ends[port]), &[phandle]);
        system.cells(
            &format!("{}/endpoint/remote-endpoint", ends[port]),
            &[other],
        );
    }
    system.cells("bridge0/ports/port@0/reg", &[0]);
    system.cells("bridge0/ports/port@1/reg", &[1]);
    system.write(&format!("{TREE}/bridge0/compatible"), "lvds-encoder\0");
    system.write(&format!("{TREE}/lcd0/compatible"), "made,up\0");
    system.device("bridge0", driver);
    system.device("lcd0", Some("lcd"));
    system
}

/// The panel has the backlight `/light`, on a channel of `/pwm0`.
fn with_pwm() -> System {
    let system = System::showing();
    system.cells("pwm0/phandle", &[1]);
    system.cells("pwm0/#pwm-cells", &[2]);
    system.cells("light/phandle", &[2]);
    system.cells("light/pwms", &[1, 1, 1_000_000]);
    system.cells("light/default-brightness-level", &[1]);
    system.cells("panel/backlight", &[2]);
    system.write(&format!("{TREE}/light/compatible"), "pwm-backlight\0");
    system.write(&format!("{TREE}/pwm0/compatible"), "made,up\0");
    system.device("light", Some("pwm-backlight"));
    system.device("pwm0", Some("pwm"));

    let folder = "sys/class/backlight/light";
    system.link(
        &format!("{folder}/device/of_node"),
        &format!("/{TREE}/light"),
    );
    for (file, text) in [
        ("brightness", "1"),
        ("max_brightness", "9"),
        ("bl_power", "0"),
    ] {
        system.write(&format!("{folder}/{file}"), text);
    }
    system
}

#[test]
fn a_refusal_is_quoted_whatever_its_words() {
    let system = not_loaded();
    for refusal in [
        "panel_auo: gravel in the gearbox",
        "module panel_auo: too purple on Tuesdays",
        "quarantine for /lib/modules/7.3.0/updates/panel-auo.ko.xz",
        "drm_dp_aux_bus: out of marmalade",
        "Gatekeeper: this module smells of fish",
        "Invalid architecture in ELF header: 62",
    ] {
        system.errors(&[refusal, "mmc0: never released the inhibit bit"]);
        let cause = system.assert_dark("refused");
        assert_has(&cause, refusal);
        assert!(
            !cause.contains("mmc0") && !cause.contains("`modprobe"),
            "{cause}"
        );
    }
}

#[test]
fn what_is_no_refusal_of_ours_is_not_taken_for_one() {
    let system = not_loaded();
    for log in [
        &["panel_auo: loading out-of-tree module taints kernel."][..],
        &["Kernel command line: panel_auo.edid_policy=ignore"],
        &["zfs: Unknown symbol x (err -2)", "module zfs: too purple"],
        &[
            "Module zfs is blacklisted",
            "missing module BTF, cannot register kfuncs",
        ],
        &["Initramfs unpacking failed: invalid magic at start of compressed archive"],
        &[
            "panel_auo: gravel in the gearbox",
            "panel-auo panel: EDID corrupt",
        ],
    ] {
        system.errors(log);
        system.assert_dark("not-loaded");
    }
}

#[test]
fn a_setting_that_keeps_the_module_out_is_named() {
    for (file, text, name) in [
        (
            "proc/cmdline",
            "module_blacklist=zfs,panel_auo",
            "blacklisted",
        ),
        (
            "proc/cmdline",
            "rd.driver.blacklist=panel-auo",
            "blacklisted",
        ),
        (
            "run/modprobe.d/a.conf",
            "install panel-auo /bin/false",
            "blacklisted",
        ),
        ("proc/sys/kernel/modules_disabled", "1", "refused"),
        (
            "etc/modprobe.d/a.conf",
            "# blacklist panel-auo",
            "not-loaded",
        ),
        (
            "proc/cmdline",
            "quiet -- module_blacklist=panel_auo",
            "not-loaded",
        ),
    ] {
        let system = not_loaded();
        system.write(file, text);
        system.assert_dark(name);
    }

    let system = not_loaded();
    system.write("etc/modprobe.d/a.conf", "options panel-auo edp_linger=7");
    system.errors(&["panel_auo: `7' invalid for parameter `edp_linger'"]);
    assert_has(&system.assert_dark("refused"), "/etc/modprobe.d/a.conf has");
}

#[test]
fn modprobe_is_advised_for_a_bridge_only_if_it_can_work() {
    let system = bridged(None);
    fs::remove_dir_all(system.place(CONNECTOR)).unwrap();
    // Its module is looked up by the compatible behind this link.
    fs::remove_file(system.place("sys/bus/platform/devices/bridge0/of_node")).unwrap();
    let node = system.place(&format!("{TREE}/bridge0"));
    system.link(
        "sys/bus/platform/devices/bridge0/of_node",
        node.to_str().unwrap(),
    );
    system.write(
        &format!("{MODULES}/modules.alias"),
        "alias of:N*T*Clvds-encoder lvds_codec\n",
    );
    assert_has(&system.assert_dark("no-connector"), "`modprobe lvds_codec`");

    system.errors(&["lvds_codec: gravel in the gearbox"]);
    let cause = system.assert_dark("no-connector");
    assert!(
        cause.contains("gravel") && !cause.contains("`modprobe"),
        "{cause}"
    );

    // Firmware's framebuffer has a connector too, which is not the panel's.
    system.write("proc/cmdline", "nomodeset");
    system.write("sys/class/drm/card1-Unknown-1/enabled", "enabled");
    system.link("sys/class/drm/card1/device/driver", "../simple-framebuffer");
    system.assert_dark("nomodeset");
    assert_has(&system.doctor(&[]).stdout, "\nno picture from Linux: ");
}

#[test]
fn each_stop_quotes_its_own_devices() {
    let system = bridged(Some("codec"));
    system.write(STATUS, "power: prepared\n");
    system.errors(&[
        "codec bridge0: failed to attach dsi to host: -517",
        "pinctrl iomux: pin 7 is taken; cannot claim for lcd0",
        "codec bridge0: gravel in the gearbox",
        "codec bridge01: another's trouble",
    ]);
    let cause = system.assert_dark("not-enabled");
    let quotes = r#""pinctrl iomux: pin 7 is taken; cannot claim for lcd0", then "codec bridge0: gravel in the gearbox""#;
    assert_has(&cause, &format!("the kernel said {quotes}\n"));
}

#[test]
fn a_failed_probe_is_told_from_an_unbinding() {
    let system = not_loaded();
    system.write("sys/bus/platform/drivers/panel-auo/uevent", "");
    system.write("dev/kmsg", "3,1,9,-;OF: too purple\n3,2,99,-;panel-auo panel: probe with driver panel-auo failed with error -22\n");
    assert_has(
        &system.assert_dark("probe-failed"),
        "too purple\", then \"panel-auo",
    );
    system.write(
        "dev/kmsg",
        "4,1,9,-;panel-auo panel: unbind the display driver first\n",
    );
    assert_has(&system.assert_dark("unbound"), "drivers_probe");
    system.write("sys/bus/platform/devices/panel/driver_override", "none\n");
    assert!(!system.assert_dark("unbound").contains("drivers_probe"));
}

#[test]
fn a_deferral_that_succeeded_is_no_error() {
    let system = bridged(Some("codec"));
    let started = "[drm] Initialized lcd 1.0.0 for lcd0 on minor 0";
    for (log, status) in [
        (
            &["codec bridge0: failed to attach dsi to host: -517"][..],
            0,
        ),
        (&["codec bridge0: failed to find dsi host", started], 0),
        (&[started, "codec bridge0: failed to lock PLL"], 2),
    ] {
        system.errors(log);
        assert_eq!(system.doctor(&[]).status, status, "{log:?}");
    }
}

#[test]
fn firmwares_picture_is_not_called_dark() {
    let system = System::showing();
    system.write(&format!("{CONNECTOR}/enabled"), "disabled");
    for (power, status) in [("lit", 0), ("held", 2), ("off", 1)] {
        system.write(STATUS, format!("power: {power}\n"));
        assert_eq!(system.doctor(&[]).status, status, "{power}");
    }
}

#[test]
fn only_what_is_set_for_this_connector_is_to_be_removed() {
    let system = System::showing();
    system.write(&format!("{CONNECTOR}/modes"), "");
    let edids = "sys/module/drm/parameters/edid_firmware";
    system.write(edids, "HDMI-A-1:tv.bin\n");
    system.write("proc/cmdline", "video=HDMI-A-1:d");
    assert!(!system.assert_dark("no-mode").contains("remove"));
    system.write(edids, "LVDS:own.bin,all.bin\n");
    assert_has(
        &system.assert_dark("no-mode"),
        "correct drm.edid_firmware=LVDS:own.bin,",
    );

    system.write("sys/kernel/debug/dri/0/LVDS-1/force", "off");
    assert!(!system.assert_dark("forced-off").contains("remove"));
    system.write("proc/cmdline", "video=LVDS-1:d");
    assert_has(&system.assert_dark("forced-off"), "remove video=LVDS-1:d");
}

#[test]
fn the_light_goes_by_the_pwms_duty() {
    let system = with_pwm();
    let status = |state: &str| {
        let other = " pwm-0   (fan                 ): requested period: 9 ns duty: 0 ns";
        let dump = format!("0: platform/pwm0, npwm: 2\n{other}\n pwm-1   (light               ): requested{state}\n");
        system.write("sys/kernel/debug/pwm", dump);
        system.doctor(&[]).status
    };
    let old = |duty| {
        status(&format!(
            " enabled period: 1000 ns duty: {duty} ns polarity: normal"
        ))
    };
    let new = |asked, got| {
        status(&format!("\n  requested configuration:  enabled, {asked} polarity\n  actual configuration: {got}"))
    };

    assert_eq!([0, 4, 50, 1000].map(old), [1, 2, 0, 0]);
    assert_eq!(new("0/1000 ns, normal", "read out error: -EOPNOTSUPP"), 1);
    assert_eq!(
        new(
            "500/1000 ns, normal",
            "disabled, 500/1000 ns, normal polarity"
        ),
        1
    );
    assert_eq!(new("500/1000 ns, normal", "0/1000 [+0]"), 1);
    assert_eq!(new("1000/1000 ns, inverse", "0/1000 [+0]"), 0);
    system.cells("light/brightness-levels", &[256, 9, 0]);
    assert_eq!([0, 1000].map(old), [0, 1]);
}

#[test]
fn a_pad_that_the_pwm_does_not_own_leaves_the_light_unjudged() {
    let system = with_pwm();
    let pins = "sys/kernel/debug/pinctrl/iomux/pinmux-pins";
    system.write(pins, "pin 7 (PAD7): (MUX UNCLAIMED) (GPIO UNCLAIMED)\n");
    assert_has(
        &system.doctor(&[]).stdout,
        "warning: the PWM /pwm0 owns no pad",
    );

    system.cells("pads/phandle", &[3]);
    system.cells("pwm0/pinctrl-0", &[3]);
    system.write(&format!("{TREE}/pwm0/pinctrl-names"), "default\0");
    assert_eq!(system.doctor(&[]).status, 2);
    system.write(
        pins,
        "pin 7 (PAD7): pwm0 (GPIO UNCLAIMED) function a group b\n",
    );
    assert_eq!(system.doctor(&[]).status, 0);
}

#[test]
fn another_version_of_the_driver_gets_a_warning() {
    let system = System::showing();
    let warns = || system.doctor(&[]).stdout.contains("and this command has");
    system.write("sys/module/panel_auo/refcnt", "1");
    assert!(warns());
    for (version, differs) in [("9.9.9", true), (env!("CARGO_PKG_VERSION"), false)] {
        system.write("sys/module/panel_auo/version", format!("{version}\n"));
        assert_eq!(warns(), differs);
        assert_has(
            &system.doctor(&[]).stdout,
            &format!("panel-auo {version}\n"),
        );
    }
}

#[test]
fn an_rk3399_needs_linux_6_16_for_aux_bus() {
    let system = System::new();
    fs::remove_dir_all(system.place(&format!("{TREE}/panel"))).unwrap();
    system.write(&format!("{TREE}/edp/compatible"), "rockchip,rk3399-edp\0");
    system.write(
        &format!("{TREE}/edp/aux-bus/panel/compatible"),
        "auo,b133han02.3\0",
    );
    system.cells("edp/ports/port@1/reg", &[1]);
    for (port, phandle) in [("ports/port@1", 1), ("aux-bus/panel/port", 2)] {
        system.cells(&format!("edp/{port}/endpoint/phandle"), &[phandle]);
        system.cells(
            &format!("edp/{port}/endpoint/remote-endpoint"),
            &[3 - phandle],
        );
    }
    system.write("sys/bus/platform/drivers/panel-auo/uevent", "");

    system.assert_dark("no-device");
    for release in ["6.12.76-rockchip64", "6.15+unreleased-arm64", "6.14_1"] {
        system.write("proc/sys/kernel/osrelease", release);
        assert_has(&system.assert_dark("old-kernel"), "from Linux 6.16 on");
    }
}
