// SPDX-License-Identifier: GPL-2.0

//! Telling DRM what the panel can show.

use super::{
    config,
    reading::Reading, //
};
use crate::{
    abstractions::{
        connector::{
            BusFlags,
            BusFormat,
            Connector, //
        },
        mode::{
            Mode,
            Scan,
            TimingRange, //
        }, //
    },
    auo_core::{
        descriptor::Link,
        edid::{
            self,
            Block, //
        },
        settings::Mapping,
        timing::{
            Axis,
            Range,
            Timing, //
        }, //
    }, //
};
use kernel::{
    device::Device,
    prelude::*, //
};

fn mode(timing: &Timing) -> Mode {
    let scan = |axis: &Axis| Scan {
        display: axis.active,
        sync_start: axis.sync_start(),
        sync_end: axis.sync_end(),
        total: axis.total,
        positive: axis.positive,
    };

    Mode {
        clock_khz: timing.clock_khz,
        h: scan(&timing.h),
        v: scan(&timing.v),
        interlaced: timing.interlaced,
    }
}

/// Timing number `index`. It has the datasheet's latitude if it lies within that, and else none.
pub(super) fn timing_range(reading: &Reading, index: usize) -> Option<TimingRange> {
    let timing = *reading.modes().iter().nth(index)?;
    let limits = reading
        .finding()
        .panel
        .map(|panel| panel.limits)
        .filter(|limits| limits.allow(&timing));
    let range = |limit: Option<Range>, typical: u32| {
        limit.map_or(typical..=typical, |limit| limit.min..=limit.max)
    };

    Some(TimingRange {
        typical: mode(&timing),
        clock_khz: range(limits.map(|limits| limits.clock_khz), timing.clock_khz),
        htotal: range(limits.map(|limits| limits.htotal), timing.h.total.into()),
        vtotal: range(limits.map(|limits| limits.vtotal), timing.v.total.into()),
    })
}

/// Gives `connector` the EDID, the size and the modes. A failed EDID does not cost the modes.
pub(super) fn offer(dev: &Device, connector: &mut Connector, reading: &mut Reading) -> Result {
    let result = match reading.finding().panels_edid() {
        Some(_) => set_edid(connector, reading.blocks()),
        None => connector.set_edid(None),
    };

    let size = match reading.finding().size_mm() {
        (0, 0) => config::size_mm(dev),
        known => known,
    };
    connector.set_size_mm(size);
    for (index, timing) in reading.modes().iter().enumerate() {
        connector.add_mode(&mode(timing), size, index == 0)?;
    }
    result
}

/// Passes `blocks` on, with the base block announcing just the extensions that were kept.
fn set_edid(connector: &mut Connector, blocks: &mut [Block]) -> Result {
    let [base, extensions @ ..] = blocks else {
        return Err(EINVAL);
    };
    let as_read = *base;
    edid::set_extension_count(base, extensions.len().try_into()?);

    let result = connector.set_edid(Some(blocks.as_flattened()));
    blocks[0] = as_read;
    result
}

/// Says how pixels travel on the link.
///
/// eDP has no bus format. Some controllers would apply one to their own bus to a bridge chip.
pub(super) fn set_bus(dev: &Device, connector: &mut Connector, reading: &Reading) -> Result {
    let link = reading.link;
    let format = (link == Link::Lvds).then(|| match config::mapping(dev) {
        Mapping::Jeida18 => BusFormat::Rgb666Spwg,
        Mapping::Jeida24 => BusFormat::Rgb888Jeida,
    });
    connector.set_bus(format, BusFlags::DE_HIGH, reading.finding().bpc(link))
}
