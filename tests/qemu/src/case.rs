// SPDX-License-Identifier: GPL-2.0

//! Describing a scenario.

use crate::{edid, mistakes::Mistake, Feature, Outcome};

/// A virtual board: one of `dts/virtual`, with changes.
#[derive(Clone)]
pub struct Board {
    pub(crate) model: &'static str,
    pub(crate) edid: Vec<u8>,
    pub(crate) before: String,
    pub(crate) after: String,
    pub(crate) mistake: Option<Mistake>,
    /// Whether its tree keeps its labels, for a user's overlay.
    pub(crate) labelled: bool,
}

impl Board {
    pub fn new(model: &'static str) -> Self {
        Self {
            model,
            edid: edid::datasheet(model),
            before: String::new(),
            after: String::new(),
            mistake: None,
            labelled: false,
        }
    }

    pub fn model(&self) -> &'static str {
        self.model
    }

    /// Replaces the contents of the EEPROM.
    pub fn edid(self, edid: Vec<u8>) -> Self {
        Self { edid, ..self }
    }

    /// Adds `properties` to the node with this label.
    pub fn node(mut self, label: &str, properties: &str) -> Self {
        self.after += &format!("&{label} {{\n{properties}\n}};\n");
        self
    }

    /// Changes the panel's node.
    pub fn panel(self, properties: &str) -> Self {
        self.node("panel", properties)
    }

    /// Removes a property from the panel's node.
    pub fn without(self, property: &str) -> Self {
        self.panel(&format!("/delete-property/ {property};"))
    }

    /// Sets one of the virtual hardware's knobs.
    pub fn knob(self, name: &str, value: impl std::fmt::Display) -> Self {
        self.node("board", &format!("{name} = <({value})>;"))
    }

    /// Makes an eDP panel a platform device.
    pub fn without_aux_bus(mut self) -> Self {
        self.before += "#define NO_AUX_BUS\n";
        self
    }

    /// Ties an LVDS panel's EEPROM to VDD.
    pub fn eeprom_on_vdd(self) -> Self {
        self.without("edid-supply").knob("unwired", "L(EDID_VDD)")
    }

    /// Powers an LVDS panel's EEPROM all the time, which the device tree does not say.
    pub fn pin_4_on(self) -> Self {
        self.without("edid-supply")
            .knob("firmware-on", "L(EDID_VDD)")
    }

    /// Replaces `pwm-backlight` by `led-backlight`, on an LED that keeps the state it is found in.
    /// The script must load `leds-gpio` and `led_bl`.
    pub fn with_led_backlight(self) -> Self {
        let leds = "leds { compatible = \"gpio-leds\";
            led: led { gpios = <&gpio LINE_BL_EN 0>; default-state = \"keep\"; }; };";
        self.node("board", leds)
            .without_pwm("compatible = \"led-backlight\"; leds = <&led>;")
    }

    /// The same with `gpio-backlight`, whose module is `gpio_backlight`.
    pub fn with_gpio_backlight(self) -> Self {
        self.without_pwm("compatible = \"gpio-backlight\"; gpios = <&gpio LINE_BL_EN 0>;")
    }

    /// Has an eDP panel's DPCD control the backlight, and no device of the board's.
    pub fn with_dpcd_backlight(self) -> Self {
        self.without("backlight")
            .node("backlight", "status = \"disabled\";")
            .knob("dpcd-backlight", 1)
            .knob("unwired", "L(PWM)")
    }

    fn without_pwm(self, properties: &str) -> Self {
        let of_pwm = "/delete-property/ pwms; /delete-property/ enable-gpios;
            /delete-property/ brightness-levels; /delete-property/ default-brightness-level;";
        self.node("backlight", of_pwm)
            .node("backlight", properties)
            .knob("unwired", "L(PWM)")
    }

    /// Gives the display driver these of `dts/virtual/manners.h`.
    pub fn manners(self, names: &[&str]) -> Self {
        let names: Vec<String> = names.iter().map(|name| format!("M({name})")).collect();
        self.knob("manners", names.join(" | "))
    }

    /// Makes a case of it.
    pub fn case(self, name: impl Into<String>, script: impl Into<String>) -> Case {
        Case {
            name: format!("{} ({})", name.into(), self.model),
            boards: vec![self],
            script: script.into(),
            files: Vec::new(),
            logs: Vec::new(),
            may_log: Vec::new(),
            violations: Vec::new(),
            may_violate: Vec::new(),
            left_on: Vec::new(),
            check: None,
            peer: false,
            stays_dark: false,
            regulator_cleanup: false,
            skipped: None,
            features: Vec::new(),
        }
    }
}

