// SPDX-License-Identifier: GPL-2.0

//! Who has each GPIO, PWM channel, PHY and pad, and whether one that the picture needs has two
//! users.

use std::collections::{HashMap, HashSet};

use crate::{
    pads::{self, Pin},
    panel::Panel,
    rail::switch_pin,
    report::Findings,
    spelling::is_pin,
    tree::{Node, Tree},
};

/// How many users of one pin are compared.
const MOST_USERS: usize = 16;

/// A node, and the property by which it takes a pin.
type User<'a> = (Node<'a>, &'a str);

/// The enabled users of each pin in a tree.
pub(crate) struct Users<'a>(HashMap<Pin<'a>, Vec<User<'a>>>);

impl<'a> Users<'a> {
    pub fn of(tree: &'a Tree) -> Self {
        let mut users: HashMap<_, Vec<_>> = HashMap::new();
        for node in tree.nodes().filter(|node| node.is_enabled()) {
            for (property, pin) in taken_by(node) {
                let known = users.entry(pin).or_default();
                if known.len() < MOST_USERS {
                    known.push((node, property));
                }
            }
        }
        Self(users)
    }

    pub fn check(&self, needed: &[Node<'a>], findings: &mut Findings) {
        let mut reported = HashSet::new();
        // A pin controller's own pads have nothing to do with the picture, but a bridge's do.
        let counts = |node: &Node| !node.has("gpio-controller") || node.child("ports").is_some();

        for node in needed.iter().copied().filter(counts) {
            pads::check_state(node, findings);
            for (property, pin) in taken_by(node) {
                let mut users = self.0.get(&pin).into_iter().flatten();
                let Some(&(other, by)) = users.find(|&&other| clash(&pin, (node, property), other))
                else {
                    continue;
                };
                // A pin that is both multiplexed and driven would be reported twice.
                if !reported.contains(&[other, node]) && reported.insert([node, other]) {
                    report(&pin, (node, property), (other, by), findings);
                }
            }
        }
    }
}

/// The pins that `node` takes, each with its property.
fn taken_by(node: Node<'_>) -> Vec<(&str, Pin<'_>)> {
    let mut taken = Vec::new();
    for name in node.property_names() {
        if let Some(controller) = node
            .parent()
            .filter(|_| name == "gpios" && node.has("gpio-hog") && node.spend_on_cells())
        {
            let size = controller.cell("#gpio-cells").unwrap_or(2).max(1);
            let cells = node.cells(name);
            let pins = cells.chunks_exact(size as usize);
            taken.extend(pins.map(|cells| (name, Pin::gpio(controller, cells))));
        } else if is_pin(name) && !name.ends_with("nr-gpios") {
            let pins = node.references(name, "#gpio-cells").into_iter();
            taken.extend(pins.map(|(controller, cells)| (name, Pin::gpio(controller, &cells))));
        } else if name == "pwms" {
            let pins = node.references(name, "#pwm-cells").into_iter();
            taken.extend(pins.map(|(pwm, cells)| (name, Pin::Pwm(pwm, cells.first().copied()))));
        } else if name == "phys" {
            let phys = node.references(name, "#phy-cells").into_iter();
            taken.extend(phys.map(|(controller, cells)| (name, Pin::Phy(controller, cells))));
        }
    }
    taken.extend(pads::of(node).into_iter().map(|pad| (pads::STATE, pad)));
    taken
}

fn clash(pin: &Pin, (node, property): User, (other, by): User) -> bool {
    if node == other {
        // A bus may drive its own pads as GPIOs, to free them when they hang.
        return property != by && is_pin(property) && is_pin(by);
    }
    // The kernel lets regulators share their switch, and the driver lets its panels share outputs.
    let both = |is: fn(Node) -> bool| is(node) && is(other);
    let regulators = both(|node| switch_pin(node).is_some());
    let panels = both(|node| Panel::candidates(node).is_some()) && !property.starts_with("hpd");
    !(matches!(pin, Pin::Gpio(..)) && is_pin(property) && is_pin(by) && (regulators || panels))
}

fn report(pin: &Pin, (node, property): User, (other, by): User, findings: &mut Findings) {
    let user = if other.has("gpio-hog") {
        format!("the hog {}", other.path())
    } else {
        format!("{} of {}", by.escape_default(), other.path())
    };
    let disable = format!("disable {} if the board does not need it", other.path());
    let fix = match pin {
        _ if node == other => "give each its own pin, or remove one".into(),
        Pin::Phy(..) => format!("a PHY serves one output, so {disable}"),
        _ => format!("use another pin here, or {disable}"),
    };
    let (property, pin) = (property.escape_default(), pin.describe());
    let problem = format!("{property} needs {pin}, which {user} takes too");
    findings.error("pin-taken", node, problem, fix);
}
