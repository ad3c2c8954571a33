// SPDX-License-Identifier: GPL-2.0

//! A random board: a panel, and the ways in which its board differs from the plain one.

use crate::{bench::Host, is_edp, models, Board, Chip, EW01, EW04, HAB01, XW04};
use fastrand::Rng;

/// One such way. Each stands on its own, so that any can be taken away when a case is shrunk.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trait {
    /// A display driver with an AUX bus.
    Host(Host),
    /// Tegra as the kernel's own boards wire it, holding VDD on itself.
    TegraWithSupply,
    /// `analogix_dp` with `force-hpd`.
    ForcedHpd,
    NoAuxBus,
    Anx6345,
    Encoder(Chip),
    VideoFirst,
    NoHpd,
    SlowHpd,
    Generic,
    EepromOnVdd,
    Pin4On,
    NoDdc,
    NoEeprom,
    CorruptEdid,
    /// Firmware has left a picture.
    Splash,
    /// It has left the video running, and the backlight off.
    Blanked,
    /// It has left only VDD on.
    Powered,
    /// A warm reboot has left an eDP panel hung.
    Hung,
    LedBacklight,
    GpioBacklight,
    DpcdBacklight,
    EnablePin,
    /// A `regulator-fixed` with a pin, behind the rail.
    LoadSwitch,
    /// One without a pin.
    Passive,
    AlwaysOn,
    /// The rail is on a bus that suspends.
    Sleeps,
    /// Another device uses the rail.
    Neighbour,
    /// Another driver's panel names the rails.
    ForeignPanel,
    /// A second node of ours names them, and the backlight.
    SecondPanel,
    /// The display driver comes only when the script first needs it.
    LateDisplay,
    /// The kernel's console lights the panel whenever no client has the display.
    Console,
    Instant,
    Ignore,
    Strict,
    NoLinger,
}

use Trait::*;

#[derive(Clone, Debug)]
pub struct Rig {
    pub model: &'static str,
    pub traits: Vec<Trait>,
}

impl Rig {
    /// Only a kernel that is `debians` has a console, and drivers beside `pwm-backlight`.
    pub fn random(rng: &mut Rng, debians: bool) -> Self {
        // The eDP panels have more ways to go wrong, so they come twice as often.
        let all = models().chain(models().filter(|model| is_edp(model)));
        let model = rng.choice(Vec::from_iter(all)).unwrap_or(XW04);
        let mut rig = Self {
            model,
            traits: Vec::new(),
        };

        let mut hosts = Vec::from_iter(Host::all().map(Host));
        hosts.extend([Host(Host::Tegra), Host(Host::Mediatek), TegraWithSupply]);
        hosts.extend([ForcedHpd, NoAuxBus, NoAuxBus, Anx6345, Anx6345]);
        let encoders = [Encoder(Chip::LVDS_CODEC), Encoder(Chip::SN65DSI83)];
        let lights = [DpcdBacklight, LedBacklight, LedBacklight, GpioBacklight];

        // Each row is the chance in a hundred that the board gets one of its traits.
        let of_link: &[(u8, &[Trait])] = if is_edp(model) {
            &[(90, &hosts), (25, &[NoHpd, SlowHpd])]
        } else {
            &[
                (35, &[encoders[0], encoders[1], VideoFirst]),
                (50, &[EepromOnVdd, EepromOnVdd, Pin4On, NoDdc]),
                (15, &[NoEeprom, CorruptEdid]),
            ]
        };
        let of_any: [(u8, &[Trait]); 11] = [
            (55, &[Splash, Splash, Splash, Blanked, Powered]),
            (15, &[Hung]),
            (40, &lights[..if debians { 4 } else { 1 }]),
            (
                50,
                &[EnablePin, LoadSwitch, LoadSwitch, Passive, AlwaysOn, Sleeps],
            ),
            (25, &[Neighbour, ForeignPanel, SecondPanel]),
            (25, &[LateDisplay]),
            (if debians { 15 } else { 0 }, &[Console]),
            (15, &[Generic]),
            (20, &[Instant]),
            (35, &[Ignore, Ignore, Strict]),
            (15, &[NoLinger]),
        ];
        for &(chance, row) in of_link.iter().chain(&of_any) {
            let chosen = row[rng.usize(..row.len())];
            if rng.u8(..100) < chance && rig.allows(chosen) {
                rig.traits.push(chosen);
            }
        }
        rig
    }

    /// Whether a board with the traits so far can have `next` too.
    fn allows(&self, next: Trait) -> bool {
        let tegra = self.any(&[Host(Host::Tegra), TegraWithSupply]);
        match next {
            // The chips' models cannot be left running by firmware, nor their buses held back.
            Splash | Blanked | LateDisplay => self.chip().is_none(),
            Hung => self.has_firmware() && is_edp(self.model),
            NoHpd => !tegra && self.chip().is_none() && self.on_aux_bus(),
            DpcdBacklight => self.on_aux_bus() && !tegra && !self.has(Host(Host::Mediatek)),
            // The rail that Tegra holds on must be VDD itself.
            EnablePin | LoadSwitch | Passive => !self.has(TegraWithSupply),
            // This would refuse the panel, and anx7625's driver crashes on removal if it never had one.
            Strict if self.chip().is_some() && self.has(Hung) && self.has(AlwaysOn) => false,
            // These ask for no picture without a good EDID.
            Generic | Strict => !self.any(&[NoDdc, NoEeprom, CorruptEdid]),
            _ => true,
        }
    }

