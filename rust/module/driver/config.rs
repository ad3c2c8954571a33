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
        settings::Settings,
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

/// Logs every property that is wrong, and then fails.
pub(super) fn settings(dev: &Device, link: Link, on_aux_bus: bool) -> Result<Settings> {
    let mut result = Ok(());
    let settings = Settings::read(
        dev.fwnode().ok_or(ENODEV)?,
        link,
        on_aux_bus,
        &mut |wrong| {
            result = Err(probe_error(dev, EINVAL, format_args!("{wrong}")));
        },
    );
    result.map(|()| settings)
}

/// The board's own timing, if it has one that the panel takes. A refusal costs no picture.
pub(super) fn timing(
    dev: &Device,
    finding: &Finding<'_>,
    limits: Option<&Limits>,
) -> Option<Timing> {
    let node = dev.fwnode()?.get_child_by_name(panel_timing::NODE)?;

    panel_timing::read(&*node, finding.modes().preferred()?, limits)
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
        .map_err(|error| probe_error(dev, error, fmt!("cannot get {property}")))
}