type Check = Box<dyn Fn(&Outcome) + Send + Sync>;

/// Boards, a script, and what is expected of the run.
///
/// Unless a case says otherwise, it must log no warning or error, pass the judge, and leave every
/// line low once the driver is unloaded.
pub struct Case {
    pub(crate) name: String,
    pub(crate) boards: Vec<Board>,
    pub(crate) script: String,
    pub(crate) files: Vec<(String, Vec<u8>)>,
    pub(crate) logs: Vec<String>,
    pub(crate) may_log: Vec<&'static str>,
    pub(crate) violations: Vec<&'static str>,
    pub(crate) may_violate: Vec<&'static str>,
    pub(crate) left_on: Vec<&'static str>,
    pub(crate) check: Option<Check>,
    pub(crate) peer: bool,
    pub(crate) stays_dark: bool,
    pub(crate) regulator_cleanup: bool,
    pub(crate) skipped: Option<&'static str>,
    /// Features, and whether the kernel must have or lack each.
    pub(crate) features: Vec<(Feature, bool)>,
}

impl Case {
    /// Adds a board, which the script selects with `board 1`.
    pub fn and(mut self, board: Board) -> Self {
        self.boards.push(board);
        self
    }

    /// Puts a file into the guest.
    pub fn file(mut self, path: &str, contents: Vec<u8>) -> Self {
        self.files.push((path.into(), contents));
        self
    }

    /// Expects exactly one warning or error with `text` for each time that this is called.
    pub fn logs(mut self, text: impl Into<String>) -> Self {
        self.logs.push(text.into());
        self
    }

    /// Allows any number of warnings or errors with one of these texts.
    pub fn may_log(mut self, texts: &[&'static str]) -> Self {
        self.may_log.extend(texts);
        self
    }

    /// Expects the judge to find these, for a reason that is not the driver's.
    pub fn violates(mut self, names: &[&'static str]) -> Self {
        self.violations.extend(names);
        self
    }

    /// Allows the judge to find these, for a reason that is not the driver's.
    pub fn may_violate(mut self, names: &[&'static str]) -> Self {
        self.may_violate.extend(names);
        self
    }

    /// Expects these lines to stay high to the end.
    pub fn leaves_on(mut self, lines: &[&'static str]) -> Self {
        self.left_on.extend(lines);
        self
    }

    /// Marks the driver as one of the kernel's, which is held only to what the case expects of it.
    pub fn of_a_peer(self) -> Self {
        Self { peer: true, ..self }
    }

    /// Expects the script to fail at an `expect lit`.
    pub fn stays_dark(self) -> Self {
        Self {
            stays_dark: true,
            ..self
        }
    }

    /// Lets the kernel switch unused regulators off 30 s after boot. For the first case of a boot.
    pub fn with_regulator_cleanup(self) -> Self {
        Self {
            regulator_cleanup: true,
            ..self
        }
    }

    /// Reports the case as skipped, for this reason.
    pub fn skip(self, reason: &'static str) -> Self {
        Self {
            skipped: Some(reason),
            ..self
        }
    }

    /// Reports the case as skipped on a kernel that lacks `feature`.
    pub fn needs(mut self, feature: Feature) -> Self {
        self.features.push((feature, true));
        self
    }

    /// Makes it a case of those kernels alone that lack `feature`.
    pub fn for_want_of(mut self, feature: Feature) -> Self {
        self.features.push((feature, false));
        self
    }

    /// Adds the case's own assertions.
    pub fn check(mut self, check: impl Fn(&Outcome) + Send + Sync + 'static) -> Self {
        let earlier = self.check.take();
        self.check = Some(Box::new(move |outcome| {
            earlier.iter().for_each(|earlier| earlier(outcome));
            check(outcome)
        }));
        self
    }
}
