// SPDX-License-Identifier: GPL-2.0

//! A supply, followed up through its regulators as the kernel's regulator core does.

use std::collections::HashSet;

use auo_core::timing::Range;

use crate::tree::Node;

pub(crate) const MIN: &str = "regulator-min-microvolt";
pub(crate) const MAX: &str = "regulator-max-microvolt";
pub(crate) const INPUT: &str = "vin-supply";
pub(crate) const FIXED: &str = "regulator-fixed";
const ALWAYS_ON: &str = "regulator-always-on";

/// The most that a rail for logic has. No LED driver runs from so little.
const LOGIC_MICROVOLTS: u32 = 3_600_000;

pub(crate) struct Rail<'a> {
    /// The node that names it.
    pub consumer: Node<'a>,
    property: &'a str,
    /// The regulator that is named, and then the input of each, as far as they are distinct.
    chain: Vec<Node<'a>>,
}

impl<'a> Rail<'a> {
    pub fn of(consumer: Node<'a>, property: &'a str) -> Option<Self> {
        let mut seen = HashSet::new();
        let inputs =
            std::iter::successors(Some(consumer.follow(property)?), |node| node.follow(INPUT));
        let chain = inputs.take_while(|&node| seen.insert(node)).collect();
        Some(Self {
            consumer,
            property,
            chain,
        })
    }

    pub fn chain(&self) -> &[Node<'a>] {
        &self.chain
    }

    pub fn regulator(&self) -> Node<'a> {
        self.chain[0]
    }

    /// The regulator whose input leads back into the chain.
    pub fn looped(&self) -> Option<Node<'a>> {
        self.chain
            .last()
            .copied()
            .filter(|last| last.follow(INPUT).is_some())
    }

    /// The regulator that sets the voltage. A fixed one without a voltage passes on its input's.
    pub fn source(&self) -> Node<'a> {
        let passes = |node: &Node| node.is_compatible(FIXED) && !node.has(MIN) && !node.has(MAX);
        let source = self.chain.iter().find(|node| !passes(node));
        *source.unwrap_or(&self.chain[self.chain.len() - 1])
    }

    /// The bounds on its voltage that the tree gives: none, one or both.
    pub fn microvolts(&self) -> Vec<u32> {
        let source = self.source();
        [MIN, MAX]
            .iter()
            .filter_map(|bound| source.cell(bound))
            .collect()
    }

    /// Whether no bound lies outside `allowed`.
    pub fn fits(&self, allowed: Range) -> bool {
        self.microvolts()
            .iter()
            .all(|&bound| allowed.contains(bound))
    }

    pub fn is_logic(&self) -> bool {
        self.source()
            .cell(MAX)
            .is_some_and(|most| most <= LOGIC_MICROVOLTS)
    }

    /// The regulator that goes off when the consumer lets go, or why none does.
    pub fn switch(&self) -> Result<Node<'a>, String> {
        let own = self.regulator();
        let switch = self.chain.iter().copied().find(|&node| has_switch(node));

        match switch.map(|switch| (switch, kept_on_by(switch))) {
            _ if own.has(ALWAYS_ON) => Err(format!("{} is {ALWAYS_ON}", own.path())),
            Some((switch, None)) => Ok(switch),
            Some((switch, Some(keeper))) if switch == own => Err(format!(
                "{} feeds {}, which is {ALWAYS_ON}",
                own.path(),
                keeper.path()
            )),
            _ => Err(format!(
                "{} has no pin that switches it, and no input that goes off",
                own.path()
            )),
        }
    }

    /// What else hangs on the regulators from the named one up to `top`: a node and its property.
    pub fn others(&self, top: Node<'a>) -> impl Iterator<Item = (Node<'a>, &'a str)> + '_ {
        let below = self
            .chain
            .iter()
            .copied()
            .take_while(move |&node| node != top);
        let users = below.chain([top]).flat_map(Node::referrers);
        let chain = HashSet::<_>::from_iter(&self.chain);
        users.filter(move |&(node, property)| {
            node.is_enabled()
                && !chain.contains(&node)
                && (node, property) != (self.consumer, self.property)
        })
    }
}

/// The property that has the switch of `regulator`, if a GPIO switches it.
pub(crate) fn switch_pin(regulator: Node) -> Option<&'static str> {
    let names = match regulator {
        _ if regulator.is_compatible(FIXED) => ["gpios", "gpio"],
        _ if regulator.is_compatible("regulator-gpio") => ["enable-gpios", "enable-gpio"],
        _ => return None,
    };
    names.into_iter().find(|name| regulator.has(name))
}

/// A regulator of a chip's own is taken to have one.
fn has_switch(regulator: Node) -> bool {
    let by_gpio = regulator.is_compatible(FIXED) || regulator.is_compatible("regulator-gpio");
    !by_gpio || switch_pin(regulator).is_some()
}

/// A regulator that is always on, and is `regulator` or is fed by it.
fn kept_on_by(regulator: Node) -> Option<Node> {
    let mut seen = HashSet::from([regulator]);
    let mut open = vec![regulator];

    while let Some(node) = open.pop() {
        if node.has(ALWAYS_ON) {
            return Some(node);
        }
        let fed = node
            .referrers()
            .filter(|&(fed, property)| property == INPUT && fed.is_enabled());
        open.extend(fed.map(|(fed, _)| fed).filter(|&fed| seen.insert(fed)));
    }
    None
}
