// SPDX-License-Identifier: GPL-2.0

//! `auo-panel doctor` in the guest, on each cause that it can name and on the fixes that it gives.

mod imx8mp;
mod modules;

use crate::{firmware::LIT, SKIPPING};
use auo_qemu::*;
use serde_json::Value;

/// The guest's tree has the boards of all cases, so each names its own.
const DOCTOR: &str = "auo-panel doctor --json /$BOARD; echo $?";
/// Runs the command in the last line of its report, which is the fix.
const APPLY: &str = "sh auo-panel doctor /$BOARD | tail -n 1 | cut -d '`' -f 2 | sh";
const BACKLIGHT: &str = "/sys/class/backlight/$BOARD:backlight";

pub fn schedule(suite: &mut Suite) {
    let picture: Group = ("doctor::picture", || {
        with_command(Kernel::Stock, [lit(), warnings(), pictures(), overrides()])
    });
    // The kernel's log outlives a case, and the last makes the kernel demand signatures for good.
    let driver: Group = ("doctor::driver", || {
        with_command(Kernel::Stock, [bindings(), modules::all()])
    });

    let mode: Group = ("doctor::mode", || {
        let board = Board::new(HAN02).with_console();
        let case = dark(
            board,
            "video= sets another size",
            "load, await lit",
            "wrong-mode",
            "1024x768",
        );
        with_command(
            Kernel::Stock,
            [vec![case.of_a_peer().needs(Feature::Desktop)]],
        )
    });

    let forced = Machine::new("doctor-mode", Kernel::Stock).options("video=eDP-1:1024x768@60");
    suite.boot(forced, vec![mode]);
    suite.boot(Machine::new("doctor-picture", Kernel::Stock), vec![picture]);
    suite.boot(Machine::new("doctor-driver", Kernel::Stock), vec![driver]);
    suite.function_on(
        Kernel::Imx8mp,
        "doctor::imx8mp::nomodeset_is_named",
        imx8mp::nomodeset_is_named,
    );
    suite.function_on(
        Kernel::Imx8mp,
        "doctor::imx8mp::a_small_cma_and_an_unnamed_pin_state_are_named",
        imx8mp::a_small_cma_and_an_unnamed_pin_state_are_named,
    );
}

/// Each case brings the command, as a filter may leave only one.
fn with_command(kernel: Kernel, groups: impl IntoIterator<Item = Vec<Case>>) -> Vec<Case> {
    let command = kernel.folders().unwrap().1.join("auo-panel");
    // A run of other scenarios need not have built it.
    let command = std::fs::read(command).unwrap_or_default();
    let cases = groups.into_iter().flatten();
    cases
        .map(|case| case.file("/bin/auo-panel", command.clone()))
        .collect()
}

fn script(steps: &str) -> String {
    format!("sh chmod +x /bin/auo-panel\n{steps}")
        .replace("DOCTOR", &format!("report = sh {DOCTOR}"))
}

/// The report, and the exit status.
fn report(outcome: &Outcome) -> (Value, u8) {
    let text = outcome.text("report");
    let (json, status) = text.rsplit_once('\n').unwrap();
    (serde_json::from_str(json).unwrap(), status.parse().unwrap())
}

/// After `steps`, the doctor gives `cause`, and has `words` in its problem or its fix.
fn dark(board: Board, name: &str, steps: &str, cause: &'static str, words: &'static str) -> Case {
    let steps = if steps.contains("DOCTOR") {
        script(steps)
    } else {
        script(&format!("{steps}\nDOCTOR"))
    };
    board.case(name, steps).check(move |outcome| {
        let (report, status) = report(outcome);
        let found = &report["panels"][0]["cause"];
        assert!(
            found["name"] == cause && found.to_string().contains(words),
            "{report}"
        );
        assert_eq!(status, 1);
    })
}

/// After `steps` and the doctor, applies its fix and expects a picture.
fn cured(steps: &str) -> String {
    format!("{steps}\nDOCTOR\n{APPLY}\non, expect lit")
}

