// SPDX-License-Identifier: GPL-2.0

//! Which rail is which of a panel's supplies, and what switches it.

use auo_core::{descriptor::Link, margins::VDD_TO_VIDEO_MS, panels::cautious_delays};

use crate::{
    panel::Panel,
    rail::{Rail, FIXED},
    report::Findings,
    spelling,
    tree::Node,
    voltage::{self, Supply},
};

const VDD: Supply = Supply {
    rule: "vdd",
    what: "VDD",
    property: "power-supply",
};
const EEPROM: Supply = Supply {
    rule: "edid-voltage",
    what: "the EEPROM's supply",
    property: "edid-supply",
};
const LED: Supply = Supply {
    rule: "led-voltage",
    what: "the LED supply",
    property: "backlight-supply",
};
const TOUCH: Supply = Supply {
    rule: "touch-voltage",
    what: "the touch sensor's supply",
    property: "touch-supply",
};

pub(crate) fn check(panel: &Panel, findings: &mut Findings) {
    for supply in [VDD, EEPROM, LED, TOUCH] {
        if let Some(rail) = panel.rail(supply.property) {
            voltage::check(panel, &supply, &rail, findings);
        }
    }
    if !spelling::is_given(panel, LED.property) {
        check_backlights_rail(panel, findings);
    }
    if check_vdd_switch(panel, findings) && panel.descriptor.link == Link::Lvds {
        check_pin_4(panel, findings);
    }
}

/// Many boards give the LED supply to the backlight. Others give it the rail of its logic.
fn check_backlights_rail(panel: &Panel, findings: &mut Findings) {
    let rail = panel
        .backlight()
        .and_then(|backlight| Rail::of(backlight, "power-supply"));
    let Some(allowed) = panel.allowed(LED.property) else {
        return;
    };
    let Some(rail) = rail else {
        return findings.advise(
            "led-supply",
            panel.node,
            "nothing switches the LED supply, so the panel stays dark unless that is wired on",
            "if the board has a switch for it, name its regulator as backlight-supply",
        );
    };

    let cause = match panel.is_vdd(&rail) {
        true if rail.is_logic() || rail.microvolts().is_empty() => "is VDD".into(),
        false if rail.is_logic() => voltage::describe(&rail),
        _ => return voltage::check(panel, &LED, &rail, findings),
    };
    let mut fix = String::from("make sure that the board feeds the LED supply from another rail");
    let regulator = rail.regulator();
    if regulator.is_compatible(FIXED)
        && rail.switch() == Ok(regulator)
        && rail.others(regulator).next().is_none()
    {
        fix += "; or, if this regulator is its switch, give it the voltage that it really has";
    }
    findings.note(
        LED.rule,
        rail.consumer,
        format!(
            "its power-supply {cause}, which cannot be the LED supply: that takes {}",
            voltage::limits(allowed)
        ),
        fix,
    );
}

/// Returns whether the driver can switch VDD.
fn check_vdd_switch(panel: &Panel, findings: &mut Findings) -> bool {
    const LOSS: &str = "so the driver cannot keep the power sequence";
    let node = panel.node;
    if node.pin("enable").is_some() {
        return true;
    }

    match panel.rail(VDD.property).map(|rail| (rail.switch(), rail)) {
        Some((Ok(switch), rail)) => {
            check_switched_rail(panel, &rail, switch, findings);
            return true;
        }
        // It has its own finding.
        _ if spelling::is_misspelt(panel, "enable-gpios") => (),
        Some((Err(cause), _)) => findings.note(
            VDD.rule,
            node,
            format!("nothing switches VDD, as {cause}, {LOSS}"),
            "if the board has a switch for the panel alone, name it as enable-gpios or power-supply",
        ),
        None if spelling::is_given(panel, VDD.property) => (),
        None => findings.note(VDD.rule, node, format!("nothing switches VDD, {LOSS}"), "add power-supply or enable-gpios, unless VDD is wired on"),
    }
    false
}

fn check_switched_rail(panel: &Panel, rail: &Rail, switch: Node, findings: &mut Findings) {
    // The driver switches the panel's other supplies and its backlight off first.
    let mut others = rail.others(switch).map(|(node, _)| node);
    if let Some(other) = others.find(|&node| node != panel.node && Some(node) != panel.backlight())
    {
        findings.advise(
            VDD.rule,
            switch,
            format!(
                "it also feeds {}, and VDD stays on while that needs it",
                other.path()
            ),
            "if the board has a switch for the panel alone, name it as the panel's enable-gpios",
        );
    }

    // The regulator core waits for the first of these that is given.
    let delays = ["regulator-enable-ramp-delay", "startup-delay-us"].into_iter();
    let delay = delays
        .filter_map(|name| Some((name, switch.cell(name)? / 1000)))
        .next();
    if let Some((name, ms)) =
        delay.filter(|&(_, ms)| panel.descriptor.link == Link::Lvds && ms > VDD_TO_VIDEO_MS)
    {
        findings.note(
            VDD.rule,
            switch,
            format!("{name} holds the video back for {ms} ms, but the datasheet allows {VDD_TO_VIDEO_MS} ms from VDD to video"),
            "remove it, unless the rail really starts that late or another device needs it; the driver allows for VDD's rise",
        );
    }
}

/// What the EDID costs at boot depends on what powers its EEPROM.
fn check_pin_4(panel: &Panel, findings: &mut Findings) {
    let node = panel.node;
    if !node.has("ddc-i2c-bus") {
        return;
    }

    match panel.rail(EEPROM.property) {
        Some(rail) if is_switched_with_vdd(panel, &rail) => findings.note(
            "pin-4",
            node,
            "edid-supply is switched with VDD, so reading the EDID powers the panel behind the driver's back",
            "remove edid-supply, which is for a pin 4 with a rail of its own",
        ),
        None if !spelling::is_given(panel, EEPROM.property) => {
            let (off, or) = if panel.generic {
                (cautious_delays(Link::Lvds).off, "")
            } else {
                let or = "; or do without the EDID, by edid_policy=ignore or by removing ddc-i2c-bus";
                (panel.descriptor.delays.off, or)
            };
            findings.advise(
                "pin-4",
                node,
                format!("if pin 4 is tied to VDD, probe pulses VDD to read the EDID, and the first picture then waits for the off time, {off} ms and the ramps; a pin 4 that always has power costs nothing"),
                format!("to save that time, power pin 4 always, or from a rail of its own that edid-supply names{or}"),
            );
        }
        _ => (),
    }
}

/// A switch behind the rail parts the two, and a wrong voltage has to be mended first.
fn is_switched_with_vdd(panel: &Panel, rail: &Rail) -> bool {
    let parted = panel.node.pin("enable").is_some() || spelling::is_misspelt(panel, "enable-gpios");
    let fits = panel
        .allowed(EEPROM.property)
        .is_some_and(|allowed| rail.fits(allowed));
    !parted
        && fits
        && panel
            .rail(VDD.property)
            .is_some_and(|vdd| vdd.switch() == rail.switch())
}