    pub fn has(&self, one: Trait) -> bool {
        self.traits.contains(&one)
    }

    pub fn any(&self, some: &[Trait]) -> bool {
        some.iter().any(|&one| self.has(one))
    }

    pub fn has_firmware(&self) -> bool {
        self.any(&[Splash, Blanked, Powered])
    }

    pub fn on_aux_bus(&self) -> bool {
        is_edp(self.model) && !self.any(&[NoAuxBus, Anx6345])
    }

    pub fn chip(&self) -> Option<Chip> {
        self.traits.iter().find_map(|one| match *one {
            Host(Host::Chip(chip)) | Encoder(chip) => Some(chip),
            _ => None,
        })
    }

    /// The lines that the board itself may keep high to the end.
    pub fn wired_on(&self) -> Vec<&'static str> {
        let of = |one: &Trait| match one {
            AlwaysOn => &["supply", "vdd", "hpd"][..],
            Pin4On => &["edid_vdd"],
            _ => &[],
        };
        self.traits.iter().flat_map(of).copied().collect()
    }

    /// What the driver is right to warn of on this board.
    pub fn warnings(&self) -> Vec<&'static str> {
        let of = |one: &Trait| match one {
            NoEeprom => Some("EDID absent"),
            CorruptEdid => Some("EDID corrupt"),
            SecondPanel if self.has(Strict) => Some("panel2: EDID absent"),
            _ => None,
        };
        self.traits.iter().filter_map(of).collect()
    }

    /// The kernel's modules that the board needs beside its panel's driver.
    pub fn modules(&self) -> Vec<&'static str> {
        let of = |one: &Trait| match one {
            LedBacklight => &["leds-gpio", "led_bl"][..],
            GpioBacklight => &["gpio_backlight"],
            LoadSwitch | Passive => &["fixed"],
            _ => &[],
        };
        let own = self.traits.iter().flat_map(of).copied();
        own.chain(self.chip().map(|chip| chip.module)).collect()
    }

    /// The module's parameters, each with a space before it.
    pub fn parameters(&self) -> String {
        let of = |one: &Trait| match one {
            Ignore => " edid_policy=ignore",
            Strict => " edid_policy=strict",
            NoLinger => " edp_linger=0",
            _ => "",
        };
        self.traits.iter().map(of).collect()
    }

    pub fn board(&self) -> Described {
        let host = self.traits.iter().find_map(|one| match *one {
            Host(Host::Chip(_)) => None,
            Host(host) => Some(host),
            TegraWithSupply => Some(Host::Tegra),
            ForcedHpd => Some(Host::Analogix),
            _ => None,
        });
        let model = self.model;
        let start = match host {
            Some(host) => Described(
                host.board(model),
                format!("Host::{host:?}.board({model:?})"),
            ),
            None => Described(Board::new(model), format!("Board::new({model:?})")),
        };
        let board = self.traits.iter().fold(start, |it, &one| self.add(it, one));
        self.with_lines(board)
    }

    fn add(&self, board: Described, one: Trait) -> Described {
        let fixed = |board: Described, pin: &str| {
            let on = ["", "regulator-boot-on;"][usize::from(self.has_firmware())];
            let node = format!(
                "load: load {{ compatible = \"regulator-fixed\"; regulator-name = \"lcd\"; \
                 vin-supply = <&vdd>; {pin}{on} }};"
            );
            board
                .node("board", &node)
                .node("panel", "power-supply = <&load>;")
        };
        let second = |board: Described, compatible: &str, more: &str| {
            let node = format!(
                "panel2 {{ compatible = \"{compatible}\"; power-supply = <&vdd>; \
                 backlight-supply = <&vled>; {more}}};"
            );
            board.node("board", &node)
        };

        match one {
            Host(Host::Chip(chip)) | Encoder(chip) => board.with(
                &format!("behind(Chip::find({:?}).unwrap())", chip.name),
                // A chip's driver asks a hung panel thousands of times.
                |it| it.behind(chip).knob("trace-entries", 131_072),
            ),
            Host(Host::Msm) => board.knob("manners", "M(RUNTIME_PM) | M(RESUMES_LAST) | M(LOADS_MODULE)"),
            // The driver cannot see Tegra drop the rail while it is unbound, so the manual asks for this.
            TegraWithSupply => board
                .node("display", "vdd-supply = <&vdd>;")
                .node("vdd", "off-on-delay-us = <510000>;"),
            Hung => board.knob("stuck", "1"),
            ForcedHpd => board.knob(
                "manners",
                "M(RUNTIME_PM) | M(AUTOSUSPENDS) | M(AUX_AWAITS_HPD) | M(HPD_AT_ONCE) | M(RESUMES_LAST)",
            ),
            NoAuxBus => board.with("without_aux_bus()", Board::without_aux_bus),
            Anx6345 => self.add(board, NoAuxBus).knob("manners", "M(ENABLE_FIRST)"),
            VideoFirst => board.knob("manners", "M(VIDEO_FIRST)"),
            Console => board.with("with_console()", Board::with_console),
            NoHpd => board.node("panel", "no-hpd;"),
            SlowHpd => board.knob("hpd-delay-us", "195000"),
            Generic if is_edp(self.model) => board.node("panel", "compatible = \"auo,b133-edp\";"),
            Generic => board.node("panel", "compatible = \"auo,b133-lvds\";"),
            EepromOnVdd | Pin4On => board.node("panel", "/delete-property/ edid-supply;"),
            NoDdc => board.node("panel", "/delete-property/ ddc-i2c-bus;"),
            NoEeprom => board.knob("eeprom-nacks", "1000000"),
            CorruptEdid => board.with("edid(vec![0; 128])", |it| it.edid(vec![0; 128])),
            // On a pin that sleeps, this driver would switch the light some time after it is told to.
            LedBacklight => board
                .with("with_led_backlight()", Board::with_led_backlight)
                .node("backlight", "default-brightness-level = <1>;")
                .node("gpio", "memory-mapped;"),
            GpioBacklight => board.with("with_gpio_backlight()", Board::with_gpio_backlight),
            DpcdBacklight => board.with("with_dpcd_backlight()", Board::with_dpcd_backlight),
            EnablePin => board.node("panel", "enable-gpios = <&gpio LINE_ENABLE 0>;"),
            LoadSwitch => fixed(board, "gpio = <&gpio LINE_ENABLE 0>; enable-active-high; "),
            Passive => fixed(board, ""),
            AlwaysOn => board.node("vdd", "regulator-always-on;"),
            Sleeps => board.node("vdd", "sleeps;"),
            Neighbour => board.node(
                "board",
                "camera { compatible = \"virtual,neighbour\"; vdd-supply = <&vdd>; };",
            ),
            ForeignPanel => second(board, "another,panel", ""),
            SecondPanel if self.has(DpcdBacklight) => second(board, "auo,b133xw04-v2", ""),
            SecondPanel => second(board, "auo,b133xw04-v2", "backlight = <&backlight>; "),
            LateDisplay => board.node("display", "late;"),
            Instant => board.knob("ramp-us", "0").knob("first-frames", "0"),
            Host(_) | Splash | Blanked | Powered | Ignore | Strict | NoLinger => board,
        }
    }

    /// Sets the knobs that are sets of lines, to which several traits add.
    fn with_lines(&self, board: Described) -> Described {
        let switched = self.any(&[EnablePin, LoadSwitch]);
        let own = match self.model {
            EW01 | EW04 => "WIRED_LVDS | L(EDID_VDD)",
            XW04 => "WIRED_LVDS | L(EDID_VDD) | L(VLED) | L(DCR)",
            HAB01 => "WIRED_EDP | WIRED_TOUCH | L(DCR)",
            _ => "WIRED_EDP",
        };
        let no_pwm = self.any(&[LedBacklight, GpioBacklight, DpcdBacklight]);
        let sets: [(&str, &[(bool, &str)]); 3] = [
            ("wired", &[(switched, own), (switched, "L(ENABLE)")]),
            (
                "unwired",
                &[(no_pwm, "L(PWM)"), (self.has(EepromOnVdd), "L(EDID_VDD)")],
            ),
            (
                "firmware-on",
                &[
                    (self.has_firmware() || self.has(AlwaysOn), "L(SUPPLY)"),
                    (self.has_firmware() && switched, "L(ENABLE)"),
                    (self.any(&[Splash, Blanked]), "L(VIDEO) | L(VLED)"),
                    (self.has(Splash), "L(PWM) | L(BL_EN)"),
                    (self.has(Pin4On), "L(EDID_VDD)"),
                ],
            ),
        ];

        sets.into_iter().fold(board, |board, (knob, lines)| {
            let lines = Vec::from_iter(lines.iter().filter(|it| it.0).map(|it| it.1));
            if lines.is_empty() {
                board
            } else {
                board.knob(knob, &lines.join(" | "))
            }
        })
    }
}

/// A board, and the expression that makes it.
pub struct Described(pub Board, pub String);

impl Described {
    fn with(self, call: &str, change: impl FnOnce(Board) -> Board) -> Self {
        Self(change(self.0), format!("{}\n    .{call}", self.1))
    }

    fn knob(self, name: &str, value: &str) -> Self {
        self.with(&format!("knob({name:?}, {value:?})"), |it| {
            it.knob(name, value)
        })
    }

    fn node(self, label: &str, properties: &str) -> Self {
        let call = format!("node({label:?}, {properties:?})");
        self.with(&call, |it| it.node(label, properties))
    }
}