/// After the kernel's `module` has taken the panel, puts the doctor's line into modprobe's
/// configuration. The modules are then loaded anew, as after a reboot.
fn cured_by_softdep(module: &str) -> String {
    format!(
        "modprobe {module}, load, sleep 3000
         DOCTOR
         sh auo-panel doctor /$BOARD | tail -n 1 | cut -d '`' -f 2 >/tmp/fix.conf
         unbind display, unload, modprobe -r {module}
         sleep 1000, modprobe -C /tmp/fix.conf {module}, try bind display
         status, on, expect lit"
    )
}

fn lit() -> Vec<Case> {
    let steps = "load, on, expect lit, mark before\nDOCTOR\nmark after\ntext = sh auo-panel doctor /$BOARD\ncopy = sh auo-panel doctor /$BOARD | auo-panel edid -";
    let lit = |model: &'static str| {
        Board::new(model)
            .case("lit", script(steps))
            .check(move |outcome| {
                let (report, status) = report(outcome);
                let panel = &report["panels"][0];
                assert_eq!((status, &panel["cause"]), (0, &Value::Null), "{report}");
                assert_eq!(panel["steps"].as_array().unwrap().len(), 10);
                assert_eq!(panel["steps"][9]["seen"], "has the brightness 45 of 95");
                assert_eq!(report["unread"], serde_json::json!([]));
                let version = |key| report["facts"][key][0].as_str().unwrap().split(' ').nth(1);
                assert_eq!(version("module"), version("command"));

                // It has touched no line, and has not made the driver read the EDID again.
                let trace = outcome.trace();
                let during = trace.first("@before")..trace.first("@after");
                for line in ["vdd", "pwm", "bl_en", "video", "@eeprom-read"] {
                    assert!(
                        !trace.rises(line).iter().any(|at| during.contains(at)),
                        "{line}"
                    );
                }
                let text = outcome.text("text");
                assert!(
                    text.contains("EDID match") && text.contains("\nlit: "),
                    "{text}"
                );
                assert!(outcome.text("copy").contains(model));
            })
    };

    let user = format!(
        "sh mkdir -p /etc; echo user:x:1000:1000::/:/bin/sh >/etc/passwd
         write /proc/sys/kernel/dmesg_restrict 1
         load, on, expect lit
         report = sh su user -c '{DOCTOR}'"
    );
    let user = Board::new(XW04)
        .case("without root", script(&user))
        .check(|outcome| {
            let (report, status) = report(outcome);
            assert_eq!(status, 2, "{report}");
            for file in ["/dev/kmsg", "/status", "/devices_deferred"] {
                let missed = format!("{file}: only root can read it");
                assert!(report["unread"].to_string().contains(&missed), "{report}");
            }
        });
    let splash = Board::new(EW01)
        .knob("firmware-on", LIT)
        .case(
            "firmware's picture",
            script("load, modes\nDOCTOR\nexpect lit, on"),
        )
        .check(|outcome| {
            let (report, status) = report(outcome);
            let is_named = report
                .to_string()
                .contains("firmware's picture is still lit");
            assert!(status == 0 && is_named, "{report}");
        });
    vec![lit(XW04), lit(HAB01), user, splash]
}

/// On a kernel without debugfs, it never says that the panel is lit, and says why it cannot know.
pub fn without_debugfs() -> Vec<Case> {
    let lit = Board::new(XW04)
        .case("lit", script("load, on, expect lit\nDOCTOR"))
        .check(|outcome| {
            let (report, status) = report(outcome);
            let cause = &report["panels"][0]["cause"];
            assert!(status == 2 && cause["name"] == "unknown", "{report}");
            assert!(
                cause["fix"].to_string().contains("CONFIG_DEBUG_FS"),
                "{report}"
            );
            let unread = report["unread"].to_string();
            assert!(
                unread.contains("/status: this kernel has no debugfs"),
                "{report}"
            );
        });
    let steps = format!("load, on, write {BACKLIGHT}/brightness 0");
    let dimmed = dark(
        Board::new(EW01),
        "brightness 0",
        &steps,
        "brightness",
        "echo 95",
    );
    with_command(Kernel::Bare, [vec![lit, dimmed]])
}

