// SPDX-License-Identifier: GPL-2.0

//! What the panels have on their pins, under one name for all of them.

/// One signal, or a group that is listed together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signal {
    /// Its name.
    pub name: &'static str,
    /// The panel's properties that drive or read it. `backlight/` marks one of the backlight's.
    pub properties: &'static [&'static str],
    /// Tells it from the others at compile time, where names cannot be compared.
    pub(super) number: u8,
}

macro_rules! signals {
    ($($signal:ident: $name:literal $(, $property:literal)*;)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Number { $($signal),* }

        $(pub(super) const $signal: Signal = Signal {
            name: $name,
            number: Number::$signal as u8,
            properties: &[$($property),*],
        };)*

        /// Every signal.
        pub static SIGNALS: &[Signal] = &[$($signal),*];
    };
}

signals! {
    VDD: "VDD", "power-supply", "enable-gpios";
    GROUND: "ground";
    EDID_VDD: "EDID supply", "edid-supply";
    DDC: "DDC clock, data", "ddc-i2c-bus";
    LVDS_0: "LVDS 0 -, +";
    LVDS_1: "LVDS 1 -, +";
    LVDS_2: "LVDS 2 -, +";
    LVDS_CLOCK: "LVDS clock -, +";
    LANE_0: "lane 0 -, +";
    LANE_1: "lane 1 -, +";
    AUX: "AUX +, -";
    HPD: "HPD", "hpd-gpios";
    LED_SUPPLY: "LED supply", "backlight-supply";
    LED_GROUND: "LED ground";
    LED_ENABLE: "LED enable", "backlight/enable-gpios";
    PWM: "PWM", "backlight/pwms";
    ANODE: "LED anode";
    CATHODES: "LED cathodes";
    SELF_TEST: "self test", "self-test-gpios";
    DCR: "dynamic contrast", "dcr-gpios";
    TOUCH_SUPPLY: "touch supply", "touch-supply";
    TOUCH_ENABLE: "touch enable", "touch-enable-gpios";
    TOUCH_RESET: "touch reset, active low", "touch-reset-gpios";
    TOUCH_USB: "touch USB -, +";
    TOUCH_I2C: "touch SCL, SDA, interrupt";
    VSYNC: "Vsync";
    HSYNC: "H_Sync";
    AGING: "AGING";
    OPEN: "not connected";
}
