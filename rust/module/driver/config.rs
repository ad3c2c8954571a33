// SPDX-License-Identifier: GPL-2.0

//! Reading the device tree, by the rules in the core.

use crate::{
    abstractions::{
        device::probe_error,
        fwnode, //
    },
    auo_core::{
        descriptor::Link,
        identify::Finding,
        neighbours,
        node::{
            Node,
            Value, //
        },
        panel_timing,
        settings::{
            Mapping,
            Settings, //
        },
        timing::{
            Limits,
            Timing, //
        }, //
    }, //
};
use kernel::{
    device::{
        property::FwNode,
        Device, //
    },
    prelude::*, //
};

impl Node for FwNode {
    fn value(&self, name: &CStr) -> Value {
        let value = match self.property_count_elem::<u8>(name) {
            _ if !self.property_present(name) => Some(Value::Missing),
            Ok(4) => self.property_read(name).optional().map(Value::One),
            Ok(12) => {
                let cells = self.property_read::<[u32; 3]>(name).optional();
                cells.map(|[_, typical, _]| Value::Typical(typical))
            }
            _ => None,
        };
        value.unwrap_or(Value::Other)
    }

    fn is(&self, name: &CStr, text: &CStr) -> bool {
        self.property_match_string(name, text) == Ok(0)
    }
}

/// Logs every property that is wrong, and goes on without it.
///
/// A panel that fails to bind takes the board's other outputs with it. Only one that is on the
/// wrong link does so, as it could be harmed.
pub(super) fn settings(dev: &Device, link: Link, on_aux_bus: bool) -> Result<Settings> {
    let mut result = Ok(());
    let node = dev.fwnode().ok_or(ENODEV)?;
    let settings = Settings::read(node, link, on_aux_bus, &mut |wrong| {
        if wrong.property == c"compatible" {
            result = Err(probe_error(dev, EINVAL, format_args!("{wrong}")));
        } else {
            dev.pr_err(format_args!("{wrong}; ignoring it\n"));
        }
    });
    result.map(|()| settings)
}

/// The mapping to report: the board's if the panel can show it, and otherwise the panel's own.
pub(super) fn mapping(dev: &Device) -> Mapping {
    dev.fwnode().and_then(Mapping::read).unwrap_or_default()
}

/// The size in millimetres that the node states, or 0.
pub(super) fn size_mm(dev: &Device) -> (u16, u16) {
    let side = |property| match dev.fwnode().map(|node| node.value(property)) {
        Some(Value::One(mm)) => mm.try_into().unwrap_or(0),
        _ => 0,
    };
    (side(c"width-mm"), side(c"height-mm"))
}

/// Whether the node has a timing of its own, right or wrong.
pub(super) fn has_timing(dev: &Device) -> bool {
    let child = |node: &FwNode| node.get_child_by_name(panel_timing::NODE);
    dev.fwnode().and_then(child).is_some()
}

/// The board's own timing, if it has one that the panel takes. A refusal costs no picture.
pub(super) fn timing(
    dev: &Device,
    finding: &Finding<'_>,
    limits: Option<&Limits>,
) -> Option<Timing> {
    let node = dev.fwnode()?.get_child_by_name(panel_timing::NODE)?;
    let timing = match finding.modes().preferred() {
        Some(default) => panel_timing::read(&*node, default, limits),
        None => panel_timing::read_alone(&*node),
    };

    timing
        .inspect_err(|refusal| dev.pr_err(format_args!("panel-timing refused: {refusal}\n")))
        .ok()
}

/// Whether the display driver is one that starts the video before it prepares the panel.
pub(super) fn video_comes_first(dev: &Device) -> bool {
    dev.fwnode().and_then(fwnode::remote).is_some_and(|source| {
        let is_compatible = |name: &CStr| source.property_match_string(c"compatible", name).is_ok();
        neighbours::sends_video_first(&*source, is_compatible)
    })
}

/// Gets the resource that `property` names, if it is there, and reports a failure or deferral.
pub(super) fn optional<T>(
    dev: &Device,
    property: &CStr,
    get: impl FnOnce() -> Result<T>,
) -> Result<Option<T>> {
    dev.fwnode()
        .is_some_and(|node| node.property_present(property))
        .then(get)
        .transpose()
        .map_err(|error| probe_error(dev, error, fmt!("cannot get {}", property)))
}

/// Gets something that the picture can do without, and that the kernel's drivers never ask for.
///
/// So nothing but a deferral or a lack of memory fails probe, and it does not wait for a provider
/// that is disabled.
pub(super) fn extra<T: Default>(
    dev: &Device,
    property: &CStr,
    get: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let Some(node) = dev.fwnode().filter(|node| node.property_present(property)) else {
        return Ok(T::default());
    };
    if !fwnode::follow(node, property).is_some_and(|provider| fwnode::is_available(&provider)) {
        dev_err!(
            dev,
            "{}: expected a node that is enabled; doing without it\n",
            property
        );
        return Ok(T::default());
    }

    // `get` has logged the cause.
    get().or_else(|error| match error {
        EPROBE_DEFER | ENOMEM => Err(error),
        _ => Ok(T::default()),
    })
}