/// Symptoms of a panel that is lit.
fn warnings() -> Vec<Case> {
    let warns = |board: Board, name, words: &'static str| {
        board
            .case(name, script("load, on\nDOCTOR"))
            .check(move |outcome| {
                let (report, status) = report(outcome);
                let warnings = report["panels"][0]["warnings"].to_string();
                assert!(status == 0 && warnings.contains(words), "{report}");
            })
    };
    let mut corrupt = edid::datasheet(XW04);
    corrupt[127] ^= 1;
    let fast_pwm = Board::new(HAN02).node("backlight", "pwms = <&pwm 0 40000 0>;");
    let no_hpd = Board::new(HAN02).without_aux_bus().without("hpd-gpios");

    vec![
        warns(
            Board::new(XW04).panel("data-mapping = \"vesa-24\";"),
            "wrong colours",
            "jeida-18",
        )
        .logs("data-mapping: expected"),
        warns(fast_pwm, "flicker", "allows 200 to 10000 Hz"),
        warns(
            Board::new(EW01).eeprom_on_vdd(),
            "a late first picture",
            "pin 4 is tied to VDD",
        ),
        warns(
            Board::new(XW04).without("backlight-supply"),
            "the LED supply is not named",
            "backlight-supply",
        )
        .of_a_peer(),
        warns(no_hpd, "slow power-ups", "add hpd-gpios"),
        warns(Board::new(XW04).edid(corrupt), "a corrupt EDID", "pull-ups").logs("EDID corrupt"),
        warns(
            Board::new(XW04).edid(edid::datasheet(EW01)),
            "another panel",
            "correct the compatible",
        )
        .logs("EDID mismatch"),
        warns(
            Board::new(EW01).knob("unplugged", 1),
            "no LVDS cable",
            "check the cable",
        )
        .logs("EDID absent"),
    ]
}

fn bindings() -> Vec<Case> {
    let ew01 = || Board::new(EW01);
    let known = edid::patched(edid::datasheet(HAN02), &[(10, &[0x5c, 0x12])]);
    let generic = Board::new(HAN02)
        .edid(known)
        .panel(r#"compatible = "auo,b133han02.3", "edp-panel";"#);
    let fallback =
        format!("compatible = \"auo,{EW01}\", \"panel-lvds\";") + &peers::lvds_properties(EW01);

    vec![
        dark(
            ew01().panel("status = \"disabled\";"),
            "a disabled node",
            "load",
            "no-panel",
            "is disabled",
        ),
        dark(
            ew01().panel(&fallback),
            "another driver",
            &cured_by_softdep("panel-lvds"),
            "other-driver",
            "softdep panel-lvds",
        )
        .of_a_peer(),
        dark(
            generic,
            "panel-edp came first",
            &cured_by_softdep("panel-edp"),
            "other-driver",
            "softdep panel-edp pre",
        )
        .of_a_peer(),
        dark(
            ew01().panel("enable-gpios = <&gpio LINE_BL_EN 0>;"),
            "one pin has two users",
            "try load",
            "tree",
            "enable-gpios of /",
        )
        .of_a_peer(),
        dark(
            ew01().node("vdd", "late;"),
            "a late regulator",
            "load",
            "deferred",
            "/vdd",
        ),
        dark(
            ew01().node("pwm", "late;"),
            "a backlight without its PWM",
            "load",
            "deferred",
            "/pwm",
        ),
        dark(
            Board::new(HAN02).bridged(),
            "an AUX bus without its driver",
            &cured("load"),
            "no-driver",
            "@2c has no driver",
        ),
        dark(
            Board::new(HAN02).bridged().node("bridge", "reg = <0x2d>;"),
            "a bridge with another address",
            "modprobe ti-sn65dsi86, load, sleep 3000",
            "probe-failed",
            "its address",
        )
        .of_a_peer(),
        dark(
            ew01().edid(edid::datasheet(XW04)),
            "the strict policy",
            "load edid_policy=strict\nDOCTOR\nunload, load edid_policy=warn, on, expect lit",
            "edid",
            "edid_policy=warn",
        )
        .logs("not binding")
        .may_log(&["EDID mismatch"]),
        dark(
            ew01(),
            "unbound",
            &format!(
                "load, unbind display, unbind panel\nDOCTOR\n{APPLY}\nbind display, on, expect lit"
            ),
            "unbound",
            "drivers_probe",
        ),
    ]
}

fn pictures() -> Vec<Case> {
    let ew01 = || Board::new(EW01);
    let one_way = ew01().node("display_out", "/delete-property/ remote-endpoint;");
    let zeros = "/delete-property/ num-interpolated-steps;
        brightness-levels = <0 0 10 30 60 100>; default-brightness-level = <1>;";
    // Both of its timings get a back porch of 368 pixels, and the SN65DSI86 takes 255.
    let blanking: &[u8] = &[0x90, 0x71];
    let wide = edid::patched(edid::datasheet(HAN02), &[(57, blanking), (75, blanking)]);
    let wide = Board::new(HAN02).edid(wide).bridged();
    let unplugged = Board::new(HAN02).knob("unplugged", 1);
    let blind = Board::new(HAN02).knob("unplugged", 1).panel("no-hpd;");
    let untrainable = Board::new(HAN02).knob("untrainable", 1);
    let force_off = "load, modes, close\nsh echo off >$(echo /sys/class/drm/card*-LVDS-*/status)";
    let set = |file: &str, value: u8| format!("load, on, write {BACKLIGHT}/{file} {value}");

    vec![
        dark(
            one_way,
            "a one-way link",
            "load",
            "tree",
            "does not name the panel",
        )
        .may_log(&["probe with driver"]),
        dark(
            ew01().bridged(),
            "no driver for the bridge",
            &cured("load"),
            "no-connector",
            "has no driver",
        ),
        dark(
            nameless(),
            "no EDID and no model",
            "load, modes",
            "edid",
            "name the model",
        )
        .logs("names no model"),
        dark(
            wide,
            "a porch that the bridge refuses",
            "modprobe ti-sn65dsi86, load, try modes",
            "no-mode",
            "panel-timing",
        ),
        dark(
            ew01(),
            "nobody has asked",
            "load, read $HARDWARE/await-display",
            "no-modeset",
            "modetest",
        ),
        dark(
            ew01(),
            "no mode is set",
            "load, modes",
            "no-modeset",
            "has a mode set",
        ),
        dark(
            unplugged,
            "no eDP cable",
            "load, on",
            "no-hpd",
            "check the cable",
        )
        .may_log(&["no HPD from the panel"])
        .may_log(&SKIPPING)
        .violates(&["T3"]),
        dark(
            blind,
            "no eDP cable, and no-hpd",
            "load, try on",
            "no-answer",
            "its AUX pair",
        )
        .of_a_peer(),
        dark(
            untrainable,
            "a link that does not train",
            "load, try on",
            "untrained",
            "both lanes",
        )
        .of_a_peer(),
        dark(
            ew01(),
            "a connector that is forced off",
            &cured(force_off),
            "forced-off",
            "echo detect",
        ),
        dark(
            ew01(),
            "a reloaded module",
            "load, on, off, unload, load, try on\nDOCTOR\nunbind display, bind display, on, expect lit",
            "stale-panel",
            "bind the display driver",
        )
        .of_a_peer(),
        dark(
            ew01(),
            "brightness 0",
            &cured(&set("brightness", 0)),
            "brightness",
            "echo 95",
        ),
        dark(
            ew01().node("backlight", zeros),
            "a level of 0 that is not the first",
            &cured("load, on"),
            "brightness",
            "brightness 1 of 5, but its PWM",
        ),
        dark(
            ew01(),
            "bl_power",
            &cured(&set("bl_power", 4)),
            "backlight-off",
            "echo 0",
        ),
    ]
}

/// `drm.edid_firmware` is set, and not to the panel's good.
fn overrides() -> Vec<Case> {
    let with = |entry: &str| {
        let file = "/sys/module/drm/parameters/edid_firmware";
        format!("write {file} {entry}, load, try modes, try on\nDOCTOR\nsh printf '\\0' >{file}")
    };
    let television = dark(
        Board::new(XW04),
        "an override that was meant for HDMI",
        &with("tv.bin"),
        "wrong-mode",
        "correct drm.edid_firmware=tv.bin,",
    );
    let missing = dark(
        nameless(),
        "an override whose file is missing",
        &with("LVDS-1:edid/gone.bin"),
        "edid",
        r#"gone.bin\" failed"#,
    );
    let television = television.file("/lib/firmware/tv.bin", edid::datasheet("television"));
    vec![television.of_a_peer(), missing.of_a_peer()]
}

fn nameless() -> Board {
    let generic = Board::new(EW01).panel("compatible = \"auo,b133-lvds\";");
    generic.edid(vec![0xff; 128])
}
